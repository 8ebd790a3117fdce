"""Goods on their way to buyers, at home and abroad.

Shipments are sources by destinations by goods, and purchases are regions by buyers by goods.
Quantities that are shipped, taxed or sold are physical; those in a nest count variety too.
"""

import numpy as np

from ....data.arrays import Array, shares
from ....data.gtap import GOVERNMENT, HOUSEHOLDS
from ...blocks.nests import demand, pair_index, price_index, relative
from ...engine import Variables, stack, total
from .parameters import Parameters


def fob_price(v: Variables, p: Parameters) -> Array:
    """The exporter's market price with the export tax."""
    return v.price[:, None] * v.export_tax


def transport_price(v: Variables, p: Parameters) -> Array:
    """Of each margin, which the world's transport pool buys from all regions."""
    prices = v.price[:, p.data.margin_positions]
    return price_index(shares(p.data.margin_sales, 0), prices, p.data.margin_elasticity, axis=-2)


def cif_price(v: Variables, p: Parameters) -> Array:
    """With the freight that each unit needs."""
    freight = total(p.freight_shares * v.transport_price) * v.transport_cost
    return p.fob_share * v.fob_price + freight


def shipped_per_unit(v: Variables, p: Parameters) -> Array:
    """What a unit of use takes: more as goods melt away, less with the source's varieties."""
    return v.trade_cost / v.variety[:, None]


def landed_price(v: Variables, p: Parameters) -> Array:
    """Of a unit of use from each source, with the tariff."""
    return v.cif_price * (v.shipped_per_unit * v.tariff)


def import_price(v: Variables, p: Parameters) -> Array:
    """A CES over sources."""
    return price_index(p.source_shares, v.landed_price, p.data.source_elasticity, axis=-3)


def shipments(v: Variables, p: Parameters) -> Array:
    """Bilateral trade."""
    used = demand(v.imports, v.import_price, v.landed_price, p.data.source_elasticity, axis=-3)
    return used * v.shipped_per_unit


def transport(v: Variables, p: Parameters) -> Array:
    """The world's demand for each margin."""
    carried = (v.shipments * v.transport_cost)[..., None]
    return relative(total(p.data.freight * carried, (0, 1, 2)), total(p.data.margin_sales, 0))


def transport_sales(v: Variables, p: Parameters) -> Array:
    """Each sector's sales to the transport pool, in which variety plays no part."""
    prices, elasticity = v.price[:, p.data.margin_positions], p.data.margin_elasticity
    return demand(v.transport, v.transport_price, prices, elasticity, axis=-2) @ p.margin_of_sector


def domestic_buyer_price(v: Variables, p: Parameters) -> Array:
    """Of a unit of use of the home good, with the buyer's tax."""
    return (v.price / v.variety)[:, None] * v.domestic_sales_tax


def import_buyer_price(v: Variables, p: Parameters) -> Array:
    """Of the mix of imports, with the buyer's tax."""
    return v.import_price[:, None] * v.import_sales_tax


def composite_price(v: Variables, p: Parameters) -> Array:
    """Each buyer's own Armington nest."""
    home, abroad = v.domestic_buyer_price, v.import_buyer_price
    return pair_index(p.domestic_share, home, abroad, p.data.armington_elasticity[:, None])


def consumer_price(v: Variables, p: Parameters) -> Array:
    """The households' composite prices."""
    return v.composite_price[:, HOUSEHOLDS]


def basket_price(v: Variables, p: Parameters) -> Array:
    """Of all that a buyer buys: Leontief for firms and investment, Cobb-Douglas for government,
    unless the database has other elasticities."""
    return price_index(p.basket_shares, v.composite_price, p.basket_elasticity)


def government_price(v: Variables, p: Parameters) -> Array:
    """Of the government's basket."""
    return v.basket_price[:, GOVERNMENT]


def basket(v: Variables, p: Parameters) -> Array:
    """Each buyer's demand for its basket. Households buy no basket, but good by good."""
    final = stack(v.investment, v.government_spending / v.government_price, 1.0)
    return np.concatenate([v.intermediates, final], axis=-1)


def composites(v: Variables, p: Parameters) -> Array:
    """Each buyer's demand for each good."""
    in_baskets = demand(v.basket, v.basket_price, v.composite_price, p.basket_elasticity)
    is_household = np.arange(-len(p.data.buyers), 0) == HOUSEHOLDS
    return np.where(is_household[:, None], v.consumption[:, None], in_baskets)


def domestic_purchases(v: Variables, p: Parameters) -> Array:
    """The home part of each composite."""
    return _armington_demand(v, p, v.domestic_buyer_price) / v.variety[:, None]


def import_purchases(v: Variables, p: Parameters) -> Array:
    """The imported part of each composite."""
    return _armington_demand(v, p, v.import_buyer_price)


def imports(v: Variables, p: Parameters) -> Array:
    """All buyers' demand for the mix of imports."""
    return relative(total(p.data.imported * v.import_purchases, 1), p.imports)


def goods_market(v: Variables, p: Parameters) -> Array:
    """Output is sold at home, abroad and to the transport pool."""
    home = total(p.data.domestic * v.domestic_purchases, 1)
    abroad = total(p.data.exports * v.shipments, 1) + p.transport_sales * v.transport_sales
    return np.log(relative(home + abroad, p.sales) / v.output)


def _armington_demand(v: Variables, p: Parameters, price: Array) -> Array:
    return v.composites * (v.composite_price / price) ** p.data.armington_elasticity[:, None]
