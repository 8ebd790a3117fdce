"""The model's charts, and tables of all its results."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ..blocks import Block, Heading, Section, Table, Text
from ..lettering import joined
from ..model_charts import plot
from ..results import Results, unit_of
from ..tabulation import Entry, summaries, tabulate

MOST_OPEN_ROWS = 30
MOST_FIGURES = 100_000


def section(results: Results) -> Section:
    charts = [found for chart in results.presentation.charts if (found := plot(results, chart))]
    years = joined([str(year) for year in results.years])
    guide = f"The tables show {years}. " if years else ""
    guide += f"The workbook results.xlsx has the levels too{', for every year' if years else ''}."
    tables = (*_tables(results), _glossary(results))
    blocks: tuple[Block, ...] = (*charts, Heading("All results"), Text(guide, "aside"), *tables)
    return Section("results", "Results in detail", blocks, "solve")


def _tables(results: Results) -> Iterator[Table]:
    """The headline regions' totals share a table; each variable with more has its own."""
    found = [Entry(each, _rows(results, name)) for name, each in results.variables.items()]
    regions = ["", *results.presentation.regions]
    totals = [Entry(entry.variable, entry.rows[_is_total(entry.rows, regions)]) for entry in found]
    yield from _totals(results, [entry for entry in totals if len(entry.rows)])
    yield from (_table(results, entry) for entry in found if not _is_total(entry.rows, [""]).all())


def _totals(results: Results, totals: list[Entry]) -> Iterator[Table]:
    """Where all the years make too long a table to stand open, the last year has its own."""
    tables = list(summaries(results, "Totals", totals))
    if results.years[1:] and any(len(table.frame) > MOST_OPEN_ROWS for table in tables):
        last = [replace(e, rows=e.rows[e.rows["year"] == results.years[-1]]) for e in totals]
        tables[:0] = summaries(results, "Totals in the last year", [e for e in last if len(e.rows)])
    tables = [replace(table, folded=len(table.frame) > MOST_OPEN_ROWS) for table in tables]
    yield from sorted(tables, key=lambda table: table.is_folded)


def _table(results: Results, entry: Entry) -> Table:
    """A vast table keeps to the headline regions, so that the workbook need not hold it twice."""
    regions, title = results.presentation.regions, entry.variable.label
    if len(entry.rows) > MOST_FIGURES and (own := entry.rows["region"].isin(regions)).any():
        entry, title = replace(entry, rows=entry.rows[own]), f"{title}, headline regions"
    return tabulate(title, [entry], results.presentation.names, spread=True, named=False)


def _rows(results: Results, name: str) -> pd.DataFrame:
    """The headline regions come first, since the page cuts a long table short."""
    rows = results.select(name, results.years, items=())
    if not results.presentation.regions:
        return rows
    later = ~rows["region"].isin(results.presentation.regions).to_numpy()
    return rows.iloc[later.argsort(kind="stable")]


def _is_total(rows: pd.DataFrame, regions: list[str]) -> "pd.Series[bool]":
    return rows["region"].isin(regions) & (rows["item"] == "") & (rows["partner"] == "")


def _glossary(results: Results) -> Table:
    rows = [(v.label, v.about, unit_of(v), v.name) for v in results.variables.values()]
    frame = pd.DataFrame(rows, columns=["Variable", "Meaning", "Shown as", "Name in the files"])
    return Table("What the variables mean", frame, folded=True)
