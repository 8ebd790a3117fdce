"""Users' own policies, applied on top of the targets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...data.arrays import Array, Mask
from ...data.education import GROUPS, POLICY_VARIABLES, ROUNDING, Change
from ...data.labels import listing, select
from ...data.notes import Notes
from ...errors import InputError, refuse
from .countries import L1, L2, M1, M2, Countries, R
from .options import SkillsPolicy
from .reform import NOISE, Reform, graduation_rates, steps_between

RATES, QUALITY, TRAINING = slice(len(GROUPS)), len(GROUPS), len(GROUPS) + 1
BALANCING_ORDER = np.array([M1, L2, M2, L1, R])


@dataclass(frozen=True)
class Placed:
    """A change, where the user wrote it, and the countries that it names."""

    change: Change
    place: str
    countries: Mask


def gather(policy: SkillsPolicy, filed: pd.DataFrame | None, countries: Countries) -> list[Placed]:
    """The scenario's changes as they apply: by first year, the general before the specific."""
    inline = [(change, f"skills.changes[{n}]") for n, change in enumerate(policy.changes, 1)]
    placed = [
        Placed(
            change,
            place,
            select(change.region or countries.names, countries.names, "country", place),
        )
        for change, place in [*inline, *_from_file(policy, filed)]
    ]
    refuse(_clashes(placed))
    return sorted(placed, key=_precedence)


def _precedence(placed: Placed) -> tuple[int, bool, bool, bool]:
    change = placed.change
    return change.from_year, change.region is not None, change.to is None, change.percent is None


def _from_file(policy: SkillsPolicy, filed: pd.DataFrame | None) -> Iterator[tuple[Change, str]]:
    if policy.file is None:
        return
    rows = [] if filed is None else filed[filed["file"] == str(policy.file)].to_dict("records")
    if not rows:
        raise InputError(f"skills.file: {policy.file} has not been read. Run ingest again.")
    for row in rows:
        yield Change.from_row(row), f"{policy.file}, line {row['line']}"


def _clashes(placed: Sequence[Placed]) -> Iterator[str]:
    """Two levels for one variable, country and first year, of which one would be lost."""
    first: dict[tuple[object, ...], Placed] = {}
    for this in (entry for entry in placed if entry.change.to is not None):
        for country in np.flatnonzero(this.countries):
            other = first.setdefault((this.change.variable, country, _precedence(this)), this)
            if other is not this:
                yield (
                    f"{this.place}: {other.place} already sets {this.change.variable} there from "
                    f"year {this.change.from_year}. Remove one of them."
                )


def amend(reform: Reform, placed: Sequence[Placed], countries: Countries, notes: Notes) -> Reform:
    """The reform with the changes made, and every cohort still adding up."""
    if not placed:
        return reform
    rates = graduation_rates(countries, reform.steps)
    levels = np.dstack([rates, reform.school_quality, reform.training_time])
    named = np.zeros(levels.shape, bool)
    for entry in placed:
        change = entry.change
        years = slice(change.from_year - 1, change.until_year)
        cells = years, entry.countries, POLICY_VARIABLES.index(change.variable)
        levels[cells], named[cells] = _changed(levels[cells], change), True
    refuse(_out_of_range(levels, countries))
    rates = _balanced(levels[..., RATES], named[..., RATES], countries, notes)
    return Reform(steps_between(countries, rates), levels[..., QUALITY], levels[..., TRAINING])


def _changed(level: Array, change: Change) -> Array | float:
    if change.to is not None:
        return change.to
    return level * (1 + (change.percent or 0) / 100) + (change.add or 0)


def _out_of_range(levels: Array, countries: Countries) -> Iterator[str]:
    for variable, level in zip(POLICY_VARIABLES, np.moveaxis(levels, -1, 0), strict=True):
        if variable == "school_quality":
            wrong = (level < 0.5) | (level > 2)
            remedy = "It is an index of 1 before the policy: keep it between 0.5 and 2."
        else:
            wrong = (level < -NOISE) | (level > 1)
            remedy = "It is a fraction: keep it between 0 and 1, and write 5 points as 0.05."
        if wrong.any():
            yield f"skills: {variable} would be {_first(level, wrong, countries)}. {remedy}"


def _balanced(rates: Array, named: Mask, countries: Countries, notes: Notes) -> Array:
    """What the named rates gain, the first unnamed group in the balancing order loses."""
    total = rates.sum(-1)
    if (wrong := named.all(-1) & (np.abs(total - 1) > ROUNDING)).any():
        raise InputError(
            f"skills: the five graduation rates would add up to {_first(total, wrong, countries)}. "
            "Make them add up to 1, or leave one out to take the balance."
        )
    excess = total - countries.graduation.sum(-1)
    balancing = BALANCING_ORDER[named[..., BALANCING_ORDER].argmin(-1)]
    rates -= excess[..., None] * np.eye(len(GROUPS))[balancing]
    for position, group in enumerate(GROUPS):
        rate = rates[..., position]
        if (short := rate < -NOISE).any():
            raise InputError(
                f"skills: graduation_{group} takes the balance of your changes and would be "
                f"{_first(rate, short, countries)}. Make them smaller, or lower another rate too."
            )
    if used := [GROUPS[group] for group in np.unique(balancing[np.abs(excess) > NOISE])]:
        notes.assumed(
            "skills policy",
            f"The balance of the changes in graduation rates falls on {listing(used)}.",
        )
    return rates


def _first(values: Array, wrong: Mask, countries: Countries) -> str:
    year, country = np.argwhere(wrong)[0]
    return f"{values[year, country]:.4g} for {countries.names[country]} in year {year + 1}"
