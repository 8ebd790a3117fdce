"""The equivalent variation (EV), and its parts along the path (after Huff and Hertel).

Each part is a sum of values times rates of change, converted from current money into EV.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....data.arrays import Array
from ...engine import Solver, System, Variables, condition, module_shorthands, total
from . import households
from .indices import PriceRates, price_rates
from .parameters import Parameters
from .path import POINTS, Path, Stretch, Term, integral, slope
from .system import household_parts

PARTS = (
    "allocation",
    "endowments",
    "technology",
    "terms_of_trade",
    "investment_saving",
    "preferences",
    "variety",
    "scale",
)
ACCURACY = 1e-4
"""A stretch is halved until the parts add up to its EV within this share of their absolute sum."""

_SHORTEST_STRETCH = 1 / 128
_ROUNDING = 1e-7
"""The least absolute sum, as a share of income, against which a gap is measured."""


@dataclass(frozen=True)
class Integrals:
    """What has built up since the benchmark, by region. The indices are in logarithms."""

    numeraire: Array
    gdp_price: Array
    saving_price: Array
    terms_of_trade: Array
    utility: Array
    ev: Array
    parts: Array

    @classmethod
    def at_benchmark(cls, p: Parameters) -> "Integrals":
        zero = np.zeros(len(p.data.regions))
        return cls(zero, zero, zero, zero, zero, zero, np.zeros((len(PARTS), len(zero))))


def follow(path: Path, before: Integrals, first: float = 0.0, last: float = 1.0) -> Integrals:
    """Carry the integrals from one share of the shock to another."""
    after, gap = _across(path.stretch(first, last), before)
    if gap <= ACCURACY or last - first <= _SHORTEST_STRETCH or not np.isfinite(gap):
        return after
    middle = (first + last) / 2
    return follow(path, follow(path, before, first, middle), middle, last)


def unexplained(ev: Array, parts: Array, p: Parameters) -> float:
    """The largest gap between EV and the sum of its parts, over their absolute sum."""
    size = np.maximum(total(np.abs(parts), 0), _ROUNDING * p.income)
    return float(np.max(np.abs(ev - total(parts, 0)) / size))


def _across(stretch: Stretch, before: Integrals) -> tuple[Integrals, float]:
    p, prices = stretch.p, price_rates(stretch)
    saving_price = before.saving_price + integral(prices.saving)
    saving_weight = p.utility_weights[-1] * stretch.values("saving_taste")
    utility = stretch.values("log_utility") - saving_weight * saving_price
    equivalent = _at_benchmark_prices(utility, stretch.values("saving_shift"), p)
    parts = integral(_part_rates(stretch, prices, equivalent, saving_price))[-1]
    ev = p.income * (equivalent.income[-1] - 1)
    after = Integrals(
        numeraire=before.numeraire + integral(prices.numeraire)[-1],
        gdp_price=before.gdp_price + integral(prices.gdp)[-1],
        saving_price=saving_price[-1],
        terms_of_trade=before.terms_of_trade + integral(prices.terms_of_trade)[-1],
        utility=utility[-1],
        ev=ev,
        parts=before.parts + parts,
    )
    return after, unexplained(ev - before.ev, parts, p)


def _at_benchmark_prices(utility: Array, saving_shift: Array, p: Parameters) -> Variables:
    """The household that reaches each point's utility at benchmark prices, with today's tastes."""

    def same_utility(v: Variables, p: Parameters) -> Array:
        return v.log_utility - v.target

    axes = tuple(f"point {number + 1}" for number in range(len(POINTS))), p.data.regions
    parts = [*household_parts(*axes), condition(same_utility, "income", *axes)]
    solver = Solver(System(p, [*module_shorthands(households), *parts]))
    one, zero = np.ones(()), np.zeros_like(utility)
    start = {"consumer_price": one, "government_price": one, "target": zero, "saving_shift": zero}
    return solver.solve(start, {"target": utility, "saving_shift": saving_shift}).v


def _part_rates(
    stretch: Stretch, prices: PriceRates, equivalent: Variables, saving_price: Array
) -> Array:
    """Points by `PARTS` by regions."""
    p, saving = stretch.p, stretch.values("saving")
    cheaper_freight = stretch.rate(_freight_saved)
    balance = stretch.values("trade_balance") * prices.world_trade
    ev_per_utility = equivalent.income / _utility_per_income(equivalent, p)
    utility_per_money = [_utility_per_income(v, p) / v.income for v in stretch.points]
    more_saved = np.log(saving / equivalent.saving) - saving_price
    taste = p.income * p.utility_weights[-1] * more_saved * slope(stretch.values("saving_shift"))
    in_money = {
        "allocation": stretch.rate(_allocation),
        "endowments": stretch.rate(_endowments),
        "technology": stretch.rate(_technology) + cheaper_freight,
        "terms_of_trade": prices.exports - prices.imports - cheaper_freight - balance,
        "investment_saving": prices.investment - p.data.saving * saving * prices.saving + balance,
        "variety": stretch.rate(_variety),
        "scale": stretch.rate(_scale),
    }
    in_utility = {name: x * utility_per_money for name, x in in_money.items()}
    in_utility["preferences"] = taste
    return np.stack([ev_per_utility * in_utility[name] for name in PARTS], axis=1)


def _utility_per_income(v: Variables, p: Parameters) -> Array:
    """The elasticity of utility to income."""
    private, government, saving = p.utility_weights
    cost = p.spending_elasticity * v.cost_of_utility
    return np.asarray(private / cost + government + saving * v.saving_taste)


def _allocation(v: Variables, p: Parameters) -> Iterator[Term]:
    """Each tax's revenue times the change in what it taxes."""
    yield v.factor_costs - _factor_income(v, p), v.factor_use
    yield v.output_tax_revenue, v.output
    yield v.domestic_tax_revenue, v.domestic_purchases
    yield v.import_tax_revenue, v.import_purchases
    yield v.export_tax_revenue, v.shipments
    yield _for_importers(v.tariff_revenue, v.shipments)


def _endowments(v: Variables, p: Parameters) -> Iterator[Term]:
    """Income after tax from more of each factor, less the depreciation of more capital."""
    yield total(_factor_income(v, p), 1), v.endowment
    yield -p.data.depreciation * v.investment_price * v.capital, v.capital


def _technology(v: Variables, p: Parameters) -> Iterator[Term]:
    """The cost of whatever becomes more productive. Less melting is the importer's gain."""
    yield _total_cost(v, p), v.productivity
    yield v.factor_costs, v.factor_productivity
    yield _for_importers(_duty_paid(v, p), 1 / v.trade_cost)


def _freight_saved(v: Variables, p: Parameters) -> Iterator[Term]:
    """This weighs the fall in `transport_cost` itself, not in its logarithm: it may reach zero."""
    freight = total(p.data.freight * v.transport_price) * v.shipments
    yield _for_importers(freight, np.exp(-v.transport_cost))


def _variety(v: Variables, p: Parameters) -> Iterator[Term]:
    """What buyers spend on each source's good, times the change in its worth."""
    at_home = p.data.domestic_paid * v.domestic_sales_tax * v.domestic_purchases
    yield total(at_home, 1) * v.price, v.variety
    yield _for_importers(_duty_paid(v, p), v.variety[:, None])


def _scale(v: Variables, p: Parameters) -> Iterator[Term]:
    """Fixed costs, spread over more output per firm."""
    yield p.fixed_share * _total_cost(v, p), v.firm_size


def _factor_income(v: Variables, p: Parameters) -> Array:
    return p.data.factor_income * v.owner_price * v.factor_use


def _total_cost(v: Variables, p: Parameters) -> Array:
    return p.costs * v.average_variable_cost * v.output


def _duty_paid(v: Variables, p: Parameters) -> Array:
    return p.data.duty_paid * v.tariff * v.cif_price * v.shipments


def _for_importers(value: Array, ratio: Array) -> Term:
    return value.swapaxes(0, 1), ratio.swapaxes(0, 1)
