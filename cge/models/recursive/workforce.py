"""The satellite's regions, heads and wage shares, as the model's baseline labour."""

import numpy as np

from ....data.arrays import Array, Labels, shares
from ....data.labels import fold, named
from ....data.notes import Notes
from ....errors import InputError
from ...engine import stack, total
from ...links import Linkage, Workforce, in_years
from .options import Options
from .parameters import CAPITAL, Labour, Parameters

EVERYONE = "World"
UNLABELLED = "Policy regions"


def group_name(workforce: Workforce | None, regions: Labels) -> str:
    """The name of the regions that are reported together. One region alone keeps its own."""
    if workforce and len(workforce.regions) == 1:
        return regions[int(workforce.positions(regions)[0])]
    name = (workforce.label or UNLABELLED) if workforce else EVERYONE
    if fold(name) in map(fold, regions):
        raise InputError(
            f"[skills] label: '{name}' names the regions together, but is also one of them. "
            "Choose another label, or rename that region."
        )
    return name


def baseline_labour(
    workforce: Workforce | None, regions: Labels, wages: Array, options: Options
) -> Labour:
    """The base year is the satellite's year 0. Where heads are unknown, `wages` stand for them."""
    years = range(len(options.years))
    heads = ((1 + options.labour_growth) ** np.array(years))[:, None, None] * np.ones(wages.shape)
    rd_share, low_wage_share = np.ones((2, *heads.shape[:2]))
    if workforce is None:
        return Labour(np.empty(0, np.intp), wages, heads, rd_share, low_wage_share)
    covered = workforce.positions(regions)
    counted = stack(workforce.heads_low, workforce.heads_high)
    workers = wages * total(counted[0], 0) / total(wages[covered], 0)
    workers[covered] = counted[0]
    beyond = np.maximum(np.array(years) - len(counted) + 1, 0)[:, None]
    last_growth = total(counted[-1]) / total(counted[-2])
    heads[:, covered] = in_years(counted, years) / counted[0] * (last_growth**beyond)[..., None]
    rd_share[:, covered] = in_years(workforce.rd_share, years)
    low_wage_share[:, covered] = in_years(workforce.low_wage_share, years)
    return Labour(covered, workers, heads, rd_share, low_wage_share)


def matched_wages(
    costs: Array, workforce: Workforce, regions: Labels, everywhere: bool, notes: Notes
) -> Array:
    """Move wages between the skills until their shares are the satellite's.

    The odds of being high-skilled change by one factor in all of a region's sectors. Regions that
    the satellite leaves out take its mean, if `everywhere`.
    """
    low, high, capital = np.moveaxis(costs, -1, 0)
    before = total(low) / total(low + high)
    mean = total(shares(workforce.wage_bill[0]) * workforce.low_wage_share[0])
    wanted = np.full(len(regions), mean) if everywhere else before.copy()
    wanted[workforce.positions(regions)] = workforce.low_wage_share[0]

    def split(log_odds: Array) -> Array:
        return total(costs[..., :CAPITAL])[..., None] * shares(
            stack(low, high * np.exp(log_odds)[:, None])
        )

    log_odds = np.zeros(len(regions))
    for step in 10 / 2.0 ** np.arange(60):  # bisection
        log_odds += step * np.sign(shares(total(split(log_odds), 1))[:, 0] - wanted)
    wages = split(log_odds)
    if (missed := np.abs(shares(total(wages, 1))[:, 0] - wanted) > 1e-12).any():
        raise InputError(
            f"[economy] skill_intensity: no scaling gives {named(regions, missed)} the "
            "wage shares of [skills]. Use shares between 0 and 1, or `match_wage_share = false`."
        )
    for at in np.flatnonzero(wanted != before):
        message = "The low-skill share of wages was moved to the satellite's."
        notes.adjusted(regions[at], message, before[at], wanted[at])
    return np.concatenate([wages, capital[..., None]], axis=-1)


def linked_labour(p: Parameters, linkage: Linkage) -> dict[str, Array]:
    """The paths that an education policy moves. The policy year is the satellite's year 1."""
    years = [year - p.options.first_policy_year + 1 for year in p.options.years]

    def spread(path: Array) -> Array:
        ratios = np.ones(p.labour.rd_share.shape + path.shape[2:])
        ratios[:, p.labour.covered] = in_years(path, years)
        return ratios

    return {
        "heads": p.labour.heads * spread(stack(linkage.supply_low, linkage.supply_high)),
        "efficiency": spread(stack(linkage.efficiency_low, linkage.efficiency_high)),
        "rd_share": p.labour.rd_share * spread(linkage.rd_share),
    }


def schooling_cost(p: Parameters, linkage: Linkage | None) -> Array:
    """The policy's direct cost as a fraction of baseline GDP, by year and region."""
    cost = np.zeros(len(p.regions))
    if linkage:
        cost[p.labour.covered] = linkage.schooling_cost
    return np.outer(np.array(p.options.years) >= p.options.first_policy_year, cost)
