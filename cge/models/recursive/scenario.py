"""Solving a scenario year by year, beside its baseline."""

import numpy as np

from ....data.arrays import Array
from ....data.labels import named
from ....data.notes import Notes
from ....data.results import TOLERANCE, Check, largest_gap
from ...engine import Solver, Variables, joined, replayed, total, year_by_year
from ...interface import Attempt, Outcome
from ...policy import Policy
from .instruments import levers, shocked
from .outcomes import NO_RESEARCH, Report
from .parameters import Parameters
from .system import benchmark, gaps_to_data, system
from .workforce import linked_labour, schooling_cost


def solve(p: Parameters, policy: Policy, attempt: Attempt) -> Outcome:
    solver, years = Solver(system(p), progress=attempt.progress), p.options.years
    start, unshocked = solver.at(benchmark(p)), levers(p).baseline()
    unshocked["rd_target"] = np.zeros(p.baseline.gdp.shape)
    baseline = replayed(solver, p.baseline.state | unshocked)
    unknowns = [slot.name for slot, _ in solver.evaluator.unknowns]
    paths = {
        name: path
        for name, path in p.baseline.state.items()
        if name not in unknowns and not name.startswith("last.")
    }
    paths |= shocked(p, policy, attempt.notes)
    paths |= linked_labour(p, policy.linkage) if policy.linkage else {}
    guess = attempt.guess or p.baseline.state
    solution = joined(year_by_year(solver, start.state, years, paths, guess))
    checks = [
        largest_gap("benchmark", [start.residual, *gaps_to_data(start.v, p)]),
        Check("residual", max(baseline.residual, solution.residual)),
        largest_gap("walras", solution.v.slack - 1),
        largest_gap("income", _income_gap(solution.v, p)),
    ]
    _warn_if_research_stops(solution.v, p, attempt.notes)
    _warn_if_cap_is_passed(solution.v, p, attempt.notes)
    cost = schooling_cost(p, policy.linkage)
    if np.isnan(cost).any():
        attempt.notes.warn(
            "Skills",
            "The direct cost of schooling is not set against the gain, since the skills table "
            "lacks enrolment, graduates, spending or GDP.",
        )
    before = list(Report(p, baseline.v, baseline.v, 0 * cost).measures())
    after = list(Report(p, solution.v, baseline.v, cost).measures())
    return Outcome(before, after, checks, {name: solution.state[name] for name in unknowns})


def _warn_if_research_stops(v: Variables, p: Parameters, notes: Notes) -> None:
    stopped = v.rd_output < NO_RESEARCH
    if stopped.any():
        years = np.array(p.options.years)[stopped.any(1)]
        regions = named(p.regions, v.rd_output.min(0) < NO_RESEARCH)
        notes.warn(
            "R&D",
            f"It stops altogether in {regions}, at times from {years[0]} to {years[-1]}, because "
            "firms want a smaller stock than they inherit.",
        )


def _warn_if_cap_is_passed(v: Variables, p: Parameters, notes: Notes) -> None:
    cap = p.options.rd_wage_cap
    if cap and (passed := v.premium.max(0) > cap * (1 + TOLERANCE)).any():
        notes.warn(
            "[options] rd_wage_cap",
            f"The R&D wage passes it in {named(p.regions, passed)}. The cap stops only "
            "the subsidy for an `rd_target`, and holds back no other shock.",
        )


def _income_gap(v: Variables, p: Parameters) -> Array:
    """GDP from production over GDP from incomes, less one."""
    inputs = total(v.composite_price * total(v.intermediates, -2))
    produced = total(v.price * p.base.output * v.output) + v.rd_spending - inputs
    return (produced + v.tariff_revenue) / (p.base.gdp * v.gdp) - 1
