"""Closing the gaps that single precision leaves in a database, and refusing larger ones."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import refuse
from ..arrays import Array, Labels, Mask, divide
from ..notes import Notes
from .database import (
    AXES,
    FACTOR_VALUES,
    FLOWS,
    INVESTMENT,
    PURCHASES,
    TRADE_VALUES,
    Gtap,
    cell_name,
)
from .headers import header_of

LARGEST_GAP = 1e-3
"""A gap above this share of its account is a fault in the data rather than rounding."""
NEGLIGIBLE = 1e-8
"""A value or gap below this share of the world's spending is always rounding."""

_SAME_FLOW = (PURCHASES[:2], PURCHASES[2:], FACTOR_VALUES, TRADE_VALUES)
_REMEDY = "Export the database again, or rebalance it with GTAPAdjust."
_MOST_SHOWN = 5


@dataclass(frozen=True)
class Make:
    """Output by region and sector, at basic and at suppliers' prices."""

    sales: Array
    costs: Array


@dataclass(frozen=True)
class Identity:
    """Two sides that must agree, and the size of the account that they belong to."""

    words: str
    axes: Labels
    stated: Array
    implied: Array
    size: Array | float = 0.0

    @property
    def gaps(self) -> Array:
        return np.abs(self.stated - self.implied)

    @property
    def scale(self) -> Array:
        return np.maximum(np.maximum(np.abs(self.stated), np.abs(self.implied)), self.size)


def rebalance(gtap: Gtap, make: Make | None, place: str, notes: Notes) -> Gtap:
    """The database with every account balanced in double precision, and every tax rate kept."""
    floor = NEGLIGIBLE * np.abs(gtap.purchases[:, INVESTMENT:]).sum()
    refuse(f"{place}: {fault}" for fault in (*_bad_values(gtap, floor), *_bad_parameters(gtap)))
    identities = list(_identities(gtap, make))
    refuse(f"{place}: {fault}" for each in identities for fault in _gaps(gtap, each, floor))
    balanced = _close_saving(_close_imports(_close_freight(_tidy(gtap))))
    refuse(f"{place}: {fault}" for fault in _empty_accounts(balanced))
    worst = max(divide(x.gaps, np.maximum(x.scale, floor)).max(initial=0) for x in identities)
    notes.adjusted(
        "GTAP",
        f"Rounding gaps of up to {worst:.0e} of an account were closed, through margin sales, "
        "cif values, import purchases, output taxes and saving.",
    )
    return balanced


def _identities(gtap: Gtap, make: Make | None) -> Iterator[Identity]:
    def named(words: str, *names: str) -> str:
        return words.format(*(header_of(name, gtap.layout) for name in names))

    words = named("margin sales ({}) and freight ({})", "margin_sales", "freight")
    yield Identity(words, ("margin",), gtap.margin_sales.sum(0), gtap.freight.sum((0, 1, 2)))
    words = named("cif ({}) and fob plus freight ({}, {})", "cif", "fob", "freight")
    yield Identity(words, AXES["cif"], gtap.cif, gtap.fob + gtap.freight.sum(-1))
    words = named("purchases of imports ({}) and imports ({})", "imported", "duty_paid")
    yield Identity(words, ("region", "sector"), gtap.imported.sum(1), gtap.duty_paid.sum(0))
    words = "saving (SAVE) and net investment plus the trade balance"
    yield Identity(words, ("region",), gtap.saving, _implied_saving(gtap), gtap.gdp)
    if make:
        yield Identity("output (MAKB) and sales", ("region", "sector"), make.sales, gtap.sales)
        yield Identity("output (MAKS) and costs", ("region", "sector"), make.costs, gtap.costs)


def _gaps(gtap: Gtap, identity: Identity, floor: float) -> Iterator[str]:
    for index in np.argwhere(identity.gaps > LARGEST_GAP * identity.scale + floor)[:_MOST_SHOWN]:
        yield (
            f"{identity.words} differ for {cell_name(gtap, identity.axes, index)}: "
            f"{identity.stated[*index]:,.6g} against {identity.implied[*index]:,.6g}. {_REMEDY}"
        )


def _bad_values(gtap: Gtap, floor: float) -> Iterator[str]:
    for name in FLOWS:
        if name != "saving":
            yield from _cells(gtap, name, getattr(gtap, name) < -floor, "is negative", _REMEDY)
    for names in _SAME_FLOW:
        largest = np.max([getattr(gtap, name) for name in names], axis=0)
        for name in names:
            lone = (getattr(gtap, name) == 0) & (largest > floor)
            yield from _cells(
                gtap, name, lone, "is zero, unlike the flow at other prices,", _REMEDY
            )


def _bad_parameters(gtap: Gtap) -> Iterator[str]:
    remedy = "Correct it in ViewHAR."
    for name in sorted(AXES.keys() - {*FLOWS, "transformation_elasticity", "cde_substitution"}):
        yield from _cells(gtap, name, getattr(gtap, name) < 0, "is negative", remedy)
    rising = gtap.transformation_elasticity > 0
    yield from _cells(gtap, "transformation_elasticity", rising, "is positive", remedy)
    yield from _cells(gtap, "utility_scale", gtap.utility_scale == 0, "is zero", remedy)


def _cells(gtap: Gtap, name: str, faulty: Mask, fault: str, remedy: str) -> Iterator[str]:
    for index in np.argwhere(faulty)[:_MOST_SHOWN]:
        cell = cell_name(gtap, AXES[name], index)
        yield f"header {header_of(name, gtap.layout)} {fault} for {cell}. {remedy}"


def _empty_accounts(gtap: Gtap) -> Iterator[str]:
    for index in np.argwhere((gtap.costs > 0) != (gtap.sales > 0))[:_MOST_SHOWN]:
        cell = cell_name(gtap, ("region", "sector"), index)
        yield f"the sector {cell} has sales or costs, but not both. {_REMEDY}"
    for (region,) in np.argwhere(gtap.income <= 0)[:_MOST_SHOWN]:
        yield f"the region {gtap.regions[region]} has no income. Merge it with another in GTAPAgg."


def _tidy(gtap: Gtap) -> Gtap:
    """Zero the crumbs: negative flows, those zero at one of their prices, and unbought imports."""
    flows: dict[str, Any] = {x: np.maximum(getattr(gtap, x), 0) for x in FLOWS if x != "saving"}
    for names in _SAME_FLOW:
        present = np.all([flows[name] > 0 for name in names], axis=0)
        flows |= {name: flows[name] * present for name in names}
    flows |= {name: flows[name] * flows["imported"].any(1) for name in TRADE_VALUES}
    flows["freight"] *= (flows["fob"] > 0)[..., None] & flows["margin_sales"].any(0)
    return replace(gtap, **flows)


def _close_freight(gtap: Gtap) -> Gtap:
    cif = gtap.fob + gtap.freight.sum(-1)
    scale = divide(gtap.freight.sum((0, 1, 2)), gtap.margin_sales.sum(0))
    duty_paid = gtap.duty_paid * divide(cif, gtap.cif)
    return replace(gtap, margin_sales=gtap.margin_sales * scale, cif=cif, duty_paid=duty_paid)


def _close_imports(gtap: Gtap) -> Gtap:
    scale = divide(gtap.duty_paid.sum(0), gtap.imported.sum(1))[:, None]
    return replace(gtap, imported=gtap.imported * scale, imported_paid=gtap.imported_paid * scale)


def _close_saving(gtap: Gtap) -> Gtap:
    return replace(gtap, saving=_implied_saving(gtap))


def _implied_saving(gtap: Gtap) -> Array:
    return gtap.spending(INVESTMENT) - gtap.depreciation + gtap.trade_balance
