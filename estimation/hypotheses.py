"""Wald tests of the technology, with the covariance that the study chose."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag
from scipy.special import chdtrc

from ..data.arrays import Array
from .diagnostics import least_squares
from .options import EstimationOptions
from .sur import Equation, Fit, FitError, System, fit_system, has_full_rank
from .translog import Estimate


@dataclass(frozen=True)
class Wald:
    """The statistic is NaN where the sample cannot support the test."""

    test: str
    statistic: float
    df: int

    @property
    def p_value(self) -> float:
        return float(chdtrc(self.df, self.statistic))


def wald(test: str, gaps: Array, covariance: Array) -> Wald:
    """Whether `gaps`, which have this covariance, are all zero."""
    sizes = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(sizes, sizes)
    if not has_full_rank(correlation):
        return Wald(test, np.nan, len(gaps))
    scaled = gaps / sizes
    return Wald(test, float(scaled @ np.linalg.solve(correlation, scaled)), len(gaps))


def tests_of(estimate: Estimate, options: EstimationOptions) -> Iterator[Wald]:
    """The tests that one sample allows."""
    if estimate.sample.form == "production":
        yield constant_returns(estimate, options)
    else:
        yield symmetry_and_homogeneity(estimate, options)
    yield cobb_douglas(estimate.fit)


def cobb_douglas(fit: Fit) -> Wald:
    """Every second-order term is zero."""
    betas = fit.positions("beta_")
    return wald("cobb_douglas", fit.values[betas], fit.covariance[np.ix_(betas, betas)])


def constant_returns(estimate: Estimate, options: EstimationOptions) -> Wald:
    """The four terms in scale, which complete the translog, are zero.

    This uses the production function alone, since shares that sum to one presume the answer.
    """
    sample, system = estimate.sample, estimate.system
    logs = np.log(sample.levels)
    logs -= logs.mean(axis=0)
    terms = np.column_stack([np.ones(len(sample)), logs]) * logs[:, [sample.dropped]]
    regressors, added = np.column_stack([terms, system.regressors]), terms.shape[1]
    if len(sample) <= regressors.shape[1] or not has_full_rank(regressors):
        return Wald("constant_returns", np.nan, added)
    values, covariance = least_squares(
        system.equations[0].dependent, regressors, options.covariance, sample.clusters
    )
    return wald("constant_returns", values[:added], covariance[:added, :added])


def symmetry_and_homogeneity(estimate: Estimate, options: EstimationOptions) -> Wald:
    """Freed share equations have symmetric price terms, and none in the level of prices."""
    count, width = len(estimate.system.equations), estimate.system.regressors.shape[1] + 1
    cell = np.eye(count * width).reshape(count, width, -1)
    symmetry = [cell[i, 1 + j] - cell[j, 1 + i] for i, j in combinations(range(count), 2)]
    contrasts = np.array([*symmetry, *cell[:, -1]])
    try:
        fit = fit_system(_freed(estimate), options, estimate.sample.clusters)
    except FitError:
        return Wald("symmetry_and_homogeneity", np.nan, len(contrasts))
    covariance = contrasts @ fit.covariance @ contrasts.T
    return wald("symmetry_and_homogeneity", contrasts @ fit.values, covariance)


def _freed(estimate: Estimate) -> System:
    sample, system = estimate.sample, estimate.system
    regressors = np.column_stack([system.regressors, np.log(sample.levels[:, sample.dropped])])
    columns = range(regressors.shape[1])
    equations = [
        Equation(e.name, e.dependent, {column: f"{e.name} {column}" for column in columns})
        for e in system.equations
    ]
    return System(regressors, tuple(equations))


def equal_technology(estimates: Sequence[Estimate]) -> Wald:
    """Disjoint groups have the same slopes. Their levels of productivity may differ."""
    slopes = [_slopes(estimate) for estimate in estimates]
    fits = [estimate.fit for estimate in estimates]
    values = np.concatenate([fit.values[own] for fit, own in zip(fits, slopes, strict=True)])
    against_first = np.column_stack([-np.ones(len(fits) - 1), np.eye(len(fits) - 1)])
    contrasts = np.kron(against_first, np.eye(len(slopes[0])))
    covariance = contrasts @ _joint_covariance(fits, slopes) @ contrasts.T
    return wald("equal_technology", contrasts @ values, covariance)


def _slopes(estimate: Estimate) -> list[int]:
    moves = estimate.alpha_slopes.any(axis=1) | estimate.beta_slopes.any(axis=(1, 2))
    return [int(position) for position in np.flatnonzero(moves)]


def _joint_covariance(fits: list[Fit], slopes: list[list[int]]) -> Array:
    """Groups are independent, unless a cluster has rows in more than one of them."""
    pairs = list(zip(fits, slopes, strict=True))
    pulls = [fit.influence[:, own] for fit, own in pairs if fit.influence is not None]
    if not pulls:
        return np.asarray(block_diag(*(fit.covariance[np.ix_(own, own)] for fit, own in pairs)))
    clusters = max(pull.shape[0] for pull in pulls)
    joint = sparse.hstack([sparse.eye_array(clusters, pull.shape[0]) @ pull for pull in pulls])
    return np.asarray((joint.T @ joint).toarray())
