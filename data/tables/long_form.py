"""A matrix written one cell a line: row, column, value."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError, refuse
from ..arrays import Array, Mask, Positions
from ..labels import fold
from ..limits import MOST_ACCOUNTS, MOST_COLUMNS, check_size
from .grid import Grid, first_few, quoted
from .matrix import Axis, Block
from .numerals import DASHES, looks_like_number, read_numbers, resolution_of
from .wording import is_footnote, is_total

ROLES = (
    re.compile(r"rows?([ _](code|account|label))?|to|receiver|recipient|receiving.*"),
    re.compile(r"(cols?|columns?)([ _](code|account|label))?|from|payer|(paying|spending).*"),
    re.compile(r"(obs_?)?value.*|val|amount.*|flow.*"),
)


@dataclass(frozen=True)
class LongForm:
    """`columns` hold the row's label, the column's label and the value, from row `first` on."""

    grid: Grid
    first: int
    columns: list[int]

    def describe(self) -> str:
        row, column, _ = map(self.grid.letter, self.columns)
        return (
            f"one cell a line, with the receiving row in column {row} and the paying column in "
            f"column {column}"
        )

    def block(self) -> Block:
        entries = self.grid.part(self._entry_rows(), self.columns)
        numbers = read_numbers(entries.part(np.arange(entries.height), [2]), DASHES)
        faulty = numbers.bad | numbers.percent
        refuse(numbers.problems(faulty, lambda row, _: _pair(entries, row)))
        amounts = np.nan_to_num(numbers.values[:, 0])
        everything = np.arange(entries.height - _ends_in_total(entries, amounts))
        entries = entries.part(everything)
        refuse([*entries.part(everything, [0, 1]).undecoded(), *_unlabelled(entries)])
        rows, down = _axis(entries, 0, "row", MOST_ACCOUNTS)
        columns, across = _axis(entries, 1, "column", MOST_COLUMNS)
        refuse(_repeated(entries, down * len(columns.labels) + across))
        values = np.zeros((len(rows.labels), len(columns.labels)))
        values[down, across] = amounts[everything]
        bad: Mask = np.zeros(values.shape, bool)
        return Block(entries.place, rows, columns, values, values != 0, bad, lambda _: [])

    def _entry_rows(self) -> Positions:
        grid = self.grid
        kept = np.arange(grid.height) >= self.first
        for row in np.flatnonzero(kept & ~grid.filled[:, self.columns].all(axis=1)).tolist():
            kept[row] = not is_footnote(grid.row(row))
        if not kept.any():
            raise InputError(f"{grid.place}: there are no lines under the header. Add them.")
        return np.flatnonzero(kept)


def find_long_form(grid: Grid) -> LongForm | None:
    """By the columns' names, or else by three columns of which only the last holds amounts."""
    for row, cells in enumerate(grid.top[:20]):
        names = [fold(cell) for cell in cells]
        found = [[n for n, name in enumerate(names) if role.fullmatch(name)] for role in ROLES]
        named = [column for column, cell in enumerate(cells) if cell]
        if len(named) == 3:
            found[2] = [column for column in named if column not in found[0] + found[1]]
        if all(found) and len(named) < 20:
            return LongForm(grid, row + 1, [columns[0] for columns in found])
    if grid.width != 3:
        return None
    entries = [row for row, c in enumerate(grid.top) if all(c) and looks_like_number(c[2])]
    down, across = ([grid.top[row][column] for row in entries] for column in (0, 1))
    repeats = len(set(down)) < len(down) or len(set(across) & set(down)) > 2
    return LongForm(grid, entries[0], [0, 1, 2]) if repeats else None


def _ends_in_total(entries: Grid, amounts: Array) -> bool:
    """Whether the last line is the sum of all cells, which must then be right."""
    last = entries.height - 1
    labels = entries.row(last)[:2]
    if all(labels) or not any(map(is_total, labels)):
        return False
    total = amounts[:-1].sum()
    if abs(amounts[-1] - total) > resolution_of(amounts) * len(amounts) / 2 + 1e-6 * abs(total):
        raise InputError(
            f"{entries.at(last)}: the total is {amounts[-1]:.10g}, but the other lines add up to "
            f"{total:.10g}. Correct it, or delete it."
        )
    return True


def _pair(entries: Grid, row: int) -> str:
    return f"row {quoted(entries.cell(row, 0))}, column {quoted(entries.cell(row, 1))}"


def _unlabelled(entries: Grid) -> list[str]:
    rows = np.flatnonzero(~entries.filled[:, :2].all(axis=1)).tolist()
    messages = (f"{entries.at(row)}: the row or column is not named. Fill it in." for row in rows)
    return first_few(messages, len(rows), entries.place)


def _axis(entries: Grid, column: int, kind: str, most: int) -> tuple[Axis, Positions]:
    """The labels in order of appearance, and each entry's position among them."""
    encoded = entries.column(column).dictionary_encode()
    check_size(entries.place, len(encoded.dictionary) - 1, most, "accounts")
    positions, keys = pd.factorize(pd.Series(map(fold, encoded.dictionary.to_pylist()), dtype=str))
    of_entry = positions[encoded.indices.to_numpy()]
    first = np.unique(of_entry, return_index=True)[1]
    labels = tuple(entries.cell(row, column) for row in first)
    none = ("",) * len(labels)
    return Axis(kind, labels, tuple(keys), none, none, tuple(map(entries.line, first))), of_entry


def _repeated(entries: Grid, cells: Positions) -> list[str]:
    rows = np.flatnonzero(pd.Series(cells).duplicated()).tolist()
    messages = (
        f"{entries.at(row)}: {_pair(entries, row)} is also on "
        f"{entries.line(int((cells == cells[row]).argmax()))}. Keep one line for each cell."
        for row in rows
    )
    return first_few(messages, len(rows), entries.place)
