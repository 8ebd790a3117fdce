"""From a world table's matrix to its aggregated accounts."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ...errors import refuse
from ..arrays import Array, Mask, divide
from ..labels import listing
from ..limits import MOST_REGIONS, MOST_SECTORS, check_size
from ..notes import Notes
from ..tables import Matrix
from . import layout as codes
from .companions import Cells, Grouping, WorldFiles, grouping
from .layout import Layout, find_layout
from .repairs import repaired
from .table import FACTORS, Flows, World

LARGEST_GAP = 0.01
"""Beyond rounding, the share of an industry's output by which its totals may disagree."""


def read_world(
    matrix: Matrix,
    place: str,
    files: WorldFiles,
    sectors: dict[str, str] | None,
    regions: dict[str, str] | None,
    notes: Notes,
) -> World:
    """Output is what an industry sells, and value added what is left of it after its inputs."""
    table = find_layout(matrix, place, notes)
    sales = table.beside(table.columns.accounts | _final(table))
    value_added = sales - table.values[table.rows.accounts][:, table.columns.accounts].sum(0)
    _check_totals(table, sales, value_added, matrix.resolution, place, notes)
    by_region = _grouped(grouping(table.regions, regions, "regions"), "regions", notes)
    by_sector = _grouped(grouping(table.industries, sectors, "sectors"), "sectors", notes)
    cells = Cells(by_region, by_sector, _by_cell(table, value_added))
    purchases = _purchases(table, cells)
    flows = repaired(_flows(purchases, cells), place, notes)
    labour = _labour_shares(table, cells, files, notes)
    skilled = cells.shares(files, "skill_intensity", notes)
    output = by_region.members @ _by_cell(table, sales)
    unknown = np.full(flows.home.shape, np.nan)
    return World(
        **vars(flows),
        industries=table.industries,
        industry_sectors=by_sector.aggregates,
        factors=FACTORS,
        labour=FACTORS[:2],
        high_skilled=FACTORS[1:2],
        regional_skills=differs_by_region(skilled, cells),
        recipes=divide(purchases.sum(0)[:, :-2], output[..., None]),
        factor_costs=factor_costs(flows, cells.mean(labour), cells.mean(skilled, labour)),
        rd_intensity=cells.regional_mean(cells.shares(files, "rd_intensity", notes)),
        armington_elasticity=unknown,
        source_elasticity=unknown,
    )


def factor_costs(flows: Flows, labour: Array, skilled: Array) -> Array:
    """Value added as `FACTORS`, from labour's share of it and the high-skilled's share of that."""
    parts = np.stack([labour * (1 - skilled), labour * skilled, 1 - labour], axis=-1)
    return np.asarray(np.maximum(flows.value_added, 0)[..., None] * parts)


def differs_by_region(shares: Array, cells: Cells) -> bool:
    present = cells.value_added > 0
    highest = shares.max(0, where=present, initial=0.0)
    return bool((present & (shares != highest)).any())


def _grouped(groups: Grouping, key: str, notes: Notes) -> Grouping:
    most = MOST_REGIONS if key == "regions" else MOST_SECTORS
    check_size(f"[economy] {key}", len(groups.labels), most, key, "Aggregate them with a map.")
    if groups.labels != groups.codes:
        notes.adjusted(key, f"{len(groups.codes)} {key} were added up to {len(groups.labels)}.")
    return groups


def _final(table: Layout) -> Mask:
    return table.columns.named(*codes.CONSUMPTION, *codes.INVESTMENT)


def _by_cell(table: Layout, values: Array) -> Array:
    """A number for each industry's row, as the table's regions by its industries."""
    accounts = table.rows.chosen(table.rows.accounts)
    cells = np.zeros((len(table.regions), len(table.industries)))
    np.add.at(cells, (table.region_numbers(accounts), table.industry_numbers(accounts)), values)
    return cells


def _purchases(table: Layout, cells: Cells) -> Array:
    """By source, destination, buyer and good. Only the buyers are not aggregated: they are the
    table's industries, then consumption and investment."""
    region, sector = cells.regions.members.argmax(0), cells.sectors.members.argmax(0)
    regions, sectors, buyers = region.max() + 1, sector.max() + 1, len(table.industries) + 2
    sellers = table.rows.chosen(table.rows.accounts)
    used = table.columns.accounts | _final(table) & table.values[table.rows.accounts].any(0)
    buyer = buyers - 2 + table.columns.named(*codes.INVESTMENT)[used]
    buyer[: len(sellers)] = table.industry_numbers(sellers)
    rows = region[table.region_numbers(sellers)] * sectors + sector[table.industry_numbers(sellers)]
    columns = region[table.region_numbers(table.columns.chosen(used))] * buyers + buyer
    down = sparse.eye_array(regions * sectors, format="csr")[rows]
    across = sparse.eye_array(regions * buyers, format="csr")[columns]
    added = down.T @ table.values[np.ix_(table.rows.accounts, used)] @ across
    return np.asarray(added).reshape(regions, sectors, regions, buyers).transpose(0, 2, 3, 1)


def _flows(purchases: Array, cells: Cells) -> Flows:
    """Trade within an aggregate region becomes its home sales."""
    bought, delivered = purchases.sum(0), purchases.sum(2)
    own = np.eye(len(bought), dtype=bool)
    return Flows(
        regions=cells.regions.labels,
        sectors=cells.sectors.labels,
        intermediates=cells.sectors.members @ bought[:, :-2],
        consumption=bought[:, -2],
        investment=bought[:, -1],
        home=delivered[own],
        trade=np.where(own[..., None], 0.0, delivered),
        tariffs=np.zeros(delivered.shape),
    )


def _labour_shares(table: Layout, cells: Cells, files: WorldFiles, notes: Notes) -> Array:
    wages = _by_cell(table, table.below(*codes.WAGES))
    if files.labour_shares or not wages.any():
        return cells.shares(files, "labour_shares", notes)
    shares = divide(wages, np.maximum(cells.value_added, 0))
    notes.found("Wages", "They are the table's own row of compensation of employees.")
    if count := np.count_nonzero((shares > 1) | (shares < 0)):
        notes.adjusted("Wages", f"In {count} industries they were cut to lie within value added.")
    return shares.clip(0, 1)


def _check_totals(
    table: Layout, sales: Array, value_added: Array, resolution: float, place: str, notes: Notes
) -> None:
    discrepancy = table.beside(table.columns.named(*codes.DISCREPANCY))
    allowed = resolution * sum(table.values.shape) / 2 + 1e-7 * sales.max()
    allowed = allowed + LARGEST_GAP * np.abs(sales)
    refuse(f"{place}: {fault}" for fault in _wrong_totals(table, sales + discrepancy, allowed))
    notes.found(
        place,
        f"A world table of {len(table.regions)} regions and {len(table.industries)} industries. "
        "Output is each row's sum, and value added that less the column's inputs, so it includes "
        "any taxes on products and margins on trade.",
    )
    if discrepancy.any():
        notes.adjusted(place, "The column of discrepancies was left out.", discrepancy.sum(), 0.0)
    own = codes.VALUE_ADDED if table.rows.named(*codes.VALUE_ADDED).any() else codes.COMPONENTS
    stated = table.below(*own, *codes.WEDGES)
    whole = table.rows.named(*codes.VALUE_ADDED, "b2a3g", "gops").any()
    if whole and (far := np.abs(stated - value_added - discrepancy) > allowed).any():
        names = [str(code) for code in table.rows.chosen(table.rows.accounts)]
        notes.warn(
            place,
            f"The rows of value added and taxes differ from sales less inputs in "
            f"{listing(np.array(names)[far])}. Sales less inputs were used.",
        )


def _wrong_totals(table: Layout, sales: Array, allowed: Array) -> Iterator[str]:
    accounts, rows, columns = table.rows.chosen(table.rows.accounts), table.rows, table.columns
    stated = [
        *table.values[rows.accounts].T[columns.named(*codes.OUTPUT, *codes.TOTAL)],
        *table.values[rows.named(*codes.OUTPUT)][:, columns.accounts],
    ]
    for output in stated:
        for at in np.flatnonzero(np.abs(output - sales) > allowed)[:5]:
            yield (
                f"row {accounts[at]} adds up to {sales[at]:.8g}, but its output is given as "
                f"{output[at]:.8g}. Restore any missing columns, or correct the cells."
            )
