"""Calibrating monopolistic competition. One number sets fixed costs, the markup and substitution
among varieties: the share of fixed costs is one over that elasticity."""

from collections.abc import Iterator

import numpy as np

from ....data.arrays import Array, Mask, divide
from ....data.gtap import Gtap
from ....data.labels import listing, select
from ....data.options import by_label
from ....errors import refuse
from ...ledger import Ledger, Source
from .options import Options
from .parameters import Competition

NEAR_INSTABILITY = 0.8
"""Entry feeds on itself as love of variety times the elasticity among sources nears one."""


def competition(data: Gtap, has_knowledge: bool, options: Options, ledger: Ledger) -> Competition:
    sectors = select(options.monopolistic, data.sectors, "sector", "[options] monopolistic")
    elasticity = _by_sector(data, sectors, options, "variety_elasticity")
    love = _by_sector(data, sectors, options, "love_of_variety")
    from_data = sectors & (elasticity < 0)
    refuse(_misfits(data, sectors, elasticity, has_knowledge, options))
    fixed = np.where(from_data, data.factor_cost[..., -1], divide(data.costs, elasticity) * sectors)
    refuse(_too_large(data, fixed))
    share = divide(fixed, data.costs)
    love = np.where(love < 0, share / (1 - share), love) * (fixed > 0)
    fixed_factors = np.zeros(data.factor_cost.shape, bool)
    fixed_factors[:, sectors, -1] = options.fixed_cost == "knowledge"
    found = Competition(sectors, fixed, love, fixed_factors)
    if sectors.any():
        _list_parameters(data, found, options, ledger)
        _warn_of_instability(data, love, ledger)
    return found


def _by_sector(data: Gtap, sectors: Mask, options: Options, key: str) -> Array:
    """An option's value in each monopolistic sector, and -1 where the study gives none."""
    given, place = getattr(options, key), f"[options] {key}"
    if isinstance(given, dict):
        named = select(given.keys() - {"default"}, data.sectors, "sector", place)
        refuse(
            f"{place}: {sector} is competitive. Add it to `monopolistic`, or remove it here."
            for sector in np.array(data.sectors)[named & ~sectors & sectors.any()]
        )
    return np.where(sectors, by_label({} if given is None else given, data.sectors, place, -1), -1)


def _misfits(
    data: Gtap, sectors: Mask, elasticity: Array, has_knowledge: bool, options: Options
) -> Iterator[str]:
    names = np.array(data.sectors)
    if not has_knowledge and (lacking := names[sectors & (elasticity < 0)].tolist()):
        yield (
            f"[options] monopolistic: nothing gives the fixed costs of {listing(lacking)}. Add "
            "[firms] or [elasticities] for knowledge capital, or set `variety_elasticity`."
        )
    if low := names[(elasticity >= 0) & (elasticity <= 1)].tolist():
        yield f"[options] variety_elasticity: must be above 1 in {listing(low)}. Raise it."
    if options.fixed_cost == "knowledge" and (elasticity >= 0).any():
        yield (
            '[options] variety_elasticity: with `fixed_cost = "knowledge"` the payments to '
            "knowledge are the fixed costs, and so set this elasticity. Remove one of the two."
        )


def _too_large(data: Gtap, fixed: Array) -> Iterator[str]:
    value_added = data.factor_cost.sum(-1)
    for region, sector in np.argwhere((fixed >= value_added) & (fixed > 0))[:10]:
        least = divide(data.costs, value_added, np.inf)[region, sector]
        yield (
            f"[options] variety_elasticity: fixed costs would use up the value added of "
            f"{data.sectors[sector]} in {data.regions[region]}. Set it above {least:.3g}."
        )


def _list_parameters(data: Gtap, found: Competition, options: Options, ledger: Ledger) -> None:
    share = divide(found.fixed_costs, data.costs)
    source: Source = "estimate" if options.variety_elasticity is None else "study"
    love: Source = source if options.love_of_variety is None else "study"
    sectors = np.array(data.sectors)[found.sectors].tolist()
    listed: list[tuple[str, Array, Source, str]] = [
        ("fixed_cost_share", share, source, "Fixed costs over all costs."),
        ("markup", 1 / (1 - share), source, "Price over marginal cost."),
        ("variety_elasticity", divide(1, share, np.nan), source, "Substitution among varieties."),
        ("love_of_variety", found.love_of_variety, love, "Elasticity of worth to varieties."),
    ]
    for name, values, origin, about in listed:
        chosen = values[:, found.sectors]
        ledger.parameter(name, chosen, origin, about, region=data.regions, item=sectors)


def _warn_of_instability(data: Gtap, love: Array, ledger: Ledger) -> None:
    feedback = love * data.source_elasticity
    if near := np.argwhere(feedback >= NEAR_INSTABILITY).tolist():
        cells = listing(f"{data.sectors[j]} in {data.regions[r]}" for r, j in near)
        ledger.warn(
            "Monopolistic competition",
            f"Love of variety times the elasticity among sources reaches {feedback.max():.2f} "
            f"({cells}). Near 1 and beyond, entry feeds on itself, so results can be very large "
            "and the equilibrium unstable. Raise `variety_elasticity` or lower `love_of_variety`.",
        )
