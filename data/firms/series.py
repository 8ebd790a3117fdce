"""`[spillovers]`: a country's productivity, R&D share and openness, year by year."""

from collections.abc import Iterator
from typing import Self

import pandas as pd
from pydantic import model_validator

from ...errors import refuse
from ..notes import Notes
from ..options import File, Section, option
from ..tables import read_table
from .cleaning import drop_rows, lines, shared_columns
from .names import Tables

FEWEST_YEARS = 10


class SeriesColumns(Section):
    """Where the file keeps each series. Give levels in any unit: the regression takes logs."""

    year: str = option("year", "The year.")
    tfp: str = option("tfp", "Total factor productivity, as a level or an index.")
    rd_share: str = option("rd_share", "R&D over GDP.")
    openness: str = option("openness", "Foreign trade over GDP.")

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        if problems := shared_columns(dict(self)):
            raise ValueError("; ".join(problems))
        return self


class SpilloversFile(Section):
    """Yearly productivity, R&D and trade, from which the spillovers are estimated."""

    file: File = option(..., "A table with one row a year.")
    sheet: str | None = option(None, "The sheet, in a workbook.")
    columns: SeriesColumns = option(SeriesColumns(), "The column of each series.")
    trend: bool = option(False, "Add a linear trend to the regression.")


def read_spillovers(section: SpilloversFile, notes: Notes) -> Tables:
    """The complete years in order, as `spillover_series`. It has a `trend` if one is asked for."""
    columns = section.columns
    table = read_table(
        section.file,
        numbers=[columns.year, columns.tfp],
        fractions=[columns.rd_share, columns.openness],
        sheet=section.sheet,
    )
    missing = {f"'{column}' is missing": table[str(column)].isna() for _, column in columns}
    table = drop_rows(table, missing, section.file, notes)
    refuse(_problems(table, section))
    series = pd.DataFrame({role: table[column] for role, column in columns})
    series = series.astype({"year": int}).sort_values("year", ignore_index=True)
    if section.trend:
        series["trend"] = (series["year"] - series["year"].min()).astype(float)
    return {"spillover_series": series}


def _problems(table: pd.DataFrame, section: SpilloversFile) -> Iterator[str]:
    path, years = section.file, table[section.columns.year]
    if len(table) < FEWEST_YEARS:
        yield f"{path}: only {len(table)} years are complete. Give at least {FEWEST_YEARS}."
    if (odd := (years % 1 != 0) | (years.abs() > 9999)).any():
        yield f"{path}, {lines(odd)}: {years[odd].iloc[0]:g} is not a year. Give annual data."
    if (repeated := years.duplicated(keep=False)).any():
        yield f"{path}, {lines(repeated)}: a year is repeated. Give one country, one row a year."
    for role, column in section.columns:
        if role != "year" and (empty := table[column] <= 0).any():
            yield (
                f"{path}, {lines(empty)}: '{column}' is not positive, so it has no logarithm. "
                "Give levels, not logs or growth rates."
            )
        elif role != "year" and len(table) > 1 and table[column].nunique() == 1:
            yield f"{path}: column '{column}' is constant. Give a series that varies."
