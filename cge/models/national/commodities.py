"""Commodity markets: trade at fixed world prices, margins, and taxes on products."""

import numpy as np

from ....data.arrays import Array
from ...blocks.nests import pair_index, relative
from ...engine import Variables, total
from .parameters import Parameters


def export_border_price(v: Variables, p: Parameters) -> Array:
    return v.export_price * v.exchange_rate[..., None]


def import_border_price(v: Variables, p: Parameters) -> Array:
    return v.import_price * v.exchange_rate[..., None]


def export_receipt(v: Variables, p: Parameters) -> Array:
    """What producers keep of the world price, after export taxes and margins."""
    border = (p.sam.export_earnings - p.sam.export_taxes) * v.export_border_price
    return relative(border - v.margin_price @ p.sam.export_margin_costs.T, p.sam.exports)


def producer_price(v: Variables, p: Parameters) -> Array:
    """Output is transformed into home sales and exports along a CET."""
    return pair_index(p.home_sales_share, v.home_price, v.export_receipt, -p.cet)


def exports(v: Variables, p: Parameters) -> Array:
    return v.supply * (v.export_receipt / v.producer_price) ** p.cet


def home_supply(v: Variables, p: Parameters) -> Array:
    return v.supply * (v.home_price / v.producer_price) ** p.cet


def unit_margin(v: Variables, p: Parameters) -> Array:
    return v.margin_price @ p.margin_rates.T


def delivered_home_price(v: Variables, p: Parameters) -> Array:
    """Margins are added before buyers choose between home goods and imports."""
    return (v.home_price + v.unit_margin) / (1 + p.margin_rate)


def delivered_import_price(v: Variables, p: Parameters) -> Array:
    duty_paid = v.import_border_price * (1 + v.tariff)
    return (duty_paid + v.unit_margin) / (1 + p.base_tariff + p.margin_rate)


def armington_price(v: Variables, p: Parameters) -> Array:
    return pair_index(p.home_share, v.delivered_home_price, v.delivered_import_price, p.armington)


def sales_tax_rate(v: Variables, p: Parameters) -> Array:
    shifts = p.options.balancing_tax == "sales_tax"
    return v.sales_tax + v.tax_shift[..., None] if shifts else v.sales_tax


def consumer_price(v: Variables, p: Parameters) -> Array:
    return v.armington_price * (1 + v.sales_tax_rate) / (1 + p.base_sales_tax)


def absorption(v: Variables, p: Parameters) -> Array:
    """All buyers' demand for the composite of home goods and imports."""
    sam = p.sam
    firms = v.output @ sam.input_costs + v.margin_services @ sam.margin_purchases
    households = v.household_demand[..., : len(p.commodities)]
    investment = sam.investment_purchases * v.investment[..., None] + sam.stock_purchases
    others = v.government + sam.re_export_earnings
    return relative(firms + households + investment + others, sam.delivered + sam.sales_taxes)


def home_demand(v: Variables, p: Parameters) -> Array:
    return v.absorption * (v.armington_price / v.delivered_home_price) ** p.armington


def imports(v: Variables, p: Parameters) -> Array:
    return v.absorption * (v.armington_price / v.delivered_import_price) ** p.armington


def home_market(v: Variables, p: Parameters) -> Array:
    return np.log(v.home_demand / v.home_supply)


def margin_cost(v: Variables, p: Parameters) -> Array:
    """A margin service is a fixed bundle of commodities."""
    return v.consumer_price @ p.margin_shares.T / v.margin_price - 1


def carried(v: Variables, p: Parameters) -> Array:
    """The home sales and imports that need margins."""
    return p.sam.home_sales * v.home_demand + p.sam.import_bill * v.imports


def margin_market(v: Variables, p: Parameters) -> Array:
    used = v.carried @ p.margin_rates + v.exports @ p.sam.export_margin_costs
    return used / (total(p.sam.margin_purchases) * v.margin_services) - 1


def import_bill(v: Variables, p: Parameters) -> Array:
    return p.sam.import_bill * v.import_border_price * v.imports


def tariff_revenue(v: Variables, p: Parameters) -> Array:
    return v.tariff * v.import_bill


def sales_taxes(v: Variables, p: Parameters) -> Array:
    return v.sales_tax_rate * p.sam.delivered * v.armington_price * v.absorption


def export_earnings(v: Variables, p: Parameters) -> Array:
    return p.sam.export_earnings * v.export_border_price * v.exports


def export_taxes(v: Variables, p: Parameters) -> Array:
    return p.export_tax * v.export_earnings


def re_export_earnings(v: Variables, p: Parameters) -> Array:
    """Re-exports are a fixed quantity, sold at what it costs."""
    return p.sam.re_export_earnings * v.consumer_price


def margin_costs(v: Variables, p: Parameters) -> Array:
    return p.margin_rates * v.carried[..., None] * v.margin_price[..., None, :]


def export_margin_costs(v: Variables, p: Parameters) -> Array:
    return p.sam.export_margin_costs * v.exports[..., None] * v.margin_price[..., None, :]


def margin_purchases(v: Variables, p: Parameters) -> Array:
    return p.sam.margin_purchases * v.margin_services[..., None] * v.consumer_price[..., None, :]


def home_use(v: Variables, p: Parameters) -> Array:
    """Demand for the goods that are there to be had."""
    return np.where(p.sam.delivered == 0, 0.0, v.absorption)
