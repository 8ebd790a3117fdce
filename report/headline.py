"""The headline results, for the page, the terminal, comparisons and the history of a study.

`tables` needs `solve/results` and `calibrate/presentation`. To print a `Table`, pass it to
`printing.printed`, whose columns have a `heading` and `texts`.
"""

from collections.abc import Mapping, Sequence

import pandas as pd

from ..data.results import KEYS, LABEL_COLUMNS, Variable
from .blocks import Table, Tables
from .results import Results, read_results, unit_of
from .tabulation import Entry, tabulate

TITLE = "Headline results"
_FIGURES = ["scenario", *KEYS, "label", "unit", "shown"]


def headline(tables: Tables) -> Table | None:
    """A row for each headline variable, region and year, and a column for each scenario."""
    results = read_results(tables)
    if not results or not (found := entries(results)):
        return None
    return tabulate(TITLE, found, results.presentation.names)


def side_by_side(runs: Mapping[str, Tables]) -> Table | None:
    """The same for several named runs, which may be of different models. A variable or a year that
    is a headline in any of them is shown for all that report it."""
    solved = {name: read for name, tables in runs.items() if (read := read_results(tables))}
    names = [name for each in solved.values() for name in each.presentation.headline]
    years = [year for each in solved.values() for year in each.years]
    variables: dict[tuple[str, str], Variable] = {}
    found = []
    for run, results in solved.items():
        for entry in entries(results, names, years):
            variable = entry.variable
            rows = entry.rows.assign(scenario=f"{run}\n" + entry.rows["scenario"])
            found.append(
                Entry(variables.setdefault((variable.name, unit_of(variable)), variable), rows)
            )
    words = {k: word for each in solved.values() for k, word in each.presentation.names.items()}
    return tabulate(TITLE, found, words) if found else None


def figures(tables: Tables) -> pd.DataFrame:
    """The headline in long form, for setting one run against another: the keys of the results,
    then the variable's `label`, its `unit`, and the figure `shown`."""
    results = read_results(tables)
    parts = [
        entry.rows.assign(label=entry.variable.label, unit=unit_of(entry.variable))[_FIGURES]
        for entry in (entries(results) if results else ())
    ]
    table = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=_FIGURES)
    words = {name: table[name].map(results.word) for name in LABEL_COLUMNS} if results else {}
    return table.assign(**words).astype({"year": "Int64"})


def entries(results: Results, names: Sequence[str] = (), years: Sequence[int] = ()) -> list[Entry]:
    """The rows of the headline variables, or of others in other years."""
    regions = results.presentation.regions
    found = (
        Entry(results.variables[name], results.select(name, years or results.years, regions))
        for name in results.known(names or results.presentation.headline)
    )
    return [entry for entry in found if len(entry.rows)]
