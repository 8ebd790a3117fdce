"""Solving a scenario, splitting its gain, and checking the solution."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ....data.arrays import Array, divide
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
from ...blocks.ranges import MARKUP_RATE, NOT_NEGATIVE, require_possible
from ...engine import Solution, Solver, State, Variables
from ...interface import Attempt, Outcome
from ...links import Linkage
from ...policy import Policy
from .measures import SOURCES, measures
from .parameters import PATENTS, Parameters, Structure
from .system import at_baseline, benchmark, levers, system

_CHANNELS = dict(zip(SOURCES, [(False, False), (True, False), (True, True)], strict=True))
"""Whether innovation and absorption respond, in each step of the split. The last is the model."""
_RANGES = {
    **dict.fromkeys(("rd_subsidy", "export_subsidy", "variety_export_subsidy"), MARKUP_RATE),
    "absorption_boost": NOT_NEGATIVE,
}


def solve(parameters: Parameters, policy: Policy, attempt: Attempt) -> Outcome:
    p, baseline = parameters.structure, at_baseline(parameters)
    steps = _steps(parameters, policy, attempt)
    scenario = steps[SOURCES[-1]]
    _review(baseline, scenario, p, attempt.notes)
    _warn_of_late_shocks(baseline, scenario, attempt.notes)
    return Outcome(
        measures([baseline.v] * len(steps), baseline.v, parameters),
        measures([step.v for step in steps.values()], baseline.v, parameters),
        _checks(baseline, steps, p),
        bundled(steps),
    )


def _steps(parameters: Parameters, policy: Policy, attempt: Attempt) -> dict[str, Solution]:
    """The scenario with the baseline's patents and productivity, then with each set free."""
    p, steps = parameters.structure, {}
    skilled, other = _educated(policy.linkage, parameters)

    def exogenous(values: Mapping[str, Array]) -> State:
        paths = {
            **values,
            "human_capital": values["human_capital"] * skilled,
            "other_labour": (values["other_labour"] - _retrained(values, p)) * other,
        }
        require_possible(paths, levers(p), _RANGES)
        return paths

    latest: State = {}
    for step, channels in _CHANNELS.items():
        start = replace(attempt, guess=guess_for(step, attempt) or latest)
        steps[step] = foresee(
            system(p, *channels), parameters.path, levers(p), policy, start, exogenous
        )
        latest = steps[step].state
    return steps


def _retrained(values: Mapping[str, Array], p: Structure) -> Array:
    """The other labour that is lost when as many heads become human capital."""
    heads = p.skilled_share / p.options.skill_premium / (1 - p.skilled_share)
    return (values["human_capital"] - 1) * heads


def _educated(linkage: Linkage | None, parameters: Parameters) -> tuple[Array, Array]:
    """What an education policy does to human capital and to other labour.

    The satellite draws the line between skills elsewhere, so one of the two mixes its groups.
    """
    p, high_share = parameters.structure, 1 - parameters.low_wage_share
    paths = skill_paths(linkage, parameters.low_wage_share, p.options)
    in_skilled = np.minimum(high_share / p.skilled_share, 1)
    in_other = np.maximum(high_share - p.skilled_share, 0) / (1 - p.skilled_share)
    lead = paths.high - paths.low
    return paths.low + in_skilled * lead, paths.low + in_other * lead


def _checks(baseline: Solution, steps: Mapping[str, Solution], p: Structure) -> list[Check]:
    budgets = [baseline.v.budget_gap, steps[SOURCES[-1]].v.budget_gap]
    return [
        largest_gap("benchmark", np.hstack(list(_benchmark_gaps(baseline.v, p)))),
        largest_gap("residual", [each.residual for each in (baseline, *steps.values())]),
        largest_gap("walras", budgets),
    ]


def _benchmark_gaps(baseline: Variables, p: Structure) -> Iterator[Array]:
    """At the table's prices and investment, every market clears with the table's flows. The
    baseline starts with the table's consumption and spending on patents."""
    evaluator = Solver(system(p)).evaluator
    v = evaluator.variables(evaluator.completed(benchmark(p)))
    yield from (v.goods_market, v.variety_market, v.patent_supply, v.budget_gap)
    yield from (v.skilled_market, v.labour_market, v.capital_market, v.rd_capital_market)
    yield v.imports - p.markets.imports
    yield divide(v.exports, p.firms.exports[:PATENTS], 1.0) - 1
    yield baseline.consumption[0] - 1
    yield baseline.patent_price[0] * baseline.patent_output[0] / p.firms.output[PATENTS] - 1


def _review(baseline: Solution, scenario: Solution, p: Structure, notes: Notes) -> None:
    review_ending([*_settling(baseline.v), *_settling(scenario.v)], p.options.years, notes)
    end = {name: x[-1] for name, x in scenario.state.items() if not name.startswith("last.")}
    end |= {name: x[-1] for name, x in scenario.bequest().items()}
    remedy = "Bring the elasticities closer to their defaults."
    review_stability(system(p), end, notes, remedy)


def _warn_of_late_shocks(baseline: Solution, scenario: Solution, notes: Notes) -> None:
    """Once growth has stopped, nobody makes patents or absorbs anything."""
    for name in ("rd_subsidy", "absorption_boost"):
        moved = scenario.state[name] != baseline.state[name]
        if moved.any() and not moved[baseline.v.switch > 0].any():
            notes.warn(
                "[options] growth_years",
                f"The shock to {name} has no effect, as it comes after growth has stopped. Date it "
                "earlier, or raise `growth_years`.",
            )


def _settling(v: Variables) -> list[Array]:
    """Once growth has stopped, stocks and prices stand still."""
    return [v.capital, v.rd_capital, v.home_price, v.rental, v.rd_rental, v.patent_value]
