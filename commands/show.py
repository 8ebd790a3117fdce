"""`endogrowth show`: a run's tables, whole, for the eye or for a pipe."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from ..data.labels import fold, locate, suggest
from ..errors import InputError
from ..flows.reading import Run, read_run
from .run import show_headlines
from .terminal import grid, harmless, say

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def show_run(folder: Path, name: str | None, conditions: Iterable[str], csv: bool) -> None:
    run = read_run(folder)
    if run.caveat:
        say(run.caveat, "yellow", errors=True)
    if name is None:
        if conditions or csv:
            raise InputError("--where and --csv apply to a table. Name one, such as results.")
        _overview(run)
        return
    table = run[name]
    for column, values in _by_column(table, conditions).items():
        table = table[_as_text(table[column], "g").map(fold).isin(values)]
    if csv:
        table.map(_inert).to_csv(sys.stdout, index=False, lineterminator="\n")
    else:
        print(harmless(_aligned(table)))


def _overview(run: Run) -> None:
    record = run.record.held
    say(f"{record.study.get('title', '')}: {record.status}, {record.started}", "bold")
    tables: dict[str, list[str]] = {stage: [] for stage in record.stages}
    for stage, _, name in (full.partition("/") for full in run):
        tables[stage].append(name)
    rows = ((stage, record.stages[stage].status, ", ".join(tables[stage])) for stage in tables)
    grid("", ("Stage", "Status", "Tables"), rows)
    show_headlines(run)
    say(f"\nReport: {run.report}" if run.report else "")


def _by_column(table: pd.DataFrame, conditions: Iterable[str]) -> dict[str, set[str]]:
    """The values wanted in each column. Several for one column are alternatives."""
    wanted: dict[str, set[str]] = {}
    for condition in conditions:
        key, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--where {condition}: write COLUMN=VALUE, such as variable=gdp.")
        column = table.columns[locate(key, list(table.columns), "column", "--where")]
        known = _as_text(table[column], "g").unique()
        if fold(value) not in map(fold, known):
            raise InputError(f"--where {condition}: no row has that. {suggest(value, known)}")
        wanted.setdefault(column, set()).add(fold(value))
    return wanted


def _as_text(column: "pd.Series[Any]", form: str) -> "pd.Series[str]":
    def text(value: object) -> str:
        return format(value, form) if isinstance(value, float) else " ".join(str(value).split())

    return column.astype(object).map(text).where(column.notna(), "").astype(str)


def _aligned(table: pd.DataFrame) -> str:
    """Every row on one line, without the columns that are empty throughout."""
    columns = []
    for name in table.columns:
        cells = [str(name), *_as_text(table[name], ".7g")]
        if table.empty or any(cells[1:]):
            pad = str.rjust if table[name].dtype.kind in "iuf" else str.ljust
            width = max(map(len, cells))
            columns.append([pad(cell, width) for cell in cells])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def _inert(value: object) -> object:
    """A leading space keeps a spreadsheet from running a label as a formula."""
    return f" {value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value
