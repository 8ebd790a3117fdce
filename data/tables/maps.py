"""Maps from codes to aggregates, with or without a header and descriptions."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...errors import InputError, refuse
from ..arrays import Positions
from ..labels import fold
from ..limits import MOST_CODES
from .files import read_grids
from .grid import Grid, first_few, quoted
from .records import several_sheets
from .wording import is_footnote

CODE = {"code", "from", "old", "original", "source", "account", "id"}
AGGREGATE = {"aggregate", "aggregated", "agg", "group", "to", "new", "target", "kind", "model"}
DESCRIPTION = {"description", "name", "label", "title", "comment", "note", "remark"}
SUBJECT = {"sector", "region", "country", "industry", "commodity", "activity", "product", "map"}
HEADINGS = CODE | AGGREGATE | DESCRIPTION | SUBJECT


def read_map(path: Path) -> dict[str, str]:
    """Each code's aggregate. Aggregates that differ only in case take the commonest spelling."""
    grid = _the_sheet(read_grids(Path(path), most_rows=MOST_CODES))
    rows = _table_rows(grid)
    heading = grid.row(rows[0]) if _has_header(grid.part(rows)) else None
    body = grid.part(rows[1:] if heading else rows)
    if not body.height:
        raise InputError(f"{grid.at(rows[0])}: there are no rows under the header. Add them.")
    pairs = body.part(np.arange(body.height), _code_and_aggregate(body, heading))
    codes, aggregates = pairs.column(0).to_pylist(), pairs.column(1).to_pylist()
    faults = list(_faults(pairs, codes, aggregates))
    refuse([*pairs.undecoded(), *first_few(faults, len(faults), grid.place)])
    spelling = {fold(label): label for label, _ in reversed(Counter(aggregates).most_common())}
    return {
        code: spelling[fold(aggregate)]
        for code, aggregate in zip(codes, aggregates, strict=True)
        if code
    }


def _the_sheet(grids: list[Grid]) -> Grid:
    tables = [grid for grid in grids if len(_table_rows(grid))]
    if not tables:
        raise InputError(f"{grids[0].file}: a map needs two columns, the code and its aggregate.")
    headed = [grid for grid in tables if _has_header(grid.part(_table_rows(grid)))] or tables
    if len(headed) > 1:
        raise several_sheets(headed, "what may be a map")
    return headed[0]


def _table_rows(grid: Grid) -> Positions:
    """The rows from the header, or the first pair, to the last that is no footnote."""
    rows = [row for row in range(grid.height) if not is_footnote(grid.row(row))]
    pairs = [row for row in rows if grid.filled[row].sum() > 1]
    if not pairs:
        return np.array([], np.intp)
    headers = [row for row in pairs[:10] if _is_plain_heading(grid.row(row))]
    first = headers[0] if headers else pairs[0]
    inner = [row for row in range(first, pairs[-1]) if not grid.cell(row, 0).startswith("#")]
    return np.array([*inner, *(row for row in rows if row >= pairs[-1])], np.intp)


def _words(cell: str) -> set[str]:
    return {word.removesuffix("s") for word in re.findall("[a-z]+", fold(cell))}


def _is_heading(cells: list[str]) -> bool:
    return sum(bool(_words(cell) & HEADINGS) and not re.search(r"\d", cell) for cell in cells) > 1


def _is_plain_heading(cells: list[str]) -> bool:
    return _is_heading(cells) and any(_words(cell) and _words(cell) <= CODE for cell in cells)


def _has_header(table: Grid) -> bool:
    """A first row in doubt is kept as a pair, since to drop one would lose a code."""
    first = table.row(0)
    recurs = any(
        fold(cell) in map(fold, table.column(column)[1:].to_pylist())
        for column, cell in enumerate(first)
        if cell
    )
    plain = fold(first[0]) in HEADINGS or any(fold(cell) in CODE | AGGREGATE for cell in first)
    return not recurs and (plain or _is_heading(first))


def _code_and_aggregate(body: Grid, heading: list[str] | None) -> list[int]:
    """The two columns, by their names, or else by order. A column of codes has no repeats."""
    names = [_words(cell) for cell in heading or [""] * body.width]
    columns = [column for column in range(body.width) if body.filled[:, column].any()]
    for is_extra in (
        [bool(heading) and not words for words in names],
        [bool(words & DESCRIPTION) for words in names],
        [_is_prose(body, column) for column in range(body.width)],
        [not words & HEADINGS for words in names],
    ):
        kept = [column for column in columns if not is_extra[column]]
        columns = kept if len(kept) >= 2 else columns
    if len(columns) > 2:
        codes = [column for column in columns if names[column] & CODE]
        targets = [column for column in columns if names[column] & AGGREGATE]
        columns = codes + targets if len(codes) == len(targets) == 1 else columns
    if len(set(columns)) != 2:
        raise InputError(
            f"{body.place}: cannot tell which two columns are the map. "
            "Head them `code` and `aggregate`, and fill both."
        )
    return columns[::-1] if heading and _is_reversed(body, names, *columns) else columns


def _is_prose(body: Grid, column: int) -> bool:
    cells = [cell for cell in body.column(column).to_pylist() if cell]
    return len(set(cells)) > 0.9 * len(cells) and sum(" " in c for c in cells) > len(cells) / 4


def _is_reversed(body: Grid, names: list[set[str]], left: int, right: int) -> bool:
    if names[left] & CODE or names[right] & AGGREGATE:
        return False
    distinct = [len(body.column(column).unique()) for column in (left, right)]
    by_repeats = distinct[1] == body.height and distinct[0] < 0.7 * body.height
    return bool(names[left] & AGGREGATE or names[right] == {"code"} or by_repeats)


def _faults(pairs: Grid, codes: list[str], aggregates: list[str]) -> Iterator[str]:
    seen: dict[str, int] = {}
    for row, (code, aggregate) in enumerate(zip(codes, aggregates, strict=True)):
        first = seen.setdefault(fold(code), row)
        if bool(code) != bool(aggregate):
            lacking = "aggregate" if code else "code"
            yield f"{pairs.at(row)}: {quoted(code or aggregate)} has no {lacking}. Fill it in."
        elif code and fold(aggregates[first]) != fold(aggregate):
            yield (
                f"{pairs.at(row)}: {quoted(code)} goes to {quoted(aggregate)}, but to "
                f"{quoted(aggregates[first])} on {pairs.line(first)}. Keep one of the two."
            )
