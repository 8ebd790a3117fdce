"""The small tables beside a world table: labour's share, skill intensity and R&D spending."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Annotated, Literal, TypeAlias

import numpy as np
import pandas as pd
from pydantic import BeforeValidator

from ...errors import InputError, refuse
from ..arrays import Array, Labels, Mask, divide
from ..labels import fold, listing
from ..notes import Notes
from ..options import File, Section, option
from ..tables import read_table

Key: TypeAlias = Literal["labour_shares", "skill_intensity", "rd_intensity"]


class Companion(Section):
    """A table of shares by region, by sector or by both."""

    file: File = option(..., "The table")
    column: str | None = option(None, "Its column of values, if it has several")
    percent: bool = option(False, "The values are in percent, not fractions")


def _as_table(value: object) -> object:
    return {"file": value} if isinstance(value, str | Path) else value


CompanionFile: TypeAlias = Annotated[Companion, BeforeValidator(_as_table)]


class WorldFiles(Section):
    """The keys of `[economy]` that concern a world table. Each is a file, or a `Companion`."""

    labour_shares: CompanionFile | None = option(
        None, "For a world table: wages over value added, by region, sector or both"
    )
    skill_intensity: CompanionFile | None = option(
        None, "For a world table: the high-skilled's share of wages, by sector, region or both"
    )
    rd_intensity: CompanionFile | None = option(
        None, "For a world table, or GTAP under `recursive`: R&D spending over GDP, by region"
    )


@dataclass(frozen=True)
class Kind:
    column: str
    meaning: str
    default: float
    least: float = 0.0
    most: float = 1.0


KINDS: dict[Key, Kind] = {
    "labour_shares": Kind("labour_share", "Labour's share of value added", 0.5),
    "skill_intensity": Kind("skilled_share", "The high-skilled's share of wages", 0.5),
    "rd_intensity": Kind("rd_intensity", "R&D spending over GDP", 0.02, 1e-6, 0.1),
}
_HEADINGS = {"region": r"region|country|economy", "sector": r"sector|industry|activity"}


@dataclass(frozen=True)
class Grouping:
    """The data's `codes` along one axis, and the aggregate of each."""

    codes: Labels
    aggregates: Labels

    @property
    def labels(self) -> Labels:
        return tuple(dict.fromkeys(self.aggregates))

    @property
    def members(self) -> Array:
        """A row for each aggregate, with ones at its codes."""
        return np.array([[x == label for x in self.aggregates] for label in self.labels], float)

    def names(self, at: int) -> Labels:
        """What a table may call a code, from the most exact name to the blank that means any."""
        return fold(self.codes[at]), fold(self.aggregates[at]), ""


def grouping(codes: Labels, aggregates: dict[str, str] | None, key: str) -> Grouping:
    if aggregates is None:
        return Grouping(codes, codes)
    folded = {fold(code): name for code, name in aggregates.items()}
    if missing := [code for code in codes if fold(code) not in folded]:
        raise InputError(
            f"[economy] {key}: the map has no line for {listing(missing, 40)}. Add one for each."
        )
    return Grouping(codes, tuple(folded[fold(code)] for code in codes))


@dataclass(frozen=True)
class Cells:
    """The data's regions by its sectors, and their value added."""

    regions: Grouping
    sectors: Grouping
    value_added: Array

    def mean(self, shares: Array, weights: Array | float = 1.0) -> Array:
        """By aggregate region and sector, weighted by value added times `weights`."""

        def total(values: Array) -> Array:
            return self.regions.members @ values @ self.sectors.members.T

        weights = np.maximum(self.value_added, 0) * weights
        return divide(total(weights * shares), total(weights))

    def regional_mean(self, shares: Array) -> Array:
        weights, members = np.maximum(self.value_added, 0), self.regions.members
        return divide(members @ (weights * shares).sum(1), members @ weights.sum(1))

    def shares(self, files: WorldFiles, key: Key, notes: Notes) -> Array:
        """A companion's value for each cell, or the default if the study names no table."""
        companion, kind = getattr(files, key), KINDS[key]
        if companion is None:
            notes.warn(
                f"[economy] {key}",
                f"{kind.meaning} is assumed to be {kind.default:.0%} everywhere. "
                f"To use data, name a table with the columns region and {kind.column}.",
            )
            return np.full(self.value_added.shape, kind.default)
        given, found = _read(companion, key, notes), np.empty(self.value_added.shape)
        for row, column in np.ndindex(*found.shape):
            names = product(self.regions.names(row), self.sectors.names(column))
            found[row, column] = next((given[name] for name in names if name in given), np.nan)
        if (missing := np.isnan(found) & (self.value_added > 0)).any():
            raise InputError(
                f"{companion.file}: no {kind.column} for {listing(self._describe(missing))}. Add "
                "rows with the table's codes or their aggregates; a blank label stands for any."
            )
        return np.nan_to_num(found)

    def _describe(self, missing: Mask) -> Iterator[str]:
        """Whole regions, then whole sectors, then single cells."""
        lacking = missing | (self.value_added <= 0)
        rows, columns = lacking.all(1) & missing.any(1), lacking.all(0) & missing.any(0)
        yield from np.array(self.regions.codes)[rows]
        yield from np.array(self.sectors.codes)[columns]
        for row, column in np.argwhere(missing & np.outer(~rows, ~columns)):
            yield f"{self.sectors.codes[column]} in {self.regions.codes[row]}"


def _read(companion: Companion, key: Key, notes: Notes) -> dict[tuple[str, str], float]:
    """The values by region and sector, folded."""
    path, kind = companion.file, KINDS[key]
    everything = read_table(path, others="text")
    labels = {axis: _label_column(everything, axis) for axis in _HEADINGS}
    text = [name for name in labels.values() if name]
    if not text or (key == "rd_intensity" and text != [labels["region"]]):
        wanted = "region, and none of sectors" if key == "rd_intensity" else "region or sector"
        raise InputError(f"{path}: [economy] {key} needs a column headed {wanted}. Rename them.")
    column = companion.column or _value_column(everything.drop(columns=text), key, path)
    if companion.percent:
        table = read_table(path, text=text, numbers=[column]).dropna(subset=column)
    else:
        table = read_table(path, text=text, fractions=[column]).dropna(subset=column)
    values = table[column] / (100 if companion.percent else 1)
    keys = pd.DataFrame({axis: table[x].map(fold) if x else "" for axis, x in labels.items()})
    refuse(f"{path}{fault}" for fault in _faults(keys, values, key, companion))
    notes.found(str(path), f"{kind.meaning} is the column {column}, by {' and '.join(text)}.")
    return dict(zip(zip(keys["region"], keys["sector"], strict=True), values, strict=True))


def _label_column(table: pd.DataFrame, axis: str) -> str:
    """The column with the axis's name, else the first whose heading has such a word."""
    names = [name for name in table.columns if re.search(_HEADINGS[axis], fold(name))]
    return min(names, key=lambda name: fold(name) != axis, default="")


def _value_column(table: pd.DataFrame, key: Key, path: Path) -> str:
    named = [name for name in table.columns if fold(name) == KINDS[key].column]
    numeric = [x for x in table.columns if table[x].str.fullmatch(r"[-+\d.,eE ]*\d ?%?").any()]
    if len(named or numeric) != 1:
        raise InputError(
            f"{path}: cannot tell which column holds the values, of {listing(table.columns)}. "
            f'Write [economy] {key} = {{ file = "{path.name}", column = "NAME" }}.'
        )
    return (named or numeric)[0]


def _faults(
    keys: pd.DataFrame, values: "pd.Series[float]", key: Key, companion: Companion
) -> Iterator[str]:
    kind = KINDS[key]
    for line in keys.index[keys.duplicated()][:5]:
        yield f", line {line}: these labels have come before. Keep one row for them."
    if companion.percent and values.max() <= kind.most / 100:
        yield f": the values look like fractions. Remove `percent = true` from [economy] {key}."
    elif not companion.percent and values.median() > kind.most:
        yield (
            f": the values look like percentages. Write [economy] {key} = "
            f'{{ file = "{companion.file.name}", percent = true }}.'
        )
    else:
        bounds = f"{'above 0' if kind.least else 'at least 0'} and at most {kind.most:.0%}"
        for line in values.index[~values.between(kind.least, kind.most)][:5]:
            yield f", line {line}: {values[line]:.4%} must be {bounds}. Correct it."
