"""What a scenario may shock, what is reported, and the charts."""

from ....data.results import Chart, Presentation, Variable
from ...policy import Instrument
from .measures import SOURCES
from .parameters import Parameters

_ITEM = ("item",)
INSTRUMENTS = (
    Instrument(
        "human_capital",
        "The highly educated; 1 on the baseline. Other labour falls by as many heads.",
    ),
    Instrument("other_labour", "All other workers; 1 on the baseline."),
    Instrument("rd_subsidy", "Subsidy rate on new patents; 0 on the baseline, and 0.1 is 10%."),
    Instrument("export_subsidy", "Subsidy rate on exports of final goods, by sector.", _ITEM),
    Instrument("variety_export_subsidy", "Subsidy rate on exports of R&D capital."),
    Instrument(
        "absorption_boost",
        "Multiplies human capital's part in absorption, by sector; fades over the first 70 years.",
        _ITEM,
    ),
)

_REAL = "at the table's prices"
_SPLIT = (
    "The baseline plus one source's gain; the changes add up. First the policy alone, with the "
    "baseline's patents and productivity; then patents respond; then absorption does."
)
VARIABLES = (
    Variable("gdp", "Real GDP", f"Value added {_REAL}, without the exogenous sectors."),
    Variable(
        "welfare",
        "Welfare",
        "Baseline spending on consumption for ever, discounted, plus the equivalent variation.",
    ),
    Variable("varieties", "Varieties", "The stock of patents, one a firm; 1 in the base year."),
    Variable("patents", "New patents", "A year's output, over the base year's stock."),
    Variable("skill_premium", "Skill premium", "Human capital's wage over others', per unit."),
    Variable("gdp_source", "GDP by source of gain", _SPLIT, by="Source"),
    Variable("welfare_source", "Welfare by source of gain", _SPLIT, by="Source"),
    Variable("productivity", "Productivity", "Absorbed; 1 in the base year.", by="Sector"),
    Variable("output", "Output", f"Gross output {_REAL}.", by="Sector"),
    Variable("variety_output", "Output of R&D capital", f"Deliveries {_REAL}.", by="Market"),
    Variable("human_capital", "Human capital", "Employed, at the table's wages.", by="Sector"),
    Variable(
        "research_human_capital",
        "Human capital in research",
        "Employed in making varieties and patents, at the table's wages.",
        by="Activity",
    ),
    Variable("other_labour", "Other labour", "Employed, at the table's wages."),
    Variable("rd_capital", "R&D capital", "The stock in use, in efficiency units.", by="Sector"),
    Variable("consumption", "Consumption", f"Households', {_REAL}, without public services."),
    Variable(
        "discounted_consumption",
        "Discounted consumption",
        "Real consumption for ever, discounted: the paper's measure of welfare.",
    ),
    Variable("investment", "Investment", f"Outside the exogenous sectors, {_REAL}.", by="Asset"),
    Variable("exports", "Exports", "At world prices.", by="Good"),
    Variable("imports", "Imports", "At world prices.", by="Good"),
    Variable("price", "Home price", "Of home deliveries; world prices are 1.", by="Sector"),
    Variable("factor_price", "Factor price", "Of an efficiency unit; 1 in the table.", by="Factor"),
    Variable("gdp_growth", "Growth of real GDP", "Since the year before.", "points", "% a year"),
    Variable("trade_balance", "Trade balance", "Exports less imports.", "points", "% of GDP"),
    Variable("foreign_assets", "Net foreign assets", "At the year's start.", "points", "% of GDP"),
)

_NAMES = {
    "direct": "More skills, or another direct effect",
    "innovation": "Innovation",
    "absorption": "Absorption",
    "human_capital": "Human capital",
    "other_labour": "Other labour",
    "capital": "Ordinary capital",
    "rd_capital": "R&D capital",
}
_MEDIUM_RUN = 20


def present(parameters: Parameters) -> Presentation:
    p = parameters.structure
    years, span = p.options.years, p.options.long_run
    return Presentation(
        title="Human capital, innovation and absorption (Bye and Fæhn)",
        variables=VARIABLES,
        headline=("gdp", "welfare", "varieties", "skill_premium"),
        charts=(
            Chart("GDP and consumption", ("gdp", "consumption"), "year"),
            Chart("Where the gain in GDP comes from", ("gdp_source",), "year", SOURCES),
            Chart("Innovation", ("patents", "varieties"), "year"),
            Chart("Output and productivity", ("output", "productivity"), "item", p.sellers),
            Chart("Where human capital goes", ("human_capital",), "item", p.sellers),
            Chart("Where R&D capital goes", ("rd_capital",), "item", p.finals),
            Chart("The skill premium", ("skill_premium",), "year"),
        ),
        years=tuple(sorted({years[min(_MEDIUM_RUN, span)], years[span]})),
        last_year=years[p.options.growth_years],
        remark=(
            "Gains from absorption are roughly in proportion to the gap to the world's frontier, "
            f"which is set at {p.options.frontier_gap:.0%} and was not estimated. Growth is "
            f"switched off after {years[p.options.growth_years]} to close the model."
        ),
        names={code: words for code, words in _NAMES.items() if code not in p.goods},
    )
