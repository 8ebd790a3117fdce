"""Firms on a balanced path: what their stocks must earn, and what investment keeps them on it."""

from dataclasses import replace

import numpy as np

from ....data.arrays import Array, divide, shares
from ....data.labels import named
from ....data.notes import Notes
from ....errors import InputError
from ...blocks.reporting import note_changes
from .options import Options
from .parameters import PHYSICAL, RD, Firms, Goods, ProductTaxes
from .table import MERGE, PLACE


def service_outlay(goods: Goods, taxes: ProductTaxes) -> Array:
    """Sectors by training and private R&D, at purchasers' prices."""
    prices = 1 + taxes.input_tax[[goods.education, goods.research]]
    return np.column_stack([goods.training, goods.private_rd]) * prices


def steady_firms(
    goods: Goods, taxes: ProductTaxes, corporate_tax: Array, options: Options, notes: Notes
) -> tuple[Goods, Firms]:
    """Training and R&D reveal what their stocks earn, and physical capital earns the rest."""
    cost = _cost_after_tax(goods, corporate_tax, options)
    returns = np.full(3, options.interest)
    needed = cost * _earnings_needed(returns, options)
    services = service_outlay(goods, taxes)
    service_earnings = services * needed[:, 1:]
    if options.rd_rule != "printed":
        service_earnings[:, RD - 1] /= goods.private_share
    physical = _physical_earnings(goods, service_earnings, options)
    observed = float(goods.investment @ (1 + taxes.investment_tax))
    outlay = physical / needed[:, PHYSICAL]
    scale = float(outlay.sum()) / observed
    if _fits_investment(goods, scale, options, notes):
        goods = _with_investment(goods, scale, notes)
    else:
        outlay = observed * shares(outlay)
        returns[PHYSICAL] = _fitted_return(scale, options, notes)
    earnings = np.column_stack([physical, service_earnings])
    return goods, Firms(earnings, np.column_stack([outlay, services]), returns)


def _cost_after_tax(goods: Goods, corporate_tax: Array, options: Options) -> Array:
    """Sectors by stocks: the profit before tax that pays for a unit of investment."""
    rate = corporate_tax[:, None]
    cost: Array = (1 - rate * options.deductions) / (1 - rate)
    if (free := cost.min(axis=1) <= 0).any():
        raise InputError(
            f"[options] corporate_tax: in {named(goods.sectors, free)}, the rate times a deduction "
            "reaches 1, so investing would cost nothing. Lower the rate or the deduction."
        )
    return cost


def _earnings_needed(returns: Array, options: Options) -> Array:
    """What each stock must earn for each unit invested in it, to pay these returns (eq. 7)."""
    return divide((1 + returns) / (1 + options.growth) - options.survival, options.decay)


def _physical_earnings(goods: Goods, service_earnings: Array, options: Options) -> Array:
    physical: Array = goods.net_value - goods.labour_cost - service_earnings.sum(1)
    if (short := physical <= 1e-12 * goods.net_value).any():
        rule = " The `printed` rule needs far more surplus: change it, or raise `rd_depreciation`."
        raise InputError(
            f"{PLACE}: in {named(goods.sectors, short)}, nothing is left for physical capital once "
            f"labour, training and R&D have earned their returns. {MERGE}"
            + rule
            * (options.rd_rule == "printed")
        )
    return physical


def _fits_investment(goods: Goods, scale: float, options: Options, notes: Notes) -> bool:
    short = (scale - 1) * goods.investment > goods.consumption
    if options.fit == "return" or not short.any():
        return options.fit != "return"
    cause = (
        f"A balanced path at {100 * options.interest:g}% interest needs {scale:.2f} times the "
        f"table's investment, which would make consumption of {named(goods.sectors, short)} "
        "negative."
    )
    if options.fit == "investment":
        raise InputError(f'[options] fit: {cause} Set `fit = "return"`, or raise `interest`.')
    notes.warn(
        "Balanced path",
        f"{cause} So investment was kept, and the return required of physical capital was fitted. "
        'Write `fit = "return"` in [options] to accept that.',
    )
    return False


def _with_investment(goods: Goods, scale: float, notes: Notes) -> Goods:
    """Investment in each good is scaled, and consumption of that good gives way."""
    investment = scale * goods.investment
    consumption = goods.consumption + goods.investment - investment
    notes.adjusted(
        "Balanced path",
        f"Physical investment was changed by {scale - 1:+.1%} to put the table on a balanced path, "
        f"and households' purchases by {consumption.sum() / goods.consumption.sum() - 1:+.1%}.",
        float(goods.investment.sum()),
        float(investment.sum()),
    )
    message = "Households' purchases of the good took up the change in investment."
    note_changes(notes, goods.sectors, message, goods.consumption, consumption)
    return replace(goods, investment=investment, consumption=consumption)


def _fitted_return(scale: float, options: Options, notes: Notes) -> float:
    """The return at which firms choose the table's investment, and not `scale` times as much."""
    passed_on = (1 - options.depreciation) * (1 + options.growth)
    required = scale * (1 + options.interest - passed_on) + passed_on - 1
    if required <= options.growth:
        raise InputError(
            f"[options] fit: the table invests more than physical capital earns. Its return would "
            f"be {required:.1%}, no more than growth, and firms would never pay a dividend. Set "
            '`fit = "investment"`.'
        )
    notes.assumed(
        "Balanced path",
        f"The table's investment is kept. Firms choose it if they require {required:.1%} of "
        f"physical capital, against {options.interest:.1%} of other assets; the gap stays fixed. "
        "Sectors share that investment as they do physical capital's earnings.",
    )
    return required
