"""Subtotals, in the solve stage: a unit for each scenario of several parts."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ..cge import running
from ..cge.interface import Attempt
from ..cge.models import find_model
from ..cge.policy import Policy, Shock
from ..cge.uncertainty.subtotals import Shares, contributions, in_part, parts, solves_needed
from ..data.arrays import Array, divide
from ..data.records import from_table
from ..data.results import KEYS, flatten
from ..errors import SolveError
from .cases import central_state, policy_of
from .units import Done, Log, Pipeline, Tables, Unit, fitting_threads

MOST_UNASKED = 150_000
"""Solves times results, up to which subtotals come unasked. It stands for a few seconds, and
unlike a time it is the same on every machine."""


def units(pipeline: Pipeline, solved: Sequence[Done]) -> Iterator[Unit]:
    for done in solved:
        (name,) = served = done.unit.scenarios
        scenario = pipeline.study.scenarios[name]
        if scenario.parts > 1 and scenario.subtotals is not False:
            settings = {**done.unit.settings, "asked": bool(scenario.subtotals)}
            tables = {**done.unit.tables, **done.pick("results", "state_record")}
            yield Unit(f"subtotals {name}", subtotals, settings, tables, scenarios=served)


def subtotals(
    tables: Tables, log: Log, model: str, name: str, shocks: tuple[Shock, ...], asked: bool
) -> Tables:
    """Subtotals that nobody asked for neither take long nor fail the run."""
    policy = policy_of(tables, name, shocks)
    solves = solves_needed(len(parts(policy)))
    if not asked and solves * len(tables["results"]) > MOST_UNASKED:
        log.found(
            "Subtotals",
            f"Each part's contribution takes {solves} more solves, so it was not worked out. "
            "Add `subtotals = true` to the scenario to get it.",
        )
        return {}
    try:
        with fitting_threads(tables):
            return {"subtotals": _split(tables, log, model, policy)}
    except SolveError as error:
        problem = f"There are no subtotals, since a point on the way does not solve. {error}"
        if asked:
            raise SolveError(problem) from error
        log.warn("Subtotals", problem)
        return {}


def _split(tables: Tables, log: Log, model: str, policy: Policy) -> pd.DataFrame:
    found, results, names = find_model(model), tables["results"], parts(policy)
    parameters = from_table(found.parameters, tables["calibration_record"])
    guess, numbers = central_state(tables), iter(range(1, solves_needed(len(names)) + 1))

    def effect(shares: Shares) -> Array:
        log.progress(f"solve {next(numbers)} of {solves_needed(len(names))}")
        attempt = Attempt(guess=guess if min(shares) > 0 else None)
        outcome = running.solve(found, parameters, in_part(policy, shares), attempt)
        running.require_checks(outcome)
        return flatten(outcome.scenario) - flatten(outcome.baseline)

    whole = (results["value"] - results["baseline"]).to_numpy()
    size = results["baseline"].abs()
    return pd.concat(
        results[list(KEYS)].assign(
            part=part, difference=own, change_pct=100 * divide(own, size, float("nan"))
        )
        for part, own in zip(names, contributions(effect, whole, len(names)), strict=True)
    )
