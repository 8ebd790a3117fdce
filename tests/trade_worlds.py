"""Worlds, estimates and a short way to solve them, for the tests of the trade model."""

from dataclasses import replace

import numpy as np

from endogrowth.cge.links import Estimates
from endogrowth.cge.models.trade import MODEL
from endogrowth.data.examples.stylise_gtap import stylised_gtap
from endogrowth.data.gtap.database import AXES
from equilibria import calibrated, solved

SMALL = stylised_gtap()
GAPPY = stylised_gtap(4, 5)
"""With closed routes, a good that one region does not make, and one that another never imports."""

MONOPOLISTIC = {"monopolistic": ["MANUF", "SERV"]}
FREE_TRADE = {"variable": "tariff", "to": 0}


def estimates(shares=(0.2, 0.35, 0.45), elasticities=(1.63, 0.19, 0.61)):
    return Estimates({("", ""): np.array([*shares, *elasticities])})


def run(world, options, *shocks, linkage=None, **links):
    return solved(MODEL, calibrated(MODEL, world, options, **links), *shocks, linkage=linkage)


def with_arrays(world, **numbers):
    """The world with each of these arrays filled with one number."""
    return replace(world, **{x: np.full_like(getattr(world, x), n) for x, n in numbers.items()})


def taken(world, axes, positions):
    """Every array with these positions along the named axes."""
    arrays = {}
    for name, own in AXES.items():
        arrays[name] = getattr(world, name)
        for at in (at for at, axis in enumerate(own) if axis in axes):
            arrays[name] = arrays[name].take(positions, at)
    return replace(world, **arrays)


def assert_agree(one, other, variables, tolerance=1e-8, column="change_pct"):
    """The rows of these variables that both results have are the same."""
    keys = ["variable", "region", "item", "partner"]
    both = one[one["variable"].isin(variables)].merge(other, on=keys)
    assert set(both["variable"]) == set(variables)
    np.testing.assert_allclose(both[f"{column}_x"], both[f"{column}_y"], rtol=0, atol=tolerance)
