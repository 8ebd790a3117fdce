"""Shocking and solving the calibrated model."""

import numpy as np

from ....data.arrays import Array
from ....data.results import Check, largest_gap
from ...blocks.ranges import require_possible
from ...engine import Solver, State
from ...interface import Attempt, Outcome
from ...policy import Policy
from .instruments import RANGES, levers, ratios
from .outcomes import outcomes
from .parameters import Parameters
from .path import Path
from .skills import linked_labour
from .system import benchmark, gaps_to_data, system
from .welfare import Integrals, follow, unexplained

_PARTS_ADD_UP = 1e-3
_CAREFUL_STRIDES = 32


def solve(p: Parameters, policy: Policy, attempt: Attempt) -> Outcome:
    solver = Solver(system(p), progress=attempt.progress)
    start = solver.at(benchmark(p))
    path, integrals = _follow(solver, start.state, _changes(p, policy), attempt.guess, p)
    end = path.end
    checks = [
        largest_gap("benchmark", [start.residual, *gaps_to_data(start.v, p)]),
        Check("residual", path.residual),
        largest_gap("walras", end.v.price_level - 1),
        Check("ev_parts", unexplained(integrals.ev, integrals.parts, p), _PARTS_ADD_UP),
    ]
    before = list(outcomes(start.v, Integrals.at_benchmark(p), p))
    unknowns = {slot.name: end.state[slot.name] for slot, _ in solver.evaluator.unknowns}
    return Outcome(before, list(outcomes(end.v, integrals, p)), checks, unknowns)


def _follow(
    solver: Solver, start: State, changes: State, guess: State | None, p: Parameters
) -> tuple[Path, Integrals]:
    """A huge shock can have several equilibria. The parts of EV fail to add up if the one found
    is not joined to the benchmark, and then the shock is applied again in short strides."""
    for strides, first_guess in ((1, guess), (_CAREFUL_STRIDES, None)):
        path = Path(solver, start, changes, strides, first_guess)
        integrals = follow(path, Integrals.at_benchmark(p))
        if unexplained(integrals.ev, integrals.parts, p) <= _PARTS_ADD_UP:
            break
    return path, integrals


def _changes(p: Parameters, policy: Policy) -> dict[str, Array]:
    before = levers(p)
    after = policy.apply(before)
    require_possible(after, before, RANGES)
    changes = ratios(p, before, after)
    if policy.linkage and p.skills:
        supply, efficiency = linked_labour(p.skills, policy.linkage)
        for name, ratio in (("endowment", supply), ("factor_productivity", efficiency[:, None])):
            changes[name] = changes.get(name, np.ones(())) * ratio
    return changes
