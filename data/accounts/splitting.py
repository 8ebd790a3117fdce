"""Carving a new sector out of an old one. Both have the old one's technology; totals are kept."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ..arrays import Array, Mask, divide
from ..country import FINAL_USES, InputOutput, Sam, Uses
from ..labels import fold, locate
from ..notes import Notes
from .basic_prices import purchases
from .ledger import Ledger, figure
from .options import Split
from .supply import Supply

_PLACE = "[economy] split"


def split_table(table: InputOutput, split: Split, notes: Notes) -> InputOutput:
    old, new = _source(split, table.sectors, table.sectors, "sector"), len(table.sectors)

    def carved(values: Array, share: float | Array = split.share) -> Array:
        """A new row, after the last sector's, with a share of the old sector's."""
        values = np.insert(values, new, values[old] * share, axis=0)
        values[old] -= values[new]
        return values

    domestic, imported = (carved(uses.matrix.T).T for uses in (table.domestic, table.imported))
    sales: float | Array = split.share
    if not split.traded:
        uses = np.array(["firms"] * (new + 1) + list(FINAL_USES))
        tiers = np.isin(uses, ["firms", "government"]), uses != "exports"
        sales = _home_sales(domestic[old], split.share * table.output[old], tiers, split, notes)
    _note(split, notes)
    return replace(
        table,
        sectors=(*table.sectors, split.into),
        domestic=Uses.from_matrix(carved(domestic, sales)),
        imported=Uses.from_matrix(carved(imported, split.share * split.traded)),
        wages=carved(table.wages),
        surplus=carved(table.surplus),
        production_taxes=carved(table.production_taxes),
        input_taxes=carved(table.input_taxes),
        tariffs=carved(table.tariffs, split.share * split.traded),
        depreciation=None if table.depreciation is None else carved(table.depreciation),
    )


def split_sam(sam: Sam, split: Split, notes: Notes) -> Sam:
    """A new activity, and one new commodity that takes its share of the old activity's products."""
    old = sam.positions("activity")[
        _source(split, sam.labels("activity"), sam.accounts, "activity")
    ]
    ledger = Ledger.of(sam)
    new, product = (int(ledger.add([split.into], kind)[0]) for kind in ("activity", "commodity"))
    _shift(ledger.flows, old, new, split.share)
    for matrix in (ledger.flows, ledger.imports):
        if matrix is not None:
            _shift(matrix.T, old, new, split.share)
    supply, domestic = Supply.of(ledger.sam()), purchases(ledger.sam()).domestic
    at_home = supply.output + supply.imports + supply.tariffs - supply.exports
    tiers = np.isin(ledger.kinds, ["activity", "government"]), ~np.isin(ledger.kinds, ["world"])
    for index, good in enumerate(sam.positions("commodity").tolist()):
        output = ledger.take(good, new)
        ledger.pay(output, product, new)
        if output and split.traded:
            _shift_traded(ledger, good, product, output / supply.output[index])
        elif output:
            sales = domestic[index] * _home_sales(domestic[index], output, tiers, split, notes)
            _shift_untraded(ledger, good, product, sales, output / max(output, at_home[index]))
    _note(split, notes)
    ledger.drop_empty()
    return ledger.sam()


def _source(split: Split, sectors: Sequence[str], taken: Sequence[str], what: str) -> int:
    if fold(split.into) in map(fold, taken):
        raise InputError(f"{_PLACE}: the data have '{split.into}' already. Choose another `into`.")
    return locate(split.source, sectors, what, _PLACE)


def _shift(matrix: Array, old: int, new: int, share: float | Array) -> float:
    """Move a share of one row's cells to another row, and return the sum moved."""
    moved = matrix[old] * share
    matrix[new] += moved
    matrix[old] -= moved
    return float(moved.sum())


def _shift_traded(ledger: Ledger, good: int, product: int, share: float) -> None:
    _shift(ledger.flows.T, good, product, np.where(np.isin(ledger.kinds, ["activity"]), 0, share))
    _shift(ledger.flows, good, product, share)
    if ledger.imports is not None:
        _shift(ledger.imports, good, product, share)


def _shift_untraded(ledger: Ledger, good: int, product: int, sales: Array, share: float) -> None:
    """Move `sales`, at basic prices, with their `share` of the margins and sales taxes."""
    wedges = np.isin(ledger.kinds, ["margin", "sales_tax", "government"])
    markup = 1 + _shift(ledger.flows.T, good, product, np.where(wedges, share, 0)) / sales.sum()
    _shift(ledger.flows, good, product, divide(sales * markup, ledger.flows[good]))


def _home_sales(
    bought: Array, amount: float, tiers: tuple[Mask, Mask], split: Split, notes: Notes
) -> Array:
    """The share of each purchase that goes to an untraded sector with sales of `amount`.

    Firms and the government buy it; where they buy too little, all buyers at home do.
    """
    buyers, everyone = (tier & (bought > 0) for tier in tiers)
    if bought[everyone].sum() < amount:
        raise InputError(
            f"{_PLACE}: '{split.into}' would sell {figure(amount)} at home, where '{split.source}' "
            f"sells only {figure(bought[everyone].sum())}. Lower `share`, or let it be traded."
        )
    if bought[buyers].sum() < amount:
        buyers = everyone
        notes.assumed(
            "split",
            f"Firms and the government buy too little from {split.source} to take all of "
            f"{split.into}, so all buyers at home share it.",
        )
    return divide(amount * buyers, bought[buyers].sum())


def _note(split: Split, notes: Notes) -> None:
    sales = (
        "the same buyers and trade"
        if split.traded
        else "no trade; firms and the government buy it in proportion to their purchases at home"
    )
    notes.adjusted(
        "split",
        f"{split.into} was carved out of {split.source}, with {100 * split.share:g}% of its "
        f"output, the same costs per unit and {sales}.",
    )
