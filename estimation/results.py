"""The fitted groups as plain tables."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..data.firms.names import POOLED, Tables
from . import describe, diagnostics
from .elasticities import is_regular, pair_name
from .guard import Outcome
from .hypotheses import Wald, equal_technology, tests_of
from .options import EstimationOptions
from .translog import Estimate

Row: TypeAlias = tuple[str | float, ...]


def estimate_tables(outcomes: Sequence[Outcome], options: EstimationOptions) -> Tables:
    """What is reported of every group that has an estimate, whether or not a model takes it."""
    fitted = {o.group.name: o.estimate for o in outcomes if o.estimate is not None}

    def table(rows: Callable[[Estimate], Iterable[Row]], *columns: str) -> pd.DataFrame:
        found = [(group, *row) for group, estimate in fitted.items() for row in rows(estimate)]
        return pd.DataFrame(found, columns=["group", *columns])

    tests = table(lambda e: map(_test, tests_of(e, options)), "test", "statistic", "df", "p_value")
    for across in _across_groups(outcomes, options):
        tests.loc[len(tests)] = [POOLED, *_test(across)]
    return {
        "coefficients": table(_coefficients, "term", "estimate", "std_error"),
        "covariance": table(_covariance, "term", "other", "value"),
        "elasticities": table(_elasticities, "kind", "pair", "estimate", "std_error"),
        "tests": tests,
        "single_equations": table(
            lambda e: diagnostics.single_equations(e, options.covariance),
            *("equation", "term", "estimate", "std_error"),
        ),
        "diagnostics": table(
            diagnostics.residual_diagnostics, "equation", "statistic", "value", "p_value"
        ),
    }


def data_tables(outcomes: Sequence[Outcome]) -> Tables:
    """What is reported of every group's data."""
    summaries = [(o.group.name, *row) for o in outcomes for row in describe.summaries(o.sample)]
    points = [(o.group.name, *row) for o in outcomes for row in describe.scatter(o.sample)]
    scatter = pd.DataFrame(points, columns=["group", "log_knowledge", "log_output"])
    described = pd.DataFrame(summaries, columns=["group", "variable", *describe.SUMMARY])
    return {"descriptives": described} | ({"scatter": scatter} if points else {})


def group_row(outcome: Outcome, used: str) -> dict[str, str | float]:
    """A group's size, the shares of its rows that are regular, and the guard's verdict."""
    estimate = outcome.estimate
    monotone, regular = (np.nan, np.nan) if estimate is None else _regular_shares(estimate)
    return {
        "group": outcome.group.name,
        "grouping": "/".join(outcome.group.labels),
        "firms": outcome.sample.firm_count,
        "observations": len(outcome.sample),
        "iterations": 0 if estimate is None else estimate.fit.iterations,
        "monotone": monotone,
        "regular": regular,
        "used": used,
        "reason": outcome.reason,
    }


def _regular_shares(estimate: Estimate) -> tuple[float, float]:
    shares = estimate.fitted_shares()
    return float((shares > 0).all(axis=1).mean()), float(is_regular(estimate.beta, shares).mean())


def _coefficients(estimate: Estimate) -> Iterator[Row]:
    terms, values, covariance = estimate.coefficients()
    return zip(terms, values, np.sqrt(np.diag(covariance).clip(0)), strict=True)


def _covariance(estimate: Estimate) -> Iterator[Row]:
    terms, _, covariance = estimate.coefficients()
    technical = [(i, term) for i, term in enumerate(terms) if not term.startswith("year_")]
    for (i, term), (j, other) in product(technical, technical):
        yield term, other, covariance[i, j]


def _elasticities(estimate: Estimate) -> Iterator[Row]:
    """Errors are by the delta method, with the mean shares held fixed."""
    for measure in estimate.measures():
        for i, j in measure.pairs:
            slopes = measure.slopes[:, i, j]
            error = float(np.sqrt(slopes @ estimate.fit.covariance @ slopes))
            yield (
                measure.kind,
                pair_name(estimate.sample.symbols, i, j),
                measure.values[i, j],
                error,
            )


def _test(result: Wald) -> Row:
    return result.test, result.statistic, result.df, result.p_value


def _across_groups(outcomes: Sequence[Outcome], options: EstimationOptions) -> Iterator[Wald]:
    """The study's own groups are compared, but for those too small for their errors to hold."""
    finest = max(len(outcome.group.labels) for outcome in outcomes)
    compared = [
        o.estimate
        for o in outcomes
        if o.estimate is not None
        and len(o.group.labels) == finest
        and len(o.sample) >= options.min_firms
    ]
    if len(compared) > 1:
        yield equal_technology(compared)
