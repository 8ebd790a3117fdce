"""The [options] of the absorption model. The paper is Bye and Fæhn's CESifo working paper."""

from typing import Literal, Self

from pydantic import model_validator

from ....data.options import Elasticities, Fractions, Names, option
from ...blocks.foresight import TimeOptions

LONG_RUN = 70
"""Results are read this many years on, while the economy still grows."""
FADING_YEARS = 20
"""How long growth takes to stop."""

_GROWTH = {"ge": -0.05, "le": 0.1}


class Options(TimeOptions):
    research: str = option("rd", "The sector that makes patents and varieties of R&D capital.")
    offshore: Names = option((), "Sectors of fixed size that sell at world prices, if any.")
    public: Names = option((), "Sectors whose size the government sets, if any.")

    high_skill_share: Fractions | None = option(
        None, "Human capital's share of wages; 0.38 in research and 0.064 elsewhere.", "assumed"
    )
    rd_capital_share: Fractions = option(
        0.02,
        "R&D capital's share of factor income, which is then scaled to the table's sales of R&D.",
        "paper",
    )
    patent_share: float = option(
        0.06, "Patents' share of R&D output. With much more, they explode.", "tuned", gt=0, lt=1
    )
    skill_premium: float = option(
        1.3, "A highly educated worker's wage over another's, in the base year.", "paper", gt=0
    )
    rent_cap: float = option(
        0.5,
        "The most of a final sector's factor income that counts as rent.",
        "assumed",
        ge=0,
        lt=1,
    )

    returns_to_scale: float = option(
        0.83, "Every firm's elasticity of scale.", "paper", ge=0.3, le=0.95
    )
    input_substitution: float = option(
        0.15, "Substitution among intermediate goods and the factors together.", "paper", ge=0
    )
    value_added: float = option(0.5, "Substitution between labour and capital.", "paper", ge=0)
    skill_substitution: float = option(
        2.0, "Substitution between human capital and other labour.", "paper", gt=0
    )
    capital_substitution: Elasticities = option(
        1.5, "Substitution between R&D capital and other capital, without estimates.", "paper"
    )
    variety_substitution: float = option(
        3.0, "Substitution among varieties, which also sets their markup.", "paper", gt=1
    )
    armington: Elasticities = option(4.0, "Substitution between home and imported goods.", "paper")
    consumer_substitution: float = option(0.5, "Substitution among consumer goods.", "paper", ge=0)
    intertemporal_substitution: float = option(
        0.3, "Substitution of consumption between years.", "paper", gt=0
    )
    interest: float = option(
        0.04,
        "The world's real interest rate, and the household's discount rate.",
        "paper",
        gt=0,
        le=0.5,
    )
    depreciation: float = option(
        0.06, "Yearly depreciation of ordinary capital.", "assumed", gt=0, le=1
    )
    rd_depreciation: float = option(
        0.1, "Yearly depreciation of R&D capital.", "assumed", gt=0, le=1
    )

    knowledge_spillover: float = option(
        0.5, "The elasticity of new patents to the stock of them.", "paper", ge=0, lt=1
    )
    export_absorption: float = option(
        0.05, "The strength of learning through exports.", "paper", ge=0, le=1
    )
    import_absorption: float = option(
        0.05, "The strength of learning through imports.", "paper", ge=0, le=1
    )
    capacity_limit: float = option(
        4.0, "The level that each source of absorptive capacity tends to.", "paper", gt=0
    )
    frontier_gap: float = option(
        0.2,
        "How far productivity lies below the frontier, as a share of it. Gains grow with it.",
        "tuned",
        ge=0,
        lt=1,
    )
    skills_raise_absorption: bool = option(
        True, "If false, human capital has no direct effect on absorption (Sensitivity 1).", "paper"
    )
    absorption_boost: Elasticities = option(
        1.0,
        "Multiplies human capital's part in absorption in the base year, in the baseline too. A "
        "twentieth of the boost is left after 70 years (Sensitivity 2).",
        "paper",
    )
    productivity_of: Literal["inputs", "factors"] = option(
        "inputs", "Productivity augments all `inputs`, or the `factors` only.", "tuned"
    )

    productivity_growth: float | None = option(
        None,
        "The baseline's yearly growth of productivity and its frontier; 0.006, or 0.014 for "
        "the factors only.",
        "tuned",
        **_GROWTH,
    )
    research_growth: float | None = option(
        None,
        "Yearly growth in the efficiency of patent inputs; 0.006, or 0.01 for the factors only.",
        "tuned",
        **_GROWTH,
    )
    population_growth: float = option(0.004, "Yearly growth of population.", "paper", **_GROWTH)
    public_growth: float = option(0.014, "Yearly growth of public demand.", "assumed", **_GROWTH)
    consumption_growth: float = option(
        0.01, "Yearly growth of consumption per head at constant prices.", "tuned", **_GROWTH
    )
    growth_years: int = option(
        90, "After this many years all growth fades, and 20 years later it stops.", "assumed", ge=1
    )

    @property
    def supply_elasticity(self) -> float:
        return self.returns_to_scale / (1 - self.returns_to_scale)

    @property
    def markup(self) -> float:
        """A variety's home price over its marginal cost (B.24)."""
        return self.variety_substitution / (self.variety_substitution - 1)

    @property
    def frontier_rate(self) -> float:
        default = 0.006 if self.productivity_of == "inputs" else 0.014
        return default if self.productivity_growth is None else self.productivity_growth

    @property
    def research_rate(self) -> float:
        default = 0.006 if self.productivity_of == "inputs" else 0.01
        return default if self.research_growth is None else self.research_growth

    @property
    def absorbs(self) -> bool:
        return self.frontier_gap > 0 and self.export_absorption + self.import_absorption > 0

    @property
    def long_run(self) -> int:
        """The period in which the long run is read."""
        return min(LONG_RUN, self.growth_years)

    @model_validator(mode="after")
    def _stops_growing(self) -> Self:
        end = self.growth_years + FADING_YEARS
        if self.horizon <= end:
            raise ValueError(
                f"growth stops after {end} years, and `horizon` ({self.horizon}) must outlast it. "
                "Raise `horizon`, or lower `growth_years`"
            )
        return self
