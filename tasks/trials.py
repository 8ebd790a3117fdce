"""For `endogrowth check`: calibrating at each swept value, and at the ranges' means."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..cge.uncertainty.cases import Case, setting
from ..cge.uncertainty.options import Key, lists_in
from ..errors import InputError, refuse
from ..study import case_of, uncertain_scenarios
from .cases import Solving, case_tables
from .units import Done, Log, Pipeline, Tables, Unit


def units(pipeline: Pipeline, sound: Sequence[Done]) -> Iterator[Unit]:
    study = pipeline.study
    for name in (done.unit.scenarios[0] for done in sound):
        case = case_of(study, name)
        trials = [(key, x) for key, values in lists_in(study.scenarios[name].sweep) for x in values]
        if study.uncertainty and name in uncertain_scenarios(study):
            trials += [(s.key, s.mean) for s in study.uncertainty.ranged if not case.holds(s.key)]
        if trials:
            settings, tables = {"case": case, "trials": trials}, case_tables(pipeline, [name])
            yield Unit(f"vary {name}", attempt, settings, tables, scenarios=(name,))


def attempt(tables: Tables, _: Log, case: Case, trials: list[tuple[Key, Any]]) -> Tables:
    solving, problems = Solving(tables), []
    for key, value in trials:
        try:
            solving.calibrate(case, {key: value}, {}, Log())
        except InputError as error:
            problems.append(f"At {setting(key, value)}: {error}")
    refuse(problems)
    return {}
