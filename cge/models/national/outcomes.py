"""What the model reports, in the SAM's unit and with the trend put back."""

from collections.abc import Iterator

import numpy as np

from ....data.arrays import Array, Labels, shares
from ....data.results import Chart, Measure, Presentation, Variable, measure
from ...blocks.reporting import itemised
from ...engine import Variables, total
from .parameters import Parameters

_REAL = "at base-year prices"
VARIABLES = (
    Variable("gdp", "Real GDP", f"Final demand plus exports less imports, {_REAL}."),
    Variable(
        "welfare", "Welfare", "Baseline spending plus the equivalent variation.", by="Household"
    ),
    Variable("real_wage", "Real wage", "An index of workers' wages over consumer prices."),
    Variable("consumption", "Consumption", f"Households' consumption, {_REAL}.", by="Household"),
    Variable("investment", "Investment", f"Fixed investment, {_REAL}."),
    Variable("exports", "Exports", f"With re-exports, {_REAL}.", by="Commodity"),
    Variable("imports", "Imports", f"Before tariffs, {_REAL}.", by="Commodity"),
    Variable("output", "Output", f"Gross output by activity, {_REAL}.", by="Sector"),
    Variable("price", "Producer price", "By activity; 1 in the base year.", by="Sector"),
    Variable(
        "consumer_price",
        "Consumer price",
        "By commodity, and the index; 1 in the base year.",
        by="Commodity",
    ),
    Variable(
        "factor_price",
        "Factor price",
        "A worker's wage, or a rent; 1 in the base year.",
        by="Factor",
    ),
    Variable(
        "employment",
        "Factor use",
        "Workers, or units of another factor; 1 in the base year.",
        by="Factor",
    ),
    Variable(
        "income",
        "Income",
        "Of households and enterprises before tax, at current prices.",
        by="Recipient",
    ),
    Variable(
        "exchange_rate", "Exchange rate", "The price of foreign currency; 1 in the base year."
    ),
    Variable("tax_revenue", "Tax revenue", "All taxes less subsidies, at current prices."),
    Variable("government_saving", "Government saving", "Over GDP.", "points", "% of GDP"),
    Variable(
        "foreign_saving", "Foreign saving", "The current account deficit.", "points", "% of GDP"
    ),
    Variable("balancing_tax", "Balancing tax", "Added to the tax that adjusts.", "points", "%"),
)
_NAMES = {
    "labour": "Labour",
    "labour_low": "Low-skill labour",
    "labour_high": "High-skill labour",
    "capital": "Capital",
    "knowledge": "Knowledge",
}


def outcomes(v: Variables, baseline: Variables, p: Parameters) -> Iterator[Measure]:
    years = p.options.calendar
    periods = np.arange(len(years)) if years else np.zeros(())
    trend = (1 + p.growth.rate) ** periods if p.growth else np.ones(())
    per_worker = np.where(
        p.factors.labour, ((1 + p.options.technical_progress) ** periods)[..., None], 1.0
    )

    def amounts(name: str, parts: Array, items: Labels) -> Measure:
        return itemised(name, p.unit * trend[..., None] * parts, items, year=years)

    consumption = (1 + p.consumption_tax) * total(v.purchases)
    exports = p.sam.export_earnings * v.exports + p.sam.re_export_earnings
    imports = p.sam.import_bill * v.imports
    gdp = total(consumption) + _other_final_demand(v, p) + total(exports - imports)
    totals = {"gdp": gdp, "investment": _investment(v, p), "tax_revenue": v.tax_revenue}
    for name, amount in totals.items():
        yield measure(name, p.unit * trend * amount, year=years)
    yield amounts("welfare", _welfare(v, baseline, p), p.households)
    yield amounts("consumption", consumption, p.households)
    yield amounts("exports", exports, p.commodities)
    yield amounts("imports", imports, p.commodities)
    yield amounts("output", p.sam.output * v.output, p.activities)
    income = p.unit * trend[..., None] * p.sam.income * v.income
    yield measure("income", income, year=years, item=p.institutions)
    yield from _factor_outcomes(v, p, trend[..., None] / per_worker, per_worker)
    yield from _prices_and_balances(v, p)


def _investment(v: Variables, p: Parameters) -> Array:
    return (total(p.sam.investment_purchases) + float(p.sam.final_taxes[1])) * v.investment


def _other_final_demand(v: Variables, p: Parameters) -> Array:
    sam = p.sam
    government = (1 + p.final_tax[0]) * total(v.government) + total(sam.public_payroll)
    stocks = total(sam.stock_purchases) + sam.final_taxes[2]
    demand: Array = government + _investment(v, p) + stocks + sam.visitor_taxes
    return demand


def _welfare(v: Variables, baseline: Variables, p: Parameters) -> Array:
    prices, old_prices = v.basket_price[..., None, :], baseline.basket_price[..., None, :]
    equivalent = p.preferences.equivalent_spending(v.spare_budget, prices, old_prices)
    return (1 + p.consumption_tax) * equivalent


def _factor_outcomes(
    v: Variables, p: Parameters, units: Array, per_worker: Array
) -> Iterator[Measure]:
    """The mean wage weighs kinds of labour by their benchmark wage bills and their numbers."""
    years, names = p.options.calendar, p.factors.names
    employed = p.sam.endowments != 0
    price = employed * v.factor_price * v.efficiency * per_worker
    wage = total(shares(p.sam.endowments * p.factors.labour * v.factor_use) * price)
    yield measure("real_wage", wage / v.consumer_price_index, year=years)
    yield measure("factor_price", price, year=years, item=names)
    yield measure("employment", employed * v.factor_use * units, year=years, item=names)


def _prices_and_balances(v: Variables, p: Parameters) -> Iterator[Measure]:
    years, bought = p.options.calendar, p.sam.delivered != 0
    yield measure("price", v.activity_price, year=years, item=p.activities)
    yield measure("consumer_price", v.consumer_price_index, year=years)
    yield measure("consumer_price", bought * v.consumer_price, year=years, item=p.commodities)
    yield measure("exchange_rate", v.exchange_rate, year=years)
    home = total(v.budget + v.consumption_taxes) + total(v.final_outlays)
    trade = total(v.export_earnings + v.re_export_earnings - v.import_bill) + v.visitor_taxes
    gdp = home + total(v.public_payroll) + trade
    for name, balance in (
        ("government_saving", v.government_saving),
        ("foreign_saving", v.capital_inflow),
    ):
        yield measure(name, np.round(100 * balance / gdp, 11), year=years)
    if p.options.balancing_tax != "none":
        yield measure("balancing_tax", np.round(100 * v.tax_shift, 11), year=years)


def present(p: Parameters) -> Presentation:
    years = p.options.calendar
    charts = [
        Chart("Output by sector", ("output",), "item"),
        Chart("Welfare by household", ("welfare",), "item"),
        Chart("Wages and rents", ("factor_price",), "item"),
    ]
    headline_years: tuple[int, ...] = ()
    if years:
        charts.insert(0, Chart("Year by year", ("gdp", "consumption", "real_wage"), "year"))
        first, last = p.options.first_policy_year, years[-1]
        headline_years = tuple(sorted({first, (first + last) // 2, last}))
    return Presentation(
        "One-country general equilibrium model",
        VARIABLES,
        ("gdp", "welfare", "real_wage"),
        tuple(charts),
        headline_years,
        names=_NAMES,
    )
