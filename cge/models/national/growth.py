"""Time and skills: the satellite's years, the trend, and the baseline path."""

from dataclasses import replace

import numpy as np

from ....data.arrays import Array
from ....data.labels import listing
from ....data.notes import Notes
from ....errors import InputError, SolveError
from ...blocks.settings import warn_if_dated
from ...engine import Horizon, Solution, Solver, total, without_foresight
from ...interface import Inputs
from ...links import Linkage, Workforce, in_years
from .options import Options
from .parameters import Growth, Parameters
from .system import benchmark, system

_MISMATCH = 0.02
"""Low-skill wage shares that differ by more than this do not agree."""


def satellite_years(inputs: Inputs, options: Options, notes: Notes) -> tuple[int, ...]:
    """The satellite's year in each of the model's periods."""
    if options.calendar:
        warn_if_dated(inputs.satellite_year, notes)
        return tuple(year - options.first_policy_year + 1 for year in options.calendar)
    if inputs.satellite_year is not None:
        return (inputs.satellite_year,)
    return (len(inputs.workforce.heads_low) - 1 if inputs.workforce else 0,)


def by_skill(p: Parameters, low: Array, high: Array) -> Array:
    """Two paths, as periods by factors; one for factors other than labour."""
    labour = np.where(p.factors.high_skill, high[:, None], low[:, None])
    return np.where(p.factors.labour, labour, 1.0)


def linked_labour(p: Parameters, linkage: Linkage) -> tuple[Array, Array]:
    """An education policy's effect on heads and on efficiency, as periods by factors."""

    def dated(low: Array, high: Array) -> Array:
        return by_skill(p, *(in_years(path[:, 0], p.satellite_years) for path in (low, high)))

    return (
        dated(linkage.supply_low, linkage.supply_high),
        dated(linkage.efficiency_low, linkage.efficiency_high),
    )


def with_baseline(p: Parameters, workforce: Workforce | None, notes: Notes) -> Parameters:
    """Add the trend, and solve the baseline year by year."""
    options = p.options
    head_growth, labour = _labour_trend(p, workforce)
    depreciation = np.where(p.factors.groups[0], options.rd_depreciation, options.depreciation)
    growth = Growth((1 + options.technical_progress) * (1 + head_growth) - 1, depreciation, labour)
    notes.assumed(
        "Baseline",
        f"The base year is on a path that grows by {growth.rate:.2%} a year, as do land and all "
        "fixed flows. Capital and knowledge accumulate from real investment.",
    )
    growing, years = system(replace(p, growth=growth)), options.calendar or ()
    try:
        path = without_foresight(growing, benchmark(p), years, {"heads": labour})
    except SolveError as error:
        raise InputError(f"[options] years: the baseline cannot be solved. {error}") from error
    return replace(p, growth=replace(growth, path=dict(path.state)))


def at_baseline(p: Parameters) -> Solution:
    assert p.growth
    return Solver(system(p), Horizon(p.options.calendar or ())).at(p.growth.path)


def _labour_trend(p: Parameters, workforce: Workforce | None) -> tuple[float, Array]:
    """The growth of all heads, and each factor's supply against it."""
    years = range(p.options.years + 1)
    if workforce is None:
        return 0.0, np.ones((len(years), len(p.factors.names)))
    low, high = workforce.heads_low[:, 0], workforce.heads_high[:, 0]
    heads = low + high
    against = (skill / skill[0] / (heads / heads[0]) for skill in (low, high))
    return heads[1] / heads[0] - 1, by_skill(p, *(in_years(path, years) for path in against))


def note_skills(p: Parameters, workforce: Workforce, notes: Notes) -> None:
    """Say how the satellite enters, and warn where its wage shares are not the model's."""
    names, high = np.array(p.factors.names), p.factors.high_skill
    low = p.factors.labour & ~high
    when = (
        f"from {p.options.first_policy_year}" if p.growth else f"in its year {p.satellite_years[0]}"
    )
    notes.linked(
        "Skills",
        f"The satellite moves supply and efficiency of low-skill labour ({listing(names[low])}) "
        f"and of high-skill labour ({listing(names[high])}), {when}. The share of R&D workers has "
        "no place in this model, which has no separate market for them.",
    )
    wages = p.sam.endowments[None]
    if p.growth:
        path = at_baseline(p).v
        wages = wages * path.factor_price * path.factor_supply
    ours = total(wages * low) / total(wages * p.factors.labour)
    theirs = in_years(workforce.low_wage_share[:, 0], p.satellite_years)
    worst = np.abs(ours - theirs).argmax()
    if abs(ours[worst] - theirs[worst]) > _MISMATCH:
        shares_differ = (
            f"The low-skilled earn {ours[worst]:.1%} of wages in the model, but "
            f"{theirs[worst]:.1%} in the satellite."
        )
        if workforce.mode == "cumulative":
            notes.warn(
                "Skills",
                f"{shares_differ} In `cumulative` mode this misprices the workers who move up, and "
                "can change the sign of the effect on GDP. Check `high`, or use `paper` mode.",
            )
        else:
            notes.assumed("Skills", f"{shares_differ} In `paper` mode this matters little.")
