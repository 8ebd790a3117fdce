"""The reported variables in words, and the report's headline and charts."""

import numpy as np

from ....data.results import Chart, Presentation, Variable
from .parameters import Parameters

_REAL = "at baseline prices"
_MONEY = "in the data's units"
_INDEX = "1 in the baseline"
_MOST_REGIONS = 10
_MOST_HEADLINE_CELLS = 12

VARIABLES = (
    Variable("gdp", "Real GDP", "GDP over its chained price index."),
    Variable("utility", "Utility", f"From private spending, government and saving; {_INDEX}."),
    Variable(
        "ev",
        "Equivalent variation",
        "The change in income that, at baseline prices, is worth as much as the scenario. "
        "GTAP's databases are in millions of US dollars.",
        "level",
        _MONEY,
    ),
    Variable("world_ev", "World equivalent variation", "Its sum over regions.", "level", _MONEY),
    Variable(
        "ev_part",
        "Sources of the equivalent variation",
        "They add up to it.",
        "level",
        _MONEY,
        by="Source",
    ),
    Variable("welfare", "Welfare", "Baseline income plus the equivalent variation."),
    Variable("output", "Output", f"Physical output by sector, {_REAL}.", by="Sector"),
    Variable("firm_size", "Output per firm", f"In monopolistic sectors; {_INDEX}.", by="Sector"),
    Variable("firms", "Number of firms", f"Each makes one variety; {_INDEX}.", by="Sector"),
    Variable(
        "average_variable_cost",
        "Average variable cost",
        f"Also marginal cost; {_INDEX}.",
        by="Sector",
    ),
    Variable(
        "average_total_cost",
        "Average total cost at constant scale",
        f"Variable and fixed cost at a firm's baseline output; {_INDEX}.",
        by="Sector",
    ),
    Variable("consumption", "Private consumption", f"Allowing for variety, {_REAL}.", by="Good"),
    Variable("investment", "Investment", f"Gross investment, {_REAL}."),
    Variable("income", "Income", "Net of depreciation, at current prices."),
    Variable("price", "Market price", f"By sector, with the output tax; {_INDEX}.", by="Sector"),
    Variable(
        "factor_price",
        "Factor price",
        f"Before income tax, over all sectors; {_INDEX}.",
        by="Factor",
    ),
    Variable("gdp_price", "Price of GDP", f"A chained index; {_INDEX}."),
    Variable("terms_of_trade", "Terms of trade", f"Export over import prices; {_INDEX}."),
    Variable("trade_balance", "Trade balance", "Exports less imports.", "points", "% of GDP"),
    Variable(
        "exports", "Exports", f"Free on board, with international transport, {_REAL}.", by="Good"
    ),
    Variable("imports", "Imports", f"With freight and before tariffs, {_REAL}.", by="Good"),
    Variable(
        "trade",
        "Bilateral trade",
        f"From the region to its partner, free on board, {_REAL}.",
        by="Good",
    ),
)

_NAMES = {
    "allocation": "Allocative efficiency",
    "endowments": "Endowments",
    "technology": "Technology",
    "terms_of_trade": "Terms of trade",
    "investment_saving": "Prices of investment and saving",
    "preferences": "Shift in saving",
    "variety": "Variety",
    "scale": "Scale economies",
    "ev_parts": "The sources of the equivalent variation add up to it",
    "knowledge": "Knowledge",
    "UnSkLab": "Unskilled labour",
    "UnskLab": "Unskilled labour",
    "SkLab": "Skilled labour",
    "NatRes": "Natural resources",
}
_CHARTS = (
    Chart("Real GDP and utility", ("gdp", "utility"), "region"),
    Chart("Where the gains and losses come from", ("ev_part",), "item"),
    Chart("Output by sector", ("output",), "item"),
    Chart("Firms in monopolistic sectors", ("firm_size", "firms"), "item"),
    Chart("Wages and rents", ("factor_price",), "item"),
)


def present(p: Parameters) -> Presentation:
    """A small world's headline has the rows of Lakatos's Table 4; a large one's, its largest
    regions."""
    largest = np.sort(np.argsort(-p.data.gdp, kind="stable")[:_MOST_REGIONS])
    by_sector = ("output", "firm_size", "firms") if p.sales.size <= _MOST_HEADLINE_CELLS else ()
    return Presentation(
        "GTAP model of world trade" + (" with knowledge capital" if p.knowledge else ""),
        VARIABLES,
        ("gdp", "utility", "ev", "world_ev", *by_sector),
        _CHARTS,
        regions=tuple(p.data.regions[at] for at in largest),
        names=_NAMES,
    )
