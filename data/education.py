"""The vocabulary of the skills satellite: groups of workers, and a change in education policy."""

import math
from collections.abc import Hashable, Mapping
from typing import Annotated, Any, Literal, Self, TypeAlias, get_args

from pydantic import AfterValidator, BeforeValidator, model_validator

from .labels import fold, suggest
from .options import Names, Section, option

Group: TypeAlias = Literal["L1", "L2", "M1", "M2", "R"]
GROUPS: tuple[Group, ...] = get_args(Group)
GROUP_NAMES = {
    "L1": "Primary or less",
    "L2": "Lower secondary",
    "M1": "Upper secondary",
    "M2": "Tertiary",
    "R": "Science and doctorates",
}
HORIZON = 40
ROUNDING = 0.01 + 1e-9
"""How far five published shares may be from adding up to 1."""


def per_group(stem: str) -> tuple[str, ...]:
    """The five column names that start with `stem`."""
    return tuple(f"{stem}_{group}" for group in GROUPS)


POLICY_VARIABLES = (*per_group("graduation"), "school_quality", "training_time")
COST_COLUMNS = (
    *per_group("enrolment"),
    *per_group("spending"),
    "graduates_M1",
    "graduates_R",
    "gdp",
)


def _within_horizon(year: int) -> int:
    if not 1 <= year <= HORIZON:
        raise ValueError(
            f"must be from 1 to {HORIZON}: the satellite counts years from the policy's start, "
            "not by the calendar"
        )
    return year


def _no_switch(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def _policy_variable(name: str) -> str:
    known = {fold(variable): variable for variable in POLICY_VARIABLES}
    if fold(name) not in known:
        raise ValueError(f"there is no variable '{name}'. {suggest(name, POLICY_VARIABLES)}")
    return known[fold(name)]


Row: TypeAlias = Mapping[Hashable, Any]
Whole: TypeAlias = Annotated[int, BeforeValidator(_no_switch)]
Year: TypeAlias = Annotated[Whole, AfterValidator(_within_horizon)]


class Change(Section):
    """One line of a user's own education policy. It is written like a model's shock."""

    variable: Annotated[str, AfterValidator(_policy_variable)] = option(
        ..., f"One of {', '.join(POLICY_VARIABLES)}."
    )
    to: float | None = option(None, "The new level.")
    add: float | None = option(None, "An amount to add.")
    percent: float | None = option(None, "A change in percent.")
    region: Names | None = option(None, "Countries of the skills table; absent means all.")
    from_year: Year = option(1, "The first year of the change; the policy starts in year 1.")
    until_year: Year = option(HORIZON, "The last year of the change.")

    @classmethod
    def from_row(cls, row: Row) -> Self:
        """A row of a policy table, in which a blank cell is an absent key."""
        return cls.model_validate({key: row[key] for key in cls.model_fields if _filled(row[key])})

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if sum(size is not None for size in (self.to, self.add, self.percent)) != 1:
            raise ValueError("give exactly one of `to`, `add` and `percent`")
        if self.until_year < self.from_year:
            raise ValueError("`until_year` must not be before `from_year`")
        if self.region == ():
            raise ValueError("`region` is empty: name a country, or leave it out to mean all")
        return self


def _filled(cell: str | float) -> bool:
    return bool(cell) if isinstance(cell, str) else not math.isnan(cell)
