"""The [options] of the R&D policy model. Its paper prints no parameter values."""

from typing import Annotated, Literal, Self, TypeAlias

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from ....data.arrays import Array
from ....data.options import ByLabel, Elasticities, Fractions, Section, option
from ...blocks.foresight import TimeOptions

_SLOWEST_DECAY = 0.005


def _is_rate(value: ByLabel) -> ByLabel:
    if not all(0 <= x < 1 for x in (value.values() if isinstance(value, dict) else [value])):
        raise ValueError("must be at least 0 and below 1; write 20% as 0.2")
    return value


def _is_whole(parts: tuple[float, float, float]) -> tuple[float, float, float]:
    if abs(sum(parts) - 1) > 1e-6:
        raise ValueError(f"the three shares add up to {sum(parts):g}, but must add up to 1")
    return parts


Rates: TypeAlias = Annotated[ByLabel, AfterValidator(_is_rate)]
Share: TypeAlias = Annotated[float, Field(ge=0, le=1)]
SkillShares: TypeAlias = Annotated[tuple[Share, Share, Share], AfterValidator(_is_whole)]


class Household(Section):
    wages: tuple[Share, ...] = option(..., "Its share of each skill's wages, from low to high.")
    dividends: Share = option(..., "Its share of households' dividends.")


class Partner(Section):
    imports: Fractions = option(0.0, "Its share of imports, by good.")
    exports: Fractions = option(0.0, "Its share of exports, by good.")


class Inflow(Section):
    share: Rates = option(..., "These workers' share of all wages, by skill.")
    elasticity: float = option(
        1.0, "The elasticity of their supply to the real wage after tax.", "assumed", ge=0, le=20
    )


class Options(TimeOptions):
    research: str = option("rd", "The sector that sells R&D services.")
    education: str = option("education", "The sector that sells education and training.")
    public_research_share: float | None = option(
        None,
        "The share of R&D that the government pays for; else the table's, or 0.31 for none.",
        "data",
        ge=0,
        lt=1,
    )
    rd_rule: Literal["joint", "printed", "exact"] = option(
        "joint",
        "`joint`: firms optimise, and public R&D complements theirs. `printed`: the paper's rule, "
        "which looks one year ahead. `exact`: firms optimise, and public R&D displaces theirs.",
        "assumed",
    )
    rd_spillover: float | None = option(
        None,
        "The elasticity of TFP to R&D's share of GDP. If absent, it comes from [spillovers], or "
        "is a tuned 0.2 (0.05 under the `printed` rule).",
        "tuned",
        ge=-1,
        le=1,
    )
    openness_spillover: float | None = option(
        None,
        "The elasticity of TFP to trade's share of GDP. If absent, it comes from [spillovers], or "
        "is 0.05.",
        "assumed",
        ge=-1,
        le=1,
    )
    fit: Literal["investment", "return"] | None = option(
        None,
        "What moves to put the table on a balanced path: physical `investment`, or the `return` "
        "required of physical capital. If absent, investment where the table has room for it.",
    )
    interest: float = option(0.05, "The interest rate on the balanced path.", "assumed", gt=0, le=1)
    growth: float = option(0.02, "Yearly growth on that path.", "assumed", ge=-0.05, le=0.2)
    depreciation: float = option(
        0.08,
        "The weight of new investment in physical capital.",
        "assumed",
        ge=_SLOWEST_DECAY,
        le=1,
    )
    training_depreciation: float = option(
        0.10, "That of training in firms' human capital.", "assumed", ge=_SLOWEST_DECAY, le=1
    )
    rd_depreciation: float = option(
        0.10, "That of new R&D in the R&D stock.", "assumed", ge=_SLOWEST_DECAY, le=1
    )
    skill_depreciation: float = option(
        0.06, "That of schooling in households' human capital.", "assumed", ge=_SLOWEST_DECAY, le=1
    )
    labour_supply_elasticity: float = option(
        1.0, "The elasticity of households' hours to their real pay.", "tuned", ge=0, le=10
    )
    study_time: Fractions | None = option(
        None, "Hours of study for each hour of work, by skill; else 0.03, 0.05, 0.09.", "assumed"
    )
    education_weight: Elasticities | None = option(
        None, "Education spending for each unit of wages, by skill; else as 1.5 : 2 : 3.", "assumed"
    )
    skill_shares: dict[str, SkillShares] | None = option(
        None,
        "For data without skills: the low, medium and high skills' shares of wages, by sector.",
        "assumed",
    )
    households: dict[str, Household] | None = option(
        None,
        "For data with one household: each group's shares of `wages` and `dividends`; else five "
        "assumed quintiles.",
        "assumed",
        min_length=1,
    )
    corporate_tax: Rates | None = option(
        None, "The rate on profits, by sector; else the SAM's, or 0.2.", "data"
    )
    income_tax: Rates | None = option(
        None, "The rate on wages, by household; else the SAM's, or 0.3.", "data"
    )
    social_contribution: Rates | None = option(
        None,
        "Employees' contributions as a share of wages, by skill; else the SAM's, or 0.",
        "data",
    )
    payroll_tax: Rates = option(
        0.0,
        "Payroll tax and employers' contributions, by sector. The table's wages include them.",
        "assumed",
    )
    investment_deduction: float = option(
        0.9, "The share of physical investment that is deducted from profits.", "assumed", ge=0
    )
    training_deduction: float = option(1.0, "That of firms' training.", "assumed", ge=0)
    rd_deduction: float = option(1.0, "That of firms' R&D; it may exceed 1.", "assumed", ge=0)
    armington: Elasticities = option(2.0, "Substitution between home goods and imports.", "assumed")
    cet: Elasticities = option(2.0, "Transformation between exports and home sales.", "assumed")
    partners: dict[str, Partner] | None = option(
        None, "Trade partners' shares of `imports` and `exports`; `rest_of_world` has the rest."
    )
    partner_elasticity: Elasticities = option(
        4.0, "Substitution and transformation among the `partners`, by good.", "assumed"
    )
    foreign_labour: dict[str, Inflow] | None = option(
        None,
        "Workers from abroad, by origin: their `share` of wages and the `elasticity` of their "
        "supply. If absent, the wages that the SAM pays abroad.",
        "data",
    )

    @model_validator(mode="after")
    def _has_a_balanced_path(self) -> Self:
        if self.interest <= self.growth + 1e-9:
            raise ValueError(
                f"`interest` ({self.interest:g}) must exceed `growth` ({self.growth:g}), or firms "
                "would be worth an infinite amount. Raise it"
            )
        return self

    @property
    def discount(self) -> float:
        """What a year of a flow that grows with the economy is worth in the year before."""
        return (1 + self.growth) / (1 + self.interest)

    @property
    def decay(self) -> tuple[float, float, float]:
        """The weight of new investment in each of a firm's stocks, δ in eq. 4."""
        return self.depreciation, self.training_depreciation, self.rd_depreciation

    @property
    def survival(self) -> Array:
        """The share of each stock's value that firms expect to pass on to the next year's."""
        physical, human, rd = self.decay
        return np.array([1 - physical, 1 - human, 0 if self.rd_rule == "printed" else 1 - rd])

    @property
    def deductions(self) -> tuple[float, float, float]:
        return self.investment_deduction, self.training_deduction, self.rd_deduction
