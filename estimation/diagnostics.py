"""Checks with statsmodels: each equation fitted alone, and tests on the system's residuals."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.diagnostic import het_breuschpagan
from statsmodels.stats.sandwich_covariance import cov_cluster
from statsmodels.stats.stattools import durbin_watson, jarque_bera

from ..data.arrays import Array, Positions
from .options import Covariance
from .sample import Sample
from .translog import Estimate


def least_squares(
    dependent: Array, regressors: Array, covariance: Covariance, clusters: Positions | None
) -> tuple[Array, Array]:
    """OLS coefficients and their covariance, with the usual small-sample corrections."""
    result = OLS(dependent, regressors, hasconst=True).fit()
    if clusters is not None:
        # statsmodels numbers the clusters itself if they are floats, and far faster than integers.
        return result.params, cov_cluster(result, clusters.astype(float))
    return result.params, result.cov_HC1 if covariance == "robust" else result.cov_params()


def single_equations(
    estimate: Estimate, covariance: Covariance
) -> Iterator[tuple[str, str, float, float]]:
    """Equation, term, estimate and error, without the restrictions across equations."""
    for equation in estimate.system.equations:
        regressors = estimate.system.regressors[:, equation.columns]
        values, spread = least_squares(
            equation.dependent, regressors, covariance, estimate.sample.clusters
        )
        errors = np.sqrt(np.diag(spread).clip(0))
        for term, value, error in zip(equation.terms.values(), values, errors, strict=True):
            yield equation.name, term, value, error


def residual_diagnostics(estimate: Estimate) -> Iterator[tuple[str, str, float, float]]:
    """Equation, statistic, value and p-value."""
    sample, system = estimate.sample, estimate.system
    order = _time_order(sample)
    for equation, errors in zip(system.equations, estimate.residuals.T, strict=True):
        name, regressors = equation.name, system.regressors[:, equation.columns]
        of_output = sample.output is not None and name == "output"
        explained = np.log(np.asarray(sample.output)) if of_output else equation.dependent
        yield name, "r_squared", 1 - np.mean(errors**2) / np.var(explained), np.nan
        yield name, "rmse", np.sqrt(np.mean(errors**2)), np.nan
        spread, shape = het_breuschpagan(errors, regressors), jarque_bera(errors)
        yield name, "breusch_pagan", spread[0], spread[1]
        yield name, "jarque_bera", shape[0], shape[1]
        if order is not None:
            yield name, "durbin_watson", durbin_watson(errors[order]), np.nan


def _time_order(sample: Sample) -> Positions | None:
    """The rows in order of time, if the sample is one time series."""
    if sample.years is None or len(sample.years.categories) < len(sample):
        return None
    years = pd.to_numeric(pd.Series(sample.years).astype(str), errors="coerce").to_numpy(float)
    return np.argsort(sample.years.codes if np.isnan(years).any() else years)
