"""The reported variables in words, the headline and the charts."""

from ....data.results import Chart, Presentation, Variable
from .outcomes import WORKERS
from .parameters import RESEARCH_LABEL, Parameters

_REAL = "at the same year's baseline prices"
_INDEX = "1 in the base year"
VARIABLES = (
    Variable("gdp", "Real GDP", f"Output less inputs, with tariffs, {_REAL}."),
    Variable(
        "schooling_cost",
        "Direct cost of schooling",
        "Yearly spending on the extra students. No budget in the model pays it.",
        "level",
        "% of GDP",
    ),
    Variable("gdp_after_schooling", "GDP after schooling costs", "Real GDP less that cost."),
    Variable("consumption", "Consumption", f"Private and public, {_REAL}."),
    Variable("welfare", "Welfare", "Baseline consumption plus the equivalent variation."),
    Variable("investment", "Investment", f"Without R&D, {_REAL}."),
    Variable("labour_supply", "Labour supply", f"Workers, in work or not; {_INDEX}.", by="Skill"),
    Variable("employment", "Employment", f"Workers in work; {_INDEX}.", by="Skill"),
    Variable("unemployment", "Unemployment", "Over labour supply.", "points", "%", "Skill"),
    Variable(
        "real_wage",
        "Real wage",
        "A worker's pay over consumer prices. The mean includes the R&D workers' premium.",
        unit="base-year mean = 1",
        by="Workers",
    ),
    Variable("wage_ratio", "Low-skill over high-skill wage", "Per worker, in percent."),
    Variable("labour_productivity", "Labour productivity", f"Real GDP per worker; {_INDEX}."),
    Variable("rd_volume", "R&D volume", f"The R&D sector's output, {_REAL}."),
    Variable("rd_intensity", "R&D intensity", "Spending before the subsidy.", "level", "% of GDP"),
    Variable("rd_stock", "R&D stock", f"Used by all sectors; {_INDEX}."),
    Variable("rd_workers", "R&D workers", f"High-skill workers in the R&D sector; {_INDEX}."),
    Variable(
        "rd_wage_premium",
        "R&D wage premium",
        "An R&D worker's wage over that of other high-skill workers.",
        "level",
        "times the high-skill wage",
    ),
    Variable("rd_subsidy", "R&D subsidy", "The share of R&D's price that is paid.", "level", "%"),
    Variable("tfp", "Total factor productivity", "From spillovers of R&D; 1 in the baseline."),
    Variable("output", "Output", f"Gross output, {_REAL}.", by="Sector"),
    Variable("exports", "Exports", f"With those within a group of regions, {_REAL}.", by="Sector"),
    Variable("imports", "Imports", f"Likewise, before tariffs, {_REAL}.", by="Sector"),
    Variable("price", "Producer price", f"Over world consumer prices; {_INDEX}.", by="Sector"),
    Variable("consumer_price", "Consumer prices", f"Over the world's; {_INDEX}."),
    Variable(
        "factor_price", "Factor price", f"A worker's wage, or the rental; {_INDEX}.", by="Factor"
    ),
)
_NAMES = {
    "low_skill": "Low-skill",
    "high_skill": "High-skill",
    "rd_workers": "R&D workers",
    "capital": "Capital",
    RESEARCH_LABEL: "R&D",
    "RoW": "Rest of the world",
    "income": "GDP from production equals GDP from incomes",
}
_CHARTS = (
    Chart("Year by year", ("gdp", "consumption", "real_wage", "employment"), "year"),
    Chart("In the last year", ("gdp", "consumption", "real_wage"), "item", ("",)),
    Chart("R&D", ("rd_volume", "rd_intensity", "rd_wage_premium", "rd_subsidy"), "year"),
    Chart("The three real wages", ("real_wage",), "year", WORKERS, levels=True),
    Chart("The labour market", ("labour_supply", "employment", "unemployment"), "item"),
    Chart("Real GDP by region", ("gdp",), "region"),
    Chart("Output by sector", ("output",), "item"),
)


def present(p: Parameters) -> Presentation:
    options = p.options
    first, last = options.first_policy_year, options.final_year
    years = {first, *(first - 1 + round((last - first + 1) * third / 3) for third in (1, 2, 3))}
    costs = ("schooling_cost",) if p.labour.known.any() else ()
    spillover = options.domestic_spillover + options.foreign_spillover
    return Presentation(
        "Recursive model of skills and R&D in many regions",
        VARIABLES,
        ("gdp", *costs, "consumption", "real_wage"),
        _CHARTS,
        tuple(sorted(year for year in years if year >= first)),
        (p.group,),
        remark=(
            "A gain from R&D rests on the spillover: here productivity rises by "
            f"{spillover:g}% when R&D stocks at home and abroad rise by 1%."
        ),
        names=_NAMES,
    )
