"""Solving a scenario, and checking the solution."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ....data.arrays import Array
from ....data.labels import listing
from ....data.notes import Notes
from ....data.results import Check, largest_gap
from ...blocks.foresight import (
    bundled,
    foresee,
    guess_for,
    review_ending,
    review_stability,
    skill_paths,
)
from ...blocks.ranges import DEDUCTED_RATE, MARKUP_RATE, require_possible
from ...blocks.reporting import relative_gaps
from ...engine import Horizon, Solution, Solver, Stationary, Variables
from ...interface import Attempt, Outcome
from ...policy import Policy
from .measures import Course, measures
from .parameters import KINDS, Parameters, Structure
from .system import STABILISERS, balanced_path, benchmark, levers, system

_RANGES = {"tariff": MARKUP_RATE, "activity_tax": DEDUCTED_RATE}


def solve(parameters: Parameters, policy: Policy, attempt: Attempt) -> Outcome:
    p = parameters.structure
    labour = skill_paths(policy.linkage, parameters.low_wage_share, p.options).labour

    def exogenous(values: Mapping[str, Array]) -> dict[str, Array]:
        require_possible(values, levers(p), _RANGES)
        return {**values, "labour_supply": values["labour_supply"] * labour}

    nearby = replace(attempt, guess=guess_for("path", attempt) or None)
    path = foresee(system(p), parameters.path, levers(p), policy, nearby, exogenous)
    guess = guess_for("balanced", attempt)
    scenario = Course(path, balanced_path(p, parameters.balanced, path.state, guess))
    baseline = Course(
        Solver(system(p), Horizon(p.options.years)).at(parameters.path),
        Solver(system(p, long_run=True), Stationary()).at(parameters.balanced),
    )
    _review(baseline, scenario, p, attempt.notes)
    return Outcome(
        measures(baseline, baseline, parameters),
        measures(scenario, baseline, parameters),
        _checks([baseline.path, baseline.balanced, scenario.path, scenario.balanced], p),
        bundled({"path": path, "balanced": scenario.balanced}),
    )


def _checks(solutions: list[Solution], p: Structure) -> list[Check]:
    return [
        largest_gap("benchmark", np.concatenate([*_benchmark_gaps(p)])),
        largest_gap("residual", [each.residual for each in solutions]),
        largest_gap("walras", [np.abs(each.v.budget_gap).max() for each in solutions]),
    ]


def _benchmark_gaps(p: Structure) -> Iterator[Array]:
    """The base year solves every equation, and they rebuild its flows, income and growth."""
    solution = Solver(system(p), Stationary()).at(benchmark(p))
    v, base = solution.v, p.base
    yield np.array([solution.residual, v.budget_gap, v.growth - p.options.growth])
    yield relative_gaps(
        (v.exports, base.exports),
        (v.imports, base.imports),
        (v.home_sales, base.home_sales),
        (v.consumption, base.consumption),
        (v.value_added, base.value_added),
        (v.investment_outlay, base.investment.sum() + base.installation.sum()),
    )


def _review(baseline: Course, scenario: Course, p: Structure, notes: Notes) -> None:
    years, v = p.options.years, scenario.path.v
    review_ending([*_settling(baseline.path.v), *_settling(v)], years, notes)
    notes.found(
        "Long run",
        f"Growth is {v.growth[-1] - 1:.2%} in {years[-1]}, and tends to "
        f"{scenario.balanced.v.growth - 1:.2%} on the balanced path.",
    )
    state = {**scenario.balanced.state, **scenario.balanced.bequest()}
    review_stability(system(p, long_run=True), state, notes, STABILISERS)
    for kind, rate in zip(KINDS, v.investment_rate.T, strict=True):
        if idle := [str(years[at]) for at in np.flatnonzero(rate < 1e-10)]:
            notes.found("Investment", f"Nobody invests in {kind} in {listing(idle)}.")


def _settling(v: Variables) -> list[Array]:
    """What is constant on a balanced path: growth, interest, prices and capital's return."""
    return [1 + v.progress, 1 + v.interest, v.output_price, v.rental, v.capital_value]
