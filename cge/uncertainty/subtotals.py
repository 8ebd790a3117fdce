"""Each part's contribution to a scenario's results, along the straight path from the baseline.

This is the decomposition of Harrison, Horridge and Pearson (2000). Within a step of the path the
parts are applied one at a time, in their order and in its reverse, so the contributions add up to
the step's change whatever its length. One step and two are extrapolated to none (Richardson),
which keeps that sum and leaves an error of the fifth order in the size of the shocks.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import TypeAlias

import numpy as np

from ...data.arrays import Array, Labels
from ..policy import Policy

Shares: TypeAlias = tuple[float, ...]
EDUCATION = "Education policy"


def parts(policy: Policy) -> Labels:
    """The shocks, numbered as in messages, and then the education policy as a whole."""
    shocks = tuple(f"{number}. {shock}" for number, shock in enumerate(policy.shocks, 1))
    return (*shocks, EDUCATION) if policy.linkage else shocks


def in_part(policy: Policy, shares: Shares) -> Policy:
    """The policy with a share of each of its `parts`."""
    linkage = policy.linkage.scaled(shares[-1]) if policy.linkage else None
    return replace(policy, shares=shares[: len(policy.shocks)], linkage=linkage)


def solves_needed(count: int) -> int:
    """For `count` parts, besides the scenario's own solve."""
    return 6 * (count - 1) + 1


def contributions(effect: Callable[[Shares], Array], whole: Array, count: int) -> Array:
    """Parts by results. `effect` gives the differences from the baseline; `whole`, with all."""
    ends = {(0.0,) * count: np.zeros_like(whole), (1.0,) * count: whole}

    @cache
    def at(shares: Shares) -> Array:
        return ends[shares] if shares in ends else effect(shares)

    def step(start: float, end: float) -> Array:
        forth = [at((end,) * done + (start,) * (count - done)) for done in range(count + 1)]
        back = [at((start,) * left + (end,) * (count - left)) for left in range(count + 1)]
        return (np.diff(forth, axis=0) - np.diff(back, axis=0)) / 2

    return (4 * (step(0.0, 0.5) + step(0.5, 1.0)) - step(0.0, 1.0)) / 3
