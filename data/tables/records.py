"""Tables with a header of column names and one record a row."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from ...errors import InputError, refuse
from ..arrays import Array, Positions
from ..labels import listing, suggest
from ..limits import MOST_ROWS, check_size
from .files import read_grids
from .grid import Grid, first_few, quoted, to_mask
from .numerals import DASHES, MISSING, Numbers, looks_like_number, read_numbers, resolution_of
from .wording import is_footnote, is_total, key_of


@dataclass(frozen=True)
class Header:
    """The row of a sheet that has most of the wanted names."""

    grid: Grid
    row: int
    found: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        return self.grid.top[self.row]

    def position(self, name: str) -> int:
        """Letter case decides only between columns that differ in nothing else."""
        alike = [column for column, cell in enumerate(self.names) if key_of(cell) == key_of(name)]
        same = [column for column in alike if self.names[column] == name] or alike
        if len(same) > 1:
            letters = listing(map(self.grid.letter, same))
            raise InputError(
                f"{self.grid.at(self.row)}: columns {letters} are all named {quoted(name)}. "
                "Rename or delete all but one."
            )
        return same[0]


def read_table(
    path: Path,
    *,
    text: Sequence[str] = (),
    numbers: Sequence[str] = (),
    fractions: Sequence[str] = (),
    optional: Sequence[str] = (),
    others: Literal["numbers", "text"] | None = None,
    sheet: str | None = None,
    most_rows: int = MOST_ROWS,
) -> pd.DataFrame:
    """The wanted columns under the names asked for, indexed by line in the file.

    Blank text is "" and a missing number NaN. `fractions` may be written `5%`. Columns named in
    `optional` are left out when absent. `others` adds the remaining columns, under their own names.
    """
    wanted = list(dict.fromkeys([*text, *numbers, *fractions]))
    required = [name for name in wanted if name not in optional]
    header = _find_header(read_grids(Path(path), sheet, most_rows), wanted, required)
    columns = {name: header.position(name) for name in header.found}
    rest = _other_columns(header, columns) if others else {}
    numeric = [*numbers, *fractions, *(rest if others == "numbers" else ())]
    amounts = {name: column for name, column in (columns | rest).items() if name in numeric}
    rows = _record_rows(header, list(amounts.values()))
    check_size(header.grid.place, len(rows), most_rows, "rows")
    refuse(_misshapen(header, rows))
    parsed = read_numbers(header.grid.part(rows, list(amounts.values())), MISSING, header.grid)
    labels = header.grid.part(rows, [columns[name] for name in columns if name not in amounts])
    refuse([*labels.undecoded(), *_bad_numbers(parsed, list(amounts), [*fractions, *rest])])
    frame = _frame(
        header.grid, rows, columns | rest, dict(zip(amounts, parsed.values.T, strict=True))
    )
    totals = [row for row in {0, len(rows) - 1} if _is_total(header.grid, rows, row, parsed)]
    return frame.drop(frame.index[totals]) if totals else frame


def _best_row(grid: Grid, wanted: list[str]) -> Header:
    """With equal claims, a full row beats a title."""
    headers = []
    for row, cells in enumerate(grid.top):
        keys = set(map(key_of, cells))
        headers.append(Header(grid, row, tuple(name for name in wanted if key_of(name) in keys)))
    typical = np.median(grid.filled[: len(headers)].sum(axis=1))
    return max(headers, key=lambda h: (len(h.found), grid.filled[h.row].sum() > typical / 2))


def _find_header(grids: list[Grid], wanted: list[str], required: list[str]) -> Header:
    headers = [_best_row(grid, wanted) for grid in grids]
    complete = [header for header in headers if set(required) <= set(header.found)]
    complete = [header for header in complete if header.found] or complete
    if len(complete) > 1:
        raise several_sheets([header.grid for header in complete], "such a table")
    best = complete[0] if complete else max(headers, key=lambda header: len(header.found))
    spare = [quoted(cell)[1:-1] for cell in best.names if cell and cell not in best.found]
    refuse(
        f"{best.grid.at(best.row)}: there is no column '{name}'. "
        + (suggest(name, spare) if spare else "Add it.")
        for name in required
        if name not in best.found
    )
    return best


def several_sheets(grids: list[Grid], what: str, other_remedy: str = "") -> InputError:
    names = listing(f"'{grid.sheet}'" for grid in grids)
    return InputError(
        f"{grids[0].file}: sheets {names} each hold {what}. "
        f"Save the one you mean as a file of its own{other_remedy}."
    )


def _other_columns(header: Header, taken: dict[str, int]) -> dict[str, int]:
    """Columns that share a name are told apart by their letters."""
    counts = Counter(header.names)
    return {
        name if counts[name] == 1 else f"{name} ({header.grid.letter(column)})": column
        for column, name in enumerate(header.names)
        if name and column not in taken.values()
    }


def _record_rows(header: Header, amounts: list[int]) -> Positions:
    """The rows under the header, less units, footnotes, comments and repeats of the header."""
    grid = header.grid
    kept = np.arange(grid.height) > header.row
    kept[_first_footnote(header, amounts) :] = False
    first = int(grid.filled[header.row].argmax())
    if amounts and kept.any() and _is_units(grid.row(header.row + 1), first, amounts):
        kept[header.row + 1] = False
    starts_alike = to_mask(pc.equal(grid.column(first), header.names[first]))
    for row in np.flatnonzero(kept & starts_alike).tolist():
        kept[row] = grid.row(row) != header.names
    if grid.width > 1:
        alone = grid.filled.sum(axis=1) == 1
        kept &= ~(alone & to_mask(pc.starts_with(grid.column(0), "#")))
    if not kept.any():
        raise InputError(f"{grid.at(header.row)}: there are no rows under the header. Add them.")
    return np.flatnonzero(kept)


def _is_units(cells: list[str], first: int, amounts: list[int]) -> bool:
    """A row without a number, which has no label or has its other cells in brackets."""
    bracketed = all(cells[column].startswith(("(", "[")) for column in amounts)
    unlabelled = cells[first].lower() in (*DASHES, "unit", "units")
    return (bracketed or unlabelled) and not any(map(looks_like_number, cells))


def _first_footnote(header: Header, amounts: list[int]) -> int:
    """Footnotes start among the last rows that are not records."""
    grid, first = header.grid, header.grid.height
    named = sum(map(bool, header.names))
    for row in range(grid.height - 1, max(header.row, grid.height - 100), -1):
        cells = grid.row(row)
        count = sum(map(bool, cells))
        has_number = any(looks_like_number(cells[column]) for column in amounts)
        if named == 1 or (has_number and (count >= named or not is_footnote(cells))):
            break
        apart = grid.lines[row] > grid.lines[row - 1] + 1 and count < named
        if is_footnote(cells) or apart:
            first = row
        elif count >= named:
            break
    return first


def _misshapen(header: Header, rows: Positions) -> list[str]:
    """Rows of a text file with cells too many or too few, which shifts their numbers."""
    grid = header.grid
    if grid.lengths is None:
        return []
    unnamed = grid.column_numbers > grid.lengths[header.row]
    sample = grid.row(rows[grid.lengths[rows].argmax()])
    numeric = np.array([looks_like_number(cell) for cell in sample]) & ~unnamed
    short = grid.lengths[rows] < grid.column_numbers[numeric].max(initial=0)
    wrong = rows[short | grid.filled[np.ix_(rows, unnamed)].any(axis=1)]
    messages = (
        f"{grid.at(row)}: the header has {grid.lengths[header.row]} cells, but this line has "
        f"{grid.lengths[row]}. Give each column one cell, and put quotation marks round "
        f"any that contains {grid.delimiter!r}."
        for row in wrong
    )
    return first_few(messages, len(wrong), grid.place)


def _bad_numbers(parsed: Numbers, names: list[str], fractions: list[str]) -> list[str]:
    amounts = np.array([name not in fractions for name in names], bool)
    return parsed.problems(parsed.bad | (parsed.percent & amounts), lambda _, column: names[column])


def _frame(
    grid: Grid, rows: Positions, columns: dict[str, int], numbers: dict[str, Array]
) -> pd.DataFrame:
    series = {
        name: numbers[name] if name in numbers else grid.column(column).take(rows).to_pandas()
        for name, column in columns.items()
    }
    frame = pd.DataFrame(series, pd.RangeIndex(len(rows)))
    return frame.set_axis(pd.Index(grid.lines[rows], name="line"))


def _is_total(grid: Grid, rows: Positions, row: int, parsed: Numbers) -> bool:
    """Whether a first or last row is a total, named so or not named. Shares need not add up."""
    words = [cell for cell in grid.row(rows[row]) if cell and not looks_like_number(cell)]
    named = any(map(is_total, words))
    if len(rows) < 2 or not (named or (not words and not grid.filled[rows[row], 0])):
        return False
    stated = parsed.values[row]
    sums = np.nansum(parsed.values, axis=0) - stated
    rounding = np.array([resolution_of(column) for column in parsed.values.T]) * len(rows) / 2
    given = np.isfinite(stated) & (stated != 0)
    agrees = np.abs(stated - sums) <= np.minimum(rounding, 0.02 * abs(sums)) + 1e-6 * abs(sums)
    if not named:
        return bool(len(rows) > 2 and given.any() and agrees[given].all())
    if given.any() and not agrees[given].any():
        column = int(given.argmax())
        raise InputError(
            f"{parsed.grid.at(row, column)}: the total is {stated[column]:.10g}, but the other "
            f"rows add up to {sums[column]:.10g}. Correct it, delete it or rename it."
        )
    return True
