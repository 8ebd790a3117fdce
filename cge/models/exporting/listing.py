"""The parameters that the report lists, each with its source."""

from ....data.arrays import divide, shares
from ...ledger import Ledger, Source, source_of
from .parameters import KINDS, Structure


def list_parameters(p: Structure, unit: float, estimated: bool, ledger: Ledger) -> None:
    _list_shares(p, ledger)
    _list_options(p, estimated, ledger)
    _list_stocks(p, unit, ledger)


def _list_shares(p: Structure, ledger: Ledger) -> None:
    base = p.base
    incomes = zip(
        ("labour", "land", *KINDS),
        (base.wages, base.land_rent, *base.capital_income.T),
        strict=True,
    )
    for factor, income in incomes:
        name, about = f"{factor.replace(' ', '_')}_share", f"The share of {factor} in value added."
        ledger.parameter(name, divide(income, base.value_added), "data", about, item=base.sectors)
    from_table = {
        "activity_tax": (base.activity_tax, "The rate of tax on output."),
        "export_share": (base.exports / base.output, "The share of output that is exported."),
        "budget_share": (shares(base.consumption), "The good's share of consumption."),
        "marginal_share": (p.marginal_shares, "The good's share of consumption above the minimum."),
    }
    for name, (values, about) in from_table.items():
        ledger.parameter(name, values, "data", about, item=base.sectors)


def _list_options(p: Structure, estimated: bool, ledger: Ledger) -> None:
    chosen = {
        "tariffs": (p.base.tariff, "The tariff rate."),
        "armington": (p.input_armington, "Firms' substitution between home and imported goods."),
        "consumer_armington": (
            p.consumer_armington,
            "The household's substitution between home and imported goods.",
        ),
        "cet": (p.transformation, "Transformation between exports and home sales."),
        "value_added": (p.factor_substitution, "Substitution of labour for other factors."),
    }
    for key, (values, about) in chosen.items():
        source = source_of(p.options, key)
        is_estimate = estimated and key == "value_added"
        ledger.parameter(
            key, values, "estimate" if is_estimate else source, about, item=p.base.sectors
        )


def _list_stocks(p: Structure, unit: float, ledger: Ledger) -> None:
    ledger.parameter("capital", unit * p.capital, "data", "The base year's stock.", item=KINDS)
    ledger.parameter("debt", unit * p.debt, "data", "The base year's net foreign debt.")
    implied = {
        "growth": (p.options.growth - 1, "The growth rate of the benchmark's balanced path."),
        "interest": (p.options.interest, "The interest rate on the benchmark's balanced path."),
        "interest_elasticity": (
            p.feedback.interest_elasticity,
            "The elasticity of the interest rate to openness.",
        ),
        "adjustment_cost": (
            p.adjustment_cost,
            "The coefficient of the cost of installing capital.",
        ),
    }
    for name, (value, about) in implied.items():
        source: Source = "study" if name in p.options.model_fields_set else "assumed"
        ledger.parameter(name, value, source, about)
    balance, position = ("surplus", "debt") if p.debt >= 0 else ("deficit", "assets")
    ledger.assumed(
        "foreign debt",
        f"The table's trade {balance} lasts for ever, which implies net foreign {position} of "
        f"{abs(p.debt) / p.base.gdp:.0%} of GDP in {p.options.base_year}.",
    )
