"""Long tables of estimates, laid out as a paper prints them."""

from collections.abc import Mapping

import pandas as pd

from ....data.firms.names import POOLED
from ...blocks import Table

NORMAL_95 = 1.959964
GREEK = {"alpha_0": "Intercept", "alpha_": "α ", "beta_": "β ", "year_": "Year "}


def group_names(groups: "pd.Series[str]") -> "pd.Series[str]":
    taken = (groups == "Pooled").any()
    return groups.replace(POOLED, POOLED if taken else "Pooled").rename("Group")


def term_names(terms: "pd.Series[str]") -> "pd.Series[str]":
    return terms.replace({f"^{prefix}": name for prefix, name in GREEK.items()}, regex=True).rename(
        "Term"
    )


def spread(table: pd.DataFrame, rows: str, columns: str, values: str) -> pd.DataFrame:
    """A pivot that keeps rows and columns in their order of appearance."""
    wide = table.pivot(index=rows, columns=columns, values=values)
    return wide.reindex(index=table[rows].unique(), columns=table[columns].unique())


def with_errors(
    title: str,
    table: pd.DataFrame,
    rows: "pd.Series[str]",
    columns: "pd.Series[str]",
    *,
    digits: int = 3,
    note: str = "",
    folded: bool | None = None,
) -> Table:
    """Each `estimate` over its `std_error`. The name of `rows` heads the first column."""
    long = table.assign(row=rows, column=columns)
    values, errors = (spread(long, "row", "column", name) for name in ("estimate", "std_error"))
    known = {name: f"{name}, standard error" for name in errors if errors[name].notna().any()}
    frame = values.join(errors[list(known)].rename(columns=known))
    return Table(
        title,
        frame.rename_axis(index=str(rows.name), columns=None).reset_index(),
        note=note,
        formats=dict.fromkeys(frame.columns, f".{digits}f"),
        errors={str(name): error for name, error in known.items()},
        folded=folded,
    )


def headed(table: pd.DataFrame, headings: Mapping[str, str]) -> pd.DataFrame:
    """Only these columns, under their printed headings."""
    return table[list(headings)].rename(columns=headings).reset_index(drop=True)
