"""The data as Lakatos shows them: Table 1, and what Figures 1 and 2 are drawn from."""

from collections.abc import Iterator

import numpy as np

from ..data.arrays import Array
from .sample import Sample

SUMMARY = ("min", "q1", "median", "mean", "q3", "max", "lower_whisker", "upper_whisker")
MOST_POINTS = 2500


def summaries(sample: Sample) -> Iterator[tuple[str | float, ...]]:
    """For each variable, its name and the figures of `SUMMARY`."""
    if sample.output is not None:
        yield "output", *_summary(sample.output)
    for name, levels in zip(sample.inputs, sample.levels.T, strict=True):
        yield f"price_{name}" if sample.output is None else name, *_summary(levels)
    for symbol, shares in zip(sample.symbols, sample.shares.T, strict=True):
        yield f"share_{symbol}", *_summary(shares)


def _summary(values: Array) -> tuple[float, ...]:
    """Whiskers reach the furthest values within 1.5 interquartile ranges of the box."""
    least, lower, median, upper, most = np.quantile(values, [0, 0.25, 0.5, 0.75, 1])
    reach = 1.5 * (upper - lower)
    inside = values[(values >= lower - reach) & (values <= upper + reach)]
    return least, lower, median, float(values.mean()), upper, most, inside.min(), inside.max()


def scatter(sample: Sample) -> Iterator[tuple[float, float]]:
    """Log knowledge and log output. A large sample is thinned evenly, by rank of knowledge."""
    if sample.output is None:
        return
    knowledge = sample.levels[:, 0]
    ranks = np.linspace(0, len(sample) - 1, min(len(sample), MOST_POINTS)).round().astype(int)
    shown = np.argsort(knowledge, kind="stable")[ranks]
    yield from zip(np.log(knowledge[shown]), np.log(sample.output[shown]), strict=True)
