"""The skills table, its map of regions and files of education policy."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from pydantic import ValidationError

from ..errors import InputError, refuse
from .education import COST_COLUMNS, ROUNDING, Change, Row, per_group
from .labels import fold, listing, suggest
from .limits import MOST_REGIONS
from .notes import Notes
from .tables import read_map, read_table

DISTRIBUTIONS = (per_group("share"), per_group("graduation"))
INDICATORS = ("low_achievers", "training")
FRACTIONS = (*DISTRIBUTIONS[0], *DISTRIBUTIONS[1], "growth", *INDICATORS)
FASTEST_GROWTH = 0.1
TOTALS = {"total", "totals", "sum", "all", "average", "mean"}
REMARKS = {"note", "remark", "comment", "description", "source"}
CHANGE_NUMBERS = ("to", "add", "percent", "from_year", "until_year")


def read_skills(
    file: Path, regions: Path | None, policies: Sequence[Path], notes: Notes
) -> dict[str, pd.DataFrame]:
    """`skills`, one row a country, and `skills_changes`, the rows of every policy file."""
    table = _read_countries(file, notes)
    table.insert(
        1, "model_region", _mapped(table["region"], regions) if regions else table["region"]
    )
    tables = {"skills": table.reset_index(drop=True)}
    if policies:
        changes = [_read_changes(path, list(table["region"])) for path in sorted(set(policies))]
        tables["skills_changes"] = pd.concat(changes, ignore_index=True)
    return tables


def _read_countries(file: Path, notes: Notes) -> pd.DataFrame:
    table = read_table(
        file,
        text=["region"],
        numbers=["workers", *COST_COLUMNS],
        fractions=FRACTIONS,
        optional=[*INDICATORS, *COST_COLUMNS],
        most_rows=MOST_REGIONS,
    ).reindex(columns=["region", "workers", *FRACTIONS, *COST_COLUMNS])
    problems = [*_name_problems(table), *_blank_problems(table), *_range_problems(table)]
    refuse(f"{file}, {problem}" for problem in problems or _sum_problems(table))
    _absorb_rounding(table, notes)
    _note_aggregate(table, file, notes)
    _note_missing_costs(table, file, notes)
    notes.found("skills", f"{file.name} covers {listing(table['region'])}.")
    return table


def _lines(wrong: "pd.Series[bool]") -> str:
    lines = wrong.index[wrong]
    return f"line{'s' * (len(lines) > 1)} {listing(map(str, lines), most=6)}"


def _name_problems(table: pd.DataFrame) -> Iterator[str]:
    names = table["region"].map(fold)
    if (names == "").any():
        yield f"{_lines(names == '')}: `region` is blank. Name the country."
    if len(table) > 1 and names.isin(TOTALS).any():
        yield (
            f"{_lines(names.isin(TOTALS))}: a total would count as a country. Remove the row; "
            "`[skills] label` reports the countries together."
        )
    for name in names[names.duplicated() & (names != "")].unique():
        country = table["region"][names == name].iloc[0]
        yield f"{_lines(names == name)}: '{country}' is repeated. Keep one row a country."


def _blank_problems(table: pd.DataFrame) -> Iterator[str]:
    for column in ("workers", *FRACTIONS):
        blank = table[column].isna()
        if blank.any() and not (column in INDICATORS and blank.all()):
            yield f"{_lines(blank)}: `{column}` is blank. Give a number for every country."


def _range_problems(table: pd.DataFrame) -> Iterator[str]:
    for column in ("workers", *FRACTIONS, *COST_COLUMNS):
        values = table[column]
        if column == "growth":
            wrong = values.abs() > FASTEST_GROWTH
            remedy = "Give a fraction a year within ±0.1: write 0.5 percent as 0.005 or 0.5%."
        elif column in FRACTIONS:
            wrong = (values < 0) | (values > 1)
            remedy = "Give a fraction from 0 to 1: write 25 percent as 0.25 or 25%."
        elif column in ("workers", "gdp"):
            wrong, remedy = values <= 0, "It must be above zero."
        else:
            wrong, remedy = values < 0, "It cannot be negative."
        if wrong.any():
            yield f"{_lines(wrong)}: `{column}` is {values[wrong].iloc[0]:g}. {remedy}"


def _sum_problems(table: pd.DataFrame) -> Iterator[str]:
    for columns in DISTRIBUTIONS:
        totals = table[list(columns)].sum(axis=1)
        wrong = (totals - 1).abs() > ROUNDING
        for line, country, total in zip(
            table.index[wrong], table["region"][wrong], totals[wrong], strict=True
        ):
            yield (
                f"line {line}: `{columns[0]}` to `{columns[-1]}` add up to {total:.4g} for "
                f"{country}. Make them add up to 1: each person counts once, in the highest "
                "group reached."
            )


def _absorb_rounding(table: pd.DataFrame, notes: Notes) -> None:
    for columns in map(list, DISTRIBUTIONS):
        totals = table[columns].sum(axis=1)
        rounded = (totals - 1).abs() > 1e-9
        table[columns] = table[columns].div(totals.where(rounded, 1), axis=0)
        for country, total in zip(table["region"][rounded], totals[rounded], strict=True):
            message = f"{columns[0]} to {columns[-1]} of {country} were scaled to add up to 1."
            notes.adjusted("skills", message, before=total, after=1)


def _note_aggregate(table: pd.DataFrame, file: Path, notes: Notes) -> None:
    half = (table["workers"] / table["workers"].sum() - 0.5).abs() < 0.001
    if len(table) > 2 and half.any():
        notes.warn(
            "skills",
            f"In {file.name}, {listing(table['region'][half])} has as many workers as the other "
            "rows together. If it is their total, remove it: it counts as a country.",
        )


def _note_missing_costs(table: pd.DataFrame, file: Path, notes: Notes) -> None:
    blank = table[list(COST_COLUMNS)].isna()
    if blank.all(axis=None):
        notes.found("skills", f"{file.name} has no enrolment or spending, so costs are left out.")
    elif blank.any(axis=None):
        notes.warn(
            "skills",
            f"Schooling costs are left out for {listing(table['region'][blank.any(axis=1)])}: "
            f"{file.name} lacks {listing(blank.columns[blank.any()])}.",
        )


def _mapped(countries: Iterable[str], regions: Path) -> list[str]:
    aggregates = {fold(code): name for code, name in read_map(regions).items()}
    if omitted := [country for country in countries if fold(country) not in aggregates]:
        raise InputError(
            f"{regions}: no region for {listing(omitted)} of the skills table. "
            "Add a line for each, with the country and the model's region."
        )
    return [aggregates[fold(country)] for country in countries]


def _read_changes(file: Path, countries: Sequence[str]) -> pd.DataFrame:
    table = read_table(
        file,
        text=["variable", "region"],
        numbers=["percent", "from_year", "until_year"],
        fractions=["to", "add"],
        optional=["region", *CHANGE_NUMBERS],
        others="text",
    )
    keys = list(Change.model_fields)
    refuse(
        f"{file}: a policy has no column '{column}'. {suggest(column, [*keys, 'note'])}"
        for column in table.columns
        if column not in keys and fold(column).removesuffix("s") not in REMARKS
    )
    table = table.assign(region=table.get("region", "")).reindex(columns=keys)
    refuse(
        f"{file}, line {line}: {problem}"
        for line, row in zip(table.index, table.to_dict("records"), strict=True)
        for problem in _change_problems(row, countries)
    )
    return table.assign(file=str(file), line=np.asarray(table.index))


def _change_problems(row: Row, countries: Sequence[str]) -> Iterator[str]:
    try:
        Change.from_row(row)
    except ValidationError as error:
        for fault in error.errors():
            cause = fault["msg"].removeprefix("Value error, ").rstrip(".")
            yield ": ".join([*map(str, fault["loc"]), cause]) + "." * (cause[-1] != "?")
    if row["region"] and fold(row["region"]) not in map(fold, countries):
        yield f"there is no country '{row['region']}'. {suggest(row['region'], countries)}"
