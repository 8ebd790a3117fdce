"""The translog with constant returns and its share equations (Lakatos, eq. 2, 3 and 7).

Constant returns are imposed by dividing through by the input whose share equation is dropped.
Symmetry and the restrictions across equations follow from naming a parameter more than once.
A cost function has the same share equations, in prices, and no equation for output.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, combinations_with_replacement

import numpy as np
import pandas as pd

from ..data.arrays import Array, Labels
from .elasticities import Measure, is_regular, measures, pair_name, symmetric_pairs
from .options import EstimationOptions
from .sample import Sample
from .sur import Equation, Fit, FitError, System, fit_system, too_few


@dataclass(frozen=True)
class Estimate:
    """A fitted translog. The dropped input's terms follow from adding up."""

    sample: Sample
    system: System
    fit: Fit

    @cached_property
    def shares(self) -> Array:
        """The mean cost shares, at which elasticities are reported."""
        return np.asarray(self.sample.shares.mean(axis=0))

    @cached_property
    def alpha_slopes(self) -> Array:
        """The derivative of the first-order terms with respect to each free parameter."""
        slopes = np.zeros((len(self.fit.values), len(self.sample.inputs)))
        for i in self.sample.kept:
            slopes[self.fit.parameters.index(alpha_name(self.sample, i)), i] = 1
        return slopes @ _adding_up(self.sample)

    @cached_property
    def beta_slopes(self) -> Array:
        """The derivative of the matrix of second-order terms with respect to each."""
        count, adding_up = len(self.sample.inputs), _adding_up(self.sample)
        slopes = np.zeros((len(self.fit.values), count, count))
        for i, j in combinations_with_replacement(self.sample.kept, 2):
            slopes[self.fit.parameters.index(beta_name(self.sample, i, j)), [i, j], [j, i]] = 1
        return adding_up.T @ slopes @ adding_up

    @cached_property
    def beta(self) -> Array:
        return np.tensordot(self.fit.values, self.beta_slopes, axes=1)

    @cached_property
    def residuals(self) -> Array:
        return self.system.residuals(self.fit.values)

    @property
    def regular(self) -> bool:
        return bool(is_regular(self.beta, self.shares))

    def fitted_shares(self) -> Array:
        errors = self.residuals[:, -len(self.sample.kept) :]
        return self.sample.shares - errors @ _adding_up(self.sample)[self.sample.kept]

    def measures(self) -> list[Measure]:
        return measures(self.sample.form, self.beta, self.beta_slopes, self.shares)

    def coefficients(self) -> tuple[Labels, Array, Array]:
        """The name, value and covariance of every term, those of the dropped input included."""
        slopes = self._term_slopes()
        jacobian = np.array(list(slopes.values()))
        unit = [name == alpha_name(self.sample, self.sample.dropped) for name in slopes]
        covariance = jacobian @ self.fit.covariance @ jacobian.T
        return tuple(slopes), jacobian @ self.fit.values + np.array(unit), covariance

    def _term_slopes(self) -> dict[str, Array]:
        sample, inputs = self.sample, range(len(self.sample.inputs))
        own_first = sorted(symmetric_pairs(len(inputs)), key=lambda pair: pair[0] != pair[1])
        free = dict(zip(self.fit.parameters, np.eye(len(self.fit.values)), strict=True))
        slopes = {"alpha_0": free["alpha_0"]} if sample.form == "production" else {}
        slopes |= {alpha_name(sample, i): self.alpha_slopes[:, i] for i in inputs}
        slopes |= {beta_name(sample, i, j): self.beta_slopes[:, i, j] for i, j in own_first}
        return slopes | free


def fit_translog(sample: Sample, options: EstimationOptions) -> Estimate:
    """The restricted system's estimate, or a `FitError` that says why there is none."""
    _check_variation(sample)
    system = translog_system(sample, options.year_effects)
    _check_clusters(sample, system)
    return Estimate(sample, system, fit_system(system, options, sample.clusters))


def translog_system(sample: Sample, year_effects: bool) -> System:
    logs = np.log(sample.levels)
    ratios = {i: logs[:, i] - logs[:, sample.dropped] for i in sample.kept}
    linear = [np.ones(len(sample)), *ratios.values()]
    years = _year_dummies(sample) if year_effects else {}
    if sample.output is None:
        equations = [_share_equation(sample, i, tuple(years)) for i in sample.kept]
        return System(np.column_stack([*linear, *years.values()]), tuple(equations))
    pairs = list(combinations_with_replacement(sample.kept, 2))
    squares = [ratios[i] * ratios[j] * (0.5 if i == j else 1) for i, j in pairs]
    terms = ["alpha_0", *(alpha_name(sample, i) for i in sample.kept)]
    terms += [*(beta_name(sample, i, j) for i, j in pairs), *years]
    dependent = np.log(sample.output) - logs[:, sample.dropped]
    equations = [Equation("output", dependent, dict(enumerate(terms)))]
    equations += [_share_equation(sample, i, ()) for i in sample.kept]
    return System(np.column_stack([*linear, *squares, *years.values()]), tuple(equations))


def alpha_name(sample: Sample, i: int) -> str:
    return f"alpha_{sample.symbols[i]}"


def beta_name(sample: Sample, i: int, j: int) -> str:
    return f"beta_{pair_name(sample.symbols, min(i, j), max(i, j))}"


def _share_equation(sample: Sample, i: int, years: Labels) -> Equation:
    terms = [alpha_name(sample, i), *(beta_name(sample, i, j) for j in sample.kept)]
    terms += [f"{year}_{sample.symbols[i]}" for year in years]
    return Equation(f"share_{sample.symbols[i]}", sample.shares[:, i], dict(enumerate(terms)))


def _year_dummies(sample: Sample) -> dict[str, Array]:
    dummies = pd.get_dummies(pd.Series(sample.years), prefix="year", drop_first=True)
    return {name: dummies[name].to_numpy(float) for name in dummies.columns}


def _adding_up(sample: Sample) -> Array:
    """Row i says that what input i's term gains, the dropped input's term loses."""
    identity = np.eye(len(sample.inputs))
    return identity - identity[sample.dropped : sample.dropped + 1]


def _check_variation(sample: Sample) -> None:
    """Name the inputs at fault, where a rank error would not."""
    if len(sample) <= len(sample.inputs):
        raise too_few(len(sample))
    logs = dict(zip(sample.inputs, np.log(sample.levels).T, strict=True))
    for name, column in logs.items():
        if sample.form == "production" and np.ptp(column) == 0:
            raise FitError(f"{name} is constant", "Name a column that varies between firms.")
    for first, second in combinations(logs, 2):
        if np.ptp(logs[first] - logs[second]) < 1e-9:
            raise FitError(
                f"{first} and {second} are proportional",
                "Give columns that vary apart from each other.",
            )


def _check_clusters(sample: Sample, system: System) -> None:
    """With no more clusters than parameters, some combination would seem to have no error."""
    count = sample.cluster_count
    needed = sum(name.startswith(("alpha_", "beta_")) for name in system.parameters)
    if count is not None and count <= needed:
        raise FitError(
            f"clustered errors need more than {needed} clusters and it has {count}",
            "Set [estimation] cluster to a finer column, such as the firm.",
        )
