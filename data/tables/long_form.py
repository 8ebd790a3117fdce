"""A matrix written one cell a line: row, column, value."""

import re
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from ...errors import InputError, refuse
from ..arrays import Array, Mask, Positions
from ..labels import fold, listing
from ..limits import MOST_ACCOUNTS, MOST_COLUMNS, check_size
from .grid import Grid, first_few, quoted
from .matrix import Axis, Block
from .numerals import ZEROS, looks_like_number, read_numbers, resolution_of
from .wide_form import is_text
from .wording import is_footnote, is_total

_MOST_FIELDS = 20
_PART = "([ _]?(code|account|label|name))?"
ROLES = (
    re.compile(rf"rows?{_PART}|to|(receiver|recipient){_PART}|receiving.*"),
    re.compile(rf"(cols?|columns?|payer|spender){_PART}|from|(paying|spending).*"),
    re.compile(r"(obs_?)?value.*|val|amount.*|flow.*"),
)


@dataclass(frozen=True)
class LongForm:
    """`columns` hold the row's label, the column's label and the value, from row `first` on.

    The column `descriptions`, if there is one, has the names of the rows' codes.
    """

    grid: Grid
    first: int
    columns: list[int]
    descriptions: int | None = None

    def describe(self) -> str:
        row, column, _ = map(self.grid.letter, self.columns)
        return (
            f"one cell a line, with the receiving row in column {row} and the paying column in "
            f"column {column}"
        )

    def block(self) -> Block:
        lines = self._entry_rows()
        entries = self.grid.part(lines, self.columns)
        numbers = read_numbers(entries.part(np.arange(entries.height), [2]), ZEROS)
        faulty = numbers.bad | numbers.percent
        refuse(numbers.problems(faulty, lambda row, _: _pair(entries, row)))
        amounts = np.nan_to_num(numbers.values[:, 0])
        everything = np.arange(entries.height - _ends_in_total(entries, amounts))
        entries = entries.part(everything)
        refuse([*entries.part(everything, [0, 1]).undecoded(), *_unlabelled(entries)])
        rows, down = _axis(entries, 0, "row", MOST_ACCOUNTS)
        columns, across = _axis(entries, 1, "column", MOST_COLUMNS)
        cells, lines = down * len(columns.labels) + across, lines[everything]
        if repeats := _repeated(entries, cells):
            refuse(self._several_matrices(lines, cells) or repeats)
        if self.descriptions is not None:
            firsts = lines[np.unique(down, return_index=True)[1]]
            names = self.grid.column(self.descriptions).take(firsts).to_pylist()
            rows = replace(rows, descriptions=tuple(names))
        values = np.zeros((len(rows.labels), len(columns.labels)))
        values[down, across] = amounts[everything]
        bad: Mask = np.zeros(values.shape, bool)
        return Block(entries.place, rows, columns, values, values != 0, bad, lambda _: [])

    def _several_matrices(self, lines: Positions, cells: Positions) -> list[str]:
        """A message, if other columns such as a year or a country tell the repeated cells apart."""
        grid, twice = self.grid, np.flatnonzero(cells == np.bincount(cells).argmax())
        others = [column for column in range(grid.width) if column not in self.columns]
        values = {n: dict.fromkeys(grid.column(n).take(lines[twice]).to_pylist()) for n in others}
        headings = grid.top[self.first - 1]
        keys = [f"{quoted(headings[n])} ({listing(v, 4)})" for n, v in values.items() if len(v) > 1]
        if not keys or len(np.unique(cells)) > 0.75 * len(cells):
            return []
        return [
            f"{grid.place}: the file holds several matrices, by {listing(keys, 3)}. "
            "Keep the lines of one."
        ]

    def _entry_rows(self) -> Positions:
        grid = self.grid
        kept = np.arange(grid.height) >= self.first
        for row in np.flatnonzero(kept & ~grid.filled[:, self.columns].all(axis=1)).tolist():
            kept[row] = not is_footnote(grid.row(row))
        if not kept.any():
            raise InputError(f"{grid.place}: there are no lines under the header. Add them.")
        return np.flatnonzero(kept)


def find_long_form(grid: Grid) -> LongForm | None:
    """By the columns' names, or else by what they hold."""
    for row, cells in enumerate(grid.top[:20]):
        names = [fold(cell) for cell in cells]
        found = [[n for n, name in enumerate(names) if role.fullmatch(name)] for role in ROLES]
        found = [sorted(columns, key=lambda n: "code" not in names[n]) for columns in found]
        named = [column for column, cell in enumerate(cells) if cell]
        if len(named) == 3:
            found[2] = [column for column in named if column not in found[0] + found[1]]
        if all(found) and len(named) < _MOST_FIELDS:
            beside = found[0][1] if len(found[0]) > 1 else None
            return LongForm(grid, row + 1, [columns[0] for columns in found], beside)
    return _three_columns(grid) if grid.width == 3 else _among_others(grid)


def _three_columns(grid: Grid) -> LongForm | None:
    entries = [row for row, c in enumerate(grid.top) if all(c) and looks_like_number(c[2])]
    down, across = ([grid.top[row][column] for row in entries] for column in (0, 1))
    repeats = len(set(down)) < len(down) or len(set(across) & set(down)) > 2
    return LongForm(grid, entries[0], [0, 1, 2]) if repeats else None


def _among_others(grid: Grid) -> LongForm | None:
    """Under any header: two columns that repeat the same labels, and one of amounts."""
    body = grid.top[1:]
    if grid.width > _MOST_FIELDS or len(body) < 2 * grid.width:
        return None
    fields = [[fold(cells[n]) for cells in body] for n in range(grid.width)]
    amounts = [n for n, field in enumerate(fields) if not is_text(field) and any(field)]
    varying = [n for n in amounts if len(set(fields[n])) > 1 and grid.top[0][n]]
    labels = {
        n: set(field)
        for n, field in enumerate(fields)
        if n not in amounts and all(field) and len(set(field)) < 0.75 * len(field)
    }
    pairs = [(a, b) for a, b in combinations(labels, 2) if len(labels[a] & labels[b]) > 1]
    if len(pairs) != 1 or len(varying) != 1 or looks_like_number(grid.top[0][varying[0]]):
        return None
    return LongForm(grid, 1, [*pairs[0], *varying])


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
