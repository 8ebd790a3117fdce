"""A GTAP database as one record, whichever layout it came in."""

from dataclasses import dataclass
from typing import Annotated, Literal, TypeAlias, get_type_hints

import numpy as np

from ..arrays import Array, Labels, Positions

Layout: TypeAlias = Literal["v6.2", "v7"]

FINAL_BUYERS = ("investment", "government", "households")
INVESTMENT, GOVERNMENT, HOUSEHOLDS = -3, -2, -1
"""Positions on the axis of buyers, where the final buyers follow the sectors."""

ByBuyer: TypeAlias = Annotated[Array, "region", "buyer", "sector"]
ByFactorUse: TypeAlias = Annotated[Array, "region", "sector", "factor"]
ByRoute: TypeAlias = Annotated[Array, "source", "destination", "sector"]
ByRegion: TypeAlias = Annotated[Array, "region"]
BySector: TypeAlias = Annotated[Array, "region", "sector"]


@dataclass(frozen=True, kw_only=True)
class Gtap:
    """Values in the data's currency. Each sector makes one good and bears that good's label.

    Purchases are at basic prices, and `_paid` with sales taxes. A factor's `cost` to firms less
    the tax on its use is its `pay`, and that less income tax is its `income`. A shipment goes from
    `exports` at the seller's price to `fob`, with `freight` to `cif`, and then to `duty_paid`.
    A region may trade with itself. As `read_gtap` returns it, every account balances exactly.
    """

    layout: Layout
    regions: Labels
    sectors: Labels
    activities: Labels
    factors: Labels
    margins: Labels
    mobile_factors: Labels
    equal_returns: bool

    domestic: ByBuyer
    domestic_paid: ByBuyer
    imported: ByBuyer
    imported_paid: ByBuyer
    factor_cost: ByFactorUse
    factor_pay: ByFactorUse
    factor_income: ByFactorUse
    exports: ByRoute
    fob: ByRoute
    cif: ByRoute
    duty_paid: ByRoute
    freight: Annotated[Array, "source", "destination", "sector", "margin"]
    margin_sales: Annotated[Array, "region", "margin"]
    saving: ByRegion
    depreciation: ByRegion
    capital_stock: ByRegion

    armington_elasticity: BySector
    source_elasticity: BySector
    production_elasticity: BySector
    value_added_elasticity: BySector
    intermediate_elasticity: BySector
    cde_expansion: BySector
    cde_substitution: BySector
    transformation_elasticity: Annotated[Array, "region", "factor"]
    investment_elasticity: ByRegion
    government_elasticity: ByRegion
    return_flexibility: ByRegion
    utility_scale: ByRegion
    margin_elasticity: Annotated[Array, "margin"]

    @property
    def buyers(self) -> Labels:
        return (*self.sectors, *FINAL_BUYERS)

    def labels(self, axis: str) -> Labels:
        labels: Labels = getattr(self, labels_field(axis))
        return labels

    @property
    def margin_positions(self) -> Positions:
        return np.array([self.sectors.index(margin) for margin in self.margins], np.intp)

    @property
    def purchases(self) -> Array:
        """What each buyer pays for each good, from home and abroad."""
        return self.domestic_paid + self.imported_paid

    @property
    def costs(self) -> Array:
        """Each sector's output at the supplier's price."""
        return np.asarray(self.purchases[:, :INVESTMENT].sum(-1) + self.factor_cost.sum(-1))

    @property
    def transport_sales(self) -> Array:
        """`margin_sales` by region and sector."""
        return self.margin_sales @ np.eye(len(self.sectors))[self.margin_positions]

    @property
    def sales(self) -> Array:
        """Each sector's output at the basic price, which includes the output tax."""
        return np.asarray(self.domestic.sum(1) + self.exports.sum(1) + self.transport_sales)

    def spending(self, buyer: int) -> Array:
        return np.asarray((self.domestic_paid[:, buyer] + self.imported_paid[:, buyer]).sum(-1))

    @property
    def trade_balance(self) -> Array:
        return np.asarray(self.fob.sum((1, 2)) + self.margin_sales.sum(1) - self.cif.sum((0, 2)))

    @property
    def income(self) -> Array:
        """Net of depreciation."""
        return self.spending(HOUSEHOLDS) + self.spending(GOVERNMENT) + self.saving

    @property
    def gdp(self) -> Array:
        return self.income + self.depreciation


AXES: dict[str, Labels] = {
    name: kind.__metadata__
    for name, kind in get_type_hints(Gtap, include_extras=True).items()
    if hasattr(kind, "__metadata__")
}
"""The axes of each array."""

PURCHASES = ("domestic", "domestic_paid", "imported", "imported_paid")
FACTOR_VALUES = ("factor_cost", "factor_pay", "factor_income")
TRADE_VALUES = ("exports", "fob", "cif", "duty_paid")
FLOWS = (
    *PURCHASES,
    *FACTOR_VALUES,
    *TRADE_VALUES,
    *("freight", "margin_sales", "saving", "depreciation", "capital_stock"),
)


def labels_field(axis: str) -> str:
    return "regions" if axis in ("source", "destination") else f"{axis}s"


def cell_name(gtap: Gtap, axes: Labels, index: Positions) -> str:
    return ", ".join(gtap.labels(axis)[at] for axis, at in zip(axes, index, strict=True))
