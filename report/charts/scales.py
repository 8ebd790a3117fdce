"""Scales with round ticks."""

import math
from dataclasses import dataclass

from matplotlib.ticker import MaxNLocator

from ..lettering import number

_SUFFIXES = ((1e12, "tn"), (1e9, "bn"), (1e6, "m"))
_NOISE = 1e-9


@dataclass(frozen=True)
class Scale:
    """Maps the values from `low` to `high` onto the pixels from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (self.end - self.start) * (value - self.low) / (self.high - self.low)


def widened(low: float, high: float) -> tuple[float, float]:
    """A range with some width, so that rounding noise is not blown up into a pattern."""
    size = max(abs(low), abs(high))
    if size < _NOISE:
        return -1.0, 1.0
    return (low, high) if high - low > _NOISE * size else (low - size / 10, high + size / 10)


def ticks(low: float, high: float, most: int, years: bool = False) -> dict[float, str]:
    """Round values that cover the range in at most about `most` steps, with their labels."""
    locator = MaxNLocator(most, steps=[1, 2, 5, 10], integer=years)
    values = [float(value) for value in locator.tick_values(low, high)]
    step, largest = values[1] - values[0], max(map(abs, values))
    unit, suffix = next((pair for pair in _SUFFIXES if largest >= 5 * pair[0]), (1, ""))
    places = max(0, -math.floor(math.log10(step / unit) + 1e-6))
    form = ".0e" if places > 6 and largest < 10 * step else f"{'' if years else ','}.{places}f"
    return {v: number(v / unit, form) + suffix if abs(v) > step / 1e6 else "0" for v in values}


def within(marks: dict[float, str], scale: Scale) -> dict[float, str]:
    slack = (scale.high - scale.low) * _NOISE
    return {v: text for v, text in marks.items() if scale.low - slack <= v <= scale.high + slack}
