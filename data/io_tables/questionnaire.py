"""One sheet of Eurostat's ESA questionnaire, whose rows and columns are known by their codes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pyarrow.compute as pc

from ...errors import InputError, refuse
from ..arrays import Array, Labels, Mask
from ..labels import listing
from ..tables.files import read_grids
from ..tables.grid import Grid
from ..tables.numerals import DASHES, Numbers, read_numbers
from ..tables.records import several_sheets
from ..tables.wide_form import find_square

Codes: TypeAlias = frozenset[str]

TOTAL_USE = ("TUBS", "TU")
NOT_APPLICABLE = "m"
NOT_PRODUCTS = {"R", "RZ", "_Z", "_T", "TOTAL", "CPA_TOTAL"}
CODE = re.compile(r"[A-Z_][A-Z0-9_-]*")


@dataclass(frozen=True)
class Questionnaire:
    """`rows` and `columns` have all the codes that stand beside or above each line of numbers."""

    place: str
    facts: dict[str, str]
    numbers: Numbers
    rows: list[Codes]
    columns: list[Codes]
    products: Labels

    def cells(self, rows: list[int], columns: list[int]) -> Array:
        """Only cells that are used need be numbers. Empty ones are zero."""
        used = np.zeros(self.numbers.values.shape, bool)
        used[np.ix_(rows, columns)] = True
        refuse(self.problems(used & self.numbers.bad & ~self.checkable_errors))
        return np.nan_to_num(self.numbers.values[np.ix_(rows, columns)])

    @cached_property
    def checkable_errors(self) -> Mask:
        """Error cells that may be read as zero, since a total or a balance tests that they are.

        Published tables have them where a share of nothing was divided by nothing.
        """
        grid, rows = self.numbers.grid, self.product_rows(self.products)
        totals = self.numbers.values[np.ix_(rows, self.column_of(TOTAL_USE))]
        checked = np.zeros(self.numbers.values.shape, bool)
        checked[rows] = np.isfinite(totals).any(axis=1, keepdims=True)
        checked[np.ix_(rows, self.product_columns(self.products))] = True
        return checked & grid.shaped(pc.starts_with(grid.cells, "#"))

    def problems(self, cells: Mask) -> list[str]:
        return self.numbers.problems(cells, self._name)

    def product_rows(self, products: Labels) -> list[int]:
        return [_first_with(self.rows, [product.upper()])[0] for product in products]

    def product_columns(self, products: Labels) -> list[int]:
        return [_first_with(self.columns, [product.upper()])[0] for product in products]

    def row_of(self, codes: Iterable[str]) -> list[int]:
        """The first row with one of these codes, if any."""
        return _first_with(self.rows, codes)

    def column_of(self, codes: Iterable[str]) -> list[int]:
        return _first_with(self.columns, codes)

    def has_flows(self, columns: list[int]) -> bool:
        return bool(np.nan_to_num(self.numbers.values[:, columns]).any())

    def _name(self, row: int, column: int) -> str:
        return (
            f"row {listing(sorted(self.rows[row]))}; column {listing(sorted(self.columns[column]))}"
        )


def is_questionnaire(grid: Grid) -> bool:
    top = [cell.upper() for cells in grid.top[:30] for cell in cells]
    return any(cell.startswith(("ESA QUESTIONNAIRE", "REF_AREA:")) for cell in top)


def read_questionnaire(path: Path, tables: tuple[str, ...]) -> Questionnaire:
    """The sheet with a table; of several, the one whose name has a number among `tables`."""
    forms = [find_square(grid) for grid in read_grids(path) if is_questionnaire(grid)]
    found = [form for form in forms if form]
    found = [form for form in found if any(n in form.grid.sheet for n in tables)] or found
    if not found:
        raise InputError(
            f"{path}: no sheet holds a table of Eurostat's questionnaire. Use table {tables[-1]}."
        )
    if len(found) > 1:
        raise several_sheets([form.grid for form in found], "a table")
    return _questionnaire(found[0].grid, found[0].header, found[0].stub)


def _questionnaire(grid: Grid, header: int, stub: int) -> Questionnaire:
    down = {cell.upper() for cell in grid.column(stub)[header + 1 :].to_pylist()} - NOT_PRODUCTS
    across = grid.top[header]
    products = [n for n in range(stub + 1, grid.width) if across[n] and across[n].upper() in down]
    rows, columns = np.arange(header + 1, grid.height), np.arange(products[0], grid.width)
    above = [cells for cells in grid.top[max(header - 5, 0) : header + 1] if _is_heading(cells)]
    return Questionnaire(
        grid.place,
        _facts(grid.top[:header]),
        read_numbers(grid.part(rows, columns), (*DASHES, NOT_APPLICABLE)),
        [_codes(grid.row(row)[: stub + 1]) for row in rows.tolist()],
        [_codes(cells[column] for cells in above) for column in columns],
        _without_memo(tuple(across[column] for column in products)),
    )


def _is_heading(cells: list[str]) -> bool:
    return not any(cell.endswith(":") for cell in cells)


def _codes(cells: Iterable[str]) -> Codes:
    """`P3_S14` in one cell says the same as `P3` and `S14` in two."""
    codes = [cell.upper() for cell in cells if CODE.fullmatch(cell.upper())]
    parts = [part for code in codes if re.match(r"P\d\w?_", code) for part in code.split("_")]
    return frozenset(codes + parts)


def _facts(top: list[list[str]]) -> dict[str, str]:
    """The head of the form, such as `TIME:` with the year beside it."""
    return {
        key.removesuffix(":").upper(): value
        for cells in top
        for key, value in pairwise(cells)
        if key.endswith(":")
    }


def _without_memo(products: Labels) -> Labels:
    """Imputed rents (68A) are a product beside 68B, but only a part of a whole 68."""
    whole = any(re.search(r"(68|^RL|_L)$", product) for product in products)
    return tuple(product for product in products if not (whole and product.endswith("68A")))


def _first_with(lines: list[Codes], codes: Iterable[str]) -> list[int]:
    return [line for line, own in enumerate(lines) if not own.isdisjoint(codes)][:1]
