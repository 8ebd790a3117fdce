"""Joint draws of what a model takes, from the covariance of the estimates.

As in the delta method, mean shares stay fixed and only the second-order terms vary. Each estimate
that `technology` uses is drawn on its own, and a group that fell back follows the pooled draw.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..data.arrays import Array, Labels, divide
from ..data.firms.names import CROSS, SHARES, Tables
from ..errors import SolveError
from .elasticities import Form, cross_terms, from_cross, is_regular, substitution
from .options import EstimationOptions, Formula

BETAS = tuple(f"beta_{pair}" for pair in CROSS)
"""Under constant returns these three fix the whole matrix."""

SPILLOVERS = ("rd_share", "openness")


class IrregularDraw(SolveError):  # noqa: N818
    """A drawn technology is not quasi-concave at its mean shares."""


@dataclass(frozen=True)
class Normal:
    """A joint normal distribution, as a function of standard normals."""

    mean: Array
    root: Array

    @classmethod
    def of(cls, estimates: pd.DataFrame, covariance: pd.DataFrame, terms: Labels) -> "Normal":
        """The symmetric root of the correlations ties each normal most closely to its own term."""
        square = covariance.pivot(index="term", columns="other", values="value")
        matrix = square.loc[list(terms), list(terms)].to_numpy()
        errors = np.sqrt(np.diag(matrix))
        values, vectors = np.linalg.eigh(divide(matrix, np.outer(errors, errors)))
        root = errors[:, None] * (vectors * np.sqrt(values.clip(0))) @ vectors.T
        return cls(estimates.set_index("term").loc[list(terms), "estimate"].to_numpy(), root)

    def at(self, normals: Array) -> Array:
        return self.mean + self.root @ normals


@dataclass(frozen=True)
class GroupDraws:
    group: str
    form: Form
    formula: Formula
    shares: Array
    betas: Normal

    def elasticities(self, normals: Array) -> Array:
        beta = from_cross(self.betas.at(normals), np.ones(len(self.shares)))
        if not is_regular(beta, self.shares):
            raise IrregularDraw(
                f"The technology drawn for group '{self.group}' is not regular at its mean shares."
            )
        return cross_terms(substitution(self.form, self.formula, beta, self.shares))


@dataclass(frozen=True)
class Sampler:
    """Turns one standard normal for each of `names` into the tables that models take."""

    central: Tables
    groups: tuple[GroupDraws, ...]
    spillovers: Normal | None

    @property
    def names(self) -> Labels:
        betas = tuple(f"{term} ({draws.group})" for draws in self.groups for term in BETAS)
        return betas + tuple(f"{term} (spillover)" for term in SPILLOVERS if self.spillovers)

    def draw(self, normals: ArrayLike) -> Tables:
        """Zeros give the central estimate. Published elasticities have no error and stay put."""
        values = np.asarray(normals, float)
        if values.shape != (len(self.names),):
            raise ValueError(f"Expected {len(self.names)} normals, not shape {values.shape}.")
        betas, rest = np.split(values, [len(BETAS) * len(self.groups)])
        drawn = dict(self.central)
        if self.groups:
            drawn["technology"] = self._technology(betas.reshape(-1, len(BETAS)))
        if self.spillovers:
            drawn["spillovers"] = self._spillovers(self.spillovers.at(rest))
        return drawn

    def _technology(self, normals: Array) -> pd.DataFrame:
        table = self.central["technology"]
        cross = {g.group: g.elasticities(own) for g, own in zip(self.groups, normals, strict=True)}
        columns = np.transpose([cross[group] for group in table["used"]])
        return table.assign(**dict(zip(CROSS, columns, strict=True)))

    def _spillovers(self, values: Array) -> pd.DataFrame:
        table = self.central["spillovers"]
        drawn = table["term"].map(dict(zip(SPILLOVERS, values, strict=True)))
        return table.assign(estimate=drawn.fillna(table["estimate"]))


def sampler(tables: Tables, options: EstimationOptions) -> Sampler:
    """From the estimate stage's own tables."""
    central: Tables = {
        name: tables[name] for name in ("technology", "spillovers") if name in tables
    }
    estimated = "technology" in tables and "covariance" in tables
    used = tables["technology"]["used"].unique() if estimated else ()
    spillovers = None
    if "spillovers" in tables:
        spillovers = Normal.of(tables["spillovers"], tables["spillover_covariance"], SPILLOVERS)
    groups = tuple(_group_draws(tables, group, options.elasticities) for group in used)
    return Sampler(central, groups, spillovers)


def _group_draws(tables: Tables, group: str, formula: Formula) -> GroupDraws:
    def rows(name: str, column: str = "group") -> pd.DataFrame:
        return tables[name][tables[name][column] == group]

    shares = rows("technology", "used")[list(SHARES)].to_numpy()[0]
    betas = Normal.of(rows("coefficients"), rows("covariance"), BETAS)
    return GroupDraws(group, tables["specification"]["form"].iloc[0], formula, shares, betas)
