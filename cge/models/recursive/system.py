"""Each equation beside the unknown that it determines, and the exogenous variables."""

from collections.abc import Iterator

import numpy as np

from ....data.arrays import Array
from ...engine import Part, System, Variables, condition, define, module_shorthands, never_negative
from . import factors, markets, production, research
from .parameters import FACTORS, SKILLS, Parameters

COMPARED = ("real_wage", "rd_stock", "premium", "researchers")
"""The variables whose baseline a scenario's equations read, as `baseline_NAME`."""


def system(p: Parameters, *closure: Part) -> System:
    formulas = module_shorthands(production, research, factors, markets)
    parts = [*formulas, *_definitions(p), *_conditions(p), *_guards(p), *closure]
    return System(p, parts, p.regions)


def _definitions(p: Parameters) -> Iterator[Part]:
    for by_good in (
        markets.import_price,
        markets.composite_price,
        markets.absorption,
        markets.import_demand,
    ):
        yield define(by_good, p.regions, p.sectors)
    for by_region in (
        research.rd_price,
        research.rd_stock,
        markets.consumer_price,
        markets.consumer_spending,
    ):
        yield define(by_region, p.regions)
    yield define(production.factor_cost, p.regions, p.activities)
    yield define(markets.world_gdp)


def _conditions(p: Parameters) -> Iterator[Part]:
    made = p.base.output > 0
    constrained = p.labour.group & bool(p.options.rd_worker_constraint)
    yield condition(production.zero_profit, "price", p.regions, p.sectors, where=made)
    yield condition(markets.goods_market, "output", p.regions, p.sectors, where=made)
    yield condition(factors.factor_market, "factor_price", p.regions, FACTORS)
    yield condition(research.researcher_market, "premium", p.regions, where=constrained)
    yield condition(research.rd_target_met, "target_support", p.regions)
    yield condition(markets.income_account, "gdp", p.regions)
    yield condition(markets.price_level, "slack")


def _guards(p: Parameters) -> Iterator[Part]:
    yield never_negative(markets.consumer_spending, p.regions)
    yield never_negative(factors.employment, p.regions, SKILLS)


def trends(p: Parameters) -> dict[str, Array]:
    """The exogenous paths of the baseline."""
    elapsed = np.arange(len(p.options.years), dtype=np.float64)
    return {
        "trend": (1 + p.options.technical_progress) ** elapsed,
        "heads": p.labour.heads,
        "rd_share": p.labour.rd_share,
    }


def benchmark(p: Parameters) -> dict[str, Array]:
    """The base year's exogenous variables, and what it inherits from a year of steady growth."""
    ones, by_skill = np.ones(len(p.regions)), np.ones((len(p.regions), len(SKILLS)))
    return {
        **{name: path[0] for name, path in trends(p).items()},
        "tariff": p.base.tariff_rate,
        "productivity": np.ones(p.base.home.shape),
        "numeraire": np.ones(()),
        **dict.fromkeys(("rd_target", "rd_subsidy", "last.stock_gain"), 0 * ones),
        **dict.fromkeys(("low_skill_bias", "last.entrants", "last.premium_gain"), ones),
        **dict.fromkeys(
            ("labour_supply", "efficiency", "last.wage_gain", "last.wage_norm"), by_skill
        ),
        **dict.fromkeys(("last.capital", "last.investment", "last.rd_stock"), 1 / (1 + p.growth)),
        **{f"baseline_{name}": by_skill if name == "real_wage" else ones for name in COMPARED},
    }


def gaps_to_data(v: Variables, p: Parameters) -> Array:
    """The largest difference between each kind of flow and the accounts, over the region's GDP."""
    base = p.base
    differences = (
        v.home_sales - base.home,
        v.shipments - base.trade,
        v.intermediates - base.intermediates,
        v.consumer_purchases - base.consumption,
        v.investment_purchases - base.investment,
        v.factor_income - base.endowments,
        v.rd_spending - base.rd_spending,
        v.tariff_revenue - base.tariffs.sum((0, 2)),
    )
    return np.array([np.abs(gap.T / base.gdp).max() for gap in differences])
