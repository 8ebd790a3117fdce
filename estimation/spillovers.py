"""How productivity responds to R&D and to trade (Verbič, Majcen and Čok, eq. 1)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.stattools import durbin_watson
from statsmodels.tsa.stattools import coint

from ..data.firms.names import Tables
from ..data.labels import listing
from ..data.notes import Notes
from ..errors import InputError
from .sur import has_full_rank

ELASTICITIES = ["rd_share", "openness"]


def from_series(series: pd.DataFrame, lags: int | None, notes: Notes) -> Tables:
    """OLS with Newey-West errors, corrected for degrees of freedom."""
    logs = series[["tfp", *ELASTICITIES]].apply(np.log)
    regressors = logs[ELASTICITIES].join(series.filter(["trend"])).assign(intercept=1.0)
    lags = int(4 * (len(series) / 100) ** (2 / 9)) if lags is None else lags
    _check(regressors, lags)
    settings = {"maxlags": lags, "use_correction": True}
    result = OLS(logs["tfp"], regressors).fit(cov_type="HAC", cov_kwds=settings)
    _cautions(series, result.params, notes)
    estimates = pd.DataFrame({"estimate": result.params, "std_error": result.bse})
    covariance = result.cov_params().rename_axis("term").reset_index()
    statistics = _diagnostics(result, logs, "trend" in series, lags)
    return {
        "spillovers": estimates.rename_axis("term").reset_index(),
        "spillover_covariance": covariance.melt("term", var_name="other"),
        "spillover_diagnostics": pd.DataFrame(
            statistics, columns=["statistic", "value", "p_value"]
        ),
        "spillover_fit": series[["year", "tfp"]].assign(fitted=np.exp(result.fittedvalues)),
    }


def _check(regressors: pd.DataFrame, lags: int) -> None:
    if not has_full_rank(regressors.to_numpy()):
        raise InputError(
            f"[spillovers]: {listing(regressors.columns)} are collinear in logs, so their effects "
            "cannot be told apart. Check the columns, or drop the trend."
        )
    if lags >= len(regressors):
        raise InputError(
            f"[estimation] hac_lags: {lags} lags need more than the {len(regressors)} years "
            "given. Lower it, or remove it for the default."
        )


def _diagnostics(
    result: Any, logs: pd.DataFrame, trend: bool, lags: int
) -> Iterator[tuple[str, float, float]]:
    """Trending series fit well by accident; the Engle-Granger test says whether these might."""
    yield "years", len(logs), np.nan
    yield "hac_lags", lags, np.nan
    yield "r_squared", result.rsquared, np.nan
    yield "durbin_watson", durbin_watson(result.resid), np.nan
    if result.rsquared < 1 - 1e-5:  # statsmodels cannot test a fit that is all but exact
        test = coint(
            logs["tfp"], logs[ELASTICITIES], "ct" if trend else "c", maxlag=1, autolag=None
        )
        yield "engle_granger", test[0], test[1]


def _cautions(series: pd.DataFrame, estimates: "pd.Series[float]", notes: Notes) -> None:
    years = set(series["year"])
    if gaps := [str(year) for year in range(min(years), max(years)) if year not in years]:
        notes.warn(
            "spillovers",
            f"The series lacks {listing(gaps)}. Its errors treat the years on either side of a "
            "gap as neighbours.",
        )
    for term in ELASTICITIES:
        if estimates[term] < 0:
            notes.warn(
                "spillovers",
                f"The elasticity of TFP to {term} is negative ({estimates[term]:.3g}), so in a "
                "model more of it lowers productivity.",
            )
