"""The parameters and closure of the one-country model."""

from typing import Literal, Self

from pydantic import model_validator

from ....data.limits import MOST_PERIODS
from ....data.options import Elasticities, Names, Section, option


class Options(Section):
    value_added: Elasticities = option(
        0.8, "Elasticity of substitution among factors, by activity.", "assumed"
    )
    armington: Elasticities = option(
        2.0, "Elasticity of substitution between home and imported goods, by commodity.", "assumed"
    )
    cet: Elasticities = option(
        2.0, "Elasticity of transformation between home and export sales, by commodity.", "assumed"
    )
    producers: float = option(
        4.0, "Elasticity of substitution among the producers of one commodity.", "assumed", gt=0
    )
    income_elasticities: Elasticities | None = option(
        None, "By commodity, for linear expenditure demand; Cobb-Douglas if absent."
    )
    frisch: float = option(
        -2.0,
        "With income elasticities: minus spending over its part above subsistence.",
        "assumed",
        le=-1,
    )
    closure: Literal["savings", "investment"] = option(
        "savings",
        "`savings`: saving rates are fixed and investment scales. "
        "`investment`: real investment is fixed and households' saving rates scale.",
        "assumed",
    )
    exchange_rate: Literal["flexible", "fixed"] = option(
        "flexible", "If `fixed`, foreign saving adjusts in its place.", "assumed"
    )
    balancing_tax: Literal["none", "direct_tax", "sales_tax"] = option(
        "none",
        "A tax whose rates move by equal points to hold real government saving.",
        "assumed",
    )
    sector_specific: Names = option((), "Factors that cannot move between activities.", "assumed")
    fixed_real_wage: Names = option(
        (), "Factors whose real price is fixed, so that their employment adjusts.", "assumed"
    )
    knowledge_mobility: float = option(
        1.0,
        "Elasticity of transformation of knowledge between activities (Lakatos).",
        "paper",
        ge=0,
    )
    years: int = option(
        0, "Years to solve after the base year; 0 is the static model.", ge=0, le=MOST_PERIODS
    )
    base_year: int = option(0, "With `years`: the year of the data.", ge=0, le=9999)
    policy_year: int | None = option(
        None, "With `years`: the first year of an education policy; after the base year if absent."
    )
    technical_progress: float = option(
        0.015, "With `years`: yearly growth of labour's efficiency.", "assumed", ge=0, le=0.2
    )
    depreciation: float = option(
        0.04, "With `years`: yearly depreciation of capital (GTAP 7).", "paper", gt=0, le=1
    )
    rd_depreciation: float = option(
        0.11, "With `years`: that of knowledge (Rojas-Romagosa 2010).", "paper", gt=0, le=1
    )

    @model_validator(mode="after")
    def _policy_is_in_time(self) -> Self:
        last = self.base_year + self.years
        if self.years and not self.base_year <= self.first_policy_year <= last:
            raise ValueError(f"`policy_year` must lie between {self.base_year} and {last}")
        return self

    @property
    def first_policy_year(self) -> int:
        return self.base_year + 1 if self.policy_year is None else self.policy_year

    @property
    def calendar(self) -> tuple[int, ...] | None:
        return tuple(range(self.base_year, self.base_year + self.years + 1)) if self.years else None
