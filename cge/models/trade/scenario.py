"""Shocking and solving the calibrated model."""

import numpy as np

from ....data.arrays import Array
from ....data.results import Check, largest_gap
from ...engine import Solver
from ...interface import Attempt, Outcome
from ...policy import Policy
from .instruments import levers, ratios
from .outcomes import outcomes
from .parameters import Parameters
from .path import Path
from .skills import linked_labour
from .system import benchmark, gaps_to_data, system
from .welfare import Integrals, follow, unexplained

_PARTS_ADD_UP = 1e-3


def solve(p: Parameters, policy: Policy, attempt: Attempt) -> Outcome:
    solver = Solver(system(p), progress=attempt.progress)
    start = solver.at(benchmark(p))
    end = solver.solve(start.state, _changes(p, policy), attempt.guess)
    path, nothing = Path(solver, start, end), Integrals.at_benchmark(p)
    integrals = follow(path, nothing)
    checks = [
        largest_gap("benchmark", [start.residual, *gaps_to_data(start.v, p)]),
        Check("residual", path.residual),
        largest_gap("walras", end.v.price_level - 1),
        Check("ev_parts", unexplained(integrals.ev, integrals.parts, p), _PARTS_ADD_UP),
    ]
    before, after = list(outcomes(start.v, nothing, p)), list(outcomes(end.v, integrals, p))
    unknowns = {slot.name: end.state[slot.name] for slot, _ in solver.evaluator.unknowns}
    return Outcome(before, after, checks, unknowns)


def _changes(p: Parameters, policy: Policy) -> dict[str, Array]:
    before = levers(p)
    changes = ratios(p, before, policy.apply(before))
    if policy.linkage and p.skills:
        supply, efficiency = linked_labour(p.skills, policy.linkage)
        for name, ratio in (("endowment", supply), ("factor_productivity", efficiency[:, None])):
            changes[name] = changes.get(name, np.ones(())) * ratio
    return changes
