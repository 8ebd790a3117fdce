"""Refusing shocks under which no equilibrium can exist, before any solver tries them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...data.arrays import Array, Mask, Positions
from ...errors import SolveError
from ..policy import Levers


@dataclass(frozen=True)
class Range:
    """The values between `low` and `high`. A `closed` range includes `low` itself."""

    low: float = -np.inf
    high: float = np.inf
    closed: bool = False

    def excludes(self, values: Array) -> Mask:
        return ((values < self.low) if self.closed else (values <= self.low)) | (
            values >= self.high
        )

    def rule(self, broken_by: float) -> str:
        if broken_by >= self.high:
            return f"stay below {self.high:g}"
        return f"{'not fall below' if self.closed else 'stay above'} {self.low:g}"


POSITIVE, NOT_NEGATIVE = Range(0), Range(0, closed=True)
MARKUP_RATE, DEDUCTED_RATE = Range(low=-1), Range(high=1)
"""A rate that is added to a price, and one that is taken out of it."""


def require_possible(
    values: Mapping[str, Array], levers: Levers, ranges: Mapping[str, Range]
) -> None:
    """Each lever's `values` must lie in its range, or be positive if it has none."""
    for name, shocked in values.items():
        allowed = ranges.get(name, POSITIVE)
        for index in np.argwhere(allowed.excludes(shocked))[:1]:
            value, (cell, year) = float(shocked[*index]), _place(levers, name, index)
            raise SolveError(
                f"No equilibrium exists: the shocks take {name}{cell} to {value:g}{year}, and it "
                f"must {allowed.rule(value)}. Try a smaller shock."
            )


def _place(levers: Levers, name: str, index: Positions) -> tuple[str, str]:
    """Words for the cell and for the year, each empty if the lever has none."""
    year, cell = (f" in {levers.years[index[0]]}", index[1:]) if levers.years else ("", index)
    labels = [axis[at] for axis, at in zip(levers.levers[name].axes.values(), cell, strict=True)]
    return f" ({', '.join(labels)})" if labels else "", year
