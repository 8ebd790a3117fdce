"""One country's accounts, as a social accounting matrix or as an input-output table."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np

from .arrays import Array, Labels, Positions

AccountKind: TypeAlias = Literal[
    "activity",
    "commodity",
    "margin",
    "labour",
    "capital",
    "land",
    "household",
    "enterprise",
    "government",
    "activity_tax",
    "sales_tax",
    "tariff",
    "export_tax",
    "factor_tax",
    "direct_tax",
    "investment",
    "stocks",
    "world",
]
ACCOUNT_KINDS: tuple[AccountKind, ...] = get_args(AccountKind)
FACTORS: tuple[AccountKind, ...] = ("labour", "capital", "land")
TAXES: tuple[AccountKind, ...] = (
    "activity_tax",
    "sales_tax",
    "tariff",
    "export_tax",
    "factor_tax",
    "direct_tax",
)


@dataclass(frozen=True)
class Sam:
    """A matrix, balanced to rounding error, in which each column pays each row.

    Activities and commodities are separate accounts, which may share a label; no other accounts
    do. The diagonal is empty and no account is. There is exactly one `government`, `investment`
    and `world` account where the economy has one at all.

    `imports`, when known, is the imported part of each cell of the commodity rows: commodities by
    all accounts, in the proportions that the users' cells have. A sale to the world in it is a
    re-export.
    """

    accounts: Labels
    kinds: tuple[AccountKind, ...]
    flows: Array
    imports: Array | None = None

    def positions(self, *kinds: AccountKind) -> Positions:
        """The accounts of these kinds, in the matrix's order."""
        return np.flatnonzero([kind in kinds for kind in self.kinds])

    def labels(self, *kinds: AccountKind) -> Labels:
        return tuple(self.accounts[position] for position in self.positions(*kinds))

    def block(self, rows: Positions, columns: Positions) -> Array:
        return self.flows[np.ix_(rows, columns)]


@dataclass(frozen=True)
class Uses:
    """Who buys each good, at basic prices. `intermediate` is goods by buying sectors."""

    intermediate: Array
    households: Array
    government: Array
    investment: Array
    stocks: Array
    exports: Array

    @property
    def total(self) -> Array:
        final = self.households + self.government + self.investment + self.stocks + self.exports
        intermediate: Array = self.intermediate.sum(axis=1)
        return intermediate + final


@dataclass(frozen=True)
class InputOutput:
    """A symmetric table at basic prices. Each sector's costs equal its output, the row total.

    `imported.exports` are re-exports, and imported uses are before `tariffs`. `surplus` is gross;
    `depreciation`, when known, is part of it. `input_taxes` are product taxes on a sector's
    purchases, `production_taxes` the other net taxes on it, and `final_taxes` the product taxes on
    purchases by households, government, investment, stocks and exports, in that order.
    """

    sectors: Labels
    domestic: Uses
    imported: Uses
    wages: Array
    surplus: Array
    production_taxes: Array
    input_taxes: Array
    final_taxes: Array
    tariffs: Array
    depreciation: Array | None = None

    @property
    def output(self) -> Array:
        return self.domestic.total
