"""What a report is made of: sections of text, tables and charts, declared as data.

Every string is plain text, which each renderer escapes. Column names and labels are printed as they
stand, so write them for a reader: "Knowledge share", not "share_K".

    Section("skills", "Skills", (
        Text("Schooling takes workers out of the labour force before it returns them."),
        Lines("Labour supply", paths, x="year", y="change", series="scenario", panel="skill",
              unit="% change from the baseline", zero=True),
        Table("Elasticities", fits, formats={"KL": ".3f"}, errors={"KL": "KL, standard error"}),
    ), stage="satellite")
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, TypeAlias

import pandas as pd

Tables: TypeAlias = Mapping[str, pd.DataFrame]
Stage: TypeAlias = Literal[
    "ingest", "estimate", "satellite", "calibrate", "solve", "uncertainty", "report"
]


@dataclass(frozen=True)
class Text:
    """A paragraph. `lead` is set large and `aside` small; warnings and failures stand in a box."""

    text: str
    tone: Literal["plain", "lead", "aside", "remark", "warning", "failure"] = "plain"


@dataclass(frozen=True)
class Heading:
    """The title of a part of a section."""

    text: str


@dataclass(frozen=True, eq=False)
class Table:
    """A table whose `frame` holds unrounded numbers under the headings to print, and no index.

    `formats` gives a column's format, such as "+.2f", ",.0f", ".1%" or ".1e"; others show about
    four digits, and whole numbers below 10,000 (years) have no separator. Missing values show a
    dash. Where rows differ in unit, `row_formats` gives each row's format instead. `errors` maps a
    column to the one that holds its standard error, and `intervals` to those with its lower and
    upper bounds: these are printed beneath the figure. A heading written "Group\\nName" stands
    under a heading that its neighbours of that group share.

    The first `labels` columns name the rows, and a repeated label is printed once. A long table is
    folded unless `folded` says otherwise. The page cuts a very long one short; the workbook has
    every row.
    """

    title: str
    frame: pd.DataFrame
    _: KW_ONLY
    note: str = ""
    formats: Mapping[str, str] = field(default_factory=dict)
    row_formats: tuple[str, ...] = ()
    errors: Mapping[str, str] = field(default_factory=dict)
    intervals: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    labels: int = 1
    folded: bool | None = None

    @property
    def is_folded(self) -> bool:
        return len(self.frame) > 15 if self.folded is None else self.folded


@dataclass(frozen=True, eq=False)
class Plot:
    """What all charts share. `x`, `y`, `series` and `panel` name columns of the long `frame`.

    Each value of `series` has a colour, and each value of `panel` a small chart of its own, in the
    order in which they first appear. `unit` says what `y` measures, and `units` overrides it by
    panel. Panels have their own scales unless `shared`. Series named in `references` (baselines)
    are grey and dashed, and the `observed` one is black. `order` lists every series that could
    appear, such as all the scenarios, so that each keeps its colour from chart to chart. `columns`
    sets the number of panels abreast, up to three.
    """

    title: str
    frame: pd.DataFrame
    _: KW_ONLY
    x: str
    y: str
    series: str | None = None
    panel: str | None = None
    unit: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    note: str = ""
    shared: bool = False
    references: tuple[str, ...] = ()
    observed: str | None = None
    order: tuple[str, ...] = ()
    columns: int | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Lines(Plot):
    """Paths over a numeric `x`. Each of `bands` names the columns of a lower and an upper bound,
    and several make a fan. `zero` keeps zero on the scale; `markers` dots each point."""

    bands: tuple[tuple[str, str], ...] = ()
    x_label: str = ""
    zero: bool = False
    markers: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Bars(Plot):
    """Horizontal bars, a row for each label in `x`. `whiskers` names the columns of a lower and an
    upper bound. Series stand side by side unless `stacked`. Of very many rows, the largest show."""

    whiskers: tuple[str, str] | None = None
    stacked: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Scatter(Plot):
    """A dot for each row, or for an even sample of very many. `fit` adds each series' least-squares
    line through all its rows. Take logarithms beforehand."""

    x_label: str = ""
    fit: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Boxes(Plot):
    """Horizontal box plots, a row for each label in `x`, from quantiles already worked out: `y` is
    the median, and `box` and `whiskers` each name the columns of a lower and an upper end."""

    box: tuple[str, str]
    whiskers: tuple[str, str]


Block: TypeAlias = Text | Heading | Table | Plot


@dataclass(frozen=True)
class Section:
    """A part of the report. `key` (lower case and dashes) names its anchor and its artifacts, which
    are published under `stage`."""

    key: str
    title: str
    blocks: tuple[Block, ...]
    stage: Stage = "report"
