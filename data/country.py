"""One country's accounts, as a social accounting matrix or as an input-output table."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, get_args

import numpy as np

from .arrays import Array, Labels, Positions, divide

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
FINAL_BUYERS: tuple[AccountKind, ...] = ("household", "government", "investment", "stocks", "world")
PRODUCT_TAXES: tuple[AccountKind, ...] = ("sales_tax", "tariff", "export_tax")
FINAL_USES = ("households", "government", "investment", "stocks", "exports")
Kinds: TypeAlias = AccountKind | tuple[AccountKind, ...]


def several(kinds: Kinds) -> tuple[AccountKind, ...]:
    return (kinds,) if isinstance(kinds, str) else kinds


@dataclass(frozen=True)
class Sam:
    """A matrix, balanced to rounding error, in which each column pays each row.

    Activities and commodities are separate accounts, which may share a label; no other accounts
    do. The diagonal is empty and no account is. There is exactly one `government`, `investment`
    and `world` account where the economy has one at all.

    `imports`, when known, is the imported part of each cell of the commodity rows: commodities by
    all accounts. Each row adds up to the commodity's imports and tariffs. A sale to the world in it
    is a re-export. `idle` are the file's activities and commodities that have no flow.
    """

    accounts: Labels
    kinds: tuple[AccountKind, ...]
    flows: Array
    imports: Array | None = None
    idle: tuple[tuple[str, AccountKind], ...] = ()

    def positions(self, *kinds: AccountKind) -> Positions:
        """The accounts of these kinds, in the matrix's order."""
        return np.flatnonzero([kind in kinds for kind in self.kinds])

    def labels(self, *kinds: AccountKind) -> Labels:
        return tuple(self.accounts[position] for position in self.positions(*kinds))

    def block(self, rows: Positions, columns: Positions) -> Array:
        return self.flows[np.ix_(rows, columns)]

    def paid(self, by: Kinds, to: Kinds) -> Array:
        """What the accounts of some kinds (columns) pay to those of others (rows)."""
        return self.block(self.positions(*several(to)), self.positions(*several(by)))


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

    @property
    def matrix(self) -> Array:
        """Goods by buyers: the sectors, then the `FINAL_USES`."""
        return np.column_stack([self.intermediate, *(getattr(self, use) for use in FINAL_USES)])

    @classmethod
    def from_matrix(cls, matrix: Array) -> "Uses":
        sectors = len(matrix)
        return cls(matrix[:, :sectors].copy(), *matrix[:, sectors:].T.copy())


@dataclass(frozen=True)
class InputOutput:
    """A symmetric table at basic prices. Each sector's costs equal its output, the row total.

    `imported.exports` are re-exports. Imported uses are before `tariffs`, which are by good: every
    buyer at home pays them on top, at the `tariff_rates`. `surplus` is gross; `depreciation`, when
    known, is part of it. `input_taxes` are the other product taxes on a sector's purchases,
    `production_taxes` the other net taxes on it, and `final_taxes` the other product taxes on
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

    @property
    def tariff_rates(self) -> Array:
        return divide(self.tariffs, self.imported.total - self.imported.exports)

    @property
    def duty_paid(self) -> Array:
        """Imported uses with their tariffs, laid out as `Uses.matrix`."""
        uses = self.imported.matrix
        uses[:, :-1] *= 1 + self.tariff_rates[:, None]
        return uses

    @property
    def spending(self) -> Array:
        """What each sector, then each final use, spends on goods, all product taxes included."""
        goods: Array = (self.domestic.matrix + self.duty_paid).sum(axis=0)
        return goods + np.append(self.input_taxes, self.final_taxes)

    @property
    def costs(self) -> Array:
        inputs = self.spending[: len(self.sectors)]
        return inputs + self.production_taxes + self.wages + self.surplus

    def with_spending(self, spending: Array) -> "InputOutput":
        """This table, with each buyer's product taxes set so that it spends as given."""
        taxes = np.append(self.input_taxes, self.final_taxes) + (spending - self.spending)
        count = len(self.sectors)
        return replace(self, input_taxes=taxes[:count], final_taxes=taxes[count:])
