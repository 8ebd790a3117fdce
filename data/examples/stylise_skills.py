"""A stylised skills table of six invented countries. No row describes a real one."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..arrays import Array
from ..education import per_group

# Workers in thousands, and a level of development from 0 to 1 that drives every other column.
COUNTRIES = {
    "North": (4_200, 1.0),
    "West": (21_000, 0.75),
    "Centre": (9_500, 0.52),
    "South": (14_000, 0.15),
    "East": (11_000, 0.3),
    "Islands": (900, 0.0),
}
# Attainment is a normal variable, cut into the five groups at these points.
CUTS = np.array([-0.95, -0.05, 1.2, 2.0])
YEARS_IN_SCHOOL = np.array([8, 3, 3, 4, 5])
SPENDING_TO_INCOME = np.array([0.19, 0.23, 0.25, 0.3, 0.38])
WORKING_LIFE = 40


def stylise_skills(seed: int = 244) -> pd.DataFrame:
    """Richer countries are better schooled, and everywhere the young outdo their elders."""
    random = np.random.default_rng(seed)
    workers, level = np.array(list(COUNTRIES.values())).T

    def around(poorest: float, richest: float, noise: float) -> Array:
        return np.array(poorest + (richest - poorest) * level + random.normal(0, noise, len(level)))

    attainment = around(-0.05, 0.8, 0.03)
    graduation = _groups(attainment + around(0.4, 0.3, 0.03))
    table = pd.DataFrame({"region": list(COUNTRIES), "workers": workers.astype(int)})
    table[list(per_group("share"))] = _groups(attainment)
    table[list(per_group("graduation"))] = graduation
    table["growth"] = around(0, 0.006, 0.001).round(4)
    table["low_achievers"] = around(0.3, 0.11, 0.01).round(3)
    table["training"] = around(0.03, 0.17, 0.008).round(3)
    return table.join(_schools(workers, graduation, income=around(17_000, 46_000, 800)))


def _groups(attainment: Array) -> Array:
    below: Array = ndtr(CUTS - attainment[:, None]).round(4)
    return np.diff(below, prepend=0, append=1).round(4)


def _schools(workers: Array, graduation: Array, income: Array) -> pd.DataFrame:
    """Each cohort passes through every level up to its own; half the population works."""
    cohort = workers[:, None] / WORKING_LIFE
    reaching = np.cumsum(graduation[:, ::-1], axis=1)[:, ::-1]
    table = pd.DataFrame(cohort * reaching * YEARS_IN_SCHOOL, columns=per_group("enrolment"))
    table[["graduates_M1", "graduates_R"]] = cohort * graduation[:, [2, 4]]
    table[list(per_group("spending"))] = np.outer(income, SPENDING_TO_INCOME).round(-1).astype(int)
    table["gdp"] = (2 * workers * income / 1000).round(-2).astype(int)
    return table.round(1)


def write_skills(folder: Path) -> None:
    stylise_skills().to_csv(folder / "skills.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    write_skills(Path(__file__).parent / "files")
