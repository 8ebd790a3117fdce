"""The model's charts, and tables of all its results."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...data.arrays import Mask
from ...data.results import LABEL_COLUMNS
from ..blocks import Block, Heading, Section, Table, Text
from ..lettering import joined
from ..model_charts import plot
from ..results import Results, unit_of
from ..tabulation import Entry, tabulate


def section(results: Results) -> Section:
    charts = [found for chart in results.presentation.charts if (found := plot(results, chart))]
    years = joined([str(year) for year in results.years])
    guide = "A dash marks what is undefined, such as a % change from zero."
    guide += f" The tables show {years}; results.xlsx has every year." if years else ""
    tables = (*_tables(results), _glossary(results))
    blocks: tuple[Block, ...] = (*charts, Heading("All results"), Text(guide, "aside"), *tables)
    return Section("results", "Results in detail", blocks, "solve")


def _tables(results: Results) -> Iterator[Table]:
    """The totals share a table, and each variable with regions or items has its own."""
    names = results.presentation.names
    found = [Entry(each, _rows(results, name)) for name, each in results.variables.items()]
    found = [entry for entry in found if len(entry.rows)]
    totals = [Entry(entry.variable, entry.rows[_is_total(entry.rows)]) for entry in found]
    totals = [entry for entry in totals if len(entry.rows)]
    dated = [entry for entry in totals if entry.rows["year"].notna().any()]
    timeless = [entry for entry in totals if entry.rows["year"].isna().all()]
    titles = "Totals", "Totals over the whole horizon" if results.years else "Totals"
    for title, part in zip(titles, (dated, timeless), strict=True):
        if part:
            yield tabulate(title, part, names, years_across=True, folded=len(part) > 25)
    for entry in (entry for entry in found if not _is_total(entry.rows).all()):
        label, about = entry.variable.label, entry.variable.about
        yield tabulate(
            label, [entry], names, years_across=True, named=False, about=about, folded=True
        )


def _rows(results: Results, name: str) -> pd.DataFrame:
    """The headline regions come first, since the page cuts a long table short."""
    rows = results.select(name, results.years, items=())
    if not results.presentation.regions:
        return rows
    later = ~rows["region"].isin(results.presentation.regions).to_numpy()
    return rows.iloc[later.argsort(kind="stable")]


def _is_total(rows: pd.DataFrame) -> Mask:
    return np.all([rows[name].to_numpy() == "" for name in LABEL_COLUMNS], axis=0)


def _glossary(results: Results) -> Table:
    rows = [(v.label, v.about, unit_of(v), v.name) for v in results.variables.values()]
    frame = pd.DataFrame(rows, columns=["Variable", "Meaning", "Shown as", "Name in the files"])
    return Table("What the variables mean", frame, folded=True)
