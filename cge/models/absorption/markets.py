"""The household, investment, trade and the markets. Numbers are those of Bye and Fæhn's equations.

Flows of goods are at the table's prices; prices, stocks and labour are ratios to the table's.
"""

import numpy as np

from ....data.arrays import Array, shares
from ...blocks.nests import demand, pair_index, price_index
from ...engine import Variables, total
from .parameters import PATENTS, Structure

# The household


def consumer_price(v: Variables, p: Structure) -> Array:
    """The price of consumption (Figure B.2)."""
    return price_index(p.shares.consumption, v.goods_price, p.options.consumer_substitution)


def consumption(v: Variables, p: Structure) -> Array:
    """Consumption per head follows its trend and falls with its price (B.29, B.30)."""
    dearness = v.marginal_utility * v.consumer_price
    return v.population * v.consumption_trend / dearness**p.options.intertemporal_substitution


def consumer_demand(v: Variables, p: Structure) -> Array:
    """Consumption of each good (B.31)."""
    sigma = p.options.consumer_substitution
    return p.markets.consumption * demand(v.consumption, v.consumer_price, v.goods_price, sigma)


def euler(v: Variables, p: Structure) -> Array:
    """Interest just makes up for impatience, so wealth is worth the same in every year (C.1)."""
    return np.log(v.next.marginal_utility / v.marginal_utility)


def foreign_assets(v: Variables, p: Structure) -> Array:
    """Assets earn the world's interest rate, and grow by the trade balance."""
    return (1 + p.options.interest) * v.last.assets + v.trade_balance - v.assets


def steady_assets(v: Variables, p: Structure) -> Array:
    """In the end assets stand still, at a level that depends on the whole path (B.28)."""
    return v.assets - v.last.assets


# Investment


def investment_price(v: Variables, p: Structure) -> Array:
    """Ordinary capital is made of goods in fixed proportions."""
    return v.goods_price @ p.shares.investment


def investment(v: Variables, p: Structure) -> Array:
    """Gross investment in ordinary capital (B.19)."""
    return p.capital * (v.capital - (1 - p.options.depreciation) * v.last.capital)


def _arbitrage(price: Array, rental: Array, resale: Array, wear: float, p: Structure) -> Array:
    interest = p.options.interest
    return np.log(((interest + wear) * rental + (1 - wear) * resale) / ((1 + interest) * price))


def capital_arbitrage(v: Variables, p: Structure) -> Array:
    """Next year's rental and resale value repay ordinary capital with interest (B.20)."""
    wear = p.options.depreciation
    return _arbitrage(v.investment_price, v.next.rental, v.next.investment_price, wear, p)


def rd_arbitrage(v: Variables, p: Structure) -> Array:
    """So they do for R&D capital (B.22)."""
    wear = p.options.rd_depreciation
    return _arbitrage(v.variety_price, v.next.rd_rental, v.next.variety_price, wear, p)


def steady_capital(v: Variables, p: Structure) -> Array:
    """In the end investment only replaces what wears out."""
    return np.log(v.capital / v.last.capital)


def steady_rd_capital(v: Variables, p: Structure) -> Array:
    """The same holds for R&D capital."""
    return np.log(v.rd_capital / v.last.rd_capital)


# Goods and trade


def goods_price(v: Variables, p: Structure) -> Array:
    """Final goods mix home and imported ones (B.32). The others sell at world prices."""
    mixed = pair_index(p.shares.home_goods, v.final_price, np.ones(()), p.armington)
    return np.concatenate([mixed, np.ones((*v.switch.shape, len(p.goods) - len(p.finals)))], -1)


def exogenous_demand(v: Variables, p: Structure) -> Array:
    """The public sector's purchases grow, and the offshore sector's stay as they are."""
    return v.public_trend[..., None] * p.markets.public_demand + p.markets.fixed_demand


def goods_demand(v: Variables, p: Structure) -> Array:
    """All that is bought of each good at home."""
    invested = v.investment[..., None] * p.shares.investment
    return v.intermediate_demand + v.consumer_demand + invested + v.exogenous_demand


def imports(v: Variables, p: Structure) -> Array:
    """Imports rise with home prices, and meet all new demand for the goods at world prices."""
    count = len(p.finals)
    share = (1 - p.shares.home_goods) * v.goods_price[..., :count] ** p.armington
    others = v.goods_demand[..., count:] - p.markets.fixed_sales[count:]
    return np.concatenate([share * v.goods_demand[..., :count], others], -1)


def trade_balance(v: Variables, p: Structure) -> Array:
    """Exports less imports, at world prices."""
    return total(v.exports) + total(p.markets.fixed_exports) - total(v.imports)


def goods_market(v: Variables, p: Structure) -> Array:
    """Home demand for a final good meets its home supply."""
    count = len(p.finals)
    cheapness = v.goods_price[..., :count] / v.final_price
    wanted = p.shares.home_goods * cheapness**p.armington * v.goods_demand[..., :count]
    return np.log(wanted / v.home_sales[..., :count])


def variety_market(v: Variables, p: Structure) -> Array:
    """Home sales of varieties are the gross investment in R&D capital (B.21)."""
    kept = (1 - p.options.rd_depreciation) * v.last.rd_capital
    return np.log(v.rd_capital / (kept + v.home_sales[..., -1] / p.rd_capital))


# Factors


def skilled_market(v: Variables, p: Structure) -> Array:
    """Human capital moves freely among the activities."""
    employed = v.skilled_input @ shares(p.firms.skilled_wages)
    return np.log(employed / (v.population * v.human_capital))


def labour_market(v: Variables, p: Structure) -> Array:
    """So does other labour."""
    return np.log(v.other_input @ shares(p.firms.other_wages) / (v.population * v.other_labour))


def capital_market(v: Variables, p: Structure) -> Array:
    """Firms rent the ordinary capital that the year starts with."""
    return np.log(v.ordinary_input @ shares(p.firms.capital_income) / v.last.capital)


def rd_capital_market(v: Variables, p: Structure) -> Array:
    """They rent R&D capital too, all vintages of which gain from new varieties."""
    return np.log(v.rd_input @ shares(p.firms.rd_income) / (v.quality * v.last.rd_capital))


# Accounts, which no condition imposes


def gdp(v: Variables, p: Structure) -> Array:
    """The value added of all but the exogenous sectors, at the table's prices."""
    return total(v.home_sales + v.exports) + v.patent_output - total(v.intermediate_demand)


def factor_income(v: Variables, p: Structure) -> Array:
    """What the supplies of the four factors earn."""
    base = p.firms
    skilled = v.skilled_wage * v.human_capital * total(base.skilled_wages)
    other = v.other_wage * v.other_labour * total(base.other_wages)
    ordinary = v.rental * v.last.capital * total(base.capital_income)
    rd = v.rd_rental * v.last.rd_capital * total(base.rd_income)
    return v.population * (skilled + other) + ordinary + rd


def income(v: Variables, p: Structure) -> Array:
    """GDP at current prices: factor income, rents, and taxes less the three subsidies."""
    patents, patent_tax = v.patent_price * v.patent_output, float(p.output_tax[PATENTS])
    revenue = v.home_price * v.home_sales + v.export_price * v.exports
    taxes = revenue @ p.output_tax[:PATENTS] + patent_tax * (1 + v.rd_subsidy) * patents
    subsidies = total((v.export_price - 1) * v.exports) + v.rd_subsidy * patents
    margin = (1 - p.options.returns_to_scale) * (1 - patent_tax) * (1 + v.rd_subsidy)
    return v.factor_income + total(v.rents) + margin * patents + taxes - subsidies


def budget_gap(v: Variables, p: Structure) -> Array:
    """Walras' law: what is left of income after all spending is the trade balance."""
    exogenous_sales = total(p.markets.fixed_sales + p.markets.fixed_exports)
    bought = total(v.goods_price * v.exogenous_demand) + v.investment_price * v.investment
    consumed = v.consumer_price * v.consumption * total(p.markets.consumption)
    rd = v.variety_price * v.home_sales[..., -1] + v.patent_price * v.patent_output
    return (v.income + exogenous_sales - bought - consumed - rd - v.trade_balance) / v.income
