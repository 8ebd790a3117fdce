"""Solving year by year, each year inheriting from the one before and foreseeing nothing."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...data.arrays import Array
from ...errors import SolveError
from .clocks import Horizon, State
from .foresight import constant_path
from .solver import Solution, Solver
from .system import System, Variables

_TOGETHER_SIZE = 400
"""With fewer rows a year, solving all years at once is the faster way."""


def year_by_year(
    solver: Solver, benchmark: State, years: Sequence[int], paths: State, guess: State | None = None
) -> list[Solution]:
    """Solve each year in turn. Arrays in `paths` and `guess` lead with an axis of years.

    The `benchmark` solves the system, and its `last.NAME` entries are what the first year inherits.
    A `guess` is a nearby path, such as the baseline: each year moves as it does there.
    """
    solutions: list[Solution] = []
    for at, year in enumerate(years):
        origin = solutions[-1].state if solutions else benchmark
        changes = {name: path[at] for name, path in paths.items()}
        changes |= solutions[-1].bequest() if solutions else {}
        if solver.progress:
            solver.progress(f"year {year}")
        try:
            solutions.append(solver.solve(origin, changes, _predicted(solver, solutions, guess)))
        except SolveError as error:
            raise SolveError(f"Year {year} did not solve. {error}") from error
    return solutions


def without_foresight(
    system: System,
    benchmark: State,
    years: tuple[int, ...],
    paths: State,
    guess: State | None = None,
    progress: Callable[[str], None] | None = None,
) -> Solution:
    """The path of `year_by_year`, for equations that also take a leading axis of years.

    A small system is first tried in all years at once, which is several times faster.
    """
    one, whole = Solver(system, progress=progress), Solver(system, Horizon(years), progress)
    state = constant_path(one.evaluator.completed(benchmark), years) | dict(paths)
    small = one.evaluator.layout.size < _TOGETHER_SIZE
    if small and (solution := whole.near(state, guess or state)):
        return solution
    solved = joined(year_by_year(one, benchmark, years, paths, guess)).state
    return whole.at(state | {slot.name: solved[slot.name] for slot, _ in one.evaluator.unknowns})


def _predicted(solver: Solver, solved: list[Solution], guess: State | None) -> State | None:
    """This year's unknowns, if their gap to the guess (or else they) go on changing as before."""
    at, predicted = len(solved), {}
    for slot, part in solver.evaluator.unknowns:
        path = (guess or {}).get(slot.name)
        fits = path is not None and path.shape[1:] == slot.numbers.shape and len(path) > at
        if not fits and at < 2:
            continue
        forth, back = (np.asarray, np.asarray) if part.signed else (np.log, np.exp)
        with np.errstate(all="ignore"):
            guide = forth(path[: at + 1][-3:]) if fits and path is not None else np.zeros(3)
            gaps = [forth(s.state[slot.name]) - x for s, x in zip(solved[-2:], guide, strict=False)]
            gap = 2 * gaps[1] - gaps[0] if len(gaps) == 2 else gaps[0] if gaps else 0.0
            predicted[slot.name] = back(guide[-1] + gap)
    return predicted or None


def joined(solutions: Sequence[Solution]) -> Solution:
    """The years as one solution, whose arrays lead with an axis of years."""

    def path(name: str) -> Array:
        return np.stack([getattr(solution.v, name) for solution in solutions])

    state = {name: np.stack([s.state[name] for s in solutions]) for name in solutions[0].state}
    return Solution(state, Variables(path), max(solution.residual for solution in solutions))


def replayed(solver: Solver, path: State) -> Solution:
    """The solution whose state `joined` gave as `path`, rebuilt without solving."""
    count = len(next(iter(path.values())))
    years = (solver.at({name: x[at] for name, x in path.items()}) for at in range(count))
    # Fresh variables, so that the years do not each hold all that their residuals needed.
    return joined([replace(year, v=solver.evaluator.variables(year.state)) for year in years])
