"""A run's results, in the words and units in which its model asks to be shown."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..data.arrays import Labels
from ..data.records import from_table
from ..data.results import KEYS, PREFIXES, Presentation, Variable
from .blocks import Tables
from .lettering import capitalised
from .names import words_in

PERCENT = "% change from the baseline"


@dataclass(frozen=True)
class Results:
    """`rows` holds each variable's results, with `shown`, the figure to print, and its bounds if
    the run has intervals. `scenarios` are all that the study has, failed ones too, so that each
    keeps its colour."""

    presentation: Presentation
    variables: dict[str, Variable]
    rows: dict[str, pd.DataFrame]
    scenarios: Labels
    years: tuple[int, ...]

    def select(
        self,
        name: str,
        years: Collection[int] | None = None,
        regions: Collection[str] = (),
        items: Collection[str] | None = None,
    ) -> pd.DataFrame:
        """A variable's rows. Those of no year or no region match any. `items` of None means the
        total, or all items where there is no total; no `items` or no `regions` means all."""
        rows = self.rows[name]
        kept = np.ones(len(rows), bool)
        if years is not None:
            year = rows["year"].to_numpy()
            kept &= np.isin(year, list(years)) | np.isnan(year)
        if regions:
            kept &= _preferring(rows["region"], {*regions, ""}, kept)
        if items is None:
            kept &= _preferring(rows["item"], {""}, kept)
            kept &= _preferring(rows["partner"], {""}, kept)
        elif items:
            kept &= rows["item"].isin(items).to_numpy()
        return rows[kept]

    def known(self, names: Iterable[str]) -> list[str]:
        """Those of the variables that this run reports."""
        return [name for name in dict.fromkeys(names) if name in self.rows]

    def word(self, code: str) -> str:
        return self.presentation.names.get(code, code)


def read_results(tables: Tables) -> Results | None:
    """None where no scenario was solved."""
    table = tables.get("solve/results")
    return None if table is None else results_from(tables, table, with_intervals=True)


def results_from(
    tables: Tables, table: pd.DataFrame, with_intervals: bool = False
) -> Results | None:
    """Any table that is laid out like the run's results, such as a sweep's."""
    if table.empty or "calibrate/presentation" not in tables:
        return None
    presentation = from_table(Presentation, tables["calibrate/presentation"])
    found = table["variable"].unique().tolist()
    variables = {each.name: each for each in presentation.variables if each.name in found}
    variables |= {name: _undeclared(name) for name in found if name not in variables}
    figures = with_plain_years(table).assign(shown=_shown(table, variables.values()))
    if with_intervals and "uncertainty/intervals" in tables:
        figures = _with_bounds(figures, tables, variables.values())
    rows = {str(name): part for name, part in figures.groupby("variable", sort=False)}
    presentation = replace(presentation, names={**presentation.names, **words_in(rows, tables)})
    scenarios = tuple(tables.get("solve/scenarios", table)["scenario"].unique())
    return Results(presentation, variables, rows, scenarios, _years(presentation, figures))


def with_plain_years(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(year=table["year"].to_numpy(float, na_value=np.nan))


def _with_bounds(
    figures: pd.DataFrame, tables: Tables, variables: Iterable[Variable]
) -> pd.DataFrame:
    """Add `lower` and `upper`, in the unit shown, and the `coverage` of those that have them."""
    intervals, keys = with_plain_years(tables["uncertainty/intervals"]), ["scenario", *KEYS]
    shown = intervals["variable"].map({each.name: each.shown for each in variables})
    cases = [shown == kind for kind in PREFIXES]
    ends = {
        end: np.select(cases, [intervals[prefix + end] for prefix in PREFIXES.values()], np.nan)
        for end in ("lower", "upper")
    }
    coverage = tables["uncertainty/design"]["level"].iloc[0]
    return figures.merge(intervals[keys].assign(**ends, coverage=coverage), "left", keys)


def unit_of(variable: Variable) -> str:
    """What the figures of a variable measure."""
    if variable.shown == "level":
        return variable.unit or "level"
    return PERCENT if variable.shown == "percent" else "percentage points from the baseline"


def has_baseline(rows: pd.DataFrame) -> bool:
    """Whether levels have a baseline worth showing; a gain such as the EV has none."""
    return bool(np.abs(rows["baseline"].to_numpy()).max(initial=0) > 0)


def _undeclared(name: str) -> Variable:
    return Variable(name, capitalised(name.replace("_", " ")), "")


def _shown(table: pd.DataFrame, variables: Collection[Variable]) -> np.ndarray:
    points, level = (
        table["variable"].isin([each.name for each in variables if each.shown == kind])
        for kind in ("points", "level")
    )
    value = table["value"]
    return np.select([points, level], [value - table["baseline"], value], table["change_pct"])


def _years(presentation: Presentation, figures: pd.DataFrame) -> tuple[int, ...]:
    """The headline years that were solved, or else the last year."""
    solved = sorted(int(year) for year in figures["year"].dropna().unique())
    return tuple(year for year in solved if year in presentation.years) or tuple(solved[-1:])


def _preferring(column: "pd.Series[str]", wanted: set[str], among: np.ndarray) -> np.ndarray:
    """The rows with a wanted label, or all if none has one."""
    found = column.isin(wanted).to_numpy() & among
    return found if found.any() else among
