"""How the headline results move with one option."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from ..blocks import Bars, Block, Heading, Lines, Plot, Section, Tables, Text
from ..captions import captioned, first_variables, latest, units_by
from ..headline import entries
from ..results import results_from
from ..tabulation import tabulate

_MOST_PANELS = 6
_MOST_LINES = 8


def section(tables: Tables) -> Section | None:
    sweeps = tables.get("solve/sweeps")
    if sweeps is None:
        return None
    blocks = [
        block
        for (scenario, option), rows in sweeps.groupby(["scenario", "option"], sort=False)
        for block in _sweep(tables, str(scenario), str(option), rows)
    ]
    about = "The model is calibrated again for each value, and set against that value's baseline."
    return Section("sweeps", "Sweeps", (Text(about), *blocks), "solve")


def _sweep(tables: Tables, scenario: str, option: str, rows: pd.DataFrame) -> Iterator[Block]:
    results = results_from(tables, rows.assign(scenario=rows["setting"]))
    if not results or not (found := entries(results)):
        return
    title = f"“{scenario}” by {option}"
    yield Heading(title)
    yield Text(rows["about"].iloc[0], "aside")
    yield _chart(title, option, first_variables(latest(captioned(results, found)), _MOST_PANELS))
    headed = [
        replace(e, rows=e.rows.assign(scenario=option + "\n" + e.rows["setting"])) for e in found
    ]
    yield tabulate(f"{title}: headline results", headed, results.presentation.names)


def _chart(title: str, option: str, rows: pd.DataFrame) -> Plot:
    """Lines over numbers, and bars for anything else."""
    places = rows["place"].unique()
    rows = rows[rows["place"].isin(places[:_MOST_LINES])]
    numbers = pd.to_numeric(rows["setting"], errors="coerce")
    common: dict[str, Any] = {
        "x": "setting",
        "y": "shown",
        "series": "place",
        "panel": "label",
        "units": units_by(rows, "label"),
        "note": "The table has more regions or items." if len(places) > _MOST_LINES else "",
    }
    if numbers.isna().any():
        return Bars(title, rows, **common)
    return Lines(title, rows.assign(setting=numbers), x_label=option, markers=True, **common)
