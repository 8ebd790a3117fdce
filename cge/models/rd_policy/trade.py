"""Trade of a small open economy. Arrays are by good, or goods by partners."""

from ....data.arrays import Array, divide
from ...blocks.nests import demand, pair_index, price_index
from ...engine import Variables, total
from .parameters import Parameters

# Imports


def landed_prices(v: Variables, p: Parameters) -> Array:
    """Buyers pay each partner's price and the tariff."""
    return v.import_price * (1 + v.tariff) / (1 + p.product_taxes.tariff[:, None])


def landed_price(v: Variables, p: Parameters) -> Array:
    """The CES price of imports from all partners."""
    return price_index(p.trade.import_shares, v.landed_prices, p.trade.partner_elasticity)


def price(v: Variables, p: Parameters) -> Array:
    """The Armington price of each good at home; P in eq. 6."""
    imported = 1 - divide(p.goods.home_sales, p.absorption, 1.0)
    return pair_index(imported, v.landed_price, v.home_price, p.trade.armington)


def home_demand(v: Variables, p: Parameters) -> Array:
    """Demand for the home good."""
    return v.absorption * (v.price / v.home_price) ** p.trade.armington


def imports(v: Variables, p: Parameters) -> Array:
    """Imports from each partner, at the base year's world prices."""
    blend = v.absorption * (v.price / v.landed_price) ** p.trade.armington
    each = demand(blend, v.landed_price, v.landed_prices, p.trade.partner_elasticity)
    return p.goods.imports[:, None] * p.trade.import_shares * each


# Exports


def export_returns(v: Variables, p: Parameters) -> Array:
    """Producers receive each partner's price, with subsidy and without tax."""
    kept = (1 + v.export_subsidy) * (1 + p.product_taxes.export_tax) / (1 + v.export_tax)
    return v.export_price * kept[..., None]


def export_return(v: Variables, p: Parameters) -> Array:
    """The CET price of exports to all partners."""
    return price_index(p.trade.export_shares, v.export_returns, -p.trade.partner_elasticity)


def output_price(v: Variables, p: Parameters) -> Array:
    """The CET price of exports and home sales; PD in eq. 6."""
    exported = p.goods.exports / p.goods.output
    return pair_index(exported, v.export_return, v.home_price, -p.trade.transformation)


def home_supply(v: Variables, p: Parameters) -> Array:
    """Supply to the home market."""
    return v.output * (v.home_price / v.output_price) ** p.trade.transformation


def exports(v: Variables, p: Parameters) -> Array:
    """Exports to each partner, at the base year's world prices."""
    blend = v.output * (v.export_return / v.output_price) ** p.trade.transformation
    each = demand(blend, v.export_return, v.export_returns, -p.trade.partner_elasticity)
    return p.export_value[:, None] * p.trade.export_shares * each


# Totals


def trade_volume(v: Variables, p: Parameters) -> Array:
    """The mean of imports and exports, over all goods and partners (eq. 2)."""
    base: float = (p.goods.imports + p.export_value).sum()
    return total(v.imports + v.exports, (-2, -1)) / base


def trade_surplus(v: Variables, p: Parameters) -> Array:
    """Exports less imports, as a value."""
    return total(v.export_price * v.exports - v.import_price * v.imports, (-2, -1))


def trade_taxes(v: Variables, p: Parameters) -> Array:
    """Tariffs, and export taxes net of subsidies, as a value."""
    taken = 1 - (1 + v.export_subsidy) / (1 + v.export_tax)
    duties = v.tariff * v.import_price * v.imports + taken[..., None] * v.export_price * v.exports
    return total(duties, (-2, -1))
