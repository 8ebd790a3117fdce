"""From a SAM, the estimates and the satellite's baseline to the model's parameters."""

import numpy as np

from ....data.arrays import Array, Mask, shares
from ....data.convert import as_sam
from ....data.country import FACTORS, Sam
from ....data.labels import listing, select
from ....data.options import by_label
from ....data.results import TOLERANCE
from ....errors import InputError
from ...blocks.households import LinearExpenditure
from ...blocks.knowledge import INPUTS, PAIRS, NonSeparable, non_separable
from ...blocks.settings import by_sector, warn_if_set
from ...engine import Solver, total
from ...interface import Inputs
from ...ledger import Ledger, source_of
from ...links import Technology
from .factors import is_knowledge, of_kind, with_knowledge, with_skills
from .flows import Flows, private_accounts, read_flows
from .growth import note_skills, satellite_years, with_baseline
from .options import Options
from .parameters import Factors, Parameters
from .system import benchmark, gaps_to_data, system

_DYNAMIC = ("base_year", "policy_year", "technical_progress", "depreciation", "rd_depreciation")


def calibrate(inputs: Inputs, options: Options, ledger: Ledger) -> Parameters:
    sam = as_sam(inputs.economy, ledger)
    activities, commodities = sam.labels("activity"), sam.labels("commodity")
    estimated = inputs.estimates.technology(activities, None, ledger) if inputs.estimates else None
    if estimated:
        sam = with_knowledge(sam, estimated, ledger)
    years = satellite_years(inputs, options, ledger)
    high_skill = np.zeros(len(sam.positions(*FACTORS)), bool)
    if inputs.workforce:
        sam, high_skill = with_skills(sam, inputs.workforce, max(years[0], 0), ledger)
    flows, factors = read_flows(sam), _factors(sam, high_skill, options)
    unit = _gdp(flows)
    flows = flows.divided(unit)
    p = Parameters(
        options=_feasible(options, flows, ledger),
        activities=activities,
        commodities=commodities,
        margins=sam.labels("margin"),
        households=sam.labels("household"),
        institutions=private_accounts(sam),
        factors=factors,
        unit=unit,
        sam=flows,
        value_added=by_sector(options, "value_added", activities, "activity"),
        armington=by_sector(options, "armington", commodities, "commodity"),
        cet=by_sector(options, "cet", commodities, "commodity"),
        preferences=_preferences(sam, flows, options),
        technology=_technology(sam, flows, factors, estimated, ledger) if estimated else None,
        satellite_years=years,
    )
    _require_benchmark(p)
    _warn_of_idle_options(options, p, ledger)
    if options.years:
        p = with_baseline(p, inputs.workforce, ledger)
    if inputs.workforce:
        note_skills(p, inputs.workforce, ledger)
    _list_parameters(p, ledger)
    return p


def _gdp(flows: Flows) -> float:
    if flows.gdp <= 0 or not flows.basket.any() or not flows.factor_costs.any():
        raise InputError(
            "[economy] file: the model needs a positive GDP, factors that activities pay, and a "
            "household that consumes. Check the kinds of the accounts with `endogrowth check`."
        )
    return flows.gdp


def _factors(sam: Sam, high_skill: Mask, options: Options) -> Factors:
    names, knowledge = sam.labels(*FACTORS), is_knowledge(sam)
    specific = select(options.sector_specific, names, "factor", "[options] sector_specific")
    return Factors(
        names=names,
        groups=np.array([knowledge, of_kind(sam, "labour"), of_kind(sam, "capital")]),
        mobile=~specific & ~knowledge,
        mobility=np.where(knowledge & ~specific, options.knowledge_mobility, 0.0),
        fixed_price=select(options.fixed_real_wage, names, "factor", "[options] fixed_real_wage"),
        high_skill=high_skill,
    )


def _preferences(sam: Sam, flows: Flows, options: Options) -> LinearExpenditure:
    if options.income_elasticities is None:
        return LinearExpenditure.calibrated(flows.basket)
    place = "[options] income_elasticities"
    bought = by_label(options.income_elasticities, sam.labels("commodity"), place, 1.0, "commodity")
    own = np.where(flows.marketed != 0, shares(flows.sales) @ bought, 1.0)
    elasticities = np.concatenate([bought, own])
    if ((flows.basket @ elasticities <= 0) & (flows.spending != 0)).any():
        raise InputError(f"{place}: each household needs a good whose elasticity is above zero.")
    return LinearExpenditure.calibrated(flows.basket, elasticities, options.frisch)


def _technology(
    sam: Sam, flows: Flows, factors: Factors, estimated: Technology, ledger: Ledger
) -> NonSeparable:
    ledger.linked(
        "Estimates",
        "Knowledge, labour and capital form a non-separable CES with the three estimated "
        "elasticities. Land, and the kinds within labour and capital, substitute by `value_added`.",
    )
    payments = flows.factor_costs @ factors.groups.T
    return non_separable(payments, estimated.elasticities, sam.labels("activity"), ledger)


def _feasible(options: Options, flows: Flows, ledger: Ledger) -> Options:
    """The closure, changed where the SAM has nothing for the chosen one to adjust."""
    saves = flows.private_saving[: len(flows.basket)][flows.spending != 0].any()
    if flows.investment_purchases.any():
        if options.closure == "investment" and not saves:
            raise InputError(
                "[options] closure: no household saves, so no saving rate can scale. "
                'Use `closure = "savings"`.'
            )
        return options
    if saves:
        ledger.assumed("closure", "The SAM has no investment, so households' saving rates scale.")
        return options.model_copy(update={"closure": "investment"})
    if options.balancing_tax != "none":
        return options
    ledger.assumed("closure", "Nothing is invested, so the direct tax balances the government.")
    return options.model_copy(update={"balancing_tax": "direct_tax"})


def _require_benchmark(p: Parameters) -> None:
    solver = Solver(system(p))
    start = solver.at(benchmark(p))
    with np.errstate(all="ignore"):
        gaps = gaps_to_data(start.v, p)
    missed = [name.replace("_", " ") for name, gap in gaps.items() if not gap <= TOLERANCE]
    if missed or not start.residual <= TOLERANCE:
        where = listing(missed) or listing(solver.worst_equations(start.state))
        raise InputError(
            f"[economy] file: the model cannot rebuild this SAM, in: {where}. Look for a tax "
            "without a base, a good that is used but not supplied, or an account whose cells "
            "cancel, and merge it with another in [economy] sectors."
        )


def _warn_of_idle_options(options: Options, p: Parameters, ledger: Ledger) -> None:
    if not options.years:
        warn_if_set(options, _DYNAMIC, "without `years`", ledger)
    if options.income_elasticities is None:
        warn_if_set(options, ["frisch"], "without `income_elasticities`", ledger)
    if not p.factors.groups[0].any():
        keys = "knowledge_mobility", "rd_depreciation"
        warn_if_set(options, keys, "without knowledge capital", ledger)


def _list_parameters(p: Parameters, ledger: Ledger) -> None:
    for key, labels in (
        ("value_added", p.activities),
        ("armington", p.commodities),
        ("cet", p.commodities),
    ):
        about = Options.model_fields[key].description or ""
        ledger.parameter(key, getattr(p, key), source_of(p.options, key), about, item=labels)
    base = benchmark(p)
    from_data: list[tuple[str, Array, str, tuple[str, ...]]] = [
        ("tariff", base["tariff"], "Tariff rate.", p.commodities),
        ("sales_tax", base["sales_tax"], "Sales tax rate.", p.commodities),
        ("activity_tax", base["activity_tax"], "Tax rate on output.", p.activities),
        ("direct_tax", base["direct_tax"], "Tax rate on income.", p.institutions),
        ("saving_rate", p.saving_rate, "Saving out of income after tax.", p.institutions),
        (
            "import_share",
            (1 - p.home_share) * (p.sam.import_bill != 0),
            "Imports' share of home use.",
            p.commodities,
        ),
        ("margin_rate", p.margin_rate, "Trade and transport margins a unit.", p.commodities),
    ]
    for name, values, about, labels in from_data:
        ledger.parameter(name, values, "data", about, item=labels)
    about = "A factor's share of an activity's value added."
    ledger.parameter(
        "factor_share", p.factor_shares, "data", about, item=p.activities, partner=p.factors.names
    )
    if p.technology:
        about = "Allen elasticity among knowledge (K), labour (L) and capital (C)."
        ledger.parameter(
            "allen", p.technology.elasticities, "estimate", about, item=p.activities, partner=PAIRS
        )
        about = "Share of the composite of knowledge, labour and capital."
        ledger.parameter(
            "cost_share",
            total(p.technology.costs, -2),
            "estimate",
            about,
            item=p.activities,
            partner=INPUTS,
        )
