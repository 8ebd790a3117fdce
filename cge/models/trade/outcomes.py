"""What the model reports, in the data's currency."""

from collections.abc import Iterator

import numpy as np

from ....data.arrays import Array
from ....data.gtap import GOVERNMENT, HOUSEHOLDS
from ....data.results import Measure, measure
from ...blocks.nests import price_index
from ...blocks.reporting import itemised
from ...engine import Variables, total
from .parameters import Parameters
from .welfare import PARTS, Integrals


def outcomes(v: Variables, path: Integrals, p: Parameters) -> Iterator[Measure]:
    """The solver fixes a mean of factor prices with constant weights. `level` restates its prices
    in GTAP's numeraire, whose weights move along the path; no quantity depends on it."""
    level = v.numeraire / np.exp(path.numeraire[0])
    for name, values in _by_region(v, path, p, level).items():
        yield measure(name, values, region=p.data.regions)
    yield measure("world_ev", total(path.ev))
    yield measure("ev_part", path.parts.T, region=p.data.regions, item=PARTS)
    yield from _quantities(v, p)
    yield from _prices(v, p, level)
    if p.competition.sectors.any():
        yield from _market_structure(v, p, level)


def _by_region(v: Variables, path: Integrals, p: Parameters, level: Array) -> dict[str, Array]:
    data = p.data
    spent = data.spending(HOUSEHOLDS) * v.private_spending
    spent += data.spending(GOVERNMENT) * v.government_spending
    gdp = spent + p.investment * v.investment_price * v.investment + v.trade_balance
    return {
        "gdp": gdp / np.exp(path.gdp_price),
        "utility": np.exp(path.utility),
        "ev": path.ev,
        "welfare": p.income + path.ev,
        "income": p.income * v.income * level,
        "investment": p.investment * v.investment,
        "trade_balance": 100 * v.trade_balance / gdp,
        "terms_of_trade": np.exp(path.terms_of_trade),
        "gdp_price": np.exp(path.gdp_price) * level,
    }


def _quantities(v: Variables, p: Parameters) -> Iterator[Measure]:
    data, shipped = p.data, p.data.fob * v.shipments
    regions, sectors = data.regions, data.sectors
    amounts = {
        "consumption": data.purchases[:, HOUSEHOLDS] * v.consumption,
        "exports": total(shipped, 1) + p.transport_sales * v.transport_sales,
        "imports": total(data.cif * v.shipments, 0),
    }
    for name, values in amounts.items():
        yield itemised(name, values, sectors, region=regions)
    yield measure("output", p.sales * v.output, region=regions, item=sectors)
    yield measure("trade", shipped, region=regions, partner=regions, item=sectors)


def _prices(v: Variables, p: Parameters, level: Array) -> Iterator[Measure]:
    """What a region neither makes nor owns has no price, and is reported as zero."""
    data = p.data
    goods = np.where(p.sales > 0, v.price * level, 0.0)
    yield measure("price", goods, region=data.regions, item=data.sectors)
    mean = price_index(p.supply_shares, v.factor_market_price, p.transformation, axis=-2)
    factors = np.where(p.endowments > 0, mean * level, 0.0)
    yield measure("factor_price", factors, region=data.regions, item=data.factors)


def _market_structure(v: Variables, p: Parameters, level: Array) -> Iterator[Measure]:
    chosen, fixed, variable = p.competition.sectors, p.fixed_share, v.average_variable_cost
    sectors = np.array(p.data.sectors)[chosen].tolist()
    indices = {
        "firm_size": v.firm_size,
        "firms": v.firms,
        "average_variable_cost": variable * level,
        "average_total_cost": variable ** (1 - fixed) * v.fixed_cost_price**fixed * level,
    }
    for name, index in indices.items():
        values = np.where(fixed > 0, index, 0.0)[:, chosen]
        yield measure(name, values, region=p.data.regions, item=sectors)
