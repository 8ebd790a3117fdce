"""GTAP's Divisia price indices, which depend on the path from the benchmark."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....data.arrays import Array, divide
from ....data.gtap import INVESTMENT
from ...engine import Variables, total
from .parameters import Parameters
from .path import Stretch, Term, Terms, slope


@dataclass(frozen=True)
class PriceRates:
    """Rates of change of prices along a stretch. The first three are weighted by value."""

    exports: Array
    imports: Array
    investment: Array
    world_trade: Array
    saving: Array
    numeraire: Array
    gdp: Array
    terms_of_trade: Array


def price_rates(stretch: Stretch) -> PriceRates:
    def priced(terms: Terms) -> tuple[Array, Array]:
        values = np.array([value_of(terms, v, stretch.p) for v in stretch.points])
        return stretch.rate(terms), values

    exports, exported = priced(_exports)
    imports, imported = priced(_imports)
    final, spent = priced(_final_demand)
    investment = slope(np.log(stretch.values("investment_price")))
    net_investment = stretch.values("net_investment")
    return PriceRates(
        exports=exports,
        imports=imports,
        investment=net_investment * investment,
        world_trade=_world_mean(exports, exported),
        saving=investment
        - _world_mean(stretch.values("trade_balance") * investment, net_investment),
        numeraire=_world_mean(*priced(_factor_pay)),
        gdp=(final + exports - imports) / (spent + exported - imported),
        terms_of_trade=divide(exports, exported) - divide(imports, imported),
    )


def value_of(terms: Terms, v: Variables, p: Parameters) -> Array:
    """The terms' values, added up by region."""
    by_term = [total(value.reshape(len(value), -1)) for value, _ in terms(v, p)]
    return total(np.array(by_term), 0)


def _world_mean(rates: Array, values: Array) -> Array:
    return divide(total(rates), total(values))[:, None] + np.zeros_like(rates)


def _factor_pay(v: Variables, p: Parameters) -> Iterator[Term]:
    yield p.data.factor_pay * v.factor_market_price * v.factor_use, v.factor_market_price


def _exports(v: Variables, p: Parameters) -> Iterator[Term]:
    yield p.data.fob * v.fob_price * v.shipments, v.fob_price
    yield p.transport_sales * v.price * v.transport_sales, v.price


def _imports(v: Variables, p: Parameters) -> Iterator[Term]:
    yield (p.data.cif * v.cif_price * v.shipments).swapaxes(0, 1), v.cif_price.swapaxes(0, 1)


def _final_demand(v: Variables, p: Parameters) -> Iterator[Term]:
    """Its prices allow for variety, unlike those of trade."""
    paid = p.data.domestic_paid[:, INVESTMENT:] + p.data.imported_paid[:, INVESTMENT:]
    prices = v.composite_price[:, INVESTMENT:]
    yield paid * prices * v.composites[:, INVESTMENT:], prices
