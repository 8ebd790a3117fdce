"""Sweeps, in the solve stage: a unit for each value that a scenario gives to an option."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..cge.uncertainty.cases import Case, setting, written
from ..cge.uncertainty.options import Key, lists_in
from ..data.results import results_table
from ..errors import EndogrowthError
from ..study import case_of
from .cases import Solving, case_tables
from .units import Done, Log, Pipeline, Tables, Unit, fitting_threads


def units(pipeline: Pipeline, solved: Sequence[Done]) -> Iterator[Unit]:
    study = pipeline.study
    for name in (done.unit.scenarios[0] for done in solved):
        for key, values in lists_in(study.scenarios[name].sweep):
            case, tables = case_of(study, name), case_tables(pipeline, [name])
            for value in values:
                settings = {"case": case, "key": key, "value": value}
                title = f"sweep {name}: {setting(key, value)}"
                yield Unit(title, sweep, settings, tables, scenarios=(name,))


def sweep(tables: Tables, log: Log, case: Case, key: Key, value: Any) -> Tables:
    """The scenario with one option changed, against the baseline that the option gives."""
    subject = f"Sweep at {setting(key, value)}"
    try:
        with fitting_threads(tables):
            solved = Solving(tables).solve(case, {key: value}, {})
    except EndogrowthError as error:
        raise type(error)(f"{subject}: {error}") from error
    for note in solved.warnings:
        log.warn(subject, note.message)
    table = results_table(solved.outcome.baseline, solved.outcome.scenario)
    table.insert(0, "option", ".".join(key))
    table.insert(1, "setting", written(value))
    return {"sweeps": table.assign(about=case.about(key))}
