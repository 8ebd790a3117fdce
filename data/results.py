"""What a solved model reports, and how it asks to be shown."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .arrays import Array, Labels, divide

LABEL_COLUMNS = ("region", "item", "partner")
KEYS = ("variable", *LABEL_COLUMNS, "year")
TOLERANCE = 1e-9

Axis: TypeAlias = Sequence[str] | Sequence[int] | str | None


@dataclass(frozen=True)
class Measure:
    """One variable's values. `axes` maps result columns to labels, in the order of its axes."""

    name: str
    values: Array
    axes: Mapping[str, Sequence[str] | Sequence[int]]

    def column(self, name: str, absent: object) -> NDArray[Any]:
        """Each value's label in one result column."""
        if name not in self.axes:
            return np.full(self.values.size, absent, object)
        shape = [-1 if axis == name else 1 for axis in self.axes]
        labels = np.array(self.axes[name], object).reshape(shape)
        return np.broadcast_to(labels, self.values.shape).ravel()


def measure(name: str, values: ArrayLike, **axes: Axis) -> Measure:
    """Label an array by `year`, `region`, `item` and `partner`, given in the order of its axes.

    An axis that is None does not exist (a static model's `year`); a single label tags every value.
    """
    real = {key: axis for key, axis in axes.items() if axis is not None}
    tags = {key: (axis,) for key, axis in real.items() if isinstance(axis, str)}
    spans = {key: axis for key, axis in real.items() if key not in tags}
    full = np.broadcast_to(np.asarray(values, float), [len(axis) for axis in spans.values()])
    return Measure(name, full.reshape((1,) * len(tags) + full.shape), tags | spans)


def flatten(measures: Iterable[Measure]) -> Array:
    """Every value, in the order of the rows of `keys_table`."""
    return np.concatenate([np.empty(0), *(each.values.ravel() for each in measures)])


def keys_table(measures: Sequence[Measure]) -> pd.DataFrame:
    """One row a value: its variable, labels and year."""

    def column(name: str, absent: object) -> NDArray[Any]:
        return np.concatenate([np.empty(0, object), *(m.column(name, absent) for m in measures)])

    names = np.array([each.name for each in measures], object)
    table = pd.DataFrame({"variable": names.repeat([each.values.size for each in measures])})
    table = table.assign(**{name: column(name, "") for name in LABEL_COLUMNS}).astype(str)
    return table.assign(year=pd.Series(column("year", np.nan).astype(float)).astype("Int64"))


def percent_change(baseline: Array, value: Array) -> Array:
    """Positive for a rise, also from a negative baseline; NaN where the baseline is zero."""
    return 100 * divide(value - baseline, np.abs(baseline), np.nan)


def results_table(baseline: Sequence[Measure], scenario: Sequence[Measure]) -> pd.DataFrame:
    before, after = flatten(baseline), flatten(scenario)
    return keys_table(scenario).assign(
        baseline=before, value=after, change_pct=percent_change(before, after)
    )


@dataclass(frozen=True)
class Check:
    """A gap that must be negligible, relative to the size of what it concerns."""

    check: str
    value: float
    tolerance: float = TOLERANCE

    @property
    def passed(self) -> bool:
        return bool(abs(self.value) <= self.tolerance)


def largest_gap(name: str, gaps: ArrayLike, tolerance: float = TOLERANCE) -> Check:
    return Check(name, float(np.max(np.abs(gaps), initial=0.0)), tolerance)


def checks_table(checks: Iterable[Check]) -> pd.DataFrame:
    rows = [(each.check, each.value, each.tolerance, each.passed) for each in checks]
    return pd.DataFrame(rows, columns=["check", "value", "tolerance", "passed"])


Shown: TypeAlias = Literal["percent", "points", "level"]
PREFIXES: dict[Shown, str] = {"percent": "", "points": "difference_", "level": "value_"}
"""Of the columns that hold a figure's interval."""


@dataclass(frozen=True)
class Variable:
    """A reported variable. It is shown by its percentage change, by its difference from the
    baseline in `points` (rates, stored in percent), or by its `level`, in `unit`. `by` says what
    its items are, such as "Sector" or "Household"."""

    name: str
    label: str
    about: str
    shown: Shown = "percent"
    unit: str = ""
    by: str = ""


@dataclass(frozen=True)
class Chart:
    """A chart that a model asks for, with a panel for each variable.

    `across="year"` draws lines, and the others bars in the last headline year. Scenarios are the
    series; where several `items` are drawn across years, they are the series, in a panel for each
    scenario. `items` of None means the total, or all items of a variable that has no total.
    `levels` draws the baseline and the scenarios rather than their difference, and `overlay` adds
    the baseline of another variable, such as observed data.
    """

    title: str
    variables: Labels
    across: Literal["year", "item", "region"]
    items: Labels | None = None
    levels: bool = False
    overlay: str = ""


@dataclass(frozen=True)
class Presentation:
    """How to report a calibrated model.

    The report opens with the `headline` variables, in `years` and for `regions` (none in a static
    or a one-country model; charts across years or items use each of these regions). Charts end in
    `last_year`. `remark` is anything on which the answer turns, said beside it. `names` gives words
    for the model's own codes among the items, regions and checks, such as `terms_of_trade`.
    """

    title: str
    variables: tuple[Variable, ...]
    headline: Labels
    charts: tuple[Chart, ...]
    years: tuple[int, ...] = ()
    regions: Labels = ()
    last_year: int | None = None
    remark: str = ""
    names: Mapping[str, str] = field(default_factory=dict)
