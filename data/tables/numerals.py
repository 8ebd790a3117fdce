"""Numbers as people write them. A file has one decimal mark, which its own cells must show."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ..arrays import Array, Mask
from .grid import UNCOMPUTED, Cells, Grid, first_few, quoted, to_mask

DASHES = ("", "-", "--", "–", "—", "−")
ZEROS = (*DASHES, "eps")
"""What stands for zero in a matrix. GAMS writes a zero that it stores as EPS."""
MISSING = (
    *DASHES,
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "<na>",
    "nan",
    "null",
    "none",
    ".",
    "..",
    "...",
    ":",
)

LARGEST = 1e100
"""Anything larger is some program's code for a missing value, and would overflow a sum."""

GAP = "[ \xa0\u2009\u202f'’]"
TIDYING = (
    ("[−–‐‑]", "-"),
    (f'{GAP}*[$€£¥%]{GAP}*|^\'|^="|"$', ""),
    (r"^\( *([^-+].*?) *\)$", r"-\1"),
    (r"^([^-+].*)-$", r"-\1"),
    (r"^([-+]) +", r"\1"),
)
EITHER = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
NUMBER_LIKE = re.compile(r"[-−–+($€£¥ ]*[.,]?\d[\d.,'’\s]*([eE][-+]?\d+)?[-)%$€£¥\s]*")


def _pattern(decimal: str, thousands: str) -> str:
    grouped = rf"[1-9]\d{{0,2}}(({GAP}\d{{3}})+|([{thousands}]\d\d)*([{thousands}]\d{{3}})+)"
    return rf"^[-+]?((\d+|{grouped})([{decimal}]\d*)?|[{decimal}]\d+)([eE][-+]?\d+)?$"


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True)
class Numbers:
    """A grid's cells as numbers: NaN where a cell is `blank` or is no number."""

    grid: Grid
    values: Array
    blank: Mask
    percent: Mask

    @property
    def bad(self) -> Mask:
        return np.isnan(self.values) & ~self.blank

    def problems(self, faulty: Mask, name: Callable[[int, int], str]) -> list[str]:
        """A message for each faulty cell, which `name` describes by its row and column."""
        found = np.argwhere(faulty)
        messages = (
            f"{self.grid.at(row, column)} ({name(row, column)}): {self._cause(row, column)}"
            for row, column in found
        )
        return first_few(messages, len(found), self.grid.place)

    def _cause(self, row: int, column: int) -> str:
        cell = self.grid.cell(row, column)
        if cell == UNCOMPUTED:
            return "the formula has no stored result. Open the workbook and save it again."
        if cell.startswith("#"):
            return f"the cell holds the error {quoted(cell)}. Mend its formula, or type the number."
        if self.percent[row, column]:
            return f"{quoted(cell)} is a percentage, but an amount is needed. Write the amount."
        if re.search(r"\d[eE]\+?\d{3}", cell):
            return f"{quoted(cell)} is too large to be an amount. Correct it."
        if NUMBER_LIKE.fullmatch(cell) and re.search("[.,]", cell):
            return f"{quoted(cell)} is not written like the file's other numbers. Use one style."
        return f"{quoted(cell)} is not a number. Correct it, or leave the cell empty."


def looks_like_number(cell: str) -> bool:
    return bool(NUMBER_LIKE.fullmatch(cell))


def read_numbers(grid: Grid, blanks: tuple[str, ...], whole: Grid | None = None) -> Numbers:
    """Read every cell. The rest of the `whole` sheet may show which the decimal mark is."""
    plain = _plain_numbers(grid)
    if plain is not None:
        return Numbers(grid, plain, ~grid.filled, np.broadcast_to(False, plain.shape))
    blank = grid.shaped(pc.is_in(pc.ascii_lower(grid.cells), pa.array(blanks)))
    percent = grid.shaped(pc.ends_with(grid.cells, "%"))
    cells, typed = _tidied(grid.cells), grid.typed.ravel("F")
    mark = _decimal_mark(grid, cells, whole or grid)
    values = _parsed(cells, mark)
    if mark == "," and typed.any():
        values = np.where(typed, _parsed(cells, "."), values)
    values = values.reshape(grid.width, grid.height).T
    return Numbers(grid, np.where(percent, values / 100, values), blank, percent)


def resolution_of(values: Array, coarsest: int = 0) -> float:
    """The size of the last digit that any value has, up to 10**coarsest; 0 if none is rounded."""
    left = np.abs(values[np.isfinite(values) & (values != 0)])
    finest = 1e-12 * left.max(initial=0)
    for power in range(coarsest, -20, -1):
        left = left[np.abs(left - np.round(left, -power)) > 1e-13 * left]
        if not left.size:
            return float(f"1e{power}") if 10.0**power >= min(finest, 1) else 0.0
    return 0.0


def _matches(cells: Cells, pattern: str) -> Mask:
    return to_mask(pc.match_substring_regex(cells, pattern))


def _cast(cells: Cells, wanted: Mask) -> Array:
    numbers = pc.if_else(wanted, cells, None).cast(pa.float64())
    return np.asarray(numbers.to_numpy(zero_copy_only=False), float)


def _plain_numbers(grid: Grid) -> Array | None:
    """The quick way, when every cell is empty or is beyond doubt a number with a decimal point."""
    try:
        values = _cast(grid.cells, grid.filled.ravel("F")).reshape(grid.width, grid.height).T
    except pa.ArrowInvalid:
        return None
    if ((np.abs(values) < LARGEST) != grid.filled).any():
        return None
    fractional = (values != np.round(values)) & ~grid.typed
    shows_point = (fractional & ((np.abs(values) < 1) | (np.abs(values) > 1000))).any()
    certain = grid.delimiter == "," or shows_point or not _matches(grid.cells, EITHER).any()
    return values if certain else None


def _tidied(cells: Cells) -> Cells:
    """Without currency and percent signs, and with a plain leading minus for any other."""
    unusual = _matches(cells, r"[^-\d.,]|\d-")
    some = cells.filter(unusual)
    for pattern, replacement in TIDYING:
        some = pc.replace_substring_regex(some, pattern, replacement)
    return pc.replace_with_mask(cells, unusual, some)


def _parsed(cells: Cells, mark: str) -> Array:
    valid = _matches(cells, PATTERNS[mark])
    bare = pc.replace_substring(cells, OTHER_MARK[mark], "")
    if _matches(cells, GAP).any():
        bare = pc.replace_substring_regex(bare, GAP, "")
    values = _cast(pc.replace_substring(bare, mark, "."), valid)
    return np.where(np.abs(values) < LARGEST, values, np.nan)


def _mark_shown(cells: Cells) -> str | None:
    """The decimal mark of most of the cells that can be read in only one way."""
    point, comma = _matches(cells, PATTERNS["."]), _matches(cells, PATTERNS[","])
    lead = int((point & ~comma).sum()) - int((comma & ~point).sum())
    return None if (point == comma).all() else "." if lead >= 0 else ","


def _decimal_mark(grid: Grid, cells: Cells, whole: Grid) -> str:
    written = ~grid.typed.ravel("F")
    if shown := _mark_shown(cells.filter(written)):
        return shown
    doubtful = _matches(cells, EITHER) & written
    if not doubtful.any():
        return "."
    marks = {mark for mark in ".," if _matches(cells.filter(doubtful), f"[{mark}]").any()}
    if marks == {"."} and grid.delimiter == ",":
        return "."
    either = grid.shaped(pa.array(doubtful))
    if len(marks) == 1 and _groups_thousands(grid, either):
        return OTHER_MARK[marks.pop()]
    if shown := _mark_shown(_number_columns(whole)):
        return shown
    raise _ambiguous(grid, *np.argwhere(either)[0])


def _number_columns(grid: Grid) -> Cells:
    """The written cells of every column that has a number in doubt."""
    cells = _tidied(grid.cells)
    either = grid.shaped(pa.array(_matches(cells, EITHER)))
    return cells.filter((either.any(axis=0) & ~grid.typed).ravel("F"))


def _groups_thousands(grid: Grid, either: Mask) -> bool:
    """Whether these are whole numbers that gain a mark exactly when they reach a thousand.

    Decimals would be printed on the hundreds too, or else would lose their trailing zeros.
    """
    beside = grid.cells.filter((either.any(axis=0) & ~grid.typed).ravel("F"))
    hundreds = pc.unique(beside.filter(_matches(beside, r"^\d{3}$")))
    marked = pc.unique(grid.cells.filter(either.ravel("F")))
    telling = len(marked) >= 5 or _matches(marked, "0$").any()
    return bool(len(hundreds) >= 2 and telling and not _matches(beside, r"^\d{4,}$").any())


def _ambiguous(grid: Grid, row: int, column: int) -> InputError:
    cell = grid.cell(row, column)
    digits = re.sub(r"[^\d.,]", "", cell)
    whole, decimal = re.sub("[.,]", "", digits), digits.replace(",", ".")
    return InputError(
        f"{grid.at(row, column)}: {quoted(cell)} may be {whole} or {decimal}, and no other number "
        f"shows which. Save the file without thousands separators if it is {whole}; otherwise "
        f"write this one with a fourth decimal, as {digits}0."
    )
