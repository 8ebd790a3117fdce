"""The numbering of a system's rows and columns, and their names."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...data.arrays import Labels, Mask, Positions
from .dual import Columns
from .system import Condition, Definition, System

DROPPED = -1


@dataclass(frozen=True)
class Slot:
    """A condition with its unknown, or a definition. Each element's row is also its column."""

    part: Condition | Definition
    numbers: Columns
    active: Mask

    @property
    def name(self) -> str:
        return (
            self.part.unknown if isinstance(self.part, Condition) else self.part.equation.__name__
        )


class Layout:
    """Periods come one after another; within each, the conditions precede the definitions."""

    def __init__(self, system: System, years: tuple[int, ...] | None) -> None:
        self.years = years
        self.conditions = [part for part in system.parts if isinstance(part, Condition)]
        definitions = [part for part in system.parts if isinstance(part, Definition)]
        parts: list[Condition | Definition] = [*self.conditions, *definitions]
        masks = [_active(part) for part in parts]
        counts = [int(mask.sum()) for mask in masks]
        self.block = sum(counts)
        self.periods = len(years) if years else 1
        self.size = self.block * self.periods
        self._firsts = self.block * np.arange(self.periods)
        starts = np.cumsum([0, *counts])
        self.slots = [self._slot(*each) for each in zip(parts, masks, starts, strict=False)]
        self.core = np.add.outer(self._firsts, np.arange(starts[len(self.conditions)])).ravel()

    def _slot(self, part: Condition | Definition, active: Mask, start: int) -> Slot:
        time = (self.periods,) if self.years else ()
        numbers = np.full(time + active.shape, DROPPED, np.int32)
        within = np.arange(start, start + np.count_nonzero(active))
        numbers[..., active] = np.add.outer(self._firsts, within) if time else within
        return Slot(part, numbers, numbers != DROPPED)

    def regions(self, axis: Labels) -> Positions:
        """Each row's position on the region axis, or -1 for a row of the whole world."""
        regions = np.full(self.size, -1)
        for slot in self.slots:
            if axis in slot.part.axes:
                at = slot.part.axes.index(axis) - len(slot.part.axes)
                regions[slot.numbers[slot.active]] = np.nonzero(slot.active)[at]
        return regions

    def describe(self, rows: Positions) -> Iterator[str]:
        for row in rows:
            for slot in self.slots:
                for index in np.argwhere(slot.numbers == row):
                    yield self.label(slot.part.equation.__name__, slot.part.axes, tuple(index))

    def label(self, name: str, axes: tuple[Labels, ...], index: tuple[int, ...]) -> str:
        """An element in words, such as `zero profit (food) in 2031`."""
        within = index[len(index) - len(axes) :]
        labels = ", ".join(axis[at] for axis, at in zip(axes, within, strict=True))
        year = f" in {self.years[index[0]]}" if self.years else ""
        return name.replace("_", " ") + (f" ({labels})" if labels else "") + year


def _active(part: Condition | Definition) -> Mask:
    shape = tuple(len(axis) for axis in part.axes)
    return np.full(shape, part.where if isinstance(part, Condition) else True)
