"""The OECD's harmonised national tables, with domestic and imported uses apart."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...errors import InputError, refuse
from ..arrays import Array, Labels
from ..country import InputOutput, Uses
from ..labels import listing
from ..notes import Notes
from ..tables import Matrix
from .rounding import Allowance, absorb_gaps
from .value_added import COMPONENTS, ValueAdded, bare, read_value_added

FINAL_COLUMNS = (
    ("HFCE", "NPISH", "CONS_ABR", "DPABR"),
    ("GGFC",),
    ("GFCF",),
    ("INVNT",),
    ("EXPO", "CONS_NONRES"),
)
"""The columns that make up each of the final uses, in any edition."""

TOTAL_COLUMNS = ("IMPO", "TOTAL", "OUTPUT")
TAX_ROWS = ("TXS_INT_FNL", "TXS_IMP_FNL")
TOTAL_ROWS = ("TTL_INT_FNL", "VALU", "OUTPUT")
WAGE_SHARE = 0.5
"""The median share of wages in value added in the OECD's 2018 edition is 0.49."""


@dataclass(frozen=True)
class Table:
    """The matrix by its codes. `sectors` are the codes of its industry columns."""

    values: Array
    rows: list[str]
    columns: list[str]
    sectors: Labels

    def row(self, code: str) -> Array:
        """A row's cells under the sectors and the final uses; zeros if the edition lacks it."""
        cells = self.values[[row == code for row in self.rows]].sum(axis=0)
        buyers = [(sector.upper(),) for sector in self.sectors] + list(FINAL_COLUMNS)
        return np.array([cells[[name in names for name in self.columns]].sum() for names in buyers])

    def by_sector(self, *codes: str) -> Array:
        return np.asarray(sum(self.row(code)[: len(self.sectors)] for code in codes))

    def uses(self, origin: str) -> Uses:
        return Uses.from_matrix(np.array([self.row(_good(origin, s)) for s in self.sectors]))


def is_oecd(matrix: Matrix) -> bool:
    rows, columns = _codes(matrix.rows), _codes(matrix.columns)
    by_origin = sum(row.startswith(("DOM_", "TTL_")) for row in rows) > 1
    return by_origin and bool({"HFCE", "GFCF", "EXPO"} & set(columns))


def read_oecd(
    matrix: Matrix,
    place: str,
    value_added: ValueAdded | None,
    notes: Notes,
    largest_gap: float = 0.0,
) -> InputOutput:
    """`largest_gap` is the share of a sector's output to absorb beyond rounding."""
    table = _table(matrix, place)
    rounding = matrix.resolution * (len(matrix.rows) + len(matrix.columns)) / 2
    allowance = Allowance(place, table.sectors, rounding, largest_gap)
    wages, production_taxes, surplus = _value_added(table, value_added, allowance, notes)
    taxes, count = np.sum([table.row(code) for code in TAX_ROWS], axis=0), len(table.sectors)
    accounts = InputOutput(
        sectors=table.sectors,
        domestic=table.uses("DOM"),
        imported=table.uses("IMP"),
        wages=wages,
        surplus=surplus,
        production_taxes=production_taxes,
        input_taxes=taxes[:count],
        final_taxes=taxes[count:],
        tariffs=np.zeros(count),
    )
    _tell(table, place, notes)
    balanced = absorb_gaps(accounts, allowance, notes)
    if "OUTPUT" in table.rows:
        wording = "sales add up to {} but OUTPUT is {}"
        allowance.check(accounts.output, table.by_sector("OUTPUT"), wording, "Correct either.")
    return balanced


def _codes(labels: Labels) -> list[str]:
    """Some downloads follow each code with a colon and a description."""
    return [label.partition(":")[0].strip().upper() for label in labels]


def _good(origin: str, sector: str) -> str:
    return f"{origin}_{bare(sector)}"


def _row_code(code: str) -> str:
    origin, _, sector = code.partition("_")
    return _good(origin, sector) if origin in ("DOM", "IMP") else code


def _table(matrix: Matrix, place: str) -> Table:
    rows, columns = [_row_code(code) for code in _codes(matrix.rows)], _codes(matrix.columns)
    if not any(row.startswith("DOM_") for row in rows):
        raise InputError(
            f"{place}: this OECD table adds domestic and imported uses together (rows TTL_). "
            "Use the domestic-and-import table, whose rows start with DOM_ and IMP_."
        )
    sectors = tuple(
        label.partition(":")[0].strip()
        for label, code in zip(matrix.columns, columns, strict=True)
        if _good("DOM", code) in rows
    )
    table = Table(matrix.values, rows, columns, sectors)
    refuse(f"{place}: {fault}" for fault in _faults(table))
    return table


def _faults(table: Table) -> Iterator[str]:
    """Every row and column with a flow must have its place."""
    goods = [_good(origin, sector) for origin in ("DOM", "IMP") for sector in table.sectors]
    final = [code for codes in FINAL_COLUMNS for code in codes]
    known_rows = {*goods, *TAX_ROWS, *TOTAL_ROWS, *COMPONENTS}
    known_columns = {*_codes(table.sectors), *final, *TOTAL_COLUMNS}
    for kind, codes, known, lines in (
        ("row", table.rows, known_rows, table.values),
        ("column", table.columns, known_columns, table.values.T),
    ):
        strays = [c for c, line in zip(codes, lines, strict=True) if c not in known and line.any()]
        if strays:
            yield (
                f"{kind} {listing(strays)} is no part of the OECD's layout, or is a sector that "
                "lacks its DOM_ row or its column. Correct the code, or add it to another."
            )
        if repeated := [code for code, count in Counter(codes).items() if count > 1]:
            yield f"{kind} {listing(repeated)} is there twice. Keep one."
    if missing := [code for code in [*goods, "VALU"] if code not in table.rows]:
        yield f"there is no row {listing(missing)}. Use the whole table."


def _value_added(
    table: Table, section: ValueAdded | None, allowance: Allowance, notes: Notes
) -> Array:
    """Wages, production taxes and surplus: from their own file, from the table, or assumed."""
    total = table.by_sector("VALU")
    if section:
        parts = read_value_added(section, table.sectors)
        source = f"{section.file.name} gives {section.country} in {section.year}"
        remedy = "Check the `country`, `year` and edition of `value_added`."
    elif {COMPONENTS[row] for row in table.rows if row in COMPONENTS} >= {0, 2}:
        codes = [[code for code in COMPONENTS if COMPONENTS[code] == part] for part in range(3)]
        parts = np.array([table.by_sector(*alike) for alike in codes])
        source, remedy = "its parts add up to", "Correct them."
    else:
        notes.warn(
            allowance.place,
            f"The table does not split value added, so wages were assumed to be {WAGE_SHARE:.0%} "
            "of it in every sector and surplus the rest. For the true split, name the OECD's "
            "file as `value_added` in [economy].",
        )
        return np.outer([WAGE_SHARE, 0, 1 - WAGE_SHARE], total)
    source = source.replace("{", "{{").replace("}", "}}")
    allowance.check(total, parts.sum(axis=0), f"value added is {{}} but {source} {{}}", remedy)
    return parts


def _tell(table: Table, place: str, notes: Notes) -> None:
    notes.found(
        place,
        f"An OECD table of {len(table.sectors)} sectors. Non-profits' consumption and residents' "
        "purchases abroad count as households', and non-residents' purchases as exports. Its "
        "import duties are part of the product taxes, so it shows no tariffs.",
    )
    if abroad := table.row("TXS_IMP_FNL").sum():
        notes.assumed(
            place,
            f"The taxes on imported products (TXS_IMP_FNL, {abroad:,.1f}) count as product taxes. "
            "The OECD's total of imports includes them, and so is larger than ours by that much.",
        )
