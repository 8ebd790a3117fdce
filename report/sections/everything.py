"""Every result in every year, for the workbook alone."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...data.results import LABEL_COLUMNS
from ..blocks import Section, Table, Tables

_MEASURES = {"baseline": "Baseline", "value": "With policy", "change_pct": "% change"}


def section(tables: Tables) -> Section | None:
    results = tables.get("solve/results")
    if results is None or results.empty:
        return None
    keys = ["scenario", "variable", *(key for key in LABEL_COLUMNS if (results[key] != "").any())]
    dated = results["year"].notna()
    blocks = (*_by_year(results[dated], keys), *_timeless(results[~dated], keys))
    return Section("everything", "Every result", blocks)


def _timeless(results: pd.DataFrame, keys: list[str]) -> Iterator[Table]:
    if len(results):
        headings = {key: key.capitalize() for key in keys} | _MEASURES
        frame = results[list(headings)].rename(columns=headings)
        formats = {"Baseline": ",.4f", "With policy": ",.4f", "% change": "+,.3f"}
        yield Table("Levels and changes", frame, formats=formats, labels=len(keys))


def _by_year(results: pd.DataFrame, keys: list[str]) -> Iterator[Table]:
    """Years run across. A baseline that scenarios share is written once."""
    if results.empty:
        return
    row = results.groupby(keys, sort=False).ngroup().to_numpy()
    years, column = np.unique(results["year"].to_numpy(int), return_inverse=True)
    labels = results[keys].drop_duplicates().rename(columns=str.capitalize).reset_index(drop=True)
    for measure, title, form in (
        ("change_pct", "% change by year", "+,.3f"),
        ("value", "Levels by year", ",.4f"),
        ("baseline", "Baseline by year", ",.4f"),
    ):
        values = np.full((len(labels), len(years)), np.nan)
        values[row, column] = results[measure].to_numpy(float, na_value=np.nan)
        frame = labels.join(pd.DataFrame(values, columns=years.astype(str)))
        if measure == "baseline" and _is_shared(values, labels):
            frame = frame.drop(columns="Scenario").drop_duplicates(list(labels.columns[1:]))
        named = len(frame.columns) - len(years)
        yield Table(title, frame, row_formats=(form,) * len(frame), labels=named)


def _is_shared(values: np.ndarray, labels: pd.DataFrame) -> bool:
    """Whether rows that differ only in their scenario hold the same values."""
    group = labels.groupby(list(labels.columns[1:]), sort=False).ngroup().to_numpy()
    firsts = np.unique(group, return_index=True)[1]
    return np.array_equal(values, values[firsts[group]], equal_nan=True)
