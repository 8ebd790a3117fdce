"""Headline figures in one long table, each named in words."""

from collections.abc import Sequence

import pandas as pd

from .results import Results, unit_of
from .tabulation import Entry


def captioned(results: Results, entries: Sequence[Entry]) -> pd.DataFrame:
    """The entries' rows, with the variable's `label` and `unit`, the region and item as `place`,
    and all of these as the `caption`."""
    rows = pd.concat(
        entry.rows.assign(label=entry.variable.label, unit=unit_of(entry.variable))
        for entry in entries
    )
    codes = zip(rows["item"], rows["region"], rows["partner"], strict=True)
    places = [", ".join(map(results.word, filter(None, each))) for each in codes]
    captions = [": ".join(filter(None, pair)) for pair in zip(rows["label"], places, strict=True)]
    return rows.assign(place=places, caption=captions).reset_index(drop=True)


def latest(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of the last year, and those of no year, with the year added to their `unit`."""
    last = rows["year"].max()
    kept: pd.DataFrame = rows[~(rows["year"] < last)]
    return kept.assign(
        unit=kept["unit"].where(kept["year"].isna(), kept["unit"] + f", in {last:.0f}")
    )


def first_variables(rows: pd.DataFrame, most: int) -> pd.DataFrame:
    return rows[rows["label"].isin(rows["label"].unique()[:most])]


def units_by(rows: pd.DataFrame, panel: str) -> dict[str, str]:
    return dict(zip(rows[panel].tolist(), rows["unit"].tolist(), strict=True))
