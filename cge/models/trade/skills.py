"""The satellite's linkage variables, as shocks to the supply and productivity of labour."""

import numpy as np

from ....data.arrays import Array, Labels, Mask
from ....data.gtap import Gtap, factor_roles
from ....data.labels import listing, named, select
from ....data.notes import Notes
from ...links import Linkage, Workforce, in_years
from .parameters import Skills


def link_skills(
    data: Gtap, labour: Mask, workforce: Workforce, year: int | None, notes: Notes
) -> Skills:
    """Labour that the database does not split by skill takes the wage-weighted mean of the two."""
    year = len(workforce.low_wage_share) - 1 if year is None else year
    regions = np.eye(len(data.regions), dtype=bool)[workforce.positions(data.regions)]
    high = _high_skilled(data, labour, workforce.high)
    if high.any():
        low_share = np.ones((len(regions), 1)) * ~high
        moved = f"low-skill labour ({named(data.factors, labour & ~high)}) and high-skill labour"
        moved += f" ({named(data.factors, high)})"
    else:
        low_share = in_years(workforce.low_wage_share, [year]).T * np.ones(len(labour))
        moved = (
            f"labour ({named(data.factors, labour)}), by the wage-weighted mean of its two skills"
        )
    notes.linked(
        "Skills",
        f"The satellite's year {year} moves the supply and efficiency of {moved}, in "
        f"{listing(workforce.regions)}. The share of R&D workers and the direct cost of schooling "
        "have no place in this static model.",
    )
    return Skills(year, regions, labour, low_share)


def linked_labour(skills: Skills, linkage: Linkage) -> tuple[Array, Array]:
    """The supply and the efficiency of each region's factors, as ratios to the baseline."""

    def by_factor(low: Array, high: Array) -> Array:
        low, high = (in_years(path, [skills.year]).T for path in (low, high))
        mean = skills.low_share * low + (1 - skills.low_share) * high
        return np.asarray(1 + skills.regions.T @ ((mean - 1) * skills.labour))

    supply = by_factor(linkage.supply_low, linkage.supply_high)
    effective = by_factor(
        linkage.supply_low * linkage.efficiency_low, linkage.supply_high * linkage.efficiency_high
    )
    return supply, effective / supply


def _high_skilled(data: Gtap, labour: Mask, given: Labels) -> Mask:
    names = np.array(data.factors)[labour].tolist()
    select(given, names, "kind of labour", "[skills] high")
    usual = [name for name in factor_roles(data.factors).high_skilled if name in names]
    return select(given or usual, data.factors, "factor", "[skills] high")
