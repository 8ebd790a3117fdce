"""The equations as a system: which condition determines which unknown."""

from collections.abc import Iterator

import numpy as np

from ....data.arrays import Array, Labels, divide
from ....data.gtap import HOUSEHOLDS
from ...blocks.knowledge import INPUTS
from ...engine import (
    Part,
    System,
    Variables,
    condition,
    define,
    module_shorthands,
    never_negative,
    total,
)
from ...engine.system import Condition
from . import closure, goods, households, production
from .instruments import unshocked
from .parameters import Parameters


def system(p: Parameters) -> System:
    """An unknown that this closure fixes everywhere is exogenous, and costs no derivatives."""
    conditions = [each for each in _conditions(p) if each.where.any()]
    shorthands = module_shorthands(production, goods, households, closure)
    return System(p, [*shorthands, *conditions, *_definitions(p)], p.data.regions)


def benchmark(p: Parameters) -> dict[str, Array]:
    unknowns = {
        each.unknown: np.full([len(axis) for axis in each.axes], 0.0 if each.signed else 1.0)
        for each in _conditions(p)
    }
    return unknowns | unshocked()


def household_parts(*axes: Labels) -> Iterator[Part]:
    """The regional household alone, given its income and prices."""
    yield condition(households.private_budget, "private_spending", *axes)
    yield condition(households.private_expenditure, "private_utility", *axes)
    yield define(households.mean_budget_weight, *axes)
    yield define(households.cost_of_utility, *axes)


def _conditions(p: Parameters) -> Iterator[Condition]:
    data = p.data
    regions, sectors, factors = data.regions, data.sectors, data.factors
    makes, invests = p.sales > 0, p.investment > 0
    mobile, sluggish = p.mobile & (p.endowments > 0), ~p.mobile & (data.factor_cost > 0)
    yield condition(production.pricing, "price", regions, sectors, where=makes)
    yield condition(goods.goods_market, "output", regions, sectors, where=makes)
    enters = p.competition.fixed_costs > 0
    yield condition(production.free_entry, "firms", regions, sectors, where=enters)
    yield condition(production.mobile_factor_market, "wage", regions, factors, where=mobile)
    rents = production.sluggish_factor_market
    yield condition(rents, "rent", regions, sectors, factors, where=sluggish)
    yield condition(closure.regional_income, "income", regions)
    rule = closure.equal_returns if data.equal_returns else closure.fixed_shares
    yield condition(rule, "investment_change", regions, where=invests, signed=True)
    yield condition(closure.global_bank, "world_index", where=any(invests))
    balance = closure.fixed_trade_balance
    yield condition(balance, "saving_shift", regions, where=p.fixed_balance, signed=True)


def _definitions(p: Parameters) -> Iterator[Part]:
    regions, sectors = p.data.regions, p.data.sectors
    yield from household_parts(regions)
    by_sector = (production.value_added_price, production.value_added, goods.import_price)
    yield from (define(each, regions, sectors) for each in (*by_sector, goods.imports))
    yield from (define(each, regions, p.data.buyers) for each in (goods.basket_price, goods.basket))
    yield from (define(each, p.data.margins) for each in (goods.transport_price, goods.transport))
    yield define(production.factor_return, regions, p.data.factors)
    yield from (define(closure.price_level), define(closure.world_income))
    yield from (never_negative(each, regions) for each in (households.saving, closure.investment))
    if p.knowledge:
        yield define(production.group_price, regions, sectors, INPUTS)
        yield define(production.core_price, regions, sectors)


def gaps_to_data(v: Variables, p: Parameters) -> Array:
    """How far the accounts that the equations build at the benchmark are from the data's."""
    data = p.data
    purchases = total(data.purchases * v.composite_price * v.composites)
    fob, cif = data.fob * v.fob_price * v.shipments, data.cif * v.cif_price * v.shipments
    freight = total(data.freight * v.transport_price * v.shipments[..., None])
    exported = total(fob, (1, 2)) + total(p.transport_sales * v.transport_sales)
    costs = purchases[:, : len(data.sectors)] + total(v.factor_costs)
    rebuilt = (
        (costs + v.output_tax_revenue, data.sales),
        (fob + freight + v.tariff_revenue, data.duty_paid),
        (total(cif + v.tariff_revenue, 0), data.imported.sum(1)),
        (p.income * v.earnings, data.income),
        (purchases[:, HOUSEHOLDS], data.spending(HOUSEHOLDS)),
        (exported - total(cif, (0, 2)) - v.trade_balance + data.gdp, data.gdp),
    )
    return np.array([np.abs(divide(ours - theirs, theirs)).max() for ours, theirs in rebuilt])
