"""`[estimation]`: how the system is fitted, and which estimates may enter a model."""

from typing import Literal, Self, TypeAlias

from pydantic import model_validator

from ..data.options import Section, option

Formula: TypeAlias = Literal["allen", "cost_formula"]
Covariance: TypeAlias = Literal["classical", "robust", "clustered"]


class EstimationOptions(Section):
    """The estimator, its errors and the regularity guard."""

    iterate: bool = option(
        True, "Iterate SUR until it converges. `false` is the one-step estimator of Lakatos."
    )
    max_iterations: int = option(1000, "A fit that needs more has not converged.", ge=1, le=100_000)
    dropped_share: str | None = option(
        None, "The input whose share equation is left out; by default the last, capital."
    )
    covariance: Covariance = option(
        "classical", "Standard errors: classical, robust to heteroskedasticity, or clustered."
    )
    cluster: str | None = option(None, "The column of the firms' file that errors cluster by.")
    year_effects: bool = option(False, "Give each year of a panel its own intercept.")
    trim: float = option(
        0.0,
        "The fraction to drop from each tail of every input ratio and of productivity.",
        ge=0,
        lt=0.25,
    )
    elasticities: Formula = option(
        "allen", "What a model takes: `allen` (Lakatos, eq. 9) or `cost_formula` (Table 3)."
    )
    min_firms: int = option(
        30, "A group with fewer firms takes the pooled estimate.", "assumed", ge=0
    )
    max_elasticity: float = option(
        10.0, "A group with a larger cross elasticity takes the pooled estimate.", "assumed", gt=0
    )
    hac_lags: int | None = option(
        None, "Lags in the spillover regression's errors; by default 4 (years/100)^(2/9).", ge=0
    )

    @model_validator(mode="after")
    def _clusters_are_named(self) -> Self:
        if self.covariance == "clustered" and not self.cluster:
            raise ValueError('clustered errors need a column, such as `cluster = "firm"`')
        if self.cluster is not None and self.covariance != "clustered":
            raise ValueError('`cluster` has no effect without `covariance = "clustered"`')
        return self
