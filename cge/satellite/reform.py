"""An education policy in the satellite's own terms, whether from targets or from the user."""

from dataclasses import dataclass

import numpy as np

from ...data.arrays import Array
from ...data.education import GROUPS, HORIZON
from .countries import Countries
from .options import Parameters, Step

STEPS: tuple[Step, ...] = ("L2", "M1", "M2", "R")
NOISE = 1e-12
"""A share of a cohort this small is rounding."""


@dataclass(frozen=True)
class Reform:
    """A policy by year (1 to the horizon) and country.

    `steps` is the extra share of a cohort that goes on from each group to the next.
    """

    steps: Array
    school_quality: Array
    training_time: Array


def status_quo(countries: Countries, parameters: Parameters) -> Reform:
    shape = (HORIZON, len(countries.names))
    return Reform(
        np.zeros((*shape, len(STEPS))), np.ones(shape), np.full(shape, parameters.training_time)
    )


def graduation_rates(countries: Countries, steps: Array) -> Array:
    """The share of a cohort in each group, once all of it has left school."""
    return countries.graduation - np.diff(steps, prepend=0, append=0)


def steps_between(countries: Countries, graduation: Array) -> Array:
    """The inverse of `graduation_rates`."""
    return np.cumsum(countries.graduation - graduation, axis=-1)[..., :-1]


def entry_rates(countries: Countries, steps: Array, parameters: Parameters) -> Array:
    """The share of a cohort that starts work in each group.

    Pupils who stay on are missing from their old group at once and reach the next after its lag.
    No more can stay on than would have started work, so a step may wait for the one below it.
    """
    rates = np.tile(countries.graduation, (HORIZON, 1, 1))
    for lower in range(len(GROUPS) - 1):
        staying = np.minimum(steps[..., lower], rates[..., lower])
        lag = parameters.lags[STEPS[lower]]
        rates[..., lower] -= staying
        rates[lag:, :, lower + 1] += staying[: HORIZON - lag]
    return rates
