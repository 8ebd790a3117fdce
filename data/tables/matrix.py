"""A labelled matrix, as found on a sheet and as handed on."""

from collections.abc import Callable
from dataclasses import dataclass

from ..arrays import Array, Labels, Mask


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
