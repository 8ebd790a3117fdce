"""Calibrate to a table that stands for a balanced path, then solve the baseline from its start."""

from collections.abc import Mapping

import numpy as np

from ....data.arrays import Array, Labels, Mask, divide
from ....data.convert import as_input_output
from ....data.labels import listing, named, select
from ....data.limits import MOST_SECTORS, check_size
from ....data.notes import Notes
from ....data.options import by_label
from ....errors import InputError, SolveError
from ...blocks.foresight import link_skills
from ...blocks.settings import by_sector, warn_if_set
from ...engine import Solution, constant_path, with_foresight
from ...interface import Inputs
from ...ledger import Ledger
from ...links import Estimates
from .listing import list_parameters
from .options import Options
from .parameters import KINDS, Accounts, Learning, Parameters, Structure
from .stability import stabilised
from .system import balanced_path, benchmark, system
from .table import basic_accounts, on_balanced_path, per_unit


def calibrate(inputs: Inputs, options: Options, ledger: Ledger) -> Parameters:
    table = as_input_output(inputs.economy, ledger)
    check_size("[economy] sectors", len(table.sectors), MOST_SECTORS, "sectors")
    low_wage_share = _link_labour(inputs, options, ledger)
    given = basic_accounts(table, options, ledger)
    unit = float(given.value_added.sum())
    structure = stabilised(_structure(given, unit, inputs.estimates, options, ledger), ledger)
    observed = _observed(inputs.observed_gdp, options)
    path, balanced = _baseline(structure)
    list_parameters(structure, unit, inputs.estimates is not None, ledger)
    return Parameters(
        structure,
        unit,
        dict(path.state),
        dict(balanced.state),
        low_wage_share,
        tuple(observed),
        np.array(list(observed.values())),
    )


def _structure(
    given: Accounts, unit: float, estimates: Estimates | None, options: Options, ledger: Ledger
) -> Structure:
    sectors, cost = given.sectors, adjustment_cost(options)
    sheltered = given.home_sales - given.imports - given.exports
    why = "sells most at home, net of its trade"
    nontradable = _role("nontradable", sectors, sheltered, why, options, ledger)
    base = per_unit(on_balanced_path(given, nontradable, cost, options, ledger), unit)
    armington = by_sector(options, "armington", sectors)
    consumers = {} if options.consumer_armington is None else options.consumer_armington
    return Structure(
        options=options,
        base=base,
        learning=_learning(base, options, ledger),
        adjustment_cost=cost,
        minimum=_minimum(base, options),
        input_armington=armington,
        consumer_armington=by_label(consumers, sectors, "[options] consumer_armington", armington),
        transformation=by_sector(options, "cet", sectors),
        factor_substitution=_factor_substitution(sectors, estimates, options, ledger),
    )


def adjustment_cost(options: Options) -> float:
    """The coefficient at which capital earns the interest rate (eqs. 19 and 20, sign corrected)."""
    user_cost, rate = options.interest + options.depreciation, options.investment_rate
    return (options.capital_return - user_cost) / (2 * rate * user_cost - rate**2)


def _role(key: str, sectors: Labels, fit: Array, why: str, options: Options, notes: Notes) -> Mask:
    """The sectors that an option names, or else the one with the best `fit`."""
    names = getattr(options, key)
    if names is None:
        names = (sectors[fit.argmax()],)
        notes.assumed(key, f"The {key} sector is {names[0]}, which {why}. Name another in `{key}`.")
    if not names:
        raise InputError(f"[options] {key}: the list is empty. Choose from {listing(sectors)}.")
    return select(names, sectors, "sector", f"[options] {key}")


def _learning(base: Accounts, options: Options, notes: Notes) -> Learning:
    leading = _role("leading", base.sectors, base.exports, "exports most", options, notes)
    imports = base.imported_inputs.T / (1 + base.tariff) * (leading[:, None] | leading)
    deliveries = base.home_inputs * (~leading[:, None] & leading)
    carried = (imports + deliveries).sum(1, keepdims=True)
    learning = Learning(
        leading=leading,
        from_imports=divide(imports, carried),
        from_deliveries=divide(deliveries, carried),
        unlinked=carried[:, 0] == 0,
        input_elasticity=by_sector(options, "input_spillover", base.sectors),
        capital_elasticity=by_sector(options, "capital_spillover", base.sectors),
    )
    if options.endogenous_productivity:
        _review_learning(learning, base, notes)
        return learning
    unused = {"input_spillover", "capital_spillover", "spillovers_per"}
    warn_if_set(options, unused, "while productivity is exogenous", notes)
    return learning


def _review_learning(learning: Learning, base: Accounts, notes: Notes) -> None:
    sectors = np.array(base.sectors, object)
    if (closed := learning.unlinked & learning.leading).any():
        raise InputError(
            f"[options] leading: {listing(sectors[closed])} imports no inputs, so it has nothing "
            "to learn from. Name another sector."
        )
    if (deaf := learning.input_elasticity + learning.capital_elasticity == 0).any():
        raise InputError(
            f"[options] capital_spillover: with no spillover at all, {listing(sectors[deaf])} "
            "cannot keep pace on a balanced path. Raise it, or set "
            "`endogenous_productivity = false`."
        )
    if learning.unlinked.any():
        notes.assumed(
            "spillovers",
            "With no trade in inputs with the leading sectors, "
            f"{listing(sectors[learning.unlinked])} learns from those sectors' imported inputs.",
        )
    if (bare := base.capital_income[:, 1] == 0).any():
        notes.assumed(
            "spillovers",
            f"With no imported capital, {listing(sectors[bare])} learns as if it had a little.",
        )


def _minimum(base: Accounts, options: Options) -> Array:
    share = by_sector(options, "minimum_consumption", base.sectors)
    if not (base.consumption * (1 - share)).any():
        raise InputError(
            "[options] minimum_consumption: the minimum takes all of consumption. Lower it."
        )
    return share * base.consumption


def _factor_substitution(
    sectors: Labels, estimates: Estimates | None, options: Options, notes: Notes
) -> Array:
    """Knowledge is part of capital here, at the same rental, so the two aggregate exactly."""
    if estimates is None:
        return by_sector(options, "value_added", sectors)
    if "value_added" in options.model_fields_set:
        raise InputError("[options] value_added: the estimates set it too. Remove one.")
    technology = estimates.technology(sectors, None, notes)
    weights, with_labour = technology.shares[:, [0, 2]], technology.elasticities[:, [0, 2]]
    elasticity = divide((weights * with_labour).sum(1), weights.sum(1))
    if (elasticity < 0).any():
        raise InputError(
            f"The estimates for {named(sectors, elasticity < 0)} make labour "
            "demand rise with the wage. Pool the groups, or set [options] value_added in "
            "a study without estimates."
        )
    notes.linked(
        "Estimates",
        "Value added is a CES of labour and the other factors, in place of Cobb-Douglas. Its "
        "elasticity is the share-weighted mean of KL and LC. KC plays no part, because knowledge "
        "is a fixed part of capital in this model.",
    )
    return elasticity


def _link_labour(inputs: Inputs, options: Options, notes: Notes) -> Array:
    low_wage_share = link_skills(inputs.workforce, options, inputs.satellite_year, notes)
    if inputs.workforce is not None:
        if inputs.workforce.high:
            notes.warn("[skills] high", "It has no effect here, with only one kind of labour.")
        notes.linked(
            "Skills",
            "The wage-weighted total of both skills' supply and efficiency moves effective labour, "
            "and land's productivity keeps in step. Spillovers count per effective worker, so "
            "education raises the level of output but not long-run growth. The model has no R&D "
            "workers, and leaves out the direct cost of schooling.",
        )
    return low_wage_share


def _observed(gdp: Mapping[int, float] | None, options: Options) -> dict[int, float]:
    years = options.years
    within = {int(year): float(gdp[year]) for year in years if year in gdp} if gdp else {}
    if gdp is not None and (not within or min(within.values()) <= 0):
        raise InputError(
            f"[economy] observed_gdp: it needs positive values in some of the years {years[0]} to "
            f"{years[-1]}. Correct it, or set [options] first_year to a year that it covers."
        )
    return within


def _start(p: Structure) -> dict[str, Array]:
    """What the first year inherits, and the fixed minimum as a share of the benchmark's trend."""
    initial, place = p.options.initial, "[options] initial.productivity"
    know_how = by_label(initial.productivity, p.base.sectors, place, 1.0)
    if not know_how.all():
        raise InputError(f"{place}: it must be above zero. Raise it.")
    size = p.options.growth ** (np.array(p.options.years, float) - p.options.base_year)
    capital, debt = (size[0] if x is None else x for x in (initial.capital, initial.debt))
    trend = know_how[p.learning.pacemaker]
    return {
        "last.capital": np.full(len(KINDS), capital / size[0] / trend),
        "last.debt": p.debt * debt / size[0] / trend,
        "last.know_how": know_how / trend,
        "last.trend": trend,
        "needs": 1 / size,
    }


def _baseline(p: Structure) -> tuple[Solution, Solution]:
    years, origin = p.options.years, benchmark(p)
    try:
        path = with_foresight(system(p), years, constant_path(origin, years), {years[0]: _start(p)})
        return path, balanced_path(p, origin, path.state)
    except SolveError as error:
        raise InputError(
            f"[options] initial: the baseline has no path from its start in {years[0]}. Start "
            "nearer the balanced path, lower `minimum_consumption`, or raise "
            f"`interest_elasticity`. Taking that start as the shock: {error}"
        ) from error
