"""Direct costs of schooling (Rojas-Romagosa 2010, section 5.4). They do not enter the models."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...data.arrays import Array, divide
from .countries import L2, M1, R, by_group
from .options import Parameters
from .reform import STEPS, Reform


@dataclass(frozen=True)
class Costs:
    """Yearly amounts by country, in millions; `extra` is by year too. NaN where data are absent."""

    gdp: Array
    baseline: Array
    extra: Array

    def merged(self, members: Array) -> "Costs":
        """Regions, given as rows of 0 and 1 over countries."""

        def total(amounts: Array) -> Array:
            totals: Array = np.where(members, amounts[..., None, :], 0).sum(-1)
            return totals

        return Costs(total(self.gdp), total(self.baseline), total(self.extra))


def schooling_costs(table: pd.DataFrame, reform: Reform, parameters: Parameters) -> Costs:
    """Extra graduates, times spending per student, times the years paid for (eq. 5.1)."""
    spending = by_group(table, "spending") / 1000
    years = np.array([parameters.cost_years[step] for step in STEPS])
    return Costs(
        gdp=table["gdp"].to_numpy(float),
        baseline=(by_group(table, "enrolment") * spending).sum(-1),
        extra=(reform.steps * _cohorts(table) * spending[:, L2:] * years).sum(-1),
    )


def _cohorts(table: pd.DataFrame) -> Array:
    """The cohort that each step draws on, implied by the graduates of M1 and, for R, of R."""
    rates = by_group(table, "graduation")
    school = divide(table["graduates_M1"], rates[:, M1], empty=np.nan)
    science = np.where(rates[:, R] > 0, divide(table["graduates_R"], rates[:, R]), school)
    return np.column_stack([school, school, school, science])
