"""Choosing the sheet that holds a matrix, and reading it."""

from itertools import pairwise
from pathlib import Path
from typing import TypeAlias

import numpy as np

from ...errors import InputError, refuse
from ..arrays import Mask, Positions
from ..limits import MOST_ACCOUNTS, check_size
from ..notes import Notes
from .files import read_grids
from .grid import Grid
from .long_form import LongForm, find_long_form
from .matrix import Axis, Block, Matrix
from .numerals import looks_like_number, resolution_of
from .records import several_sheets
from .square import to_square
from .totals import FAR_FROM_BALANCE, imbalance, unlabelled_flows
from .wide_form import WideForm, find_rectangle, find_square, is_text

Form: TypeAlias = LongForm | WideForm


def read_matrix(
    path: Path, *, sheet: str | None = None, square: bool = False, notes: Notes
) -> Matrix:
    """The labelled matrix in a file, in wide or long form, with zeros for blanks.

    If `square`, the columns are put in the rows' order and totals are checked and dropped.
    Otherwise every labelled row and column is kept.
    """
    return matrix_of(find_form(read_grids(Path(path), sheet), path), square=square, notes=notes)


def find_form(grids: list[Grid], path: Path) -> Form:
    """The sheet that holds the matrix, and where on it."""
    return _choose([form for form in map(_find, grids) if form], path)


def matrix_of(form: Form, *, square: bool = False, notes: Notes) -> Matrix:
    notes.found(form.grid.place, f"Read as a matrix with {form.describe()}.")
    return _square(form, notes) if square else _rectangle(_block(form, notes))


def _find(grid: Grid) -> Form | None:
    if long_form := find_long_form(grid):
        return long_form
    moved = _labels_first(grid)
    squares = [form for form in map(find_square, [*_orientations(grid), *moved]) if form]
    wide = max(squares, key=lambda form: form.shared, default=None)
    return wide if wide and wide.coverage >= 0.5 else find_rectangle([*moved, grid][0]) or wide


def _labels_first(grid: Grid) -> list[Grid]:
    """The sheet with its labels moved to the left, if several columns of amounts precede them."""
    amounts, columns = 0, list(range(grid.width))
    for column in columns:
        cells = [cells[column] for cells in grid.top[1:]]
        if is_text(cells):
            order = [column, *columns[:column], *columns[column + 1 :]]
            return [grid.part(np.arange(grid.height), order)] if amounts > 1 else []
        amounts += any(cells) and not _counts_rows(cells)
    return []


def _counts_rows(cells: list[str]) -> bool:
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
    return len(numbers) > len(cells) / 2 and all(b - a == 1 for a, b in pairwise(numbers))


def _orientations(grid: Grid) -> list[Grid]:
    """A sheet that ends in a column of words may have its labels on the right."""
    if not is_text([cells[-1] for cells in grid.top[1:]]):
        return [grid]
    return [grid, grid.part(np.arange(grid.height), np.arange(grid.width)[::-1])]


def _block(form: Form, notes: Notes) -> Block:
    return form.block() if isinstance(form, LongForm) else form.block(notes)


def _square(form: Form, notes: Notes) -> Matrix:
    return to_square(_block(form, notes), notes, sparse=isinstance(form, LongForm))


def _choose(forms: list[Form], path: Path) -> Form:
    if not forms:
        raise InputError(
            f"{path}: found no matrix. Put labels above the columns and beside the rows, or use "
            "three columns headed row, column and value."
        )
    if len(forms) > 1:
        forms = _without_summaries(_likeliest(forms))
    if len(forms) > 1:
        remedy = f', or name it in the study, as in `sheet = "{forms[0].grid.sheet}"`'
        raise several_sheets([form.grid for form in forms], "a matrix", remedy)
    return forms[0]


def _likeliest(forms: list[Form]) -> list[Form]:
    """The sheets that may be the SAM. One with a fault stays, lest another be read in its place."""
    scores = [_likeness(form) for form in forms]
    return [form for form, score in zip(forms, scores, strict=True) if score == max(scores)]


def _without_summaries(forms: list[Form]) -> list[Form]:
    """A macro SAM has far fewer accounts than the SAM that it sums up, and the same total."""
    if len(forms) == 1:
        return forms
    try:
        squares = [_square(form, Notes()).values for form in forms]
    except InputError:
        return forms
    fullest = max(squares, key=len)
    return [
        form
        for form, values in zip(forms, squares, strict=True)
        if len(values) > len(fullest) / 2 or not np.isclose(values.sum(), fullest.sum(), rtol=1e-3)
    ]


def _likeness(form: Form) -> int:
    """3 for a SAM, 2 for a square that is far from balance, 1 for a large table of numbers."""
    labelled = isinstance(form, LongForm) or (form.shared >= 3 and form.coverage >= 0.5)
    try:
        gaps = imbalance(_square(form, Notes()).values)
    except InputError:
        cells = [cell for row in form.grid.top for cell in row if cell]
        numeric = sum(map(looks_like_number, cells)) > len(cells) / 4
        return 3 if labelled and numeric else int(numeric)
    return 0 if not gaps.size else 3 if np.median(gaps) < FAR_FROM_BALANCE else 2


def _rectangle(block: Block) -> Matrix:
    """Lines without a number are headings or footnotes; those without a label must be totals."""
    rows = _labelled(block.rows, block.printed, block.bad)
    columns = _labelled(block.columns, block.printed.T, block.bad[rows].T)
    rows = rows[: np.flatnonzero(block.printed[rows].any(axis=1)).max(initial=-1) + 1]
    if not (rows.size and columns.size):
        raise InputError(f"{block.place}: the matrix has no numbers. Fill them in.")
    check_size(block.place, len(rows) - 1, MOST_ACCOUNTS, "accounts")
    refuse([*block.problems(rows, columns), *unlabelled_flows(block, rows, columns)])
    down, across = block.rows.at(rows), block.columns.at(columns)
    values = block.values[np.ix_(rows, columns)]
    resolution = resolution_of(values)
    return Matrix(
        down.labels,
        across.labels,
        values,
        resolution,
        down.groups,
        across.groups,
        down.descriptions,
    )


def _labelled(axis: Axis, printed: Mask, bad: Mask) -> Positions:
    numeric = printed.any(axis=1) | ~bad.any(axis=1)
    return np.flatnonzero(numeric & np.array([bool(label) for label in axis.labels], bool))
