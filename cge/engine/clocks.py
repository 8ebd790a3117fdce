"""What `v.last` and `v.next` mean. The same equations serve under every clock."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ...data.arrays import Array
from .system import Variables

State: TypeAlias = Mapping[str, Array]
"""Values by name: exogenous variables, unknowns, and under `last.NAME` the inherited ones."""

LAST = "last."


@dataclass(frozen=True)
class OnePeriod:
    """The past is given and there is no future: a static model, or one year of a recursive one."""

    def wire(self, v: Variables, state: State) -> None:
        v.last = Variables(lambda name: state[LAST + name])


@dataclass(frozen=True)
class Stationary:
    """Every period is alike: the balanced path of a detrended model."""

    def wire(self, v: Variables, state: State) -> None:
        v.last = v.next = v


@dataclass(frozen=True)
class Horizon:
    """All `years` at once, along a leading axis. After the last, everything stays as it is."""

    years: tuple[int, ...]

    def wire(self, v: Variables, state: State) -> None:
        periods = np.arange(len(self.years))

        def last(name: str) -> Array:
            shifted = getattr(v, name)[np.maximum(periods - 1, 0)]
            first = (periods == 0).reshape(-1, *[1] * (shifted.ndim - 1))
            return np.where(first, state[LAST + name], shifted)

        v.last = Variables(last)
        v.next = Variables(lambda name: getattr(v, name)[np.minimum(periods + 1, periods[-1])])


Clock: TypeAlias = OnePeriod | Stationary | Horizon
