"""Calibrate to a table or a SAM of any year, which is moved to a balanced path."""

from dataclasses import replace

import numpy as np

from ....data.arrays import Array, Labels
from ....data.convert import as_input_output
from ....data.labels import named
from ....data.limits import MOST_SECTORS, check_size
from ....data.notes import Notes
from ....data.options import by_label
from ....errors import InputError
from ...blocks.foresight import review_stability
from ...blocks.settings import by_sector, warn_if_set
from ...interface import Inputs
from ...ledger import Ledger
from .budgets import means, steady_households
from .institutions import institutions
from .links import high_skilled, spillovers, substitution
from .listing import list_parameters
from .options import Options
from .parameters import Parameters, Trade, base_dividends, factor_payments
from .rates import income_taxes
from .society import require_distinct, society
from .steady import steady_firms
from .system import benchmark, system
from .table import blended_uses, goods_accounts, product_taxes

REST_OF_WORLD = "rest_of_world"
_MOST_HOUSEHOLDS = 200
_STABILISERS = "Lower [options] rd_spillover, openness_spillover or labour_supply_elasticity."


def calibrate(inputs: Inputs, options: Options, ledger: Ledger) -> Parameters:
    table, known = as_input_output(inputs.economy, ledger), institutions(inputs.economy)
    check_size("[economy] sectors", len(table.sectors), MOST_SECTORS, "sectors")
    products = product_taxes(table, known.sales_tax, known.export_tax)
    goods = goods_accounts(table, products, options, ledger)
    people = society(goods, known, options, ledger)
    check_size("[economy] file", people.home_workers.size, _MOST_HOUSEHOLDS, "household skills")
    taxes = income_taxes(goods, products, people, known, options, ledger)
    goods, firms = steady_firms(goods, products, taxes.corporate_tax, options, ledger)
    technology = substitution(
        inputs.estimates, factor_payments(goods, firms), goods.sectors, ledger
    )
    earned = means(goods, people, taxes, float(base_dividends(firms, taxes, options).sum()))
    p = Parameters(
        options=options,
        goods=goods,
        product_taxes=products,
        income_taxes=taxes,
        society=people,
        firms=replace(firms, substitution=technology),
        households=steady_households(goods, products.vat, people, earned, known, options, ledger),
        trade=_trade(goods.sectors, options, ledger),
        spillovers=spillovers(inputs.spillovers, options, ledger),
        high_skilled=high_skilled(inputs, people.skills, len(known.skills) < 2, options, ledger),
    )
    review_stability(system(p), benchmark(p), ledger, _STABILISERS)
    list_parameters(p, known, bool(blended_uses(table).government[goods.research]), ledger)
    return p


def _trade(sectors: Labels, options: Options, notes: Notes) -> Trade:
    partners = tuple(options.partners or ())
    if not partners:
        warn_if_set(options, ["partner_elasticity"], "without `partners`", notes)
    imports, exports = (_partner_shares(flow, sectors, options) for flow in ("imports", "exports"))
    if imports[:, -1].any() or exports[:, -1].any():
        partners = (*partners, REST_OF_WORLD)
    require_distinct(partners, f"[options] partners (with {REST_OF_WORLD}, which has the rest)")
    return Trade(
        partners=partners,
        import_shares=imports[:, : len(partners)],
        export_shares=exports[:, : len(partners)],
        armington=by_sector(options, "armington", sectors),
        transformation=by_sector(options, "cet", sectors),
        partner_elasticity=by_sector(options, "partner_elasticity", sectors),
    )


def _partner_shares(flow: str, sectors: Labels, options: Options) -> Array:
    """Goods by the named partners, and then the rest of the world."""
    given = [
        by_label(getattr(partner, flow), sectors, f"[options] partners.{name}.{flow}", 0.0)
        for name, partner in (options.partners or {}).items()
    ]
    rest = np.ones(len(sectors)) - sum(given)
    if (excessive := rest < -1e-12).any():
        raise InputError(
            f"[options] partners: their shares of the {flow} of {named(sectors, excessive)} add up "
            "to more than 1. Lower them."
        )
    return np.column_stack([*given, np.where(rest > 1e-12, rest, 0.0)])
