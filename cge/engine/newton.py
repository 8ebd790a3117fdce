"""Newton's method with backtracking, and secant steps for as long as an old Jacobian serves."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from ...data.arrays import Array
from .clocks import State
from .evaluation import Evaluator
from .linear import Factorise, Inverse, SingularError

TARGET = 1e-12
"""Newton stops when no relative residual is larger."""
ACCEPTABLE = 1e-10
"""Where rounding error stalls Newton short of the target, this will do."""

_MOST_JACOBIANS = 30
_LONGEST_STEP = 2.0
_BACKTRACKS = 8
_SERVES = 0.5
"""A Jacobian is kept while each step shrinks the residuals by this factor."""
_MEMORY = 10
"""How many past steps correct it."""


@dataclass(frozen=True)
class Trial:
    point: Array
    state: State
    residuals: Array
    norm: float
    worst: float

    @property
    def solved(self) -> bool:
        return self.worst <= ACCEPTABLE


class _Secant:
    """The inverse of a Jacobian, corrected by the last few steps: Anderson acceleration."""

    def __init__(self, inverse: Inverse, size: int) -> None:
        self._inverse, self._count = inverse, 0
        self._steps, self._effects = np.empty((2, _MEMORY, size))

    def learn(self, before: Trial, after: Trial) -> None:
        effect, row = after.residuals - before.residuals, self._count % _MEMORY
        if size := np.linalg.norm(effect):
            self._steps[row] = (after.point - before.point) / size
            self._effects[row] = effect / size
            self._count += 1

    def step(self, residuals: Array) -> Array:
        """The mix of past steps that best cancels the residuals, and Newton's step for the rest."""
        if not self._count:
            return self._inverse(-residuals)
        steps, effects = self._steps[: self._count], self._effects[: self._count]
        overlaps = effects @ effects.T + 1e-10 * np.eye(len(effects))
        mix = np.linalg.solve(overlaps, effects @ -residuals)
        return mix @ steps + self._inverse(-residuals - mix @ effects)


class Newton:
    """A Jacobian costs as much as ten or more residuals, so it is kept, even between solves."""

    def __init__(
        self, evaluator: Evaluator, factorise: Factorise, progress: Callable[[str], None] | None
    ) -> None:
        self._evaluator, self._factorise, self._progress = evaluator, factorise, progress
        self._secant: _Secant | None = None

    def solve(self, state: State, point: Array) -> Trial:
        """The best trial reached from `point`, solved or not."""
        with _libraries().limit(limits=1, user_api="blas"):
            return self._iterate(self._trial(state, point))

    def _iterate(self, trial: Trial) -> Trial:
        norms: list[float] = []  # at each Jacobian
        while TARGET < trial.worst < np.inf:
            better = self._search(trial, _SERVES * trial.norm, tries=1)
            if better is None and not _stalled(norms := [*norms, trial.norm]):
                self._renew(trial.state)
                # Comparing with the worst of the last few norms lets a step cross a kink.
                limit = _SERVES * trial.norm if trial.solved else max(norms[-3:])
                better = self._search(trial, limit, tries=1 if trial.solved else _BACKTRACKS)
            if better is None:
                self._secant = None
                break
            trial = better
            if self._progress:
                self._progress(f"largest residual {trial.worst:.0e}")
        return trial

    def _renew(self, state: State) -> None:
        self._secant = None  # free the old factors before making new ones
        jacobian = self._evaluator.jacobian(state)
        if np.isfinite(jacobian.data).all():
            with suppress(SingularError):
                self._secant = _Secant(self._factorise(jacobian), jacobian.shape[0])

    def _search(self, start: Trial, limit: float, tries: int) -> Trial | None:
        """A step, halved until the residuals' norm is below `limit`."""
        if self._secant is None:
            return None
        step = self._secant.step(start.residuals)
        longest = np.abs(step[self._evaluator.logarithms]).max(initial=_LONGEST_STEP)
        for halvings in range(tries):
            share = _LONGEST_STEP / longest / 2**halvings
            trial = self._trial(start.state, start.point + share * step)
            if trial.norm < limit:
                self._secant.learn(start, trial)
                return trial
        return None

    def _trial(self, state: State, point: Array) -> Trial:
        moved = self._evaluator.moved(state, point)
        residuals = self._evaluator.residuals(moved)
        norm, worst = np.linalg.norm(residuals), np.abs(residuals).max(initial=0.0)
        return Trial(point, moved, residuals, float(norm), float(worst))


@cache
def _libraries() -> Any:
    """Newton's dense blocks are small and many, so more BLAS threads only slow it down."""
    return ThreadpoolController()


def _stalled(norms: list[float]) -> bool:
    return len(norms) > _MOST_JACOBIANS or (len(norms) > 8 and norms[-1] > 0.7 * norms[-7])
