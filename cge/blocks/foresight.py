"""The steps that every perfect-foresight model shares, from its years to its last check."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ...data.arrays import Array
from ...data.limits import MOST_PERIODS
from ...data.notes import Notes
from ...data.options import Section, option
from ...errors import InputError
from ..engine import Roots, Solution, State, System, roots, terminal_gap, with_foresight
from ..interface import Attempt
from ..links import Linkage, Workforce, in_years
from ..policy import Levers, Policy
from .settings import warn_if_dated

FEWEST_PERIODS = 5
SETTLED = 0.01
"""A path that moves by more than this over its last tenth ends too soon."""


class TimeOptions(Section):
    """The options of time. A model that starts before its data overrides `start`."""

    base_year: int = option(2020, "The year that the data stand for.", "assumed", ge=0, le=9999)
    horizon: int = option(
        200,
        "How many years are solved together. The last ones only close the model.",
        "assumed",
        ge=FEWEST_PERIODS,
        le=MOST_PERIODS,
    )
    policy_year: int | None = option(
        None, "The first year of an education policy in `skills`; the model's second if absent."
    )

    @property
    def start(self) -> int:
        return self.base_year

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(range(self.start, self.start + self.horizon))

    @property
    def satellite_years(self) -> list[int]:
        """The satellite's year in each of the model's: 1 in the policy's first."""
        first = self.start + 1 if self.policy_year is None else self.policy_year
        return [year - first + 1 for year in self.years]


@dataclass(frozen=True)
class SkillPaths:
    """An education policy by calendar year, as ratios to the baseline. `low`, `high` and their
    wage-weighted total `labour` are in efficiency units."""

    low: Array
    high: Array
    labour: Array
    heads_low: Array
    heads_high: Array
    rd_share: Array


def link_skills(
    workforce: Workforce | None, options: TimeOptions, satellite_year: int | None, notes: Notes
) -> Array:
    """Check and note how the satellite enters; return the low-skilled share of wages by year."""
    if workforce is None:
        if options.policy_year is not None:
            notes.warn("[options] policy_year", "It has no effect in a study without [skills].")
        return np.zeros(options.horizon)
    _check_link(workforce, options)
    warn_if_dated(satellite_year, notes)
    first = options.start + 1 - options.satellite_years[0]
    last = first + len(workforce.low_wage_share) - 2
    notes.linked(
        "Skills",
        f"An education policy starts in {first} and is foreseen from {options.start}. The "
        f"satellite's paths end in {last}, and are held at their last value afterwards.",
    )
    return in_years(workforce.low_wage_share[:, 0], options.satellite_years)


def _check_link(workforce: Workforce, options: TimeOptions) -> None:
    workforce.require_one_country()
    if options.policy_year is not None and options.policy_year not in options.years:
        raise InputError(
            f"[options] policy_year: the model runs from {options.start} to {options.years[-1]}. "
            "Choose a year in that range."
        )


def skill_paths(linkage: Linkage | None, low_wage_share: Array, options: TimeOptions) -> SkillPaths:
    """A scenario's linkage variables in the model's years; all ones without an education policy."""
    if linkage is None:
        return SkillPaths(*np.ones((6, options.horizon)))

    def dated(path: Array) -> Array:
        return in_years(path[:, 0], options.satellite_years)

    heads_low, heads_high = dated(linkage.supply_low), dated(linkage.supply_high)
    low = heads_low * dated(linkage.efficiency_low)
    high = heads_high * dated(linkage.efficiency_high)
    labour = high + low_wage_share * (low - high)
    return SkillPaths(low, high, labour, heads_low, heads_high, dated(linkage.rd_share))


def foresee(
    system: System,
    baseline: State,
    levers: Levers,
    policy: Policy,
    attempt: Attempt,
    exogenous: Callable[[Mapping[str, Array]], State] = dict,
) -> Solution:
    """A policy's path from the solved `baseline`, planned anew at each surprise.

    `exogenous` turns the levers' paths into the system's exogenous variables.
    """
    years = levers.years or ()
    news = {
        year: exogenous(policy.known_in(year).apply(levers))
        for year in [years[0], *policy.surprises()]
    }
    return with_foresight(system, years, baseline, news, attempt.guess, attempt.progress)


def bundled(solutions: Mapping[str, Solution]) -> dict[str, Array]:
    """The states of several named solutions, as the one state of an outcome."""
    return {
        f"{part}/{name}": values
        for part, solution in solutions.items()
        for name, values in solution.state.items()
    }


def guess_for(part: str, attempt: Attempt) -> dict[str, Array]:
    """One solution's share of a `bundled` guess; empty if there is none."""
    named = ((name.partition("/"), values) for name, values in (attempt.guess or {}).items())
    return {name: values for (owner, _, name), values in named if owner == part}


def review_ending(
    paths: Iterable[Array], years: tuple[int, ...], notes: Notes, subject: str = "Horizon"
) -> float:
    """Report the terminal gap of `paths` that are constant in the long run, and return it."""
    gap = terminal_gap(paths)
    notes.found(
        "Terminal gap",
        f"The terminal gap is {gap:.1e}: what is constant in the long run still moves by up to "
        f"{100 * gap:.2g}% over the last years of the path, which ends in {years[-1]}.",
    )
    if gap > SETTLED:
        notes.warn(
            subject,
            f"The horizon of {len(years)} years is too short for the path to settle: its terminal "
            f"gap is {100 * gap:.2g}%, against a limit of {100 * SETTLED:g}%. The terminal "
            "conditions distort the results, the late years' most. Raise [options] horizon.",
        )
    return gap


def review_stability(system: System, stationary: State, notes: Notes, remedy: str) -> Roots:
    """Count the roots around one period's stationary state, and warn unless one path is stable."""
    found = roots(system, stationary)
    if found.explosive:
        notes.warn(
            "Stability",
            f"The model has no stable path: a disturbance grows by a factor of "
            f"{found.inherited.max():.4f} a year, so results depend on the horizon. {remedy}",
        )
    elif found.indeterminate:
        notes.warn(
            "Stability",
            f"The model has many stable paths, and only the terminal conditions pick one. {remedy}",
        )
    else:
        notes.found(
            "Stability",
            "One stable path exists. The slowest disturbance that fades keeps "
            f"{found.slowest:.2%} of its size from one year to the next.",
        )
    return found


def discount_weights(factors: Array | float, periods: int) -> Array:
    """Weights that sum a detrended flow for ever, if it stays at its last value.

    `factors` is what each year is worth in the year before it, growth included; the first is
    unused, and the last, which must be below one, holds beyond the horizon.
    """
    yearly = np.full(periods, factors, float)
    weights: Array = np.cumprod([1.0, *yearly[1:]])
    weights[-1] /= 1 - yearly[-1]
    return weights
