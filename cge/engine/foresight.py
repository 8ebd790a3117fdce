"""Perfect foresight: paths, surprises, and whether a path can settle."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ...data.arrays import Array
from .clocks import LAST, Horizon, State
from .solver import Solution, Solver
from .system import System

_UNIT = 1e-6
"""A root this close to the unit circle is on it."""


def constant_path(state: State, years: tuple[int, ...]) -> dict[str, Array]:
    """One period's state, repeated in every year."""
    return {
        name: x if name.startswith(LAST) else np.full((len(years), *np.shape(x)), x, float)
        for name, x in state.items()
    }


def with_foresight(
    system: System,
    years: tuple[int, ...],
    origin: State,
    news: Mapping[int, State],
    guess: State | None = None,
    progress: Callable[[str], None] | None = None,
) -> Solution:
    """Solve all years together, from the solved path `origin`.

    `news` maps the first year, and each year of a surprise, to the exogenous paths that people
    expect from then on. At a surprise the years before it stand and the rest are planned anew.
    """
    whole = Solver(system, Horizon(years), progress)
    solution = whole.solve(origin, news[years[0]], guess)
    for year in sorted(set(news) - {years[0]}):
        at = years.index(year)
        inherited = {name: value[at - 1] for name, value in solution.bequest().items()}
        rest = Solver(system, Horizon(years[at:]), progress).solve(
            _from(solution.state, at) | inherited, _from(news[year], at)
        )
        state = dict(solution.state)
        for name, path in _from(rest.state, 0).items():
            state[name] = np.concatenate([state[name][:at], path])
        residual = max(solution.residual, rest.residual)
        solution = Solution(state, whole.evaluator.variables(state), residual)
    return solution


def _from(state: State, period: int) -> dict[str, Array]:
    return {name: x[period:] for name, x in state.items() if not name.startswith(LAST)}


def terminal_gap(paths: Iterable[Array]) -> float:
    """How far from settled a path ends: its largest relative change over the last tenth.

    That is at least ten periods, since terminal conditions flatten the very last ones.
    Pass variables that are constant on a balanced path and well away from zero.
    """
    gaps = (path[-1] / path[-1 - max(10, len(path) // 10) :] - 1 for path in paths)
    return max(float(np.abs(gap).max(initial=0.0)) for gap in gaps)


@dataclass(frozen=True)
class Roots:
    """The moduli of the linearised system's roots: one for each inherited value, in rising order,
    and then the others, which forward-looking choices must offset."""

    inherited: Array
    forward: Array

    @property
    def explosive(self) -> bool:
        """No path from a disturbed start stays bounded."""
        return bool((self.inherited > 1 + _UNIT).any())

    @property
    def indeterminate(self) -> bool:
        """Many paths stay bounded, and only the terminal condition picks one."""
        return bool((self.forward < 1 - _UNIT).any())

    @property
    def unit(self) -> int:
        return int((np.abs(self.inherited - 1) <= _UNIT).sum())

    @property
    def slowest(self) -> float:
        """The share of a disturbance that survives a year, apart from unit roots."""
        return float(self.inherited[self.inherited < 1 - _UNIT].max(initial=0.0))


def roots(system: System, stationary: State) -> Roots:
    """Count the roots around one period's stationary state (Blanchard and Kahn, 1980)."""
    years = (0, 1, 2)
    evaluator = Solver(system, Horizon(years)).evaluator
    block = evaluator.layout.block
    with np.errstate(all="ignore"):
        jacobian = evaluator.jacobian(evaluator.completed(constant_path(stationary, years)))
    behind, now, ahead = np.hsplit(jacobian[block : 2 * block].toarray(), 3)
    lagged, led = np.flatnonzero(behind.any(axis=0)), np.flatnonzero(ahead.any(axis=0))
    # The pencil advances (last period's lagged columns, this period's moving columns).
    moving = np.union1d(lagged, led)
    static = np.setdiff1d(np.arange(block), moving)
    free = linalg.qr(now[:, static])[0][:, static.size :].T  # the rows without static columns
    carried = (lagged[:, None] == moving).astype(float)
    none = np.zeros((moving.size, lagged.size))
    later = np.block([[none, free @ ahead[:, moving]], [np.eye(lagged.size), 0 * carried]])
    earlier = np.block(
        [
            [-free @ behind[:, lagged], -free @ now[:, moving]],
            [np.zeros((lagged.size, lagged.size)), carried],
        ]
    )
    top, bottom = np.abs(linalg.eigvals(earlier, later, homogeneous_eigvals=True))
    moduli = np.sort(top / np.maximum(bottom, 1e-100))
    forward = moduli[lagged.size :]
    return Roots(moduli[: lagged.size], forward[forward < 1e6])
