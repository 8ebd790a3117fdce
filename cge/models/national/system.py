"""Each equation beside the unknown that it determines, and the closure."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from ....data.arrays import Array, divide
from ...engine import Part, System, Variables, condition, define, module_shorthands, never_negative
from . import commodities, institutions, production
from .parameters import Parameters


def system(p: Parameters) -> System:
    parts = [*_definitions(p), *_markets(p), *_closure(p), *_guards(p)]
    return System(p, [*module_shorthands(production, commodities, institutions), *parts])


def _definitions(p: Parameters) -> Iterator[Part]:
    for equation in (production.output, production.activity_price, production.value_added_price):
        yield define(equation, p.activities)
    yield define(production.supply, p.commodities)
    yield define(production.factor_price, p.factors.names)
    for equation in (
        commodities.producer_price,
        commodities.armington_price,
        commodities.consumer_price,
        commodities.absorption,
    ):
        yield define(equation, p.commodities)
    yield define(institutions.payout, p.factors.names)
    yield define(institutions.disposable_income, p.institutions)
    yield define(institutions.spare_budget, p.households)
    yield define(institutions.consumer_price_index)
    yield define(institutions.final_bills, ("government", "investment", "stocks"))
    if p.technology:
        three = ("knowledge", "labour", "capital")
        yield define(production.group_price, p.activities, three)
        yield define(production.composite_price, p.activities)
        yield define(production.group_intensity, p.activities, three)


def _markets(p: Parameters) -> Iterator[Part]:
    sam, factors = p.sam, p.factors
    yield condition(production.zero_profit, "marketed", p.activities, where=sam.marketed != 0)
    yield condition(commodities.home_market, "home_price", p.commodities, where=sam.home_sales != 0)
    yield condition(commodities.margin_cost, "margin_price", p.margins)
    yield condition(commodities.margin_market, "margin_services", p.margins)
    yield condition(institutions.income_account, "income", p.institutions, where=sam.income != 0)
    employed = sam.endowments != 0
    yield condition(
        production.factor_market, "mobile_price", factors.names, where=factors.mobile & employed
    )
    yield condition(
        production.specific_factor_market,
        "specific_price",
        p.activities,
        factors.names,
        where=~factors.mobile & (sam.factor_costs != 0),
    )
    yield condition(
        production.real_wage_floor,
        "employment_rate",
        factors.names,
        where=factors.fixed_price & employed,
    )
    if p.growth:
        yield condition(production.accumulation, "stock", factors.names, where=factors.accumulated)


def _closure(p: Parameters) -> Iterator[Part]:
    """Three balances, each met by one variable. Those not chosen stay as in `benchmark`."""
    options = p.options
    if options.balancing_tax != "none":
        yield condition(institutions.government_balance, "tax_shift", signed=True)
    if p.sam.investment_purchases.any() or p.sam.private_saving[p.consumers].any():
        adjusts = "investment" if options.closure == "savings" else "saving_shift"
        yield condition(institutions.saving_and_investment, adjusts, signed=True)
    trades = p.sam.import_bill.any() or p.sam.export_earnings.any()
    if options.exchange_rate == "fixed" or not trades:
        yield condition(institutions.exchange_rate_peg, "exchange_rate")
        yield condition(institutions.balance_of_payments, "extra_foreign_saving", signed=True)
    else:
        yield condition(institutions.balance_of_payments, "exchange_rate")


def _guards(p: Parameters) -> Iterator[Part]:
    yield never_negative(institutions.real_investment)
    yield never_negative(institutions.spare_budget, p.households)
    yield never_negative(production.factor_supply, p.factors.names)
    yield never_negative(commodities.home_use, p.commodities)


def benchmark(p: Parameters) -> dict[str, Array]:
    """The exogenous variables at the benchmark."""
    sam, one = p.sam, np.ones(())
    by_factor, by_commodity = np.ones(len(p.factors.names)), np.ones(len(p.commodities))
    return {
        "tariff": p.base_tariff,
        "sales_tax": p.base_sales_tax,
        "activity_tax": divide(sam.activity_taxes, sam.output),
        "direct_tax": divide(sam.direct_taxes, sam.income),
        "remittances": sam.transfers_from_abroad[: len(p.households)],
        "enterprise_receipts": sam.transfers_from_abroad[len(p.households) :],
        "foreign_saving": sam.capital_inflow,
        "government": sam.government_purchases,
        "productivity": np.ones(len(p.activities)),
        **dict.fromkeys(("import_price", "export_price"), by_commodity),
        **dict.fromkeys(("endowment", "heads", "efficiency", "stock", "last.stock"), by_factor),
        **dict.fromkeys(("numeraire", "investment", "last.investment"), one),
        **dict.fromkeys(("tax_shift", "saving_shift", "extra_foreign_saving"), 0 * one),
    }


def gaps_to_data(v: Variables, p: Parameters) -> dict[str, float]:
    """The largest difference between each of the model's flows and the SAM's, over GDP."""
    names = (field.name for field in fields(p.sam))
    return {n: float(np.abs(getattr(v, n) - getattr(p.sam, n)).max(initial=0.0)) for n in names}
