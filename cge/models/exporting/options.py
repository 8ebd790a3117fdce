"""The [options] of the exporting model. The paper is Diao, Rattsø and Stokke (2002)."""

from typing import Literal, Self

from pydantic import model_validator

from ....data.options import ByLabel, Elasticities, Fractions, Names, Section, option
from ...blocks.foresight import TimeOptions

_LONGEST_REACH = 200


class Initial(Section):
    capital: float | None = option(
        None, "Both capital stocks, as a share of the base year's; on trend if absent.", gt=0
    )
    debt: float | None = option(
        None, "Net foreign debt, as a share of the base year's; on trend if absent."
    )
    productivity: Elasticities = option(1.0, "Each sector's productivity, relative to its trend.")


class Options(TimeOptions):
    first_year: int | None = option(
        None, "The year in which the path starts; `base_year` if absent."
    )
    initial: Initial = option(
        Initial(),
        "The first year's `capital`, `debt` and `productivity`, if off the balanced path.",
    )
    leading: Names | None = option(
        None, "The sectors that learn from abroad for all; else the largest exporter.", "data"
    )
    land: Names = option((), "The sectors that use land.")
    nontradable: Names | None = option(
        None, "The sectors whose goods install capital; else the most sheltered.", "data"
    )
    tariffs: ByLabel | None = option(
        None, "Tariff rates by good, such as 0.06, in place of the table's.", "data"
    )
    imported_capital: Fractions | None = option(
        None,
        "The imported share of each sector's capital; else that of all investment goods.",
        "data",
    )
    land_share: Fractions = option(0.5, "Land's share of surplus in the `land` sectors.", "paper")
    labour_in_surplus: Fractions = option(
        0.0, "The share of surplus that pays the self-employed, and counts as wages.", "assumed"
    )
    minimum_consumption: Fractions = option(
        0.0, "The fixed minimum of each good, as a share of its base-year consumption.", "assumed"
    )
    technical_progress: float = option(
        0.0275, "Yearly labour-augmenting progress on the benchmark's path.", "paper", gt=0, le=0.2
    )
    labour_growth: float = option(0.0275, "Yearly growth of labour.", "paper", ge=-0.1, le=0.2)
    time_preference: float = option(0.05, "The household's discount rate.", "paper", ge=0, le=1)
    smoothing: float = option(
        1.51, "The inverse of the intertemporal elasticity of substitution.", "paper", gt=0, le=20
    )
    depreciation: float = option(0.035, "Yearly depreciation of capital.", "paper", ge=0, le=1)
    capital_return: float = option(
        0.18, "Capital's gross rental rate, which turns its income into a stock.", "paper", gt=0
    )
    endogenous_productivity: bool = option(
        True, "If false, every sector progresses at `technical_progress` whatever happens.", "paper"
    )
    input_spillover: Elasticities = option(
        0.35, "The elasticity of progress to the intermediate goods that carry ideas.", "paper"
    )
    capital_spillover: Elasticities = option(
        0.75, "The elasticity of progress to imported capital per worker.", "paper"
    )
    spillovers_per: Literal["worker", "own_worker"] | None = option(
        None,
        "Spillovers count per `worker` of the economy, so that size speeds a sector's progress, or "
        "per `own_worker` of the sector. If absent, `worker` unless that is unstable.",
        "paper",
    )
    interest_elasticity: float | None = option(
        None,
        "The elasticity of the interest rate to openness; at least 0.2. If absent, 0.3, or more "
        "if that is unstable.",
        "tuned",
    )
    armington: Elasticities = option(3.0, "Substitution between home and imported goods.", "tuned")
    consumer_armington: Elasticities | None = option(
        None, "The household's substitution between home and imported goods; else `armington`."
    )
    cet: Elasticities = option(2.0, "Transformation between exports and home sales.", "tuned")
    value_added: Elasticities = option(
        1.0, "Substitution between labour and the other factors; 1 is Cobb-Douglas.", "paper"
    )

    @property
    def start(self) -> int:
        return self.base_year if self.first_year is None else self.first_year

    @property
    def growth(self) -> float:
        """One plus the benchmark's growth rate."""
        return (1 + self.technical_progress) * (1 + self.labour_growth)

    @property
    def interest(self) -> float:
        """The interest rate at which consumption keeps up with that growth (eq. 21)."""
        return float((1 + self.time_preference) * self.growth**self.smoothing - 1)

    @property
    def investment_rate(self) -> float:
        """Investment over capital on the benchmark's path (eqs. 16 and 17)."""
        return self.depreciation + self.growth - 1

    @model_validator(mode="after")
    def _has_a_balanced_path(self) -> Self:
        user_cost = self.interest + self.depreciation
        too_inelastic = self.interest_elasticity is not None and self.interest_elasticity < 0.2
        problems = {
            "`interest_elasticity` must be at least 0.2: with less, foreign debt settles after "
            "thousands of years or never. Raise it": too_inelastic,
            f"`capital_return` ({self.capital_return:g}) must exceed the interest rate plus "
            f"depreciation ({user_cost:.4f}), or installing capital would cost less than nothing. "
            "Raise it, or lower `time_preference`, `smoothing`, growth or "
            "`depreciation`": self.capital_return <= user_cost,
            f"the interest rate ({self.interest:.4f}) must exceed growth ({self.growth - 1:.4f}) "
            "and zero, or wealth would be infinite. Raise `time_preference` or "
            "`smoothing`": self.interest <= max(self.growth - 1, 0) + 1e-9,
            "the economy shrinks so fast that nobody invests. Raise `labour_growth` or "
            "`depreciation`": self.investment_rate <= 0,
            f"`first_year` must be within {_LONGEST_REACH} years of `base_year` "
            f"({self.base_year}). Move one": abs(self.start - self.base_year) > _LONGEST_REACH,
        }
        if found := [problem for problem, holds in problems.items() if holds]:
            raise ValueError("; ".join(found))
        return self
