"""From the results of the draws, a row for each, to their spread."""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np
import pandas as pd

from ...data.arrays import Array
from ...data.results import PREFIXES, Shown, percent_change
from .options import UncertaintyOptions

_MOST_CELLS = 1_000_000


def figures(baseline: Array, value: Array) -> dict[Shown, Array]:
    """The three ways to show a result. Each draw is set against its own baseline."""
    return {
        "percent": percent_change(baseline, value),
        "points": value - baseline,
        "level": value,
    }


def intervals(
    baselines: Sequence[Array], values: Sequence[Array], options: UncertaintyOptions
) -> pd.DataFrame:
    """A row for each result, from batches of draws, which are joined a few results at a time."""
    width = max(_MOST_CELLS // sum(map(len, values)), 1)

    def part(start: int) -> pd.DataFrame:
        before, after = (
            np.concatenate([batch[:, start : start + width] for batch in batches])
            for batches in (baselines, values)
        )
        return pd.DataFrame(
            {
                PREFIXES[shown] + name: column
                for shown, draws in figures(before, after).items()
                for name, column in _summary(draws, options).items()
            }
        )

    return pd.concat(map(part, range(0, values[0].shape[1], width)), ignore_index=True)


def _summary(draws: Array, options: UncertaintyOptions) -> dict[str, Array]:
    lower, upper = bounds(draws, options.level, options)
    return {"mean": draws.mean(0), "std": draws.std(0), "lower": lower, "upper": upper}


def bounds(draws: Array, level: float, options: UncertaintyOptions) -> Array:
    """Quantiles with equal tails. Quadrature gives only moments, so its bounds are a normal's."""
    tails = [(1 - level) / 2, (1 + level) / 2]
    if options.method == "stroud":
        scores = [NormalDist().inv_cdf(tail) for tail in tails]
        return np.asarray(draws.mean(0) + np.outer(scores, draws.std(0)))
    # Each Sobol point lies in the middle of its stratum on average, which is Hazen's position.
    return np.asarray(np.quantile(draws, tails, axis=0, method="hazen"))
