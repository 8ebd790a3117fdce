"""From a world table to the model's accounts: three factors, an R&D sector and its stock."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....data.arrays import Array, Labels, divide, shares
from ....data.labels import listing, locate, select
from ....data.notes import Notes
from ....data.world import World
from ....errors import refuse
from ...engine import stack, total
from .options import Options
from .parameters import CAPITAL, FACTORS, HIGH, LOW, Accounts

MOST_RENT = 0.9
"""The share of a sector's capital income that may be the rent of its R&D stock."""


@dataclass(frozen=True)
class Research:
    """Each region's R&D: its output and costs, and the sector of which they are still a part."""

    parent: int
    output: Array
    inputs: Array
    factor_costs: Array


def three_factors(world: World, high: Labels) -> Array:
    """Costs by region, sector and `FACTORS`. Land and natural resources count as capital."""
    named = select(high or world.high_skilled, world.labour, "kind of labour", "[skills] high")
    skilled = np.isin(world.factors, np.array(world.labour)[named])
    kinds = np.where(skilled, HIGH, np.where(np.isin(world.factors, world.labour), LOW, CAPITAL))
    costs: Array = world.factor_costs @ np.eye(len(FACTORS))[kinds]
    refuse(
        f"[economy]: {listing(np.array(world.regions)[none])} pays nothing to the factor {factor}. "
        "Check `labour_shares`, `skill_intensity` and [skills] high."
        for factor, none in zip(FACTORS, total(costs, 1).T <= 0, strict=True)
        if none.any()
    )
    return costs


def model_accounts(
    world: World, costs: Array, growth: Array, options: Options, notes: Notes
) -> Accounts:
    research = _research(world, costs, options, notes)
    parent = np.eye(len(world.sectors))[research.parent]
    intermediates = world.intermediates - parent[:, None] * research.inputs[:, None]
    costs = costs - parent[:, None] * research.factor_costs[:, None]
    home = world.home - parent * research.output[:, None]
    refuse(_too_large(world, research, home, costs))
    consumed, invested, used = _former_buyers(world, intermediates, research, notes)
    intermediates -= parent * used[..., None]
    costs[..., CAPITAL] += used
    stock = research.output * (1 + growth) / (growth + options.rd_depreciation)
    rents = _rents(world, costs, (options.rd_return + options.rd_depreciation) * stock, notes)
    costs[..., CAPITAL] -= rents
    return Accounts(
        intermediates=np.concatenate([intermediates, research.inputs[:, None]], axis=1),
        factor_costs=np.concatenate([costs, research.factor_costs[:, None]], axis=1),
        rd_rents=rents,
        consumption=world.consumption - parent * consumed[:, None],
        investment=world.investment - parent * invested[:, None],
        home=home,
        trade=world.trade,
        tariffs=world.tariffs,
    )


def _research(world: World, costs: Array, options: Options, notes: Notes) -> Research:
    """R&D buys inputs as its industry does, and pays mostly high-skill labour."""
    name = options.research_from or world.sectors[total(costs[..., HIGH], 0).argmax()]
    if not options.research_from:
        notes.assumed("research_from", f"R&D is part of {name}, which pays most high-skill wages.")
    parent, recipe = _parent(world, name)
    output, skilled = world.rd_intensity * world.gdp, options.rd_skill_share
    others = (1 - skilled) * shares(costs[:, parent, [LOW, CAPITAL]])
    value_added = output * (1 - total(recipe))
    notes.adjusted(
        world.sectors[parent],
        f"R&D was carved out as an untraded activity, with the inputs of {name}.",
        world.output[:, parent].sum(),
        world.output[:, parent].sum() - output.sum(),
    )
    factor_costs = value_added[:, None] * stack(others[:, 0], skilled, others[:, 1])
    return Research(parent, output, output[:, None] * recipe, factor_costs)


def _parent(world: World, name: str) -> tuple[int, Array]:
    """A sector and its inputs for a unit of output, or those of one industry within it."""
    sectors, labels = len(world.sectors), [*world.sectors, *world.industries]
    at = locate(name, labels, "sector or industry", "[options] research_from")
    whole = divide(world.intermediates, world.output[..., None])
    if at < sectors:
        return at, whole[:, at]
    parent = world.sectors.index(world.industry_sectors[at - sectors])
    own = world.recipes[:, at - sectors]
    return parent, np.where(own.any(-1, keepdims=True), own, whole[:, parent])


def _too_large(world: World, research: Research, home: Array, costs: Array) -> Iterator[str]:
    parent, regions = research.parent, np.array(world.regions)
    shortfalls = {
        "home sales": home[:, parent] <= 0,
        "high-skill wages": costs[:, parent, HIGH] < 0,
        "other factor income": (costs[:, parent, [LOW, CAPITAL]] < 0).any(-1),
        "value added": research.factor_costs[:, HIGH] <= 0,
        "inputs": (research.inputs > np.abs(world.intermediates[:, parent]) * (1 + 1e-9)).any(-1),
    }
    for what, short in shortfalls.items():
        if short.any():
            yield (
                f"[options] research_from: {world.sectors[parent]} has too little {what} to hold "
                f"the R&D of {listing(regions[short])}. Choose a larger sector, merge it with "
                "others, or check [economy] rd_intensity."
            )


def _former_buyers(
    world: World, intermediates: Array, research: Research, notes: Notes
) -> tuple[Array, Array, Array]:
    """Who bought R&D in the table: consumers as far as they can, then investors, then firms."""
    parent, output = research.parent, research.output
    consumed = np.minimum(output, world.consumption[:, parent])
    invested = np.minimum(output - consumed, world.investment[:, parent])
    used = output - consumed - invested
    for at in np.flatnonzero(consumed < output):
        notes.adjusted(
            world.regions[at],
            f"R&D exceeds the consumption of {world.sectors[parent]}, so the rest was taken from "
            "investment and then from firms' inputs, which adds to capital income and to GDP.",
            world.gdp[at],
            world.gdp[at] + used[at],
        )
    return consumed, invested, used[:, None] * shares(intermediates[..., parent])


def _rents(world: World, costs: Array, rent: Array, notes: Notes) -> Array:
    """Spread the stock's rent by value added, as far as each sector's capital income goes."""
    room, weights = MOST_RENT * costs[..., CAPITAL], total(costs)
    refuse(
        f"[economy] rd_intensity: the rent of the R&D stock would take all capital income in "
        f"{region}. Check that region's R&D and labour shares, or lower [options] rd_return."
        for region in np.array(world.regions)[rent >= total(room)]
    )
    full = np.zeros(room.shape, bool)
    for _ in world.sectors:
        left = rent - total(room * full)
        rents = np.where(full, room, left[:, None] * shares(weights * ~full))
        full |= rents > room
    notes.adjusted(
        "Capital income",
        "The rent of the R&D stock was taken from it, in proportion to value added"
        + (
            f", but for {full.sum()} sectors with too little capital income." if full.any() else "."
        ),
        costs[..., CAPITAL].sum(),
        costs[..., CAPITAL].sum() - rents.sum(),
    )
    return rents
