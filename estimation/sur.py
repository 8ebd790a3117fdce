"""Seemingly unrelated regressions whose equations share parameters, fitted by linearmodels.

SUR sees the data only through their cross products. linearmodels is therefore given the triangular
factor of a QR decomposition: a dozen rows with the same cross products as the whole sample. The
estimates are exact, and an iteration costs the same for fifty firms as for five million.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from linearmodels.system import SUR
from linearmodels.system.results import SystemResults
from scipy import sparse
from scipy.linalg import null_space

from ..data.arrays import Array, Labels, Positions
from .options import EstimationOptions

TOLERANCE = 1e-11
"""Iteration stops when fitted values move by less than this many residual standard deviations."""

COLLINEAR = 1e-9


class FitError(Exception):
    """Why a sample has no estimate, and what would give it one."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy


def too_few(rows: int) -> FitError:
    cause = f"it has {rows} observation{'s' * (rows != 1)}, too few to estimate from"
    return FitError(cause, "Give more rows.")


@dataclass(frozen=True)
class Equation:
    """`terms` maps a column of the system's regressors to the parameter that multiplies it."""

    name: str
    dependent: Array
    terms: dict[int, str]

    @property
    def columns(self) -> list[int]:
        return list(self.terms)


@dataclass(frozen=True)
class System:
    """Equations on one matrix of regressors. A parameter named twice is restricted to be equal."""

    regressors: Array
    equations: tuple[Equation, ...]

    @property
    def parameters(self) -> Labels:
        return tuple(dict.fromkeys(name for e in self.equations for name in e.terms.values()))

    def selection(self, equation: Equation) -> Array:
        """The matrix that picks an equation's coefficients out of the parameters."""
        names = self.parameters
        return np.eye(len(names))[[names.index(name) for name in equation.terms.values()]]

    def residuals(self, values: Array) -> Array:
        fitted = np.zeros((self.regressors.shape[1], len(self.equations)))
        for position, equation in enumerate(self.equations):
            fitted[equation.columns, position] = self.selection(equation) @ values
        dependents = np.column_stack([equation.dependent for equation in self.equations])
        return dependents - self.regressors @ fitted


@dataclass(frozen=True)
class Fit:
    """With clustered errors, `influence` is each cluster's pull on each parameter."""

    parameters: Labels
    values: Array
    covariance: Array
    iterations: int
    influence: sparse.csr_array | None = None

    def positions(self, *prefixes: str) -> list[int]:
        return [i for i, name in enumerate(self.parameters) if name.startswith(prefixes)]


def fit_system(system: System, options: EstimationOptions, clusters: Positions | None) -> Fit:
    """Feasible GLS, one-step or iterated, without a correction for degrees of freedom."""
    classical, sigma = _fit_compressed(system, options)
    if options.covariance == "classical":
        return classical
    pulls = _scores(system, classical.values, sigma) @ classical.covariance
    influence = None if clusters is None else _by_cluster(pulls, clusters)
    covariance = pulls.T @ pulls if influence is None else (influence.T @ influence).toarray()
    return Fit(classical.parameters, classical.values, covariance, classical.iterations, influence)


def has_full_rank(matrix: Array) -> bool:
    lengths = np.linalg.norm(matrix, axis=0)
    if len(matrix) < matrix.shape[1] or not lengths.all():
        return False
    return bool(np.linalg.svd(matrix / lengths, compute_uv=False)[-1] > COLLINEAR)


def _compress(system: System) -> Array:
    """A square matrix whose rows have the same mean cross products as the data's."""
    data = np.column_stack([system.regressors, *(e.dependent for e in system.equations)])
    rows, columns = data.shape
    if rows <= columns:
        raise too_few(rows)
    factor: Array = np.linalg.qr(data, mode="r") * np.sqrt(columns / rows)
    if not has_full_rank(factor[:, : system.regressors.shape[1]]):
        raise FitError(
            "its regressors are collinear",
            "Check that each input, or price, varies apart from the others and from the year.",
        )
    if not has_full_rank(factor):
        raise FitError(
            "an equation holds exactly, which leaves no errors to weight by",
            "Check that no share is constant or was worked out from a formula.",
        )
    return factor


def _fit_compressed(system: System, options: EstimationOptions) -> tuple[Fit, Array]:
    """The fit with classical errors, and the residual covariance that weighted its last step."""
    factor = _compress(system)
    model, loadings = _restricted_model(system, factor)
    result = _run(model, options)
    recover = np.linalg.pinv(loadings)
    covariance = recover @ result.cov.to_numpy() @ recover.T * len(factor) / len(system.regressors)
    values = recover @ result.params.to_numpy()
    return Fit(system.parameters, values, covariance, result.iterations), np.asarray(result.sigma)


def _restricted_model(system: System, factor: Array) -> tuple[SUR, Array]:
    """The model, and the matrix that gives its coefficients from the system's parameters.

    Each equation's regressors are made orthogonal and given the size of its residual, so that
    convergence means the same in any units.
    """
    width = system.regressors.shape[1]
    equations, blocks = {}, []
    for position, equation in enumerate(system.equations):
        dependent = factor[:, width + position]
        size = np.linalg.norm(dependent[width:])
        basis, triangle = np.linalg.qr(factor[:, equation.columns])
        equations[f"equation{position}"] = {"dependent": dependent, "exog": basis * size}
        blocks.append(triangle @ system.selection(equation) / size)
    model, loadings = SUR(equations), np.vstack(blocks)
    if len(loadings) > loadings.shape[1]:
        # linearmodels matches these columns by position, which is the order of `blocks`.
        model.add_constraints(pd.DataFrame(null_space(np.linalg.qr(loadings).Q.T).T))
    return model, loadings


def _run(model: SUR, options: EstimationOptions) -> SystemResults:
    """linearmodels stops at its limit in silence, so it gets one step more than is allowed."""
    result = model.fit(
        method="gls",
        cov_type="unadjusted",
        iterate=options.iterate,
        iter_limit=options.max_iterations + 1,
        tol=TOLERANCE,
    )
    if result.iterations > options.max_iterations:
        raise FitError(
            f"iterated SUR did not converge in {options.max_iterations:,} iterations",
            "Raise [estimation] max_iterations, set `trim`, or set `iterate = false`.",
        )
    return result


def _scores(system: System, values: Array, sigma: Array) -> Array:
    """Each observation's term in the first-order conditions of GLS."""
    weighted = system.residuals(values) @ np.linalg.inv(sigma)
    scores = np.zeros((len(weighted), len(values)))
    for equation, errors in zip(system.equations, weighted.T, strict=True):
        moments = system.regressors[:, equation.columns] * errors[:, None]
        scores += moments @ system.selection(equation)
    return scores


def _by_cluster(pulls: Array, clusters: Positions) -> sparse.csr_array:
    rows = np.arange(len(clusters))
    membership = sparse.csr_array((np.ones(len(rows)), (clusters, rows)))
    return membership @ sparse.csr_array(pulls)
