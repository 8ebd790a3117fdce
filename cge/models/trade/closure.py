"""Regional income, the global bank and the numeraire. Values are in the data's currency."""

import numpy as np

from ....data.arrays import Array, divide, shares
from ....data.gtap import INVESTMENT
from ...blocks.nests import relative
from ...engine import Variables, total
from .parameters import Parameters


def factor_costs(v: Variables, p: Parameters) -> Array:
    """What firms pay for factors, which includes the taxes on their use and income."""
    return p.data.factor_cost * v.factor_cost_price * v.factor_use


def output_tax_revenue(v: Variables, p: Parameters) -> Array:
    """Each tax is a flow's value after it, less that before it."""
    return (p.sales - p.costs / v.output_tax) * (v.price * v.output)


def domestic_tax_revenue(v: Variables, p: Parameters) -> Array:
    """On each buyer's purchases of home goods."""
    wedge = p.data.domestic_paid * v.domestic_sales_tax - p.data.domestic
    return wedge * v.price[:, None] * v.domestic_purchases


def import_tax_revenue(v: Variables, p: Parameters) -> Array:
    """On each buyer's purchases of imports."""
    wedge = p.data.imported_paid * v.import_sales_tax - p.data.imported
    return wedge * v.import_price[:, None] * v.import_purchases


def export_tax_revenue(v: Variables, p: Parameters) -> Array:
    """On each shipment, for its source."""
    return (p.data.fob * v.export_tax - p.data.exports) * v.price[:, None] * v.shipments


def tariff_revenue(v: Variables, p: Parameters) -> Array:
    """On each shipment, for its destination."""
    return (p.data.duty_paid * v.tariff - p.data.cif) * v.cif_price * v.shipments


def earnings(v: Variables, p: Parameters) -> Array:
    """Factor costs and all other taxes, less depreciation, as a ratio to the benchmark."""
    production = total(v.factor_costs, (1, 2)) + total(v.output_tax_revenue)
    purchases = total(v.domestic_tax_revenue + v.import_tax_revenue, (1, 2))
    trade = total(v.export_tax_revenue, (1, 2)) + total(v.tariff_revenue, (0, 2))
    depreciation = p.data.depreciation * v.investment_price * v.capital
    return (production + purchases + trade - depreciation) / p.income


def price_level(v: Variables, p: Parameters) -> Array:
    """The world's mean factor price at fixed weights, over its target, the numeraire."""
    logs = total(shares(p.endowments, (0, 1)) * np.log(v.factor_return), (0, 1))
    return np.exp(logs) / v.numeraire


def regional_income(v: Variables, p: Parameters) -> Array:
    """Income is earnings. Every market is kept, and the price level scales income instead: by
    Walras' law all markets can clear only where that level is one."""
    return v.earnings * v.price_level / v.income - 1


def investment(v: Variables, p: Parameters) -> Array:
    """Gross investment. Its change has either sign, so that a failure can say it turns negative."""
    return 1 + v.investment_change


def investment_price(v: Variables, p: Parameters) -> Array:
    """Of the basket of capital goods."""
    return v.basket_price[:, INVESTMENT]


def capital(v: Variables, p: Parameters) -> Array:
    """The stock at the start of the period."""
    return relative(total(p.capital_income * v.endowment), total(p.capital_income))


def real_net_investment(v: Variables, p: Parameters) -> Array:
    """At benchmark prices."""
    return p.investment * v.investment - p.data.depreciation * v.capital


def net_investment(v: Variables, p: Parameters) -> Array:
    """At current prices."""
    return v.investment_price * v.real_net_investment


def equal_returns(v: Variables, p: Parameters) -> Array:
    """The expected return, which falls as the stock grows, moves alike everywhere."""
    rents = total(p.capital_income * v.factor_return) / v.investment_price
    depreciation, stock = p.data.depreciation, p.data.capital_stock
    current = relative(rents - depreciation, total(p.capital_income) - depreciation)
    closing = stock + v.real_net_investment / v.capital
    growth = relative(closing, stock + p.investment - depreciation)
    return current - v.world_index * growth**p.data.return_flexibility


def fixed_shares(v: Variables, p: Parameters) -> Array:
    """Net investment moves alike everywhere."""
    gap = v.real_net_investment - v.world_index * (p.investment - p.data.depreciation)
    return gap * divide(1, p.investment)


def trade_balance(v: Variables, p: Parameters) -> Array:
    """Saving less net investment."""
    return p.data.saving * v.saving - v.net_investment


def global_bank(v: Variables, p: Parameters) -> Array:
    """The world invests what it saves."""
    return total(v.trade_balance) / (total(p.income) * v.world_income)


def world_income(v: Variables, p: Parameters) -> Array:
    """As a ratio to the benchmark."""
    return total(shares(p.income) * v.income)


def fixed_trade_balance(v: Variables, p: Parameters) -> Array:
    """The balance keeps its ratio to the world's income, or to the region's own."""
    income = v.income if p.options.trade_balance_over == "own_income" else v.world_income
    benchmark = p.data.saving - p.investment + p.data.depreciation
    return (v.trade_balance / income - benchmark) / p.income
