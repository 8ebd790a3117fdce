"""Newton's method with backtracking."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...data.arrays import Array
from .clocks import State
from .evaluation import Evaluator
from .linear import SingularError, Steps

TARGET = 1e-12
"""Newton stops when no relative residual is larger."""
ACCEPTABLE = 1e-10
"""Where rounding error stalls Newton short of the target, this will do."""

_MOST_STEPS = 30
_LONGEST_STEP = 2.0
_BACKTRACKS = 8
_FAST = 1e-3
"""After a step that shrinks the residuals this much, the Jacobian is good for another."""


@dataclass(frozen=True)
class Trial:
    point: Array
    state: State
    residuals: Array

    @property
    def norm(self) -> float:
        return float(np.nan_to_num(np.linalg.norm(self.residuals), nan=np.inf, posinf=np.inf))

    @property
    def worst(self) -> float:
        return float(np.abs(self.residuals).max(initial=0.0))

    @property
    def solved(self) -> bool:
        return self.worst <= ACCEPTABLE


def newton(
    evaluator: Evaluator, steps: Steps, state: State, point: Array, report: Callable[[float], None]
) -> Trial:
    """The best trial reached from `point`, solved or not."""

    def trial_at(point: Array) -> Trial:
        moved = evaluator.moved(state, point)
        return Trial(point, moved, evaluator.residuals(moved))

    trial = trial_at(point)
    norms = [trial.norm]
    jacobian: sparse.csr_array | None = None
    while TARGET < trial.worst < np.inf and len(norms) <= _MOST_STEPS and not _stalled(norms):
        if jacobian is None or norms[-1] > _FAST * norms[-2]:
            jacobian = evaluator.jacobian(trial.state)
        step = _direction(evaluator, steps, jacobian, trial)
        # Comparing with the worst of the last few norms lets a step cross a kink.
        limit = 0.5 * trial.norm if trial.solved else max(norms[-3:])
        better = None if step is None else _backtrack(trial_at, trial, step, limit)
        if better is None:
            break
        trial = better
        norms.append(trial.norm)
        report(trial.worst)
    return trial


def _stalled(norms: list[float]) -> bool:
    return len(norms) > 8 and norms[-1] > 0.7 * norms[-7]


def _direction(
    evaluator: Evaluator, steps: Steps, jacobian: sparse.csr_array, trial: Trial
) -> Array | None:
    if not np.isfinite(jacobian.data).all():
        return None
    accuracy = min(1e-3, max(0.1 * trial.worst, 0.1 * TARGET / trial.worst))
    try:
        full = steps.solve(jacobian, -trial.residuals, accuracy)
    except SingularError:
        return None
    step, core = np.zeros_like(full), evaluator.layout.core
    step[core] = full[core]
    longest = np.abs(step[evaluator.logarithms]).max(initial=0.0)
    return step * min(1.0, _LONGEST_STEP / longest) if longest else step


def _backtrack(
    trial_at: Callable[[Array], Trial], start: Trial, step: Array, limit: float
) -> Trial | None:
    for halvings in range(1 if start.solved else _BACKTRACKS):
        trial = trial_at(start.point + step / 2**halvings)
        if trial.norm < limit:
            return trial
    return None
