"""The parameters that the report lists, and how the baseline departs from the table."""

import numpy as np

from ....data.arrays import Array
from ...engine import Variables
from ...ledger import Ledger, Source, source_of
from .parameters import PATENTS, VARIETIES, Parameters, Structure
from .system import at_baseline

_FAR = 0.25
"""A first year whose output is further than this from the table's earns a warning."""


def list_parameters(parameters: Parameters, estimated: bool, ledger: Ledger) -> None:
    p, v = parameters.structure, at_baseline(parameters).v
    _list_shares(p, ledger)
    _list_elasticities(p, estimated, ledger)
    _list_stocks(v, p, parameters.unit, ledger)
    _note_first_year(v, p, parameters.unit, ledger)
    _note_growth(v, p, ledger)


def _list_shares(p: Structure, ledger: Ledger) -> None:
    firms, options = p.firms, p.options
    income = firms.wages + firms.rentals
    listed: dict[str, tuple[Array, Source, str]] = {
        "high_skill_share": (
            p.shares.skilled,
            source_of(options, "high_skill_share"),
            "Human capital's share of wages.",
        ),
        "rd_capital_share": (
            firms.rd_income / income,
            source_of(options, "rd_capital_share"),
            "R&D capital's share of factor income after rents, as scaled.",
        ),
        "labour_share": (p.shares.labour, "data", "Labour's share of factor income after rents."),
        "factor_share": (p.shares.factors, "data", "The factors' share of costs."),
        "export_share": (firms.exports / firms.output, "data", "The share of output exported."),
        "activity_tax": (p.output_tax, "data", "The tax on output, less the subsidy for rents."),
    }
    for name, (values, source, about) in listed.items():
        ledger.parameter(name, values, source, about, item=p.activities)
    about = "The imported share of the good's use at home."
    ledger.parameter("import_share", 1 - p.shares.home_goods, "data", about, item=p.finals)
    about = "The good's share of consumption."
    ledger.parameter("budget_share", p.shares.consumption, "data", about, item=p.goods)


def _list_elasticities(p: Structure, estimated: bool, ledger: Ledger) -> None:
    key, about = "capital_substitution", "Substitution between R&D capital and ordinary capital."
    source = "estimate" if estimated else source_of(p.options, key)
    ledger.parameter(key, p.capital_substitution[:VARIETIES], source, about, item=p.finals)
    key, about = "armington", "Substitution between home and imported goods."
    ledger.parameter(key, p.armington, source_of(p.options, key), about, item=p.finals)
    source = source_of(p.options, "variety_substitution")
    ledger.parameter("markup", p.options.markup, source, "A variety's price over marginal cost.")
    source, about = source_of(p.options, "returns_to_scale"), "The elasticity of supply."
    ledger.parameter("supply_elasticity", p.options.supply_elasticity, source, about)


def _list_stocks(v: Variables, p: Structure, unit: float, ledger: Ledger) -> None:
    listed = {
        "capital": (unit * p.capital, "The base year's stock of ordinary capital."),
        "rd_capital": (unit * p.rd_capital, "The base year's stock of R&D capital."),
        "foreign_assets": (unit * v.last.assets[0], "Net assets that fit the table's consumption."),
        "patent_rate": (v.patents[0], "New patents over their stock, in the base year."),
    }
    for name, (value, about) in listed.items():
        ledger.parameter(name, value, "data", about)
    about = "The base year's productivity growth that absorption does not explain."
    ledger.parameter("exogenous_growth", v.exogenous_growth[0], "assumed", about, item=p.sellers)


def _note_first_year(v: Variables, p: Structure, unit: float, ledger: Ledger) -> None:
    given, found = p.firms.output[:PATENTS], (v.home_sales + v.exports)[0]
    at = int(np.abs(found / given - 1).argmax())
    why = "The table is not on the model's path, so the first year's"
    invested = unit * p.markets.investment.sum(), unit * v.investment[0]
    ledger.adjusted("investment", f"{why} investment in ordinary capital differs.", *invested)
    message = f"{why} outputs differ, and this sector's most."
    ledger.adjusted(p.sellers[at], message, unit * given[at], unit * found[at])
    if abs(gap := found[at] / given[at] - 1) > _FAR:
        ledger.warn(
            "First year",
            f"The baseline starts with the output of {p.sellers[at]} {gap:+.0%} from the table's, "
            "as investment differs. Investment rises with `depreciation`, and falls with "
            "`interest` and `rent_cap`.",
        )
    assets = v.last.assets[0]
    ledger.assumed(
        "foreign assets",
        f"For consumption to start at the table's level, net foreign "
        f"{'assets' if assets > 0 else 'debt'} must be {abs(assets):.1f} times national value "
        "added. This is a residual of the calibration, not an estimate.",
    )


def _note_growth(v: Variables, p: Structure, ledger: Ledger) -> None:
    options, span = p.options, p.options.long_run
    residual = v.exogenous_growth[: span + 1]
    ledger.assumed(
        "productivity",
        f"On the baseline every sector's productivity grows {options.frontier_rate:.1%} a year, "
        f"and stays {options.frontier_gap:.0%} below the frontier. The exogenous part of that "
        f"growth is what absorption leaves: from {residual.min():.1%} to {residual.max():.1%}.",
    )
    rates = {"productivity_growth": options.frontier_rate, "research_growth": options.research_rate}
    for key, rate in rates.items():
        if getattr(options, key) is None:
            ledger.assumed(key, f"It is {rate:g}, a default tuned with the paper in view.")
    ledger.found(
        "Baseline",
        f"Over {span} years GDP grows {(v.gdp[span] / v.gdp[0]) ** (1 / span) - 1:.1%} a year, and "
        f"varieties multiply {v.last.varieties[span]:.1f} times.",
    )
