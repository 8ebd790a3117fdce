"""What a path reports. Quantities are in the data's units, at the table's prices."""

from collections.abc import Iterator, Sequence

import numpy as np

from ....data.arrays import Array, shares
from ....data.results import Measure, measure
from ...blocks.foresight import discount_weights
from ...blocks.nests import price_index
from ...blocks.reporting import itemised
from ...engine import Variables
from .parameters import VARIETIES, Parameters, Structure

SOURCES = ("direct", "innovation", "absorption")
FACTORS = ("human_capital", "other_labour", "capital", "rd_capital")


def measures(
    steps: Sequence[Variables], baseline: Variables, parameters: Parameters
) -> list[Measure]:
    """`steps` has a path for each of the `SOURCES`, and the last is the scenario's."""
    p, unit, v = parameters.structure, parameters.unit, steps[-1]
    gdp = np.array([unit * each.gdp for each in (baseline, *steps)])
    welfare = np.array([unit * _welfare(each, baseline, p) for each in (baseline, *steps)])
    return [
        measure("gdp", gdp[-1], year=p.options.years),
        measure("welfare", welfare[-1]),
        measure("gdp_source", _split(gdp).T, year=p.options.years, item=SOURCES),
        measure("welfare_source", _split(welfare), item=SOURCES),
        *_spending(v, p, unit),
        *_sales(v, p, unit),
        *_research(v, p, unit),
        *_inputs(v, p, unit),
        *_prices(v, p),
        *_rates(v, p),
    ]


def _split(levels: Array) -> Array:
    """The baseline plus each step's gain, so that the percentage changes add up."""
    split: Array = levels[0] + np.diff(levels, axis=0)
    return split


def _discount(p: Structure) -> Array:
    return discount_weights(1 / (1 + p.options.interest), p.options.horizon)


def _welfare(v: Variables, baseline: Variables, p: Structure) -> Array:
    """The baseline's discounted spending on consumption, plus the equivalent variation.

    Utility is a CES of all years' consumption (B.26, B.27), weighed by the baseline's spending.
    """
    spending = _discount(p) * baseline.consumer_price * baseline.consumption
    gains = v.consumption / baseline.consumption
    gain = price_index(shares(spending), gains, 1 / p.options.intertemporal_substitution)
    return np.asarray(gain * spending.sum() * p.markets.consumption.sum())


def _spending(v: Variables, p: Structure, unit: float) -> Iterator[Measure]:
    consumption = unit * v.consumption * p.markets.consumption.sum()
    yield measure("consumption", consumption, year=p.options.years)
    yield measure("discounted_consumption", _discount(p) @ consumption)
    invested = np.column_stack([v.investment, v.home_sales[:, -1], v.patent_output])
    yield itemised(
        "investment", unit * invested, ("capital", "rd_capital", "patents"), year=p.options.years
    )


def _sales(v: Variables, p: Structure, unit: float) -> Iterator[Measure]:
    output = v.home_sales + v.exports + np.outer(v.patent_output, 1 - p.is_final)
    exports = np.pad(v.exports, [(0, 0), (0, len(p.goods) - len(p.sellers))])
    yield itemised("output", unit * output, p.sellers, year=p.options.years)
    yield itemised(
        "exports", unit * (exports + p.markets.fixed_exports), p.goods, year=p.options.years
    )
    yield itemised("imports", unit * v.imports, p.goods, year=p.options.years)


def _research(v: Variables, p: Structure, unit: float) -> Iterator[Measure]:
    years = p.options.years
    yield measure("varieties", v.last.varieties, year=years)
    yield measure("patents", v.patents, year=years)
    deliveries = np.column_stack([v.home_sales[:, -1], v.exports[:, -1]])
    yield itemised("variety_output", unit * deliveries, ("home", "abroad"), year=p.options.years)
    yield measure("productivity", v.last.productivity, year=years, item=p.sellers)


def _inputs(v: Variables, p: Structure, unit: float) -> Iterator[Measure]:
    skilled = unit * v.skilled_input * p.firms.skilled_wages
    research = skilled[:, VARIETIES:]
    by_sector = np.column_stack([skilled[:, :VARIETIES], research.sum(1)])
    yield itemised("human_capital", by_sector, p.sellers, year=p.options.years)
    yield itemised(
        "research_human_capital", research, p.activities[VARIETIES:], year=p.options.years
    )
    rd_capital = unit * p.rd_capital * v.rd_input * shares(p.firms.rd_income)
    yield itemised("rd_capital", rd_capital[:, :VARIETIES], p.finals, year=p.options.years)
    other = unit * v.population * v.other_labour * p.firms.other_wages.sum()
    yield measure("other_labour", other, year=p.options.years)


def _prices(v: Variables, p: Structure) -> Iterator[Measure]:
    years = p.options.years
    yield measure("price", v.home_price, year=years, item=p.sellers)
    factors = np.column_stack([v.skilled_wage, v.other_wage, v.rental, v.effective_rd_rental])
    yield measure("factor_price", factors, year=years, item=FACTORS)
    premium = p.options.skill_premium * v.skilled_wage / v.other_wage
    yield measure("skill_premium", premium, year=years)


def _rates(v: Variables, p: Structure) -> Iterator[Measure]:
    years = p.options.years
    yield measure("gdp_growth", 100 * (v.gdp[1:] / v.gdp[:-1] - 1), year=years[1:])
    yield measure("trade_balance", 100 * v.trade_balance / v.income, year=years)
    yield measure("foreign_assets", 100 * v.last.assets / v.income, year=years)
