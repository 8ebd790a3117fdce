"""From an input-output table to the model's markets, noting every change."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ....data.arrays import Array, Labels, Mask, Positions, divide
from ....data.country import InputOutput
from ....data.labels import named, select
from ....data.notes import Notes
from ....errors import InputError, refuse
from ...blocks.settings import research_sector
from .options import Options
from .parameters import Markets

MERGE = "Merge it with another sector in [economy] sectors."
PLACE = "[economy] file"


@dataclass(frozen=True)
class Roles:
    """The part that each of the table's sectors plays."""

    sectors: Labels
    research: Mask
    offshore: Mask
    public: Mask

    @classmethod
    def of(cls, sectors: Labels, options: Options) -> Self:
        roles = cls(
            sectors,
            np.arange(len(sectors)) == research_sector(options.research, sectors),
            select(options.offshore, sectors, "sector", "[options] offshore"),
            select(options.public, sectors, "sector", "[options] public"),
        )
        if twice := roles.named(np.sum([roles.research, roles.offshore, roles.public], 0) > 1):
            raise InputError(
                f"[options]: {twice} is named in two of `research`, `offshore` and `public`. "
                "Give it one role."
            )
        if not roles.final.any():
            raise InputError(
                "[options]: no sector is left to make final goods. Name fewer in `offshore` and "
                "`public`."
            )
        return roles

    @property
    def exogenous(self) -> Mask:
        return self.offshore | self.public

    @property
    def final(self) -> Mask:
        return ~(self.research | self.exogenous)

    @property
    def finals(self) -> Positions:
        return np.flatnonzero(self.final)

    @property
    def sellers(self) -> Positions:
        return np.append(self.finals, np.flatnonzero(self.research))

    @property
    def goods(self) -> Positions:
        return np.append(self.sellers, np.flatnonzero(self.exogenous))

    def named(self, chosen: Mask) -> str:
        return named(self.sectors, chosen)


@dataclass(frozen=True)
class Flows:
    """The table as the model sees it, in the table's order. `inputs` is goods by buyers."""

    exports: Array
    inputs: Array
    markets: Markets


def rearranged(table: InputOutput, roles: Roles, notes: Notes) -> Flows:
    """Home and imported goods on one market each, at basic prices and without re-exports."""
    exports, imports = _trade(table, roles, notes)
    refuse(_problems(table, exports, roles))
    inputs, households, government, investment, negative = _uses(table, roles, notes)
    private, by_offshore, by_public = _investors(table, investment, roles, notes)
    markets = Markets(
        imports=imports,
        fixed_sales=roles.offshore * (table.output - exports),
        fixed_exports=roles.exogenous * exports,
        consumption=households,
        investment=private,
        public_demand=government + inputs @ roles.public + by_public,
        fixed_demand=inputs @ roles.offshore + by_offshore + negative,
    )
    refuse(_missing_buyers(markets))
    _note_reading(table, roles, notes)
    return Flows(exports, inputs, markets)


def _trade(table: InputOutput, roles: Roles, notes: Notes) -> tuple[Array, Array]:
    """A final good's negative imports are exports, and the reverse."""
    exports, imports = table.domestic.exports, table.imported.total - table.imported.exports
    lift = np.maximum(-np.minimum(exports, imports), 0) * roles.final
    for at in np.flatnonzero(lift):
        message = "Its exports or imports were negative, so both rose by the same amount."
        notes.adjusted(roles.sectors[at], message, exports[at], exports[at] + lift[at])
    return exports + lift, imports + lift


def _problems(table: InputOutput, exports: Array, roles: Roles) -> Iterator[str]:
    faults = {
        "sells nothing at home": table.output <= exports,
        "has negative exports": exports < 0,
        "has negative wages": table.wages < 0,
    }
    for fault, found in faults.items():
        if named := roles.named(found & ~roles.exogenous):
            yield f"{PLACE}: {named} {fault}. {MERGE}"


def _uses(table: InputOutput, roles: Roles, notes: Notes) -> tuple[Array, ...]:
    """Inputs, consumption, public purchases, investment with stocks, and what was negative."""
    marketed = roles.final | roles.offshore
    uses = marketed[:, None] * table.domestic.matrix + table.imported.matrix
    uses = np.column_stack([uses[:, :-3], uses[:, -3] + uses[:, -2]])
    kept, negative = np.maximum(uses, 0), np.minimum(uses, 0).sum(1)
    for at in np.flatnonzero(negative):
        message = "Its negative uses, such as falling stocks, were set apart as a fixed supply."
        notes.adjusted(roles.sectors[at], message, uses[at].sum(), kept[at].sum())
    return kept[:, :-3], *kept[:, -3:].T, negative


def _investors(table: InputOutput, goods: Array, roles: Roles, notes: Notes) -> tuple[Array, ...]:
    """Investment goods for the market's capital, the offshore sectors' and the public sectors'."""
    known = table.depreciation is not None
    wear = np.maximum(table.surplus if table.depreciation is None else table.depreciation, 0)
    offshore, public = (divide(wear @ role, wear.sum()) for role in (roles.offshore, roles.public))
    shared = goods * ~roles.exogenous
    if roles.exogenous.any():
        notes.assumed(
            "investment",
            f"The exogenous sectors ({roles.named(roles.exogenous)}) take all investment in their "
            f"own products and {offshore + public:.0%} of the rest, which is their share of "
            f"{'depreciation' if known else 'surplus'}.",
        )
    return (
        shared * (1 - offshore - public),
        shared * offshore + goods * roles.offshore,
        shared * public + goods * roles.public,
    )


def _missing_buyers(markets: Markets) -> Iterator[str]:
    for part in ("consumption", "investment"):
        if getattr(markets, part).sum() <= 0:
            yield f"{PLACE}: this model needs private {part}, and there is none. Use `national`."


def _note_reading(table: InputOutput, roles: Roles, notes: Notes) -> None:
    notes.assumed(
        "prices",
        "Flows are at basic prices, without re-exports, and all buyers of a good take the same "
        "imported share. Taxes on production and on inputs are one tax on output. Other taxes, "
        "and the subsidies of a scenario, are settled in a lump sum with the household.",
    )
    notes.assumed(
        roles.named(roles.research),
        "All home sales of R&D are investment in patents and R&D capital, whoever buys them in the "
        "table; what firms buy as an input is added to their surplus. Imported R&D is an ordinary "
        "good at the world price.",
    )
    if roles.exogenous.any():
        added = table.wages + table.surplus
        notes.assumed(
            "exogenous sectors",
            f"{roles.named(roles.exogenous)}, with {added @ roles.exogenous / added.sum():.0%} of "
            "factor income, stay outside the factor markets, the shocks and GDP. Public services "
            "are left out of consumption, and firms' purchases of them count as a tax.",
        )
