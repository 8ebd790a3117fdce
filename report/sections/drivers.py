"""The parameters that the spread of each headline figure comes from."""

import re
from collections import Counter
from collections.abc import Iterator

import pandas as pd

from ...data.results import KEYS
from ..blocks import Bars, Block, Table, Tables
from ..captions import first_variables
from ..lettering import in_sentence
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
        keys, names, meanings = rows["parameter"], parameter_names(tables), _meanings(tables)
        named = {key: meanings[key] for key in keys.unique() if key in meanings}
        when = f" in {results.years[-1]}" if results.years else ""
        yield _chart(results, rows.assign(parameter=keys.map(names | meanings)), when)
        yield _table(rows.assign(parameter=keys.map(names)), when, named)


def parameter_names(tables: Tables) -> dict[str, str]:
    """Each drawn parameter in words, with its group of firms."""
    drawn = tables["uncertainty/drawn"]
    words = {"all": "all firms"} | words_for(drawn["group"].unique(), tables)
    return {
        name: f"{label} ({words.get(group, group)})" if group else label
        for name, label, group in drawn[["parameter", "label", "group"]].to_numpy()
    }


def _meanings(tables: Tables) -> dict[str, str]:
    """Words for the study's keys: the first clause of each one's description, and its label."""
    drawn = tables["uncertainty/drawn"].query("parameter == label")
    found = {}
    for key, about in zip(drawn["parameter"], drawn["about"], strict=True):
        clause = re.split(r"[.;:] | \(|, by ", about.replace("`", ""))[0].rstrip(".") or key
        label = "".join(key.split(".", 2)[2:])
        words = {"default": "the rest"} | words_for([label], tables)
        found[key] = f"{clause} ({words.get(label, label)})" if label else clause
    counts = Counter(found.values())
    return {key: text if counts[text] == 1 else f"{text}: {key}" for key, text in found.items()}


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


def _table(rows: pd.DataFrame, when: str, meanings: dict[str, str]) -> Table:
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
        "raises the figure, and ↓ that it lowers it."
        + "".join(f" `{key}`: {in_sentence(text)}." for key, text in meanings.items()),
    )


def _in_words(rows: pd.DataFrame) -> Iterator[str]:
    for name, share, slope in rows[["parameter", "share", "slope"]].to_numpy():
        yield f"{name}: {share:.0%}\N{NO-BREAK SPACE}{'↑' if slope > 0 else '↓'}"
