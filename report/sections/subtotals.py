"""What each part of a scenario contributes to the headline results."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import pandas as pd

from ..blocks import Bars, Block, Section, Tables, Text
from ..captions import captioned, first_variables, units_by
from ..headline import entries
from ..names import words_for
from ..results import results_from
from ..tabulation import tabulate

_WHOLE = "All together"
_MOST_PANELS = 4
_ABOUT = (
    "The parts of a scenario are phased in together, and each is credited with what it adds along "
    "the way. The contributions add up exactly, and may differ from what each part would do alone."
)


def section(tables: Tables) -> Section | None:
    subtotals = tables.get("solve/subtotals")
    if subtotals is None:
        return None
    blocks = [
        block
        for scenario, rows in subtotals.groupby("scenario", sort=False)
        for block in _split(tables, str(scenario), rows)
    ]
    return Section("subtotals", "What each part contributes", (Text(_ABOUT), *blocks), "solve")


def _split(tables: Tables, scenario: str, parts: pd.DataFrame) -> Iterator[Block]:
    parts = parts.assign(part=parts["part"].map(_in_words(parts["part"].unique(), tables)))
    whole = tables["solve/results"][tables["solve/results"]["scenario"] == scenario]
    whole = whole.assign(part=_WHOLE, difference=whole["value"] - whole["baseline"])
    rows = pd.concat([parts, whole], ignore_index=True)
    results = results_from(
        tables, rows.assign(scenario=rows["part"], baseline=0.0, value=rows["difference"])
    )
    if not results or not (found := entries(results)):
        return
    title = f"The parts of “{scenario}”"
    yield _chart(title, first_variables(captioned(results, found), _MOST_PANELS))
    table = tabulate(f"{title}: headline results", found, results.presentation.names)
    if any(entry.variable.shown == "level" for entry in found):
        table = replace(table, note=f"{table.note} Levels are differences from the baseline.")
    yield table


def _in_words(parts: Iterable[str], tables: Tables) -> dict[str, str]:
    """Each part with labels for the codes in its brackets, and spaces for underscores."""

    def labelled(codes: re.Match[str]) -> str:
        listed = codes[0].split(", ")
        words = words_for(listed, tables)
        return ", ".join(words.get(code, code) for code in listed)

    return {p: re.sub(r"(?<=\()[^()]+(?=\))", labelled, p).replace("_", " ") for p in parts}


def _chart(title: str, rows: pd.DataFrame) -> Bars:
    rows = rows[rows["part"] != _WHOLE]
    years = ["" if pd.isna(year) else f"{year:.0f}" for year in rows["year"]]
    labels = [", ".join(filter(None, pair)) for pair in zip(rows["place"], years, strict=True)]
    return Bars(
        title,
        rows.assign(row=[label or "Total" for label in labels]),
        x="row",
        y="shown",
        series="part",
        panel="label",
        units=units_by(rows, "label"),
        stacked=True,
    )
