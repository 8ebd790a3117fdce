"""The skills table as arrays. Throughout the satellite, axes run year, country, group."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from ...data.arrays import Array, Labels
from ...data.education import GROUPS, per_group

L1, L2, M1, M2, R = range(len(GROUPS))
LOW, HIGH = slice(L1, M1), slice(M1, None)


@dataclass(frozen=True)
class Countries:
    """Year 0 of each country. `low_achievers` and `training` are NaN if the table has none."""

    names: Labels
    workers: Array
    heads: Array
    graduation: Array
    growth: Array
    low_achievers: Array
    training: Array

    @classmethod
    def from_table(cls, table: pd.DataFrame) -> Self:
        workers = table["workers"].to_numpy(float)
        return cls(
            names=tuple(table["region"]),
            workers=workers,
            heads=workers[:, None] * by_group(table, "share"),
            graduation=by_group(table, "graduation"),
            growth=table["growth"].to_numpy(float),
            low_achievers=table["low_achievers"].to_numpy(float),
            training=table["training"].to_numpy(float),
        )

    def mean(self, values: Array) -> Array:
        """The mean over all countries, weighted by workers, repeated for each."""
        return np.full_like(values, np.average(values, weights=self.workers))


def by_group(table: pd.DataFrame, stem: str) -> Array:
    """The five columns that start with `stem`."""
    return np.column_stack([table[column].to_numpy(float) for column in per_group(stem)])
