"""From a GTAP database, the estimates and the options to the model's parameters."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....data.arrays import Array, Mask, divide
from ....data.gtap import HOUSEHOLDS, Gtap, factor_roles
from ....data.gtap.database import AXES
from ....data.labels import listing, locate, named, select
from ....errors import InputError, refuse
from ...blocks.settings import warn_if_set
from ...interface import Inputs
from ...ledger import Ledger
from .competition import competition
from .knowledge import KNOWLEDGE, knowledge_nest, with_knowledge
from .options import Mobility, Options
from .parameters import Parameters
from .skills import link_skills

_LISTED = {
    "armington_elasticity": "Substitution between home goods and imports (ESBD).",
    "source_elasticity": "Substitution among the sources of imports (ESBM).",
    "value_added_elasticity": "Substitution among factors (ESBV).",
    "production_elasticity": "Substitution between value added and intermediate goods (ESBT).",
    "cde_expansion": "Expansion parameter of private demand (INCP).",
    "cde_substitution": "Substitution parameter of private demand (SUBP).",
    "return_flexibility": "Fall in the expected return as the capital stock grows (RFLX).",
}


def calibrate(inputs: Inputs, options: Options, ledger: Ledger) -> Parameters:
    data: Gtap = inputs.economy
    labour, capital = _labour_and_capital(data, inputs, options)
    estimated = None
    if inputs.estimates:
        estimated = inputs.estimates.technology(data.sectors, data.regions, ledger)
        data = with_knowledge(data, labour, capital, estimated.shares, options, ledger)
        labour, capital = np.append(labour, False), np.append(capital, False)
    data = _with_closure(data, bool(estimated), options)
    market = competition(data, bool(estimated), options, ledger)
    p = Parameters(options, data, capital, _fixed_balance(data, options), market)
    if estimated:
        p = replace(p, knowledge=knowledge_nest(p, labour, estimated, ledger))
    if inputs.workforce:
        skills = link_skills(data, labour, inputs.workforce, inputs.satellite_year, ledger)
        p = replace(p, skills=skills)
    refuse(_unsolvable(p))
    _warn_of_losses(p, ledger)
    _warn_of_idle_options(p, ledger)
    _list_parameters(p, ledger)
    return p


def _labour_and_capital(data: Gtap, inputs: Inputs, options: Options) -> tuple[Mask, Mask]:
    usual = factor_roles(data.factors)
    labour = select(options.labour or usual.labour, data.factors, "factor", "[options] labour")
    capital = select(options.capital or usual.capital, data.factors, "factor", "[options] capital")
    needed = {
        "labour": not labour.any() and (inputs.estimates or inputs.workforce),
        "capital": not capital.any() and (inputs.estimates or data.depreciation.any()),
    }
    refuse(
        f"[options] {key}: cannot tell which of {listing(data.factors)} is {key}. Name it here."
        for key, is_needed in needed.items()
        if is_needed
    )
    if (labour & capital).any():
        raise InputError("[options] labour: one factor is both labour and capital. Choose one.")
    return labour, capital


def _with_closure(data: Gtap, has_knowledge: bool, options: Options) -> Gtap:
    """The options' investment rule and mobilities, in place of the database's."""
    if options.investment:
        data = replace(data, equal_returns=options.investment == "equal_returns")
    chosen: dict[str, Mobility] = {KNOWLEDGE: options.knowledge_mobility} if has_knowledge else {}
    mobile = np.isin(data.factors, data.mobile_factors)
    elasticity = data.transformation_elasticity.copy()
    for name, mobility in (chosen | (options.factor_mobility or {})).items():
        at = locate(name, data.factors, "factor", "[options] factor_mobility")
        mobile[at] = mobility == "mobile"
        elasticity[:, at] = 0.0 if mobility == "mobile" else -mobility
    mobile_factors = tuple(np.array(data.factors)[mobile].tolist())
    return replace(data, mobile_factors=mobile_factors, transformation_elasticity=elasticity)


def _fixed_balance(data: Gtap, options: Options) -> Mask:
    place = "[options] fixed_trade_balance"
    fixed = select(options.fixed_trade_balance, data.regions, "region", place)
    if fixed.all():
        raise InputError(
            f"{place}: the balances add up to zero, so the last one follows from the others. "
            "Leave one region out, such as the largest."
        )
    refuse(
        f"{place}: {region} saves nothing, so its saving cannot adjust. Leave it out."
        for region in np.array(data.regions)[fixed & (data.saving == 0)]
    )
    return fixed


def _unsolvable(p: Parameters) -> Iterator[str]:
    data, regions = p.data, np.array(p.data.regions)
    for region in regions[data.spending(HOUSEHOLDS) * p.spending_elasticity <= 0]:
        yield (
            f"[economy] file: households in {region} buy nothing, or INCP is zero for all that "
            "they buy. Merge the region with another, by [economy] regions."
        )
    for region in regions[_ruled_by_returns(p) & (_net_returns(p) == 0)]:
        yield (
            f"[options] investment: capital in {region} has no rate of return, so returns cannot "
            'move together. Set `investment = "fixed_shares"`, or merge the region.'
        )


def _warn_of_losses(p: Parameters, ledger: Ledger) -> None:
    if losing := np.array(p.data.regions)[_ruled_by_returns(p) & (_net_returns(p) < 0)].tolist():
        ledger.warn(
            "[options] investment",
            f"Capital earns less than its depreciation in {listing(losing)}, so a higher rent "
            'there drives investment away. Consider `investment = "fixed_shares"`.',
        )


def _ruled_by_returns(p: Parameters) -> Mask:
    return (p.investment > 0) & p.data.equal_returns


def _net_returns(p: Parameters) -> Array:
    return divide(p.capital_income.sum(-1) - p.data.depreciation, p.data.capital_stock)


def _warn_of_idle_options(p: Parameters, ledger: Ledger) -> None:
    needs = {
        "knowledge capital, from [firms] or [elasticities]": (
            p.knowledge,
            ("split", "knowledge_mobility"),
        ),
        "`monopolistic` sectors": (
            p.competition.sectors.any(),
            ("fixed_cost", "variety_elasticity", "love_of_variety"),
        ),
        "`fixed_trade_balance`": (p.fixed_balance.any(), ("trade_balance_over",)),
        "[skills] or knowledge capital": (p.knowledge or p.skills, ("labour",)),
    }
    for need, (is_met, keys) in needs.items():
        if not is_met:
            warn_if_set(p.options, keys, f"without {need}", ledger)


def _list_parameters(p: Parameters, ledger: Ledger) -> None:
    data = p.data
    for name, about in _LISTED.items():
        items = data.sectors if "sector" in AXES[name] else None
        ledger.parameter(name, getattr(data, name), "data", about, region=data.regions, item=items)
    rule = "expected returns move" if data.equal_returns else "net investment moves"
    sluggish = named(data.factors, ~p.mobile) or "none"
    ledger.found(
        "Closure",
        f"Investment is placed so that {rule} alike in all regions. Factors with a rent of their "
        f"own in each sector: {sluggish}. Prices are relative to the world's mean factor price.",
    )
