"""A labelled matrix, as found on a sheet and as handed on."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Labels, Mask, Positions
from .wording import is_total


@dataclass(frozen=True)
class Matrix:
    """`resolution` is the size of the last printed digit, or 0 for unrounded numbers.

    The groups are the upper level of a two-level header and `descriptions` the text beside the
    rows' codes. Each has one entry a label, which is "" where the file has none.
    """

    rows: Labels
    columns: Labels
    values: Array
    resolution: float
    row_groups: Labels
    column_groups: Labels
    descriptions: Labels = ()


@dataclass(frozen=True)
class Axis:
    """The rows or the columns of a block. Those with equal `keys` are one account."""

    kind: str
    labels: Labels
    keys: Labels
    groups: Labels
    descriptions: Labels
    places: Labels

    def at(self, lines: Positions | list[int]) -> "Axis":
        parts = (self.labels, self.keys, self.groups, self.descriptions, self.places)
        return Axis(self.kind, *(tuple(part[line] for line in lines) for part in parts))

    def accounts(self) -> list[int]:
        """The lines that have a label, other than that of a grand total."""
        named = zip(self.labels, self.descriptions, strict=True)
        return [n for n, names in enumerate(named) if names[0] and not any(map(is_total, names))]


@dataclass(frozen=True)
class Block:
    """All that lies under a header and beside the labels, totals and side sums included.

    `values` are 0 where a cell is not `printed` or is `bad`; `explain` words the chosen bad cells.
    """

    place: str
    rows: Axis
    columns: Axis
    values: Array
    printed: Mask
    bad: Mask
    explain: Callable[[Mask], list[str]]

    def problems(self, rows: Positions, columns: Positions) -> list[str]:
        """The bad cells where these rows and columns meet."""
        chosen = np.zeros(self.bad.shape, bool)
        chosen[np.ix_(rows, columns)] = True
        return self.explain(self.bad & chosen)
