"""The data behind the estimates, after Lakatos's Table 1 and Figures 1 and 2."""

from collections.abc import Iterator

import pandas as pd

from ....data.firms.names import POOLED
from ...blocks import Block, Boxes, Heading, Scatter, Table, Tables
from .layout import group_names, headed

SUMMARY = {
    "min": "Minimum",
    "q1": "First quartile",
    "median": "Median",
    "mean": "Mean",
    "q3": "Third quartile",
    "max": "Maximum",
}
VARIABLES = {
    "^output$": "Output",
    "^knowledge$": "Knowledge",
    "^labour$": "Labour",
    "^capital$": "Capital",
    "^share_K$": "Cost share of knowledge",
    "^share_L$": "Cost share of labour",
    "^share_C$": "Cost share of capital",
    "^share_(?![KLC]$)": "Cost share of ",
    "^price_": "Price of ",
}
MOST_PANELS = 12


def blocks(tables: Tables) -> Iterator[Block]:
    described, groups = tables["descriptives"], tables["groups"]
    pooled = described["group"] == POOLED
    yield Heading("The data")
    yield _descriptives("Descriptive statistics", described[pooled], by_group=False)
    if len(groups) > 1:
        yield _descriptives("Descriptive statistics by group", described[~pooled], by_group=True)
    if "scatter" in tables:
        yield _scatter(tables["scatter"], groups)
        yield _boxes(described[described["variable"] == "share_K"])


def _descriptives(title: str, described: pd.DataFrame, by_group: bool) -> Table:
    frame = described.assign(variable=described["variable"].replace(VARIABLES, regex=True))
    labels = ({"group": "Group"} if by_group else {}) | {"variable": "Variable"}
    return Table(
        title,
        headed(frame, labels | SUMMARY),
        formats=dict.fromkeys(SUMMARY.values(), ",.2f"),
        labels=len(labels),
        folded=by_group or None,
    )


def _scatter(points: pd.DataFrame, groups: pd.DataFrame) -> Scatter:
    """A panel for each of the study's own groups, which follow the pooled one."""
    own = groups[groups["grouping"] == groups["grouping"].iloc[min(1, len(groups) - 1)]]
    largest = own.nlargest(MOST_PANELS, "observations")
    shown = points[points["group"].isin(largest["group"])]
    note = "Lines are least-squares fits."
    if len(shown) < largest["observations"].sum():
        note += " Large groups are thinned evenly, before the fit."
    if len(largest) < len(own):
        note += f" The {len(largest)} largest of {len(own)} groups are drawn."
    return Scatter(
        "Output against knowledge capital",
        shown.assign(group=group_names(shown["group"])),
        x="log_knowledge",
        y="log_output",
        panel="group",
        x_label="Log of knowledge capital",
        unit="Log of output",
        shared=True,
        fit=True,
        note=note,
    )


def _boxes(shares: pd.DataFrame) -> Boxes:
    percent = shares.select_dtypes("number") * 100
    return Boxes(
        "The cost share of knowledge capital",
        percent.assign(group=group_names(shares["group"])),
        x="group",
        y="median",
        box=("q1", "q3"),
        whiskers=("lower_whisker", "upper_whisker"),
        unit="% of the cost of knowledge, labour and capital",
        note="Quartiles, with whiskers of up to 1.5 interquartile ranges.",
    )
