"""A sheet as a rectangle of trimmed text, which remembers where each cell was in its file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import Mask, Positions

Cells: TypeAlias = pa.StringArray

TOP_ROWS = 200
"""How far down a header is looked for."""

MOST_SHOWN = 10
SPACES = " \t\r\n\v\f\x1a\xa0\u2002\u2003\u2007\u2009\u200b\u200e\u200f\u202f\u2060\u3000\ufeff"
UNDECODED = "\ufffd"
UNCOMPUTED = "=formula"


@dataclass(frozen=True)
class Grid:
    """`cells` run down one column after another. `typed` marks those stored as numbers.

    `lines` and `column_numbers` count from 1 in the file. Text files also have a `delimiter`
    and, where their rows differ in length, `lengths`.
    """

    file: str
    cells: Cells
    typed: Mask
    lines: Positions
    column_numbers: Positions
    sheet: str = ""
    delimiter: str = ""
    lengths: Positions | None = None

    @property
    def height(self) -> int:
        return len(self.lines)

    @property
    def width(self) -> int:
        return len(self.column_numbers)

    @property
    def place(self) -> str:
        return f"{self.file}, sheet '{self.sheet}'" if self.sheet else self.file

    @cached_property
    def filled(self) -> Mask:
        return self.shaped(pc.not_equal(self.cells, ""))

    @cached_property
    def top(self) -> list[list[str]]:
        """The rows among which a header may be."""
        return [self.row(row) for row in range(min(self.height, TOP_ROWS))]

    def shaped(self, flags: pa.BooleanArray) -> Mask:
        """One flag a cell, as rows by columns."""
        return to_mask(flags).reshape(self.width, self.height).T

    def cell(self, row: int, column: int) -> str:
        return str(self.cells[column * self.height + row].as_py())

    def row(self, row: int) -> list[str]:
        return list(self.cells.take(np.arange(self.width) * self.height + row).to_pylist())

    def column(self, column: int) -> Cells:
        return self.cells.slice(column * self.height, self.height)

    def part(self, rows: Positions, columns: Positions | Sequence[int] | None = None) -> "Grid":
        kept = np.arange(self.width) if columns is None else np.asarray(columns, np.intp)
        pieces = [self.column(column).take(rows) for column in kept]
        return replace(
            self,
            cells=pa.concat_arrays(pieces) if pieces else self.cells[:0],
            typed=self.typed[np.ix_(rows, kept)],
            lines=self.lines[rows],
            column_numbers=self.column_numbers[kept],
            lengths=None if self.lengths is None else self.lengths[rows],
        )

    def line(self, row: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[row]}"

    def letter(self, column: int) -> str:
        """A column's name in a spreadsheet."""
        number, letters = int(self.column_numbers[column]), ""
        while number:
            number, digit = divmod(number - 1, 26)
            letters = chr(ord("A") + digit) + letters
        return letters

    def at(self, row: int, column: int | None = None) -> str:
        """The place of a row or a cell, for a message."""
        across = "" if column is None else f", column {self.letter(column)}"
        return f"{self.place}, {self.line(row)}{across}"

    def undecoded(self) -> list[str]:
        """A problem if any cell has letters whose code page could not be told."""
        found = np.argwhere(self.shaped(pc.match_substring(self.cells, UNDECODED)))
        return [
            f"{self.at(row, column)}: cannot tell the letters of {quoted(self.cell(row, column))}, "
            "because the file does not name its code page. Save it as UTF-8 (Excel: CSV UTF-8)."
            for row, column in found[:1]
        ]


def make_grid(
    file: str,
    cells: pa.ChunkedArray,
    lines: Positions,
    *,
    typed: Mask | None = None,
    sheet: str = "",
    delimiter: str = "",
    lengths: Positions | None = None,
) -> Grid:
    """A grid without outer spaces, empty rows or empty columns."""
    width = len(cells) // max(len(lines), 1)
    trimmed = pc.utf8_trim(cells.fill_null(""), SPACES).combine_chunks()
    typed = np.broadcast_to(False, (len(lines), width)) if typed is None else typed
    grid = Grid(file, trimmed, typed, lines, np.arange(width) + 1, sheet, delimiter, lengths)
    rows, columns = grid.filled.any(axis=1), grid.filled.any(axis=0)
    if rows.all() and columns.all():
        return grid
    return grid.part(np.flatnonzero(rows), np.flatnonzero(columns))


def to_mask(flags: pa.BooleanArray) -> Mask:
    return np.asarray(flags.to_numpy(zero_copy_only=False), bool)


def quoted(text: str, most: int = 40) -> str:
    """A cell for a message: on one line, and cut short."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:most])
    return f"'{shown}...'" if len(text) > most else f"'{shown}'"


def first_few(problems: Iterable[str], count: int, place: str) -> list[str]:
    """The first of `count` problems of one kind, and how many more there are."""
    more = [f"{place}: and {count - MOST_SHOWN:,} more like these."] if count > MOST_SHOWN else []
    return [*islice(problems, MOST_SHOWN), *more]
