"""The parameters and closure of the recursive model."""

from typing import Literal, Self

from pydantic import model_validator

from ....data.limits import MOST_PERIODS
from ....data.options import Elasticities, Section, option

_PAPER = "(Rojas-Romagosa 2010)"
_KRUSELL = "(Krusell et al. 2000)"
_SPILLOVER = "Half of the 0.13 of Guellec and van Pottelsberghe (2001)."
_YEARS = 40


class Options(Section):
    base_year: int = option(0, "The year of the data.", ge=0, le=9999)
    policy_year: int | None = option(
        None, "The first year of policies; the year after the base year if absent."
    )
    last_year: int | None = option(None, "The last year solved; 40 after the base year if absent.")

    nesting: Literal["capital_skill", "labour"] = option(
        "capital_skill",
        f"`capital_skill` joins high-skill labour with capital first {_PAPER}. `labour` is the "
        "older nesting, which joins the two skills first, by Cobb-Douglas.",
        "paper",
    )
    capital_skill: float = option(
        0.67, f"Elasticity between high-skill labour and capital {_KRUSELL}.", "paper", gt=0
    )
    low_skill: float = option(
        1.67, f"Elasticity between low-skill labour and those two {_KRUSELL}.", "paper", gt=0
    )
    capital_labour: float = option(
        0.85, "In the older nesting: elasticity between labour and capital.", "assumed", gt=0
    )
    rd_substitution: Elasticities = option(
        0.9,
        f"Elasticity between the R&D stock and other factors, by sector {_PAPER}. "
        "Estimates take its place.",
        "paper",
    )
    armington: Elasticities | None = option(
        None,
        "Elasticity between home and imported goods, by sector. If absent it is GTAP's own, "
        "or else assumed: 1.9 to 4.4 for the paper's sectors, and 2.5 for others.",
    )
    import_sources: Elasticities | None = option(
        None, "Elasticity among sources of imports; GTAP's own, or twice `armington`, if absent."
    )

    research_from: str | None = option(
        None,
        "The industry or sector that R&D is carved from; if absent, the sector that pays the "
        "most high-skill wages.",
    )
    rd_skill_share: float = option(
        0.6, f"High-skill labour's share of R&D's value added {_PAPER}.", "paper", gt=0, lt=1
    )
    rd_depreciation: float = option(
        0.11, f"Yearly depreciation of the R&D stock {_PAPER}.", "paper", gt=0, le=1
    )
    rd_return: float = option(
        0.10, "Interest and risk premium on the R&D stock.", "assumed", ge=0, le=1
    )
    domestic_spillover: float = option(
        0.065, f"Elasticity of productivity to own R&D stock. {_SPILLOVER}", "assumed", ge=0, le=1
    )
    foreign_spillover: float = option(
        0.065, f"The same, to import partners' stocks. {_SPILLOVER}", "assumed", ge=0, le=1
    )
    rd_worker_constraint: bool | Literal["pool"] = option(
        True,
        f"R&D workers are limited by the pool of graduates, and enter slowly {_PAPER}. "
        '`false` lifts both limits, and `"pool"` keeps only the first.',
        "paper",
    )
    rd_worker_elasticity: float = option(
        0.2, "Elasticity of entry into R&D to its wage (Goolsbee 1998).", "paper", ge=0, le=10
    )
    rd_wage_cap: float | None = option(
        None, "The R&D wage, over the high-skill wage, at which a target's subsidy stops.", gt=1
    )
    rd_limit: float = option(
        0.045,
        "The R&D intensity that regions sharing a target move towards.",
        "assumed",
        gt=0,
        lt=1,
    )
    rd_phasing: int = option(10, "Years over which an R&D target is reached.", "assumed", ge=1)

    labour_supply_elasticity: float = option(
        0.3,
        "Elasticity of labour supply to the real wage (Evers et al. 2008).",
        "paper",
        ge=0,
        le=3,
    )
    unemployment: float = option(
        0.08, "The baseline's unemployment rate; 0 is full employment.", "assumed", ge=0, le=0.5
    )
    wage_curve: float = option(
        0.1,
        "Fall of the real wage, in percent, when unemployment is 1% higher "
        "(Nijkamp and Poot 2005).",
        "paper",
        ge=0.01,
    )
    wage_indexation: float = option(
        0.25, "Share of a wage gain that each year becomes the norm.", "assumed", ge=0, le=1
    )
    match_wage_share: bool = option(
        True, "Keep the baseline's low-skill wage share at that of [skills].", "assumed"
    )

    technical_progress: float = option(
        0.015, "Yearly growth of labour's efficiency.", "assumed", ge=0, le=0.2
    )
    labour_growth: float = option(
        0.005, "Yearly growth of workers outside [skills].", "assumed", ge=-0.05, le=0.1
    )
    depreciation: float = option(
        0.04, "Yearly depreciation of capital (GTAP 7).", "paper", gt=0, le=1
    )

    @model_validator(mode="after")
    def _years_are_in_order(self) -> Self:
        first, last = self.base_year, self.final_year
        if not first < last <= first + MOST_PERIODS:
            raise ValueError(
                f"`last_year` must be 1 to {MOST_PERIODS} years after `base_year`, which is {first}"
            )
        if not first <= self.first_policy_year <= last:
            raise ValueError(f"`policy_year` must lie between {first} and {last}")
        return self

    @property
    def first_policy_year(self) -> int:
        return self.base_year + 1 if self.policy_year is None else self.policy_year

    @property
    def final_year(self) -> int:
        return self.base_year + _YEARS if self.last_year is None else self.last_year

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(range(self.base_year, self.final_year + 1))
