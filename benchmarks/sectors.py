"""A closed economy of many sectors with perfect foresight, written for the engine and for Dynare.

Each sector makes its good from intermediates and value added, and installs its own capital at a
rising cost. One household owns all and saves by an Euler equation. Every nest is a CES, variables
are ratios to a stationary benchmark, and after the last period the economy is back there.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from endogrowth.cge.blocks.nests import demand, pair_index, price_index
from endogrowth.cge.engine import System, Variables, condition, define, shorthands, total
from endogrowth.data.arrays import Array, shares

DISCOUNT, SMOOTHING, DEPRECIATION, ADJUSTMENT = 0.96, 2.0, 0.06, 0.5
RETURN = 1 / DISCOUNT - 1 + DEPRECIATION
FACTORS, INPUTS, GOODS = 0.8, 0.5, 1.5
"""Elasticities of substitution: labour and capital, among intermediates, in final demand."""


@dataclass(frozen=True)
class Economy:
    """The benchmark's values. `inputs` has the buyer on its first axis."""

    inputs: Array
    wages: Array
    rents: Array
    consumption: Array
    investment: Array

    @property
    def value_added(self) -> Array:
        return self.wages + self.rents

    @property
    def output(self) -> Array:
        return total(self.inputs) + self.value_added


def stylised(sectors: int) -> Economy:
    """A seeded economy in which every sector buys from every other."""
    rng = np.random.default_rng(0)
    value_added_share = rng.uniform(0.35, 0.65, sectors)
    coefficients = (1 - value_added_share)[:, None] * rng.dirichlet(np.ones(sectors), sectors)
    final = rng.dirichlet(np.full(sectors, 4.0))
    output = np.linalg.solve(np.eye(sectors) - coefficients.T, final)
    rents = rng.uniform(0.25, 0.5, sectors) * value_added_share * output
    invested = DEPRECIATION / RETURN * rents.sum() * shares(final * rng.uniform(0.3, 1, sectors))
    wages = value_added_share * output - rents
    return Economy(coefficients * output[:, None], wages, rents, final - invested, invested)


def productivity(sectors: int, periods: int) -> Array:
    """A foreseen shock in the fifth period, from 10% down to 30% up by sector, which then fades."""
    since = np.arange(periods)[:, None] - 4
    return 1 + np.linspace(-0.1, 0.3, sectors) * (since >= 0) * 0.95**since


def system(p: Economy) -> System:
    sectors = tuple(f"sector {n}" for n in range(len(p.wages)))
    conditions = [
        condition(zero_profit, "price", sectors),
        condition(goods_market, "output", sectors),
        condition(capital_market, "rental", sectors),
        condition(investment_choice, "investment_rate", sectors),
        condition(accumulation, "capital", sectors),
        condition(no_arbitrage, "capital_value", sectors, terminal=last_arbitrage),
        condition(labour_market, "wage"),
        condition(numeraire, "consumption"),
    ]
    definitions = [
        *(define(each, sectors) for each in (value_added_price, input_price)),
        *map(define, (investment_price, investment)),
    ]
    return System(p, [*conditions, *definitions, *shorthands(payoff)])


def value_added_price(v: Variables, p: Economy) -> Array:
    return pair_index(p.wages / p.value_added, v.wage[..., None], v.rental, FACTORS)


def input_price(v: Variables, p: Economy) -> Array:
    return price_index(shares(p.inputs), v.price[..., None, :], INPUTS)


def investment_price(v: Variables, p: Economy) -> Array:
    return price_index(shares(p.investment), v.price, GOODS)


def investment(v: Variables, p: Economy) -> Array:
    """New capital, and what is used up in installing it."""
    rate = v.investment_rate
    return ((rate + ADJUSTMENT / 2 * (rate - 1) ** 2) * v.last.capital) @ shares(p.rents)


def zero_profit(v: Variables, p: Economy) -> Array:
    costs = p.value_added * v.value_added_price / v.productivity + total(p.inputs) * v.input_price
    return costs / (p.output * v.price) - 1


def goods_market(v: Variables, p: Economy) -> Array:
    firms = (v.output * v.input_price**INPUTS) @ p.inputs / v.price**INPUTS
    household = p.consumption * v.consumption[..., None] / v.price**GOODS
    builders = p.investment * demand(v.investment, v.investment_price, v.price, GOODS)
    return (firms + household + builders) / (p.output * v.output) - 1


def capital_market(v: Variables, p: Economy) -> Array:
    used = v.output / v.productivity * (v.value_added_price / v.rental) ** FACTORS
    return used / v.last.capital - 1


def labour_market(v: Variables, p: Economy) -> Array:
    used = v.output / v.productivity * (v.value_added_price / v.wage[..., None]) ** FACTORS
    return used @ shares(p.wages) - 1


def numeraire(v: Variables, p: Economy) -> Array:
    return price_index(shares(p.consumption), v.price, GOODS) - 1


def investment_choice(v: Variables, p: Economy) -> Array:
    cost = v.investment_price[..., None] * (1 + ADJUSTMENT * (v.investment_rate - 1))
    return cost / v.capital_value - 1


def accumulation(v: Variables, p: Economy) -> Array:
    return (1 + DEPRECIATION * (v.investment_rate - 1)) * v.last.capital / v.capital - 1


def payoff(v: Variables, p: Economy) -> Array:
    """A unit of capital earns its rental, eases installation, and wears."""
    eased = DEPRECIATION * ADJUSTMENT / 2 * (v.investment_rate**2 - 1)
    left = (1 - DEPRECIATION) * v.capital_value
    return RETURN * v.rental + eased * v.investment_price[..., None] + left


def no_arbitrage(v: Variables, p: Economy) -> Array:
    discount = DISCOUNT * (v.consumption / v.next.consumption) ** SMOOTHING
    return discount[..., None] * v.next.payoff / v.capital_value - 1


def last_arbitrage(v: Variables, p: Economy) -> Array:
    return v.consumption[..., None] ** SMOOTHING / v.capital_value - 1


BY_SECTOR = ("price", "output", "rental", "investment_rate", "capital", "capital_value")
BY_SECTOR += ("value_added_price", "input_price")
OVERALL = ("wage", "consumption", "investment_price", "investment")


def dynare_equations(p: Economy) -> Iterator[str]:
    """The same equations one by one, with the benchmark's numbers written in."""
    rates = f"(investment_rate# + {ADJUSTMENT / 2}*(investment_rate# - 1)^2)*capital#(-1)"
    workers = f"output#/productivity#*(value_added_price#/wage)^{FACTORS}"
    yield f"investment_price = {_index(p.investment, GOODS)}"
    yield f"investment = {_sum(shares(p.rents), rates)}"
    yield f"{_sum(shares(p.wages), workers)} = 1"
    yield f"{_index(p.consumption, GOODS)} = 1"
    for at in range(len(p.wages)):
        yield from (equation.replace("#", str(at)) for equation in _sector(p, at))


def _sector(p: Economy, at: int) -> Iterator[str]:
    labour, power = p.wages[at] / p.value_added[at], 1 - FACTORS
    added, sold = p.value_added[at] / p.output[at], p.output[at]
    firms = _sum(p.inputs[:, at] / sold, f"output#*input_price#^{INPUTS}")
    final = (
        f"{p.consumption[at] / sold}*consumption"
        f" + {p.investment[at] / sold}*investment*investment_price^{GOODS}"
    )
    eased = f"{DEPRECIATION * ADJUSTMENT / 2}*(investment_rate#(+1)^2 - 1)*investment_price(+1)"
    payoff = f"{RETURN}*rental#(+1) + {eased} + {1 - DEPRECIATION}*capital_value#(+1)"
    factors = f"{labour}*wage^{power} + {1 - labour}*rental#^{power}"
    yield f"value_added_price# = ({factors})^{1 / power}"
    yield f"input_price# = {_index(p.inputs[at], INPUTS)}"
    yield f"price# = {added}*value_added_price#/productivity# + {1 - added}*input_price#"
    yield f"output# = ({firms})/price#^{INPUTS} + ({final})/price#^{GOODS}"
    yield f"output#/productivity#*(value_added_price#/rental#)^{FACTORS} = capital#(-1)"
    yield f"capital_value# = investment_price*(1 + {ADJUSTMENT}*(investment_rate# - 1))"
    yield f"capital# = (1 + {DEPRECIATION}*(investment_rate# - 1))*capital#(-1)"
    yield f"capital_value# = {DISCOUNT}*(consumption/consumption(+1))^{SMOOTHING}*({payoff})"


def _sum(weights: Array, term: str) -> str:
    return " + ".join(f"{w}*{term.replace('#', str(at))}" for at, w in enumerate(weights))


def _index(values: Array, elasticity: float) -> str:
    power = 1 - elasticity
    return f"({_sum(shares(values), f'price#^({power})')})^({1 / power})"
