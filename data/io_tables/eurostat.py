"""Eurostat's symmetric tables of domestic uses (1800, 1850) and of imports (1900, 1950)."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...errors import InputError, refuse
from ..arrays import Array, Labels
from ..country import FINAL_USES, InputOutput, Uses
from ..labels import listing
from ..notes import Notes
from ..tables.files import is_workbook, read_grids, starts_with_text
from ..tables.numerals import resolution_of
from .questionnaire import TOTAL_USE, Questionnaire, is_questionnaire, read_questionnaire
from .rounding import Allowance, absorb_gaps

# Each line's codes under ESA 1995 and ESA 2010.
PRODUCT_TAXES = ("RNTS", "D21X31", "D21_M_D31")
WAGES = ("D1",)
PRODUCTION_TAXES = ("D29X39", "D29_M_D39")
DEPRECIATION = ("K1", "P51C")
GROSS_SURPLUS = ("B2A3G", "B2G_B3G")
NET_SURPLUS = ("B2A3N", "B2N_B3N")
VALUE_ADDED = ("B1G",)

WORLD = ("S2", "W1")
EXPORT_AREAS = ("S21", "S22", "B0", "D0")
EURO_AREAS = ("S2I", "S2X", "S2111", "S2112", "U2", "U3")

SAME_IN_BOTH = {"REF_AREA": "country", "TIME": "year", "UNIT_MULT": "unit", "PRICE": "prices"}


def is_eurostat(path: Path) -> bool:
    if not is_workbook(path):
        return starts_with_text(path, "esa questionnaire")
    return any(map(is_questionnaire, read_grids(path)))


def read_eurostat(
    domestic: Path, imports: Path | None, notes: Notes, largest_gap: float = 0.0
) -> InputOutput:
    """`largest_gap` is the share of a sector's output to absorb beyond rounding."""
    home = read_questionnaire(domestic, ("1800", "1850"))
    if imports is None:
        raise InputError(
            f"{domestic}: Eurostat's domestic table needs the table of imports (1900 or 1950) "
            "beside it. Name that file as `imports` in [economy]."
        )
    abroad = read_questionnaire(imports, ("1900", "1950"))
    refuse(_mismatches(home, abroad))
    try:
        table = _accounts(home, abroad, largest_gap)
        allowance = Allowance(home.place, table.sectors, _rounding(table), largest_gap)
        table = absorb_gaps(table, allowance, notes)
    except InputError as error:
        suspects = [p for sheet in (home, abroad) for p in sheet.problems(sheet.checkable_errors)]
        raise InputError("\n".join([str(error), *suspects])) from None
    _tell(table, home, notes)
    for sheet in (home, abroad):
        _tell_errors(sheet, notes)
    return table


def _accounts(home: Questionnaire, abroad: Questionnaire, largest_gap: float) -> InputOutput:
    sectors = home.products
    taxes = _under_buyers(home, home.row_of(PRODUCT_TAXES), sectors).sum(axis=0)
    return InputOutput(
        sectors=sectors,
        domestic=_uses(home, sectors, largest_gap),
        imported=_uses(abroad, sectors, largest_gap),
        wages=_line(home, WAGES),
        surplus=_gross_surplus(home),
        production_taxes=_line(home, PRODUCTION_TAXES),
        input_taxes=taxes[: len(sectors)],
        final_taxes=taxes[len(sectors) :],
        tariffs=np.zeros(len(sectors)),
        depreciation=_line(home, DEPRECIATION) if _line(home, DEPRECIATION).any() else None,
    )


def _mismatches(home: Questionnaire, abroad: Questionnaire) -> Iterator[str]:
    if not _line(home, WAGES).any():
        yield (
            f"{home.place}: there are no wages (row D1). `file` must be the domestic table, 1800 "
            "or 1850, with its value added, and `imports` the table 1900 or 1950."
        )
    elif _line(abroad, WAGES).any():
        yield f"{abroad.place}: this is no table of imports. Use table 1900 or 1950 as `imports`."
    for key, what in SAME_IN_BOTH.items():
        ours, theirs = home.facts.get(key), abroad.facts.get(key)
        if ours and theirs and ours != theirs:
            yield (
                f"{abroad.place}: {key} is {theirs}, but {ours} in the domestic table. "
                f"Use two tables of the same {what}."
            )
    if odd := sorted(set(home.products) ^ set(abroad.products)):
        yield f"{abroad.place}: only one of the two tables has {listing(odd)}. Use a matching pair."


def _line(sheet: Questionnaire, codes: tuple[str, ...]) -> Array:
    """A row by sector, or zeros if the sheet lacks it."""
    cells = sheet.cells(sheet.row_of(codes), sheet.product_columns(sheet.products))
    return np.asarray(cells.sum(axis=0))


def _gross_surplus(sheet: Questionnaire) -> Array:
    if _line(sheet, GROSS_SURPLUS).any():
        return _line(sheet, GROSS_SURPLUS)
    if _line(sheet, NET_SURPLUS).any():
        return _line(sheet, NET_SURPLUS) + _line(sheet, DEPRECIATION)
    return _line(sheet, VALUE_ADDED) - _line(sheet, WAGES) - _line(sheet, PRODUCTION_TAXES)


def _final_columns(sheet: Questionnaire) -> list[list[int]]:
    """The columns of each final use. Subtotals lie among them, and stand in for empty parts."""

    def having(transactions: tuple[str, ...], sectors: tuple[str, ...] = ()) -> list[int]:
        return [
            column
            for column, codes in enumerate(sheet.columns)
            if not codes.isdisjoint(transactions) and not (sectors and codes.isdisjoint(sectors))
        ]

    def either(first: list[int], second: list[int]) -> list[int]:
        return first if sheet.has_flows(first) else second

    by_area = having(("P6",), EXPORT_AREAS + EURO_AREAS)
    all_exports = having(("P6",), WORLD) or [n for n in having(("P6",)) if n not in by_area]
    return [
        either(having(("P3",), ("S14", "S15")), having(("P3",), ("S1M",))),
        having(("P3",), ("S13",)),
        having(("P51", "P51G")),
        either(having(("P52", "P53")), having(("P5N", "P5M"))),
        either(all_exports[-1:], having(("P6",), EXPORT_AREAS)),
    ]


def _under_buyers(sheet: Questionnaire, rows: list[int], sectors: Labels) -> Array:
    """These rows' cells under the sectors, then the final uses."""
    final = [sheet.cells(rows, columns).sum(axis=1) for columns in _final_columns(sheet)]
    return np.column_stack([sheet.cells(rows, sheet.product_columns(sectors)), *final])


def _uses(sheet: Questionnaire, sectors: Labels, largest_gap: float) -> Uses:
    """Checked against the stated total use, so that no column is missed or counted twice."""
    rows = sheet.product_rows(sectors)
    uses = Uses.from_matrix(_under_buyers(sheet, rows, sectors))
    totals = sheet.column_of(TOTAL_USE)
    if sheet.has_flows(totals):
        stated = sheet.numbers.values[rows, totals[0]]
        rounding = (resolution_of(uses.matrix) * len(sheet.columns) + resolution_of(stated)) / 2
        Allowance(sheet.place, sectors, rounding, largest_gap).check(
            uses.total, stated, "the uses add up to {} but total use is {}", "Correct its row."
        )
    return uses


def _rounding(table: InputOutput) -> float:
    """Value added is often printed with fewer digits than the uses are."""
    count = len(table.sectors)
    domestic = (2 * count + 2 * len(FINAL_USES)) * resolution_of(table.domestic.matrix)
    imported = count * resolution_of(table.imported.matrix)
    lines = (table.input_taxes, table.production_taxes, table.wages, table.surplus, table.surplus)
    return (domestic + imported + sum(map(resolution_of, lines))) / 2


def _tell(table: InputOutput, home: Questionnaire, notes: Notes) -> None:
    about = " ".join(filter(None, map(home.facts.get, ("REF_AREA", "TIME"))))
    notes.found(
        home.place,
        f"A Eurostat table of {len(table.sectors)} sectors{f' ({about})' if about else ''}. "
        "Non-profits' consumption counts as households', and valuables as stocks. Its import "
        "duties are part of the product taxes, so it shows no tariffs.",
    )
    empty = np.array(table.sectors)[(table.output == 0) & (table.imported.total == 0)]
    if empty.size:
        notes.found(
            home.place,
            f"{listing(empty)} have no output or imports. A publisher may have merged such "
            "sectors into a neighbour.",
        )


def _tell_errors(sheet: Questionnaire, notes: Notes) -> None:
    grid = sheet.numbers.grid
    cells = [f"{grid.letter(c)}{grid.lines[r]}" for r, c in np.argwhere(sheet.checkable_errors)]
    if cells:
        message = (
            f"Cells {listing(cells)} hold errors. They were read as zeros, and the table adds up."
        )
        notes.adjusted(sheet.place, message)
