"""Solving a system: Newton from a known solution, with continuation in the shock as fallback."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...data.arrays import Array
from ...errors import SolveError
from .clocks import LAST, Clock, OnePeriod, State
from .evaluation import Evaluator
from .layout import Layout
from .linear import DENSE_SIZE, Steps, by_region, lu
from .newton import Trial, newton
from .periods import by_period
from .system import System, Variables

_SMALLEST_STRIDE = 1 / 256
_MOST_STRIDES = 80
_DIRECT_SIZE = 1500
"""Below this many rows, one LU of a system of regions is faster than iterating."""


@dataclass(frozen=True)
class Solution:
    """A state, every variable there, and the largest relative residual."""

    state: State
    v: Variables
    residual: float

    def bequest(self) -> dict[str, Array]:
        """What the next period inherits from this one, for each `last.NAME` of the state."""
        names = [name.removeprefix(LAST) for name in self.state if name.startswith(LAST)]
        return {LAST + name: getattr(self.v, name) for name in names}


class Solver:
    """Solves one system for any values of its exogenous variables."""

    def __init__(
        self,
        system: System,
        clock: Clock | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> None:
        self.evaluator = Evaluator(system, clock or OnePeriod())
        self.progress = progress
        self._steps = _steps_for(system, self.evaluator.layout)

    def at(self, state: State) -> Solution:
        """The system at a state, solved or not. Unknowns that it omits take their start values."""
        full = self.evaluator.completed(state)
        with np.errstate(all="ignore"):
            residual = float(np.abs(self.evaluator.residuals(full)).max(initial=0.0))
        return Solution(full, self.evaluator.variables(full), residual)

    def solve(
        self, origin: State, changes: State | None = None, guess: State | None = None
    ) -> Solution:
        """Move exogenous or inherited values from those of `origin`, which should be a solution.

        Newton starts from the unknowns in `guess`, if any, then from the origin's. If it fails,
        the changes are made in strides along a straight line.
        """
        start = self.evaluator.completed(origin)
        end = self.evaluator.completed({**start, **(changes or {})})
        with np.errstate(all="ignore"):
            trial = self._from_guess(end, guess) or self._continue(start, end)
        return Solution(trial.state, self.evaluator.variables(trial.state), trial.worst)

    def _from_guess(self, end: State, guess: State | None) -> Trial | None:
        names = [slot.name for slot, _ in self.evaluator.unknowns]
        guessed = {name: (guess or {})[name] for name in names if name in (guess or {})}
        if not guessed or any(np.shape(guessed[name]) != end[name].shape for name in guessed):
            return None
        trial = self._newton(
            end, self.evaluator.point(self.evaluator.completed({**end, **guessed}))
        )
        return trial if self._is_sound(trial) else None

    def _continue(self, start: State, end: State) -> Trial:
        point = self.evaluator.point(start)
        reached, stride, heading = 0.0, 1.0, np.zeros_like(point)
        for _ in range(_MOST_STRIDES):
            share = min(1.0, reached + stride)
            trial = self._newton(_between(start, end, share), point + (share - reached) * heading)
            if not self._is_sound(trial):
                stride = (share - reached) / 2
                if stride < _SMALLEST_STRIDE:
                    break
            elif share == 1:
                return trial
            else:
                heading = (trial.point - point) / (share - reached)
                point, reached, stride = trial.point, share, 1.5 * stride
                self._say(f"{reached:.0%} of the shock")
        raise SolveError(self._failure(trial, reached))

    def _newton(self, state: State, point: Array) -> Trial:
        def report(worst: float) -> None:
            self._say(f"largest residual {worst:.0e}")

        return newton(self.evaluator, self._steps, state, point, report)

    def _is_sound(self, trial: Trial) -> bool:
        return trial.solved and not any(self.evaluator.negatives(trial.state))

    def _say(self, words: str) -> None:
        if self.progress:
            self.progress(words)

    def _failure(self, trial: Trial, reached: float) -> str:
        opening = (
            f"No equilibrium was found beyond {np.floor(1000 * reached) / 10:g}% of the shock."
        )
        remedy = "Try a smaller shock, higher elasticities or another closure."
        negative = "; ".join(self.evaluator.negatives(trial.state)) if trial.solved else ""
        if negative:
            return f"{opening} The worst conditions, which turn negative: {negative}. {remedy}"
        worst = "; ".join(self.worst_equations(trial.state))
        return f"{opening} The worst equations: {worst}. {remedy}"

    def worst_equations(self, state: State) -> list[str]:
        """The three equations that are furthest from holding, in words."""
        with np.errstate(all="ignore"):
            residuals = self.evaluator.residuals(state)
        sizes = np.nan_to_num(np.abs(residuals), nan=np.inf, posinf=np.inf)
        worst = np.argsort(-sizes, kind="stable")[: min(3, np.count_nonzero(sizes))]
        return [
            f"{name} " + (f"is off by {size:.1e}" if np.isfinite(size) else "is undefined")
            for name, size in zip(self.evaluator.layout.describe(worst), sizes[worst], strict=True)
        ]


def _between(start: State, end: Mapping[str, Array], share: float) -> State:
    if share == 1:
        return end
    return {name: (1 - share) * start.get(name, x) + share * x for name, x in end.items()}


def _steps_for(system: System, layout: Layout) -> Steps:
    if layout.periods > 1:
        return Steps(by_period(layout.block), patience=25 if layout.block >= DENSE_SIZE // 2 else 0)
    if system.regions and layout.size > _DIRECT_SIZE:
        return Steps(by_region(layout.regions(system.regions)), exact=False, patience=80)
    return Steps(lu)
