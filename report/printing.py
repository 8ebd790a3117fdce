"""A table as it is printed: headings, and cells of text."""

from dataclasses import dataclass
from itertools import groupby, takewhile
from typing import Any

import numpy as np
import pandas as pd

from .blocks import Table
from .lettering import MISSING, decimals, number

MOST_ROWS = 250


@dataclass(frozen=True)
class Column:
    """`below` holds each figure's standard error or interval, or nothing."""

    group: str
    name: str
    numeric: bool
    cells: list[str]
    below: list[str]

    @property
    def heading(self) -> str:
        return ", ".join(filter(None, [self.group, self.name]))

    @property
    def texts(self) -> list[str]:
        """Each cell on one line."""
        pairs = zip(self.cells, self.below, strict=True)
        return [f"{a} ({b.strip('()')})" if b else a for a, b in pairs]


@dataclass(frozen=True)
class Printed:
    """`repeats` counts, for each row, the leading labels that it shares with the row above."""

    title: str
    note: str
    columns: list[Column]
    labels: int
    repeats: list[int]
    length: int
    folded: bool

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The upper row of headings, each with the number of columns beneath it."""
        runs = groupby(column.group for column in self.columns)
        return [(group, len(list(run))) for group, run in runs]

    def span(self, row: int, column: int) -> int:
        """How many rows, from this one down, a label names."""
        return 1 + len(list(takewhile(lambda shared: shared > column, self.repeats[row + 1 :])))


def printed(table: Table, most_rows: int = MOST_ROWS) -> Printed:
    """The table's first rows as text, for a page or a terminal."""
    length = len(table.frame)
    shown = table.frame.iloc[:most_rows] if length > most_rows else table.frame
    beneath = {*table.errors.values(), *(end for ends in table.intervals.values() for end in ends)}
    columns = [_column(table, shown, name) for name in shown.columns if name not in beneath]
    cut = f"The first {most_rows} of {length:,} rows are shown; results.xlsx has them all."
    note = f"{table.note} {cut}".strip() if length > most_rows else table.note
    repeats = _repeats(columns[: table.labels - 1], len(shown))
    return Printed(table.title, note, columns, table.labels, repeats, length, table.is_folded)


def is_numeric(column: "pd.Series[Any]") -> bool:
    return column.dtype.kind in "iuf"


def formats(table: Table, name: str, column: "pd.Series[Any]") -> list[str]:
    """The format of each number in a column. Errors and bounds follow their figure's format."""
    owners = {error: owner for owner, error in table.errors.items()}
    owners |= {end: owner for owner, ends in table.intervals.items() for end in ends}
    if form := table.formats.get(name):
        return [form] * len(column)
    if name in owners:
        forms = formats(table, owners[name], table.frame[owners[name]].iloc[: len(column)])
        return [form.lstrip("+") for form in forms]
    if table.row_formats and name not in table.frame.columns[: table.labels]:
        return list(table.row_formats[: len(column)])
    return _fitting_formats(column.to_numpy(float, na_value=np.nan))


def _fitting_formats(values: Any) -> list[str]:
    """One format for a column of like sizes, and otherwise one for each number."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    if (sizes == sizes.round()).all() and sizes.max(initial=0) < 1e15:
        return [",.0f" if sizes.max(initial=0) >= 10_000 else ".0f"] * len(values)
    if sizes.max() < 1000 * sizes.min() and 1e-3 < sizes.max() < 1e15:
        return [f",.{decimals([sizes.max()], digits=4, most=6)}f"] * len(values)
    return [
        ".2e" if value and not 1e-4 <= abs(value) < 1e15 else f",.{decimals([value], 4, 6)}f"
        for value in values.tolist()
    ]


def _column(table: Table, shown: pd.DataFrame, name: str) -> Column:
    def cells(column: str) -> list[str]:
        return _cells(table, column, shown[column])

    below = [""] * len(shown)
    if name in table.errors:
        below = ["" if error == MISSING else f"({error})" for error in cells(table.errors[name])]
    if name in table.intervals:
        bounds = zip(*map(cells, table.intervals[name]), strict=True)
        below = ["" if MISSING in pair else " to ".join(pair) for pair in bounds]
    group, _, heading = str(name).rpartition("\n")
    numeric = is_numeric(shown[name]) and name not in shown.columns[: table.labels]
    return Column(group, heading, numeric, cells(name), below)


def _cells(table: Table, name: str, column: "pd.Series[Any]") -> list[str]:
    if not is_numeric(column):
        return [as_text(value) for value in column.tolist()]
    values = column.to_numpy(float, na_value=np.nan).tolist()
    return [number(*pair) for pair in zip(values, formats(table, name, column), strict=True)]


def as_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    return MISSING if pd.isna(value) else str(value)


def _repeats(outer: list[Column], rows: int) -> list[int]:
    def shared(row: int) -> int:
        same = [column.cells[row] == column.cells[row - 1] for column in outer]
        return [*same, False].index(False)

    return [shared(row) if row else 0 for row in range(rows)]
