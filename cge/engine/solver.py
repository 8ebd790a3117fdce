"""Solving a system: Newton from a known solution, with continuation in the shock as fallback."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...data.arrays import Array
from ...errors import SolveError
from .clocks import LAST, Clock, OnePeriod, State
from .evaluation import Evaluator
from .layout import Layout
from .linear import Factorise, by_region, iterated, lu
from .newton import Newton, Trial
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
        factorise = _factorisation(system, self.evaluator.layout)
        self._newton = Newton(self.evaluator, factorise, progress)

    def at(self, state: State) -> Solution:
        """The system at a state, solved or not. Unknowns that it omits take their start values."""
        full = self.evaluator.completed(state)
        v = self.evaluator.variables(full)
        with np.errstate(all="ignore"):
            return Solution(full, v, float(np.abs(self.evaluator.gaps(v)).max(initial=0.0)))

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
            return self.near(end, guess or {}) or self._continue(start, end)

    def near(self, state: State, guess: State) -> Solution | None:
        """The solution that Newton reaches straight from the unknowns in `guess`, if any."""
        shapes = {slot.name: slot.numbers.shape for slot, _ in self.evaluator.unknowns}
        guessed = {name: guess[name] for name in shapes if name in guess}
        if not guessed or any(np.shape(guessed[name]) != shapes[name] for name in guessed):
            return None
        with np.errstate(all="ignore"):
            point = self.evaluator.point(self.evaluator.completed({**state, **guessed}))
            return self._if_sound(self._newton.solve(self.evaluator.completed(state), point))

    def _continue(self, start: State, end: State) -> Solution:
        point = self.evaluator.point(start)
        reached, stride, heading = 0.0, 1.0, np.zeros_like(point)
        for _ in range(_MOST_STRIDES):
            share = min(1.0, reached + stride)
            trial = self._newton.solve(
                _between(start, end, share), point + (share - reached) * heading
            )
            if not (solution := self._if_sound(trial)):
                stride = (share - reached) / 2
                if stride < _SMALLEST_STRIDE:
                    break
            elif share == 1:
                return solution
            else:
                heading = (trial.point - point) / (share - reached)
                point, reached, stride = trial.point, share, 1.5 * stride
                self._say(f"{reached:.0%} of the shock")
        raise SolveError(self._failure(trial, reached))

    def _if_sound(self, trial: Trial) -> Solution | None:
        v = self.evaluator.variables(trial.state)
        sound = trial.solved and not any(self.evaluator.negatives(v))
        return Solution(trial.state, v, trial.worst) if sound else None

    def _say(self, words: str) -> None:
        if self.progress:
            self.progress(words)

    def _failure(self, trial: Trial, reached: float) -> str:
        opening = (
            f"No equilibrium was found beyond {np.floor(1000 * reached) / 10:g}% of the shock."
        )
        remedy = "Try a smaller shock, higher elasticities or another closure."
        v = self.evaluator.variables(trial.state)
        negative = "; ".join(self.evaluator.negatives(v)) if trial.solved else ""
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


def _factorisation(system: System, layout: Layout) -> Factorise:
    if layout.periods > 1:
        return by_period(layout.block)
    if system.regions and layout.size > _DIRECT_SIZE:
        return iterated(by_region(layout.regions(system.regions)))
    return lu
