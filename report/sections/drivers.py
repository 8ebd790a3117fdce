"""The parameters that the spread of each headline figure comes from."""

from collections.abc import Iterator

import pandas as pd

from ...data.results import KEYS
from ..blocks import Bars, Block, Table, Tables
from ..captions import first_variables
from ..names import words_for
from ..results import Results, with_plain_years

_RANKS = ("First", "Second", "Third")
_NEGLIGIBLE = 0.005
_MOST_PANELS = 4
_MOST_BARS = 6


def blocks(tables: Tables, results: Results, figures: pd.DataFrame) -> Iterator[Block]:
    """`figures` are the captioned rows to explain."""
    if "uncertainty/drivers" not in tables:
        return
    rows = (
        figures.rename_axis("figure")
        .reset_index()
        .merge(with_plain_years(tables["uncertainty/drivers"]), on=["scenario", *KEYS])
        .query("share >= @_NEGLIGIBLE")
        .sort_values(["figure", "share"], ascending=[True, False])
    )
    if len(rows):
        rows = rows.assign(parameter=rows["parameter"].map(parameter_names(tables)))
        when = f" in {results.years[-1]}" if results.years else ""
        yield _chart(results, rows, when)
        yield _table(rows, when)


def parameter_names(tables: Tables) -> dict[str, str]:
    """Each drawn parameter in words, with its group of firms."""
    drawn = tables["uncertainty/drawn"]
    words = {"all": "all firms"} | words_for(drawn["group"].unique(), tables)
    return {
        name: f"{label} ({words.get(group, group)})" if group else label
        for name, label, group in drawn[["parameter", "label", "group"]].to_numpy()
    }


def _chart(results: Results, rows: pd.DataFrame, when: str) -> Bars:
    rows = first_variables(rows, 1)
    rows = rows[rows["figure"].isin(rows["figure"].unique()[:_MOST_PANELS])]
    rows = rows.groupby("figure").head(_MOST_BARS)
    return Bars(
        "What drives the spread",
        rows.assign(share=100 * rows["share"], panel=rows["caption"] + ", " + rows["scenario"]),
        x="parameter",
        y="share",
        series="scenario",
        panel="panel",
        unit=f"% of the variance{when}",
        order=results.scenarios,
    )


def _table(rows: pd.DataFrame, when: str) -> Table:
    ranked = [
        {"Scenario": own["scenario"].iloc[0], "Figure": own["caption"].iloc[0]}
        | dict(zip(_RANKS, _in_words(own), strict=False))
        for _, own in rows.groupby("figure")
    ]
    frame = pd.DataFrame(ranked).sort_values(
        "Scenario", key=lambda x: x.factorize()[0], kind="stable"
    )
    return Table(
        "The main drivers of each headline figure",
        frame,
        labels=2,
        note=f"Each parameter's share of the figure's variance{when}. ↑ means that a higher value "
        "raises the figure, and ↓ that it lowers it.",
    )


def _in_words(rows: pd.DataFrame) -> Iterator[str]:
    for name, share, slope in rows[["parameter", "share", "slope"]].to_numpy():
        yield f"{name}: {share:.0%}\N{NO-BREAK SPACE}{'↑' if slope > 0 else '↓'}"
