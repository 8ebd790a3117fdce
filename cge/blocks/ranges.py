"""Refusing shocks under which no equilibrium can exist, before any solver tries them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ...data.arrays import Array, Mask, Positions
from ...errors import SolveError
from ..policy import Levers

ROUNDING = 1e-12
"""A rate that is shocked to one may miss it by this much."""


@dataclass(frozen=True)
class Range:
    """The values between `low` and `high`. A `closed` range includes `low` itself."""

    low: float = -np.inf
    high: float = np.inf
    closed: bool = False

    def breaches(self, values: Array) -> Iterator[tuple[Mask, str]]:
        """For each end, the values beyond it and the rule that they break."""
        if self.closed:
            yield values < self.low, f"not fall below {self.low:g}"
        else:
            yield values <= self.low * (1 - ROUNDING), f"stay above {self.low:g}"
        yield values >= self.high * (1 - ROUNDING), f"stay below {self.high:g}"


ANY, POSITIVE, NOT_NEGATIVE = Range(), Range(0), Range(0, closed=True)
MARKUP_RATE, DEDUCTED_RATE = Range(low=-1), Range(high=1)
"""A rate that is added to a price, and one that is taken out of it."""


def require_possible(
    values: Mapping[str, Array], levers: Levers, ranges: Mapping[str, Range]
) -> None:
    """Each lever's shocked `values` must lie in its range, or be positive if it has none."""
    for name, shocked in values.items():
        moved = shocked != levers.levers[name].baseline
        if moved.any():
            for broken, rule in ranges.get(name, POSITIVE).breaches(shocked):
                forbid(name, broken & moved, rule, values, levers)


def forbid(name: str, broken: Mask, rule: str, values: Mapping[str, Array], levers: Levers) -> None:
    """Name a lever's first cell that is `broken`. The `rule` completes "it must"."""
    for index in np.argwhere(broken)[:1]:
        value, (cell, year) = float(values[name][*index]), _place(levers, name, index)
        raise SolveError(
            f"No equilibrium exists: the shocks take {name}{cell} to {value:g}{year}, and it "
            f"must {rule}. Try a smaller shock."
        )


def _place(levers: Levers, name: str, index: Positions) -> tuple[str, str]:
    """Words for the cell and for the year, each empty if the lever has none."""
    year, cell = (f" in {levers.years[index[0]]}", index[1:]) if levers.years else ("", index)
    labels = [axis[at] for axis, at in zip(levers.levers[name].axes.values(), cell, strict=True)]
    return f" ({', '.join(labels)})" if labels else "", year
