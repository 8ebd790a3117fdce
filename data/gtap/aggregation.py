"""Adding up a database's flows, and averaging its parameters, by maps of sectors and regions."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import InputError
from ..accounts.ledger import add_up, group_numbers
from ..arrays import Array, Labels, Positions, divide, shares
from ..labels import fold, listing
from ..notes import Notes
from .database import AXES, FINAL_BUYERS, FLOWS, GOVERNMENT, HOUSEHOLDS, INVESTMENT, Gtap

_WORLDWIDE_IN_V6 = (
    "armington_elasticity",
    "source_elasticity",
    "production_elasticity",
    "value_added_elasticity",
    "intermediate_elasticity",
    "investment_elasticity",
    "transformation_elasticity",
)


@dataclass(frozen=True)
class Grouping:
    """The number of each label's aggregate, along every axis that is aggregated."""

    groups: Mapping[str, Positions]

    def total(self, values: Array, axes: Labels) -> Array:
        for at, axis in enumerate(axes):
            if axis in self.groups and values.size:
                values = add_up(values.swapaxes(0, at), self.groups[axis]).swapaxes(0, at)
            elif axis in self.groups:
                values = values.take(np.unique(self.groups[axis]), at)
        return np.ascontiguousarray(values)

    def mean(self, values: Array, weights: Array, axes: Labels, worldwide: bool) -> Array:
        """The weighted mean, or the plain one where an aggregate has no weight."""

        def total(x: Array) -> Array:
            summed = self.total(x, axes)
            return summed.sum(0) + np.zeros_like(summed) if worldwide else summed

        plain = total(values) / total(np.ones_like(values))
        return np.where(total(weights) > 0, divide(total(weights * values), total(weights)), plain)


def aggregate(
    gtap: Gtap, sectors: Mapping[str, str] | None, regions: Mapping[str, str] | None, notes: Notes
) -> Gtap:
    """Trade within an aggregate region stays trade, and a sector with any margin is a margin."""
    if sectors is None and regions is None:
        return gtap
    sector_names = _mapped(gtap.sectors, gtap.activities, sectors, "sectors", notes)
    region_names = _mapped(gtap.regions, gtap.regions, regions, "regions", notes)
    margin_names = [sector_names[at] for at in gtap.margin_positions]
    grouping = _grouping(sector_names, region_names, margin_names)
    arrays: dict[str, Any] = {x: grouping.total(getattr(gtap, x), AXES[x]) for x in FLOWS}
    for name, weights in _weights(gtap).items():
        worldwide = gtap.layout == "v6.2" and name in _WORLDWIDE_IN_V6
        arrays[name] = grouping.mean(getattr(gtap, name), weights, AXES[name], worldwide)
    if gtap.layout == "v6.2":  # which has one rate of income tax for all sectors
        income = arrays["factor_income"].sum(1, keepdims=True)
        arrays["factor_income"] = shares(arrays["factor_pay"], 1) * income
    return replace(
        gtap,
        regions=_distinct(region_names),
        sectors=_distinct(sector_names),
        activities=gtap.activities if sectors is None else _distinct(sector_names),
        margins=_distinct(margin_names),
        **arrays,
    )


def _weights(gtap: Gtap) -> dict[str, Array]:
    """Each parameter is averaged over the flows that it governs."""
    purchases = gtap.purchases
    return {
        "armington_elasticity": purchases.sum(1),
        "source_elasticity": gtap.duty_paid.sum(0),
        "production_elasticity": gtap.costs,
        "value_added_elasticity": gtap.factor_cost.sum(-1),
        "intermediate_elasticity": purchases[:, :INVESTMENT].sum(-1),
        "cde_expansion": purchases[:, HOUSEHOLDS],
        "cde_substitution": purchases[:, HOUSEHOLDS],
        "transformation_elasticity": gtap.factor_income.sum(1),
        "investment_elasticity": gtap.spending(INVESTMENT),
        "government_elasticity": gtap.spending(GOVERNMENT),
        "return_flexibility": gtap.capital_stock,
        "utility_scale": gtap.income,
        "margin_elasticity": gtap.margin_sales.sum(0),
    }


def _grouping(sectors: list[str], regions: list[str], margins: list[str]) -> Grouping:
    return Grouping(
        dict.fromkeys(("region", "source", "destination"), group_numbers(regions))
        | {
            "sector": group_numbers(sectors),
            "buyer": group_numbers([*sectors, *range(len(FINAL_BUYERS))]),
            "margin": group_numbers(margins),
        }
    )


def _mapped(
    codes: Labels, aliases: Labels, aggregates: Mapping[str, str] | None, key: str, notes: Notes
) -> list[str]:
    """Each code's aggregate. A v7 sector may be mapped by its good or by its activity."""
    if aggregates is None:
        return list(codes)
    folded = {fold(code): name for code, name in aggregates.items()}
    pairs = zip(codes, aliases, strict=True)
    names = [folded.get(fold(code)) or folded.get(fold(alias), "") for code, alias in pairs]
    if missing := [code for code, name in zip(codes, names, strict=True) if not name]:
        raise InputError(
            f"[economy] {key}: the map has no line for {listing(missing, 40)}. Add one for each."
        )
    notes.adjusted(key, f"{len(codes)} {key} were added up to {len(set(names))}.")
    return names


def _distinct(names: list[str]) -> Labels:
    return tuple(dict.fromkeys(names))
