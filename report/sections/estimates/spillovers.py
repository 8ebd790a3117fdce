"""The regression of productivity on R&D and openness."""

from collections.abc import Iterator

import pandas as pd

from ...blocks import Block, Heading, Lines, Tables, Text
from .layout import with_errors

TERMS = {
    "rd_share": "Log of the R&D share",
    "openness": "Log of openness",
    "trend": "Trend, per year",
    "intercept": "Intercept",
}
LEVEL = 0.10


def blocks(tables: Tables) -> Iterator[Block]:
    estimates, paths = tables["spillovers"], tables["spillover_fit"]
    diagnostics = tables["spillover_diagnostics"].set_index("statistic")
    slopes, figures = estimates.set_index("term")["estimate"], diagnostics["value"]
    yield Heading("Spillovers to productivity")
    yield Text(
        f"From {paths['year'].min()} to {paths['year'].max()}, an R&D share 1% higher went with "
        f"total factor productivity {_change(slopes['rd_share'])}, and openness 1% higher with "
        f"productivity {_change(slopes['openness'])}. These are associations, not proven effects."
    )
    yield from _cointegration(diagnostics["p_value"])
    yield with_errors(
        "Regression of log TFP",
        estimates,
        estimates["term"].map(TERMS).rename("Term"),
        pd.Series("Estimate", estimates.index),
        digits=4,
        note=f"{figures['years']:.0f} years; R² {figures['r_squared']:.3f}; Durbin-Watson "
        f"{figures['durbin_watson']:.2f}. Newey-West errors, to lag {figures['hac_lags']:.0f}.",
    )
    yield _fit(paths)


def _change(elasticity: float) -> str:
    return f"{abs(elasticity):.3f}% {'lower' if elasticity < 0 else 'higher'}"


def _cointegration(p_values: "pd.Series[float]") -> Iterator[Text]:
    if (p_value := p_values.get("engle_granger", 0.0)) > LEVEL:
        yield Text(
            f"The Engle-Granger test finds no cointegration (p = {p_value:.2f}). If these series "
            "wander or trend, the fit may be spurious and its errors too small.",
            "warning",
        )


def _fit(paths: pd.DataFrame) -> Lines:
    named = paths.rename(columns={"tfp": "Observed", "fitted": "Fitted"})
    return Lines(
        "Total factor productivity, observed and fitted",
        named.melt("year", var_name="series"),
        x="year",
        y="value",
        series="series",
        unit="TFP, in the units of the data",
        observed="Observed",
    )
