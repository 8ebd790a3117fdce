"""Solve: a unit for each scenario, then its subtotals and sweeps. A failure leaves no number."""

import json
from collections.abc import Iterator

import pandas as pd

from ..cge import running
from ..cge.interface import Attempt
from ..cge.models import find_model
from ..cge.policy import Shock
from ..cge.satellite.options import TARGETS, SkillsPolicy
from ..data.accounts import idle
from ..data.records import from_table, to_table
from ..data.results import checks_table, results_table
from ..errors import InputError, refuse
from ..study import Scenario
from . import subtotals, sweeps, trials
from .cases import or_warning, policy_of
from .ingest import ingested
from .satellite import projection
from .units import (
    Done,
    Log,
    Outputs,
    Pipeline,
    Tables,
    UnavailableError,
    Unit,
    fitting_threads,
    serving,
)


def stage(pipeline: Pipeline) -> Outputs:
    dones = pipeline.perform(list(_units(pipeline)))
    outcomes = _outcomes(pipeline, dones)
    if not outcomes:
        raise UnavailableError("solve")
    good = [done for done in dones if done.ok]
    further = pipeline.perform([*subtotals.units(pipeline, good), *sweeps.units(pipeline, good)])
    solved = [(done.unit.scenarios[0], done.without("state_record")) for done in good]
    solved += [(done.unit.scenarios[0], or_warning(pipeline, done)) for done in further]
    rows = [
        (
            name,
            describe(pipeline.study.scenarios[name]),
            "solved" if done.ok else "failed",
            str(done.error or ""),
        )
        for name, done in outcomes.items()
    ]
    scenarios = pd.DataFrame(rows, columns=["scenario", "description", "status", "message"])
    tables = pipeline.stack(solved or [("", _nothing(pipeline))])
    return tables | {"scenarios": pipeline.keep(scenarios)}


def rehearsal(pipeline: Pipeline) -> Outputs:
    """In place of the stage: try each scenario's shocks, sweeps and ranges, and solve nothing."""
    units = [
        Unit(unit.name, try_shocks, unit.settings, unit.tables, scenarios=unit.scenarios)
        for unit in _units(pipeline)
    ]
    dones = pipeline.perform(units)
    pipeline.perform(list(trials.units(pipeline, [done for done in dones if done.ok])))
    return pipeline.stack((done.unit.scenarios[0], done.outputs) for done in dones)


def _units(pipeline: Pipeline) -> Iterator[Unit]:
    study, economy = pipeline.study, ingested(pipeline, "economy")
    common = {name: stored for name, stored in economy.items() if name == idle.TABLE}
    for name, scenario in study.scenarios.items():
        calibration = serving(pipeline.done("calibrate"), name)
        if calibration and calibration.ok:
            tables = common | calibration.pick("calibration_record")
            if scenario.skills is not None:
                tables |= projection(pipeline, name).pick("linkage_record")
            settings = {"model": study.model, "name": name, "shocks": scenario.shocks}
            yield Unit(f"solve {name}", solve, settings, tables, scenarios=(name,))


def _outcomes(pipeline: Pipeline, dones: list[Done]) -> dict[str, Done]:
    """Each scenario's solve, or the calibration that failed it. Those left out have neither."""
    failed = [done for done in pipeline.done("calibrate") if done.error]
    tried = [done for done in dones if done.status != "skipped"]
    found = {name: serving([*tried, *failed], name) for name in pipeline.study.scenarios}
    return {name: done for name, done in found.items() if done}


def _nothing(pipeline: Pipeline) -> Outputs:
    tables = {"results": results_table([], []), "checks": checks_table([]), "notes": Log().table()}
    return {name: pipeline.keep(table) for name, table in tables.items()}


def solve(tables: Tables, log: Log, model: str, name: str, shocks: tuple[Shock, ...]) -> Tables:
    found = find_model(model)
    parameters = from_table(found.parameters, tables["calibration_record"])
    attempt = Attempt(log, progress=log.progress)
    with fitting_threads(tables):
        outcome = running.solve(found, parameters, policy_of(tables, name, shocks), attempt)
    running.require_checks(outcome)
    return {
        "results": results_table(outcome.baseline, outcome.scenario),
        "checks": checks_table(outcome.checks),
        "state_record": to_table(outcome.state),
    }


def try_shocks(
    tables: Tables, log: Log, model: str, name: str, shocks: tuple[Shock, ...]
) -> Tables:
    found = find_model(model)
    levers = found.levers(from_table(found.parameters, tables["calibration_record"]))
    policy, problems = policy_of(tables, name, shocks), []
    for number, shock in enumerate(shocks, 1):
        try:
            levers.target(shock, f"[scenarios.{name}] shock {number}", policy.idle)
        except InputError as error:
            problems.append(str(error))
    refuse(problems)
    policy.apply(levers, log)
    return {}


def describe(scenario: Scenario) -> str:
    """The author's own description, or else the shocks, skills and options in words."""
    parts = [*map(str, scenario.shocks), *_skills_words(scenario.skills)]
    parts += [_setting(key, value) for key, value in scenario.options.items()]
    return scenario.description or "; ".join(parts) or "no change"


def _skills_words(policy: SkillsPolicy | None) -> Iterator[str]:
    if policy is None:
        return
    if policy.targets:
        yield "education targets: " + ", ".join(TARGETS[each].lower() for each in policy.targets)
    if policy.changes or policy.file:
        yield "own education policy" + (f" in {policy.file.name}" if policy.file else "")
    if policy.year is not None:
        yield f"after {policy.year} years"
    own = {"targets", "changes", "file", "year"}
    for key, value in policy.model_dump(mode="json", exclude_unset=True, exclude=own).items():
        yield _setting(key, value)


def _setting(key: str, value: object) -> str:
    return f"{key} = {json.dumps(value, ensure_ascii=False, default=str)}"
