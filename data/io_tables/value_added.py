"""The OECD's file of wages, production taxes and surplus by country, year and sector."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow.compute as pc

from ...errors import InputError, refuse
from ..arrays import Array, Labels
from ..labels import listing, suggest
from ..options import File, Section, option
from ..tables.files import read_grids
from ..tables.grid import Grid, to_mask
from ..tables.numerals import looks_like_number, read_numbers

COMPONENTS = {"LABR": 0, "D1": 0, "OTXS": 1, "D29X39": 1, "GOPS": 2, "B2A3G": 2}
"""The codes of wages, production taxes and gross surplus, with each one's position."""

NAMES = ("LABR", "OTXS", "GOPS")


class ValueAdded(Section):
    """Where to find the parts of an OECD table's value added."""

    file: File = option(..., "The OECD's value-added file, such as VAROW_ascii.csv.")
    country: str = option(..., "The table's country, by its code in that file.")
    year: int = option(..., "The table's year.")


@dataclass(frozen=True)
class Columns:
    """The file may have no header, so its columns are known by what they hold."""

    country: int
    year: int
    component: int
    sector: int
    value: int


def bare(code: str) -> str:
    """A sector's code without the letter that only some OECD files put before its number."""
    return re.sub(r"^D(?=\d\d)", "", code.upper())


def read_value_added(section: ValueAdded, sectors: Labels) -> Array:
    """Wages, production taxes and surplus, by sector."""
    grid = max(read_grids(section.file), key=lambda grid: grid.height)
    codes = {bare(sector): position for position, sector in enumerate(sectors)}
    columns = _columns(grid, section, set(codes))
    grid = _where(grid, columns.country, section.country, "country")
    grid = _where(grid, columns.year, str(section.year), "year")
    amounts = read_numbers(grid.part(np.arange(grid.height), [columns.value]), ("",))
    refuse(amounts.problems(amounts.bad, lambda row, _: grid.cell(row, columns.sector)))
    parts = np.full((len(NAMES), len(sectors)), np.nan)
    for row, amount in enumerate(amounts.values[:, 0]):
        part = COMPONENTS.get(grid.cell(row, columns.component).upper())
        sector = codes.get(bare(grid.cell(row, columns.sector)))
        if part is not None and sector is not None:
            if not (np.isnan(parts[part, sector]) or parts[part, sector] == amount):
                raise InputError(
                    f"{grid.at(row)}: a second {NAMES[part]} for {sectors[sector]}. Keep one."
                )
            parts[part, sector] = amount
    refuse(
        f"{grid.place}: no {name} in {section.country} {section.year} for "
        f"{listing(np.array(sectors)[missing])}. Use the file of the table's own edition."
        for name, missing in zip(NAMES, np.isnan(parts), strict=True)
        if missing.any()
    )
    return parts


def _columns(grid: Grid, section: ValueAdded, sectors: set[str]) -> Columns:
    for row in np.unique(np.linspace(0, grid.height - 1, 200).astype(int)):
        cells = [cell.upper() for cell in grid.row(row)]
        years = [n for n, cell in enumerate(cells) if re.fullmatch(r"(19|20)\d\d", cell)]
        components = [n for n, cell in enumerate(cells) if cell in COMPONENTS]
        codes = [n for n, cell in enumerate(cells) if bare(cell) in sectors]
        taken = {*years, *components, *codes}
        countries = [
            n for n, c in enumerate(cells) if n not in taken and c.isalpha() and len(c) == 3
        ]
        values = [n for n, c in enumerate(cells) if n not in taken and looks_like_number(c)]
        if years and components and codes and countries and values:
            country = max(countries, key=lambda n: _country_claim(grid, n, section.country))
            value = max(values, key=lambda n: len(grid.column(n).unique()))
            return Columns(country, years[0], components[0], codes[0], value)
    raise InputError(
        f"{grid.place}: no line has a country, a year, one of {listing(NAMES)}, a sector of the "
        "table and a value. Use the OECD's value-added file of the table's own edition."
    )


def _country_claim(grid: Grid, column: int, country: str) -> tuple[bool, int, int]:
    codes = [code.upper() for code in grid.column(column).unique().to_pylist()]
    return country.strip().upper() in codes, len(codes), column


def _where(grid: Grid, column: int, wanted: str, key: str) -> Grid:
    rows = to_mask(pc.equal(pc.utf8_upper(grid.column(column)), wanted.strip().upper()))
    if not rows.any():
        known = sorted(grid.column(column).unique().to_pylist())
        choice = f"It has {listing(known, 40)}." if key == "year" else suggest(wanted, known)
        raise InputError(
            f"{grid.place}: there is no {key} '{wanted}' (value_added.{key}). {choice}"
        )
    return grid.part(np.flatnonzero(rows))
