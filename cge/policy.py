"""A scenario's shocks, and how they move a model's exogenous variables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from pydantic import model_validator

from ..data.accounts.idle import Idle, reason
from ..data.arrays import Array, Labels, Mask
from ..data.labels import fold, listing, locate, select
from ..data.notes import Notes
from ..data.options import Names, Section, option
from ..errors import InputError
from .links import Linkage

SELECTORS = ("item", "region", "source", "destination")
_NONE_IDLE = Idle()


class Shock(Section):
    variable: str = option(..., "What is shocked; `endogrowth models MODEL` lists the choices.")
    percent: float | None = option(None, "A change in percent of the baseline value.")
    to: float | None = option(None, "A new value.")
    add: float | None = option(None, "An amount to add.")
    item: Names | None = option(None, "Sectors, goods, factors or households; all if absent.")
    region: Names | None = option(None, "Regions; all if absent.")
    source: Names | None = option(None, "Exporting regions; all if absent.")
    destination: Names | None = option(None, "Importing regions; all if absent.")
    from_year: int | None = option(None, "The first year of the shock; the start if absent.")
    until_year: int | None = option(None, "The last year of the shock; permanent if absent.")
    surprise: bool = option(
        False, "Under perfect foresight: nobody knows of the shock before `from_year`."
    )

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if sum(size is not None for size in (self.percent, self.to, self.add)) != 1:
            raise ValueError("give exactly one of `percent`, `to` and `add`")
        first, last = self.from_year, self.until_year
        if first is not None and last is not None and last < first:
            raise ValueError("`until_year` is before `from_year`; swap them")
        if self.surprise and first is None:
            raise ValueError("a `surprise` needs the year in which it comes; add `from_year`")
        return self

    def moved(self, level: Array) -> Array:
        if self.to is not None:
            return np.full_like(level, self.to)
        return level * (1 + (self.percent or 0) / 100) + (self.add or 0)

    def __str__(self) -> str:
        chosen = [listing(getattr(self, key)) for key in SELECTORS if getattr(self, key)]
        words = [self.variable + (f" ({'; '.join(chosen)})" if chosen else "")]
        sizes = {"{:+g}%": self.percent, "to {:g}": self.to, "{:+g}": self.add}
        years = {"from {}": self.from_year, "until {}": self.until_year}
        words += [form.format(x) for form, x in (sizes | years).items() if x is not None]
        return " ".join(words) + (", unannounced" if self.surprise else "")


@dataclass(frozen=True)
class Instrument:
    """A variable that a scenario may shock, as `endogrowth models` lists it."""

    name: str
    about: str
    selectors: Labels = ()


@dataclass(frozen=True)
class Lever:
    """An instrument in a calibrated model: its baseline, and a selector for each of its axes.

    The baseline may lead with an axis of years. `groups` names sets of labels, such as the EU.
    """

    baseline: Array | float
    axes: Mapping[str, Labels] = field(default_factory=dict)
    groups: Mapping[str, Labels] = field(default_factory=dict)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(labels) for labels in self.axes.values())

    def idle_items(self, shock: Shock, idle: Idle) -> list[str]:
        """The sectors that the shock names, and that the model lacks for want of any output."""
        present = set(map(fold, self.axes.get("item", ())))
        return [
            name for name in shock.item or () if idle.covers(name) and fold(name) not in present
        ]

    def cells(self, shock: Shock, place: str, idle: Idle = _NONE_IDLE) -> Mask:
        """The cells that the shock's selectors name."""
        for key in SELECTORS:
            if getattr(shock, key) is not None and key not in self.axes:
                remedy = f"Select by {listing(self.axes)}" if self.axes else "Remove it"
                raise InputError(f"{place}: '{shock.variable}' has no `{key}`. {remedy}.")
        chosen = np.ones((), bool)
        for key, labels in self.axes.items():
            named = self._expand(getattr(shock, key), labels)
            if not named:
                raise InputError(f"{place}: no {key} is there to shock. Name one, or remove it.")
            if key == "item" and (absent := self.idle_items(shock, idle)):
                named = [name for name in named if name not in absent]
            chosen = chosen[..., None] & select(named, labels, key, place)
        return chosen

    def _expand(self, named: Labels | None, labels: Labels) -> Sequence[str]:
        groups = {fold(name): members for name, members in self.groups.items()}
        groups |= {fold(label): (label,) for label in labels}
        if named is None:
            return labels
        return [label for name in named for label in groups.get(fold(name), (name,))]


@dataclass(frozen=True)
class Levers:
    """All that a scenario may move. `powers` names views of a tax rate as one plus the rate.

    With `foresight`, people know of a shock before it comes, unless it is a surprise.
    """

    levers: Mapping[str, Lever]
    years: tuple[int, ...] | None = None
    powers: Mapping[str, str] = field(default_factory=dict)
    foresight: bool = False

    def baseline(self) -> dict[str, Array]:
        """Every lever's unshocked value, led by an axis of years in a dynamic model."""
        time = () if self.years is None else (len(self.years),)
        return {
            name: np.broadcast_to(lever.baseline, time + lever.shape).astype(float)
            for name, lever in self.levers.items()
        }

    def target(self, shock: Shock, place: str, idle: Idle = _NONE_IDLE) -> tuple[str, float, Mask]:
        """The lever that a shock moves, what its view adds to that lever, and the cells."""
        names = [*self.levers, *self.powers]
        name = names[locate(shock.variable, names, "variable to shock called", place)]
        lever = self.powers.get(name, name)
        cells = np.logical_and.outer(
            self._periods(shock, place), self.levers[lever].cells(shock, place, idle)
        )
        return lever, float(name in self.powers), cells

    def _periods(self, shock: Shock, place: str) -> Mask:
        given = [year for year in (shock.from_year, shock.until_year) if year is not None]
        if self.years is None:
            if given:
                raise InputError(f"{place}: this model has no years. Remove them from the shock.")
            return np.ones((), bool)
        years = np.array(self.years)
        first = years[0] if shock.from_year is None else shock.from_year
        last = years[-1] if shock.until_year is None else shock.until_year
        if not years[0] <= first <= min(last, years[-1]):
            raise InputError(
                f"{place}: the model runs from {years[0]} to {years[-1]}. "
                "Choose `from_year` and `until_year` in that range."
            )
        return (first <= years) & (years <= last)


@dataclass(frozen=True)
class Policy:
    """What a scenario changes. `shares` applies only a part of each shock; all if it is empty."""

    shocks: tuple[Shock, ...] = ()
    linkage: Linkage | None = None
    name: str = ""
    shares: tuple[float, ...] = ()
    idle: Idle = _NONE_IDLE

    def apply(self, levers: Levers, notes: Notes | None = None) -> dict[str, Array]:
        """Every lever's value after the shocks, taken in order."""
        values = levers.baseline()
        for number, (shock, share) in enumerate(self._parts(), 1):
            place = f"[scenarios.{self.name}] shock {number}"
            name, offset, cells = levers.target(shock, place, self.idle)
            before = values[name]
            change = np.where(cells, shock.moved(before + offset) - offset - before, 0.0)
            values[name] = before + share * change
            warnings = [reason(item) for item in levers.levers[name].idle_items(shock, self.idle)]
            if not change.any():
                warnings.append(f"The shock {shock} leaves every value as it was.")
            if shock.surprise and not levers.foresight:
                warnings.append("`surprise` has no effect: nobody in this model foresees a shock.")
            if notes is not None and warnings:
                notes.warn(place, " ".join(warnings))
        return values

    def surprises(self) -> list[int]:
        """The years in which a shock comes unannounced."""
        return sorted({s.from_year for s in self.shocks if s.surprise and s.from_year is not None})

    def known_in(self, year: int) -> Self:
        """The policy as people see it in `year`, without the surprises that lie ahead."""
        shares = (
            0.0 if shock.surprise and (shock.from_year or year) > year else share
            for shock, share in self._parts()
        )
        return replace(self, shares=tuple(shares))

    def _parts(self) -> list[tuple[Shock, float]]:
        return list(zip(self.shocks, self.shares or [1.0] * len(self.shocks), strict=True))
