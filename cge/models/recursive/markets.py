"""Trade, income and spending. Bilateral arrays are by source, destination and good."""

import numpy as np

from ....data.arrays import Array, shares
from ...blocks.nests import pair_index, price_index, relative
from ...engine import Variables, total
from .parameters import Parameters


def delivered_price(v: Variables, p: Parameters) -> Array:
    return v.price[:, None, :] * ((1 + v.tariff) / (1 + p.base.tariff_rate))


def import_price(v: Variables, p: Parameters) -> Array:
    return price_index(p.shares.sources, v.delivered_price, p.import_sources, axis=-3)


def composite_price(v: Variables, p: Parameters) -> Array:
    """All of a region's buyers share one Armington composite of each good."""
    return pair_index(p.shares.home, v.price, v.import_price, p.armington)


def absorption(v: Variables, p: Parameters) -> Array:
    bought = total(v.intermediates, 1) + v.consumer_purchases + v.investment_purchases
    return relative(bought, p.base.absorption)


def home_sales(v: Variables, p: Parameters) -> Array:
    return p.base.home * v.absorption * (v.composite_price / v.price) ** p.armington


def import_demand(v: Variables, p: Parameters) -> Array:
    """What a region would take from a source whose delivered price was one."""
    imports = v.absorption * (v.composite_price / v.import_price) ** p.armington
    return imports * v.import_price**p.import_sources


def shipments(v: Variables, p: Parameters) -> Array:
    return p.base.trade * v.import_demand * v.delivered_price**-p.import_sources


def goods_market(v: Variables, p: Parameters) -> Array:
    return relative(v.home_sales + total(v.shipments, 1), p.base.output) / v.output - 1


def tariff_revenue(v: Variables, p: Parameters) -> Array:
    if not v.tariff.any():
        return np.zeros(len(p.regions))
    return total(v.tariff * v.price[:, None, :] * v.shipments, (0, 2))


def income_account(v: Variables, p: Parameters) -> Array:
    """GDP at current prices is the sum of all incomes."""
    rents = total(p.base.rd_rents) * v.user_cost * v.rd_stock
    return (total(v.factor_income) + rents + v.tariff_revenue) / (p.base.gdp * v.gdp) - 1


def world_gdp(v: Variables, p: Parameters) -> Array:
    return total(shares(p.base.gdp) * v.gdp)


def investment_purchases(v: Variables, p: Parameters) -> Array:
    """A fixed share of GDP, spent by Cobb-Douglas."""
    return p.base.investment * v.gdp[:, None] / v.composite_price


def investment(v: Variables, p: Parameters) -> Array:
    return v.gdp / price_index(p.shares.investment, v.composite_price, 1.0)


def consumer_spending(v: Variables, p: Parameters) -> Array:
    """Private and public. It pays for all R&D, so for the subsidy too."""
    deficit = p.shares.deficit * total(p.base.gdp) * v.world_gdp
    left = (1 - p.shares.saving) * p.base.gdp * v.gdp + deficit - v.rd_spending
    return v.slack * left / total(p.base.consumption)


def consumer_purchases(v: Variables, p: Parameters) -> Array:
    return p.base.consumption * v.consumer_spending[:, None] / v.composite_price


def consumer_price(v: Variables, p: Parameters) -> Array:
    return price_index(p.shares.consumption, v.composite_price, 1.0)


def price_level(v: Variables, p: Parameters) -> Array:
    """World consumer prices are the numeraire. No market is dropped for it: `slack` scales all
    consumers' budgets instead, and Walras' law is that it comes out as one."""
    weights = shares(total(p.base.consumption))
    return total(weights * np.log(v.consumer_price)) - np.log(v.numeraire)
