"""What a scenario may shock, what is reported, and charts like the paper's seven figures."""

import numpy as np

from ....data.results import Chart, Presentation, Variable
from ...policy import Instrument
from .measures import SOURCES
from .parameters import KINDS, Parameters, Structure

_ITEM = ("item",)
INSTRUMENTS = (
    Instrument("tariff", "Tariff rate, by good; 0.1 is 10%.", _ITEM),
    Instrument("tariff_power", "One plus the tariff rate, by good.", _ITEM),
    Instrument("activity_tax", "Tax rate on output, by sector.", _ITEM),
    Instrument("import_price", "World price of imports, by good; 1 in the baseline.", _ITEM),
    Instrument("export_price", "World price of exports, by good; 1 in the baseline.", _ITEM),
    Instrument("productivity", "Multiplies labour-augmenting productivity, by sector.", _ITEM),
    Instrument("learning", "Multiplies endogenous technical progress, by sector.", _ITEM),
    Instrument("labour_supply", "Effective labour; 1 on its trend."),
    Instrument("base_interest", "The interest rate at the base year's openness; 0.1 is 10%."),
)

_REAL = "at base-year prices"
_YEARLY = "% a year"
VARIABLES = (
    Variable(
        "gdp",
        "Real GDP",
        f"Final demand plus exports less imports, {_REAL}.",
        unit=f"in the table's units, {_REAL}",
    ),
    Variable("long_run_growth", "Long-run growth", "On the balanced path.", "points", _YEARLY),
    Variable(
        "welfare",
        "Welfare",
        "Baseline consumption for ever, discounted, plus the equivalent variation.",
    ),
    Variable("consumption", "Consumption", f"Private and public, {_REAL}."),
    Variable(
        "investment",
        "Investment",
        f"By kind of capital, with its installation, {_REAL}.",
        by="Kind of capital",
    ),
    Variable("capital", "Capital", f"The stock in use, by kind, {_REAL}.", by="Kind of capital"),
    Variable("exports", "Exports", f"By good, {_REAL}.", by="Good"),
    Variable("imports", "Imports", f"By good, before tariffs, {_REAL}.", by="Good"),
    Variable("output", "Output", f"Gross output by sector, {_REAL}.", by="Sector"),
    Variable(
        "effective_labour", "Effective labour", "Workers and their skills; 1 in the base year."
    ),
    Variable("price", "Producer price", "By sector; base-year world prices are 1.", by="Sector"),
    Variable(
        "factor_price",
        "Factor price",
        "An effective worker's wage, or a rent; 1 in the table.",
        by="Factor",
    ),
    Variable(
        "productivity", "Productivity", "Labour-augmenting, by sector; 1 in the table.", by="Sector"
    ),
    Variable("gdp_growth", "Growth of real GDP", "Since the year before.", "points", _YEARLY),
    Variable(
        "growth_source",
        "Sources of growth",
        "Contributions that add up to GDP's growth. Induced capital is the accumulation that "
        "productivity calls forth, and capital is the rest of it.",
        "points",
        _YEARLY,
        by="Source",
    ),
    Variable(
        "technical_progress",
        "Technical progress",
        "Growth of labour-augmenting productivity into the next year, by sector.",
        "points",
        _YEARLY,
        by="Sector",
    ),
    Variable(
        "capital_growth",
        "Growth of capital",
        "Into the next year, by kind.",
        "points",
        _YEARLY,
        by="Kind of capital",
    ),
    Variable("gdp_share", "Share of GDP", f"Of value added, {_REAL}.", "points", "%", by="Sector"),
    Variable("employment_share", "Share of employment", "By sector.", "points", "%", by="Sector"),
    Variable("investment_share", "Investment rate", "At current prices.", "points", "% of GDP"),
    Variable("trade_balance", "Trade balance", "Exports less imports.", "points", "% of GDP"),
    Variable("foreign_debt", "Net foreign debt", "At the start of the year.", "points", "% of GDP"),
    Variable(
        "openness", "Openness", "The mean of exports and imports.", "points", "% of value added"
    ),
    Variable("interest_rate", "Interest rate", "In world prices.", "points", _YEARLY),
    Variable(
        "long_run_interest", "Long-run interest rate", "On the balanced path.", "points", _YEARLY
    ),
    Variable("observed_gdp", "Observed GDP", "The study's series, in the table's unit."),
)

_GENERATION = 30
_MOST_LINES = 6


def present(parameters: Parameters) -> Presentation:
    options = parameters.structure.options
    first, last = options.years[0], options.years[-1]
    focus = min(options.base_year if options.base_year > first else first + _GENERATION, last)
    return Presentation(
        title="Growth by learning from trade (Diao, Rattsø and Stokke)",
        variables=VARIABLES,
        headline=("gdp", "long_run_growth", "welfare"),
        charts=_charts(parameters),
        years=tuple(sorted({min(first + 10, focus), focus})),
        last_year=min(focus + _GENERATION, last),
        remark=_remark(parameters.structure),
        names={code: code.capitalize() for code in (*KINDS, *SOURCES)},
    )


def _charts(parameters: Parameters) -> tuple[Chart, ...]:
    observed = "observed_gdp" if parameters.observed_years else ""
    shown = _sectors_shown(parameters)

    def levels(title: str, variable: str, items: tuple[str, ...] | None = None) -> Chart:
        return Chart(title, (variable,), "year", items, levels=True)

    return (
        Chart("Real GDP", ("gdp",), "year", levels=True, overlay=observed),
        levels("Technical progress by sector", "technical_progress", shown),
        levels("Sectors' shares of GDP", "gdp_share", shown),
        levels("Growth of domestic and imported capital", "capital_growth", KINDS),
        levels("Growth of real GDP", "gdp_growth"),
        Chart("What policy does to technical progress", ("technical_progress",), "year", shown),
        Chart("The income gap", ("gdp", "consumption"), "year"),
        levels("Sources of growth", "growth_source", SOURCES),
    )


def _sectors_shown(parameters: Parameters) -> tuple[str, ...]:
    """As many as a chart can tell apart: the leading and land-using ones, then the largest."""
    base, leading = parameters.structure.base, parameters.structure.learning.leading
    order = np.lexsort((base.value_added, base.land_rent > 0, leading))
    return tuple(base.sectors[at] for at in sorted(order[-_MOST_LINES:]))


def _remark(p: Structure) -> str:
    if not p.options.endogenous_productivity:
        return "Productivity is exogenous here, so policy cannot move long-run growth."
    remark = (
        "Productivity is learnt from trade, so policy can move growth for ever. The size of that "
        "effect rests on the elasticities of spillovers, trade and the interest rate, none of "
        "which was estimated on these data."
    )
    if p.feedback.spillovers_per == "own_worker":
        remark += " Unlike the paper's, spillovers count per worker of each sector."
    return remark
