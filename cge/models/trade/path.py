"""Equilibria along the straight line from the benchmark to the scenario, and integrals along it.

A stretch of the line is sampled at five Gauss-Lobatto points. The polynomial through them gives
each variable's slope there, and integrals over the stretch that are accurate to eighth order.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ....data.arrays import Array
from ...engine import Solution, Solver, State, Variables
from .parameters import Parameters

POINTS = (1 + np.array([-1, -np.sqrt(3 / 7), 0, np.sqrt(3 / 7), 1])) / 2

_POWERS = np.arange(len(POINTS))
_COEFFICIENTS = np.linalg.inv(POINTS[:, None] ** _POWERS)
_SLOPES = (_POWERS * POINTS[:, None] ** np.maximum(_POWERS - 1, 0)) @ _COEFFICIENTS
_INTEGRALS = (POINTS[:, None] ** (_POWERS + 1) / (_POWERS + 1)) @ _COEFFICIENTS
_MIDDLE_FIRST = (2, 1, 3)
_PREDICTORS = 5

Term: TypeAlias = tuple[Array, Array]
"""A value, led by the axis of regions, and the ratio whose change in logarithms it multiplies."""
Terms: TypeAlias = Callable[[Variables, Parameters], Iterable[Term]]


@dataclass(frozen=True)
class Stretch:
    """The variables at the five points. Its arrays are those points by regions."""

    points: Sequence[Variables]
    p: Parameters

    def values(self, name: str) -> Array:
        return np.array([getattr(v, name) for v in self.points])

    def rate(self, terms: Terms) -> Array:
        """The sum of value times rate of change, over all terms, at each point."""
        rates = np.zeros((len(POINTS), len(self.p.data.regions)))
        for term in zip(*(terms(v, self.p) for v in self.points), strict=True):
            changes = slope(np.log(np.broadcast_arrays(*(ratio for _, ratio in term))))
            for rate, (value, _), change in zip(rates, term, changes, strict=True):
                rate += (value * change).reshape(len(rate), -1).sum(-1)
        return rates


def slope(values: Array) -> Array:
    return np.tensordot(_SLOPES, values - values[0], 1)


def integral(rates: Array) -> Array:
    """From the start of the stretch to each of its points."""
    return np.tensordot(_INTEGRALS, rates, 1)


class Path:
    """Solves the model at any share of the shock, starting from the nearest solved shares.

    The end is reached in `strides`, each from the one before. `guess` is for the end.
    """

    def __init__(
        self, solver: Solver, start: State, changes: State, strides: int, guess: State | None
    ) -> None:
        self._solver, self._changes = solver, changes
        self._states = {0.0: start}
        self.residual = 0.0
        for stride in range(strides):
            self.end = self._solve((stride + 1) / strides, stride / strides, guess)

    def stretch(self, first: float, last: float) -> Stretch:
        shares = [first, *(first + (last - first) * POINTS[1:-1]), last]
        for share in (shares[at] for at in _MIDDLE_FIRST):
            near = sorted(self._states, key=lambda solved: abs(solved - share))[:_PREDICTORS]
            self._solve(share, near[0], self._predicted(share, near))
        evaluator = self._solver.evaluator
        points = [evaluator.variables(self._states[share]) for share in shares]
        return Stretch(points, evaluator.system.parameters)

    def _solve(self, share: float, origin: float, guess: State | None) -> Solution:
        start = self._states[0.0]
        changes = {name: (1 - share) * start[name] + share * x for name, x in self._changes.items()}
        solution = self._solver.solve(self._states[origin], changes, guess)
        self._states[share] = solution.state
        self.residual = max(self.residual, solution.residual)
        return solution

    def _predicted(self, share: float, near: Sequence[float]) -> State:
        """The unknowns by Lagrange interpolation."""
        evaluator = self._solver.evaluator
        weights = [np.prod([(share - b) / (a - b) for b in near if b != a]) for a in near]
        points = [evaluator.point(self._states[solved]) for solved in near]
        return evaluator.moved(self._states[0.0], np.dot(weights, points))
