"""Solving a scenario, and checking the solution."""

from collections.abc import Iterator, Mapping

import numpy as np

from ....data.arrays import Array
from ....data.labels import named
from ....data.notes import Notes
from ....data.results import Check, largest_gap
from ...blocks.foresight import foresee, review_ending, skill_paths
from ...blocks.reporting import relative_gaps
from ...engine import Horizon, Solution, Solver, Stationary, Variables, constant_path
from ...interface import Attempt, Outcome
from ...policy import Policy
from .instruments import levers, require_equilibrium
from .measures import measures
from .parameters import Parameters
from .system import benchmark, system


def solve(p: Parameters, policy: Policy, attempt: Attempt) -> Outcome:
    years, reform = p.options.years, _education_reform(policy, p)

    def exogenous(paths: Mapping[str, Array]) -> dict[str, Array]:
        require_equilibrium(paths, p)
        return {name: path * reform.get(name, 1.0) for name, path in paths.items()}

    baseline = Solver(system(p), Horizon(years)).at(constant_path(benchmark(p), years))
    path = foresee(system(p), baseline.state, levers(p), policy, attempt, exogenous)
    _review_spending(path.v, p, attempt.notes)
    review_ending(_settling(path.v), years, attempt.notes)
    return Outcome(measures(baseline.v, p), measures(path.v, p), _checks(path, p), path.state)


def _education_reform(policy: Policy, p: Parameters) -> dict[str, Array]:
    """What the linkage variables multiply, in years by skills."""
    paths = skill_paths(policy.linkage, np.zeros(p.options.horizon), p.options)
    workers = np.where(p.high_skilled, paths.heads_high[:, None], paths.heads_low[:, None])
    effective = np.where(p.high_skilled, paths.high[:, None], paths.low[:, None])
    return {"labour_supply": workers, "labour_efficiency": effective / workers}


def _review_spending(v: Variables, p: Parameters, notes: Notes) -> None:
    shocked = np.abs(v.government - 1).max(axis=0) > 0
    if shocked.any() and not p.goods.government[shocked].any():
        notes.warn(
            "government",
            f"The shock has no effect: it scales no purchase of {named(p.goods.sectors, shocked)}. "
            "For R&D, shock `public_rd`.",
        )


def _settling(v: Variables) -> list[Array]:
    return [v.stock, v.human_capital, v.home_price, v.utility, v.discounting]


def _checks(path: Solution, p: Parameters) -> list[Check]:
    return [
        largest_gap("benchmark", np.concatenate([*_benchmark_gaps(p)])),
        largest_gap("residual", path.residual),
        largest_gap("walras", path.v.payments_gap),
    ]


def _benchmark_gaps(p: Parameters) -> Iterator[Array]:
    """The base year solves every equation, and they rebuild its flows. GDP from spending meets GDP
    from income, and the government's balance meets the gaps in households' budgets."""
    solution = Solver(system(p), Stationary()).at(benchmark(p))
    v, goods = solution.v, p.goods
    transfers = (v.transfers - p.households.transfers.sum()) / p.gdp
    yield np.array([solution.residual, v.payments_gap, v.gdp - 1, transfers])
    yield relative_gaps(
        (v.exports.sum(1), p.export_value),
        (v.imports.sum(1), goods.imports),
        (v.household_demand, goods.consumption),
        (v.investment_demand, goods.investment),
        (v.absorption * p.absorption, p.absorption),
        (v.net_price * v.output * goods.net_value, goods.net_value),
    )
