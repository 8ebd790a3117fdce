"""Calibrate: a unit for each distinct set of options, satellite year and baseline workforce."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..cge import running
from ..cge.interface import Inputs
from ..cge.ledger import Ledger
from ..cge.links import Estimates, Workforce
from ..cge.models import find_model
from ..data.economy import economy_from_tables
from ..data.options import Section
from ..data.records import from_table, to_table
from ..study import model_options
from .ingest import ingested
from .satellite import projection
from .units import Done, Log, Outputs, Pipeline, Tables, UnavailableError, Unit, fitting_threads

_LISTS = ("parameters", "options", "notes")


def stage(pipeline: Pipeline) -> Outputs:
    """One calibration with the study's own options is listed under "", others by scenario."""
    dones = [done for done in pipeline.perform(_units(pipeline)) if done.ok]
    if not dones:
        raise UnavailableError("calibrate")
    options = model_options(pipeline.study)
    plain = [done for done in dones if done.unit.settings["options"] == options]
    own = min(plain, key=lambda done: done.unit.settings["year"] is not None, default=None)
    listed = [(name, done) for done in dones if done is not own for name in done.unit.scenarios]
    listed = [("", own), *listed] if own else listed
    tables = pipeline.stack((name, done.pick(*_LISTS)) for name, done in listed)
    return tables | (own or dones[0]).pick("presentation")


def _units(pipeline: Pipeline) -> list[Unit]:
    shared: list[Unit] = []
    for unit in _one_each(pipeline):
        twin = next((at for at, other in enumerate(shared) if _alike(unit, other)), None)
        if twin is None:
            shared.append(unit)
        else:
            shared[twin] = _merged(shared[twin], unit)
    return [replace(shared[0], name="calibrate")] if len(shared) == 1 else shared


def _alike(one: Unit, other: Unit) -> bool:
    def content(unit: Unit) -> dict[str, str]:
        return {name: stored.digest for name, stored in unit.tables.items()}

    return one.settings == other.settings and content(one) == content(other)


def _merged(one: Unit, other: Unit) -> Unit:
    tables = {
        name: replace(stored, origins=stored.origins + other.tables[name].origins)
        for name, stored in one.tables.items()
    }
    return replace(one, tables=tables, scenarios=one.scenarios + other.scenarios)


def _one_each(pipeline: Pipeline) -> Iterator[Unit]:
    """A unit for each scenario whose projection is at hand, or for a study without scenarios."""
    study, common = pipeline.study, ingested(pipeline, "economy") | _estimates(pipeline)
    if not study.scenarios:
        yield _unit(pipeline, None, common)
    at_hand = [n for n in study.scenarios if not study.skills or projection(pipeline, n).ok]
    if study.scenarios and not at_hand:
        raise UnavailableError("satellite")
    yield from (_unit(pipeline, name, common) for name in at_hand)


def _unit(pipeline: Pipeline, scenario: str | None, tables: Outputs) -> Unit:
    study = pipeline.study
    policy = study.scenarios[scenario].skills if scenario else None
    settings = {
        "model": study.model,
        "options": model_options(study, scenario),
        "year": policy.year if policy else None,
    }
    if study.skills:
        tables = tables | projection(pipeline, scenario).pick("workforce_record")
    served = (scenario,) if scenario else ()
    return Unit(f"calibrate {scenario}", calibrate, settings, tables, scenarios=served)


def _estimates(pipeline: Pipeline) -> Outputs:
    dones: list[Done] = pipeline.done("estimate")
    return dones[0].pick("technology", "spillovers") if dones else {}


def calibrate(tables: Tables, log: Log, model: str, options: Section, year: int | None) -> Tables:
    found, ledger = find_model(model), Ledger(log.entries)
    with fitting_threads(tables):
        parameters = running.calibrate(found, model_inputs(tables, year), options, ledger)
    return {
        "calibration_record": to_table(parameters),
        "parameters": ledger.parameters_table(),
        "options": running.options_table(options),
        "presentation": to_table(found.present(parameters)),
    }


def model_inputs(tables: Tables, year: int | None, economy: Any = None) -> Inputs:
    """The records that a model is calibrated on, from its tables and any `economy` made of them."""

    def pairs(name: str, key: str, value: str) -> dict[Any, float] | None:
        if name not in tables:
            return None
        return dict(zip(tables[name][key].tolist(), tables[name][value].tolist(), strict=True))

    technology, workforce = tables.get("technology"), tables.get("workforce_record")
    return Inputs(
        economy=economy_from_tables(tables) if economy is None else economy,
        estimates=None if technology is None else Estimates.from_table(technology),
        workforce=None if workforce is None else from_table(Workforce, workforce),
        satellite_year=year,
        spillovers=pairs("spillovers", "term", "estimate"),
        observed_gdp=pairs("observed_gdp", "year", "gdp"),
    )
