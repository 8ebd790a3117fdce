"""What a path reports. Quantities are in the data's units at base-year prices, with the trend."""

from collections.abc import Iterator

import numpy as np

from ....data.arrays import Array, Labels, divide, shares
from ....data.results import Measure, measure
from ...blocks.foresight import discount_weights
from ...blocks.reporting import itemised
from ...engine import Variables
from .parameters import HUMAN, PHYSICAL, RD, Parameters

FIRM_FACTORS = ("physical_capital", "firm_human_capital", "rd_stock")


def measures(v: Variables, p: Parameters) -> list[Measure]:
    return [
        *_economy(v, p),
        *_firms(v, p),
        *_labour(v, p),
        *_households(v, p),
        *_trade(v, p),
        *_prices(v, p),
    ]


def _trend(p: Parameters) -> Array:
    return (1 + p.options.growth) ** np.arange(p.options.horizon, dtype=float)


def _growing(name: str, values: Array, p: Parameters, items: Labels | None = None) -> Measure:
    """A flow with the trend put back; by item and in total, if it has `items`."""
    if items is None:
        return measure(name, _trend(p) * values, year=p.options.years)
    return itemised(name, _trend(p)[:, None] * values, items, year=p.options.years)


def _economy(v: Variables, p: Parameters) -> Iterator[Measure]:
    goods, years = p.goods, p.options.years
    research = v.output[:, goods.research] * goods.output[goods.research]
    yield _growing("gdp", p.gdp * v.gdp, p)
    yield measure("tfp", v.tfp, year=years)
    yield _growing("output", v.output * goods.output, p, goods.sectors)
    yield _growing("rd_output", research, p)
    yield measure("rd_intensity", 100 * research / (p.gdp * v.gdp), year=years)
    yield _growing("revenue", v.revenue / v.consumer_price_index, p)
    yield _growing("corporate_revenue", v.profit_tax.sum(1) / v.consumer_price_index, p)
    yield _growing("transfers", v.transfers / v.consumer_price_index, p)


def _firms(v: Variables, p: Parameters) -> Iterator[Measure]:
    sectors, bought = p.goods.sectors, p.firms.outlay * v.investment
    stocks = _stock_values(p) * v.last.stock
    yield _growing("private_rd", p.goods.private_rd * v.private_rd, p, sectors)
    yield _growing("public_rd", v.public_rd.sum(1), p)
    yield _growing("training", v.investment[..., HUMAN] @ p.goods.training, p)
    yield _growing("investment", bought[..., PHYSICAL], p, sectors)
    yield _growing("capital", stocks[..., PHYSICAL], p, sectors)
    yield _growing("firm_human_capital", stocks[..., HUMAN].sum(1), p)
    yield _growing("rd_stock", stocks[..., RD], p, sectors)
    yield _growing("dividends", v.sector_dividends / v.consumer_price_index[:, None], p, sectors)


def _stock_values(p: Parameters) -> Array:
    """Sectors by stocks: the cost of building each anew, at the margin of eq. 4."""
    new = p.firms.outlay.copy()
    new[:, RD] /= p.goods.private_share
    return divide(new, p.options.decay) / (1 + p.options.growth)


def _labour(v: Variables, p: Parameters) -> Iterator[Measure]:
    society, skills, wages = p.society, p.society.skills, p.wages.sum(0)
    earned = society.home_workers * wages
    yield _growing("labour_supply", (earned * v.workers * v.work).sum(1), p, skills)
    studied = earned * p.households.study_time * v.workers * v.study
    yield _growing("study", studied.sum(1), p, skills)
    fees = v.education_bought * (1 + p.product_taxes.vat[p.goods.education])
    yield _growing("education_spending", fees.sum(1), p, skills)
    yield _growing("human_capital", (earned * v.last.human_capital).sum(1), p, skills)
    if society.origins:
        yield _growing("foreign_labour", v.foreign_labour @ wages, p, society.origins)


def _households(v: Variables, p: Parameters) -> Iterator[Measure]:
    h, names = p.households, p.society.households
    rate = np.append(0.0, v.interest[:-1])[:, None]
    interest = h.spending * v.last.bonds * rate / (1 + rate)
    yield _growing("consumption", v.consumption, p, names)
    yield _growing("income", (v.income + interest) / v.cost_of_living, p, names)
    yield _growing("welfare", h.spending + h.utility * (v.utility - 1), p, names)
    weights = discount_weights(p.options.discount, p.options.horizon)
    gain = np.expm1(shares(weights) @ np.log(v.utility))
    lifetime = weights.sum() * (h.spending + h.utility * gain)
    yield itemised("lifetime_welfare", lifetime, names)


def _trade(v: Variables, p: Parameters) -> Iterator[Measure]:
    for name, flows in (("exports", v.exports), ("imports", v.imports)):
        yield _growing(name, flows.sum(2), p, p.goods.sectors)
        if len(p.trade.partners) > 1:
            yield _growing(f"partner_{name}", flows.sum(1), p, p.trade.partners)


def _prices(v: Variables, p: Parameters) -> Iterator[Measure]:
    """Wages carry the trend, since labour is counted in hours. A rental is the sectors' mean."""
    years, earnings = p.options.years, p.firms.earnings
    earned = (v.factor_incomes[..., [2, 2, 0]] * earnings).sum(1)
    rentals = divide(earned, (v.last.stock * earnings).sum(1), 1.0)
    prices = np.column_stack([_trend(p)[:, None] * v.wage, rentals])
    yield measure("price", v.output_price, year=years, item=p.goods.sectors)
    yield measure("consumer_price", v.consumer_price_index, year=years)
    yield measure("factor_price", prices, year=years, item=(*p.society.skills, *FIRM_FACTORS))
    yield measure("interest_rate", 100 * v.interest, year=years)
