"""Results as a table with the scenarios side by side."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..data.arrays import Array, Positions
from ..data.results import Variable
from .blocks import Table
from .lettering import as_sentence, decimals
from .results import PERCENT, Results, has_baseline, unit_of

MOST_COLUMNS = 9
_GAPS = "A dash marks a figure that does not exist there, or a % change from zero."


@dataclass(frozen=True)
class Entry:
    """The rows of one variable that a table shows."""

    variable: Variable
    rows: pd.DataFrame


def summaries(results: Results, title: str, entries: Sequence[Entry]) -> Iterator[Table]:
    """Several variables together. Those that lack the others' years, or their regions, stand in a
    table of their own, so that years or regions can run across."""
    parts: dict[str, list[Entry]] = {title: []}
    regional = not results.years and any(any(entry.rows["region"]) for entry in entries)
    for entry in entries:
        timeless = results.years and entry.rows["year"].isna().all()
        worldwide = regional and not any(entry.rows["region"])
        scope = " over the whole horizon" if timeless else " for the world" if worldwide else ""
        parts.setdefault(title + scope, []).append(entry)
    for name, part in parts.items():
        if part:
            yield tabulate(name, part, results.presentation.names, spread=True)


def tabulate(
    title: str,
    entries: Sequence[Entry],
    names: Mapping[str, str],
    *,
    spread: bool = False,
    named: bool = True,
) -> Table:
    """A column for each scenario. With `spread`, years or else regions run across too, if they fit.

    Rows start with the variable's label if `named`; otherwise the one variable is the table's
    subject, its items have a column, and the table is folded.
    """
    cells = _Cells.of(entries)
    labels = _labels(cells, entries, names, named)
    headings = cells.scenario
    if spread and (across := _across(cells, labels)):
        headings = headings + "\n" + labels.pop(across)
    labels = labels or {"Variable": np.full(len(headings), entries[0].variable.label)}
    row, firsts = _numbered(list(labels.values()))
    columns = {name: column[firsts] for name, column in labels.items()}
    intervals = {}
    for heading in pd.unique(headings):
        figures, own = np.full((3, len(firsts)), np.nan), headings == heading
        figures[:, row[own]] = cells.figure[own], cells.lower[own], cells.upper[own]
        name = f"{heading} " if heading in labels else heading
        columns[name] = figures[0]
        if np.isfinite(figures[1]).any():
            intervals[name] = (f"{name}, lower", f"{name}, upper")
            columns |= dict(zip(intervals[name], figures[1:], strict=True))
    about = "" if named else as_sentence(entries[0].variable.about)
    frame = pd.DataFrame(columns)
    ends = [end for pair in intervals.values() for end in pair]
    gaps = _GAPS if frame.drop(columns=ends).isna().to_numpy().any() else ""
    notes = [about, _units(entries, np.unique(cells.year)), _coverage(entries), gaps]
    return Table(
        title,
        frame,
        note=" ".join(filter(None, notes)),
        intervals=intervals,
        row_formats=tuple(_formats(cells, entries)[firsts]),
        labels=len(labels),
        folded=not named,
    )


@dataclass(frozen=True)
class _Cells:
    """A table's figures in long form. A level is followed by its baseline, in rows of their own."""

    entry: Positions
    is_baseline: NDArray[np.bool_]
    figure: Array
    lower: Array
    upper: Array
    year: Array
    scenario: NDArray[Any]
    region: NDArray[Any]
    item: NDArray[Any]
    partner: NDArray[Any]

    @staticmethod
    def of(entries: Sequence[Entry]) -> "_Cells":
        parts = [
            (at, entry.rows, column)
            for at, entry in enumerate(entries)
            for column in ("shown", "baseline")
            if column == "shown" or (entry.variable.shown == "level" and has_baseline(entry.rows))
        ]
        sizes = [len(rows) for _, rows, _ in parts]
        return _Cells(
            np.repeat([at for at, _, _ in parts], sizes),
            np.repeat([column == "baseline" for _, _, column in parts], sizes),
            np.concatenate([rows[column].to_numpy() for _, rows, column in parts]),
            np.concatenate([_bound(rows, column, "lower") for _, rows, column in parts]),
            np.concatenate([_bound(rows, column, "upper") for _, rows, column in parts]),
            *(
                np.concatenate([rows[name].to_numpy() for _, rows, _ in parts])
                for name in ("year", "scenario", "region", "item", "partner")
            ),
        )


def _bound(rows: pd.DataFrame, column: str, end: str) -> Array:
    return rows[end].to_numpy() if column == "shown" and end in rows else np.full(len(rows), np.nan)


def _coverage(entries: Sequence[Entry]) -> str:
    levels = {
        x for e in entries if "coverage" in e.rows for x in e.rows["coverage"].dropna().unique()
    }
    words = " or ".join(f"{100 * level:g}%" for level in sorted(levels))
    return f"Ranges are {words} intervals." if levels else ""


def _labels(
    cells: _Cells, entries: Sequence[Entry], names: Mapping[str, str], named: bool
) -> dict[str, NDArray[Any]]:
    """The columns that name the rows."""

    def words(codes: NDArray[Any], blank: str) -> NDArray[Any]:
        at, distinct = pd.factorize(codes)
        return np.array([names.get(code, code) or blank for code in distinct], object)[at]

    labels = {}
    if named:
        mixed = len({unit_of(entry.variable) for entry in entries}) > 1
        rows = zip(cells.entry, words(cells.item, ""), cells.is_baseline, strict=True)
        captions = [_caption(entries[at].variable, item, base, mixed) for at, item, base in rows]
        labels["Variable"] = np.array(captions, object)
    elif cells.is_baseline.any():
        labels["Case"] = np.where(cells.is_baseline, "Baseline", "Scenario")
    if any(cells.region):
        labels["From" if any(cells.partner) else "Region"] = words(cells.region, "All")
    if any(cells.partner):
        labels["To"] = words(cells.partner, "All")
    if any(cells.item) and not named:
        labels[entries[0].variable.by or "Item"] = words(cells.item, "Total")
    if len(np.unique(cells.year)) > 1:
        labels["Year"] = _year_labels(cells.year)
    return labels


def _across(cells: _Cells, labels: Mapping[str, NDArray[Any]]) -> str | None:
    """The label that can run across: every figure has one, and there are few."""
    name = "Year" if "Year" in labels else "Region"
    distinct = set(labels.get(name, ()))
    fits = 1 < len(distinct) <= MOST_COLUMNS / len(set(cells.scenario))
    return name if fits and "" not in distinct and len(labels) > (name == "Region") else None


def _caption(variable: Variable, item: str, is_baseline: bool, with_unit: bool) -> str:
    caption = ": ".join(filter(None, [variable.label, item])) + ", baseline" * int(is_baseline)
    if not with_unit or variable.shown == "percent":
        return caption
    return f"{caption} ({'points' if variable.shown == 'points' else unit_of(variable)})"


def _year_labels(years: Array) -> NDArray[Any]:
    distinct, at = np.unique(years, return_inverse=True)
    return np.array(["" if np.isnan(year) else f"{year:.0f}" for year in distinct], object)[at]


def _numbered(labels: list[NDArray[Any]]) -> tuple[Positions, Positions]:
    """Each cell's row, and each row's first cell. Rows that share leading labels stand together,
    in the order in which those first appear."""
    row = np.zeros(len(labels[0]), np.intp)
    for column in labels:
        codes, distinct = pd.factorize(column)
        _, firsts, row = np.unique(row * len(distinct) + codes, True, True)
    return row, firsts


def _formats(cells: _Cells, entries: Sequence[Entry]) -> NDArray[Any]:
    """Changes share their decimals, enough to show the widest interval; each level has its own."""
    is_level = np.array([entry.variable.shown == "level" for entry in entries])
    moves, widths = (x[~is_level[cells.entry]] for x in (cells.figure, cells.upper - cells.lower))
    changes = f"+,.{max(decimals(moves, digits=2), decimals(widths, digits=1), 2)}f"
    forms = [
        f",.{decimals(cells.figure[cells.entry == at])}f" if level else changes
        for at, level in enumerate(is_level)
    ]
    return np.array(forms, object)[cells.entry]


def _units(entries: Sequence[Entry], years: Array) -> str:
    units = {unit_of(entry.variable) for entry in entries}
    when = f", in {years[0]:.0f}" if len(years) == 1 and not np.isnan(years[0]) else ""
    if len(units) > 1:
        return f"{PERCENT}{when}, unless another unit is given."
    return as_sentence(units.pop() + when)
