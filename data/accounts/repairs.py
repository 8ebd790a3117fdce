"""Booking again, where the models have a place for them, the flows that a file books otherwise.

Each repair leaves every account's receipts less payments as it was.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import refuse
from ..arrays import shares
from ..country import FACTORS, TAXES, AccountKind, InputOutput, Sam
from ..labels import listing
from ..notes import Notes
from .aggregation import DIRECT_IMPORTS
from .balancing import sizes
from .cells import LOSS_REMEDY, PERMITTED, PRIVATE
from .ledger import Ledger, figure


@dataclass(frozen=True)
class _Rule:
    """What becomes of a payment between these kinds, if it has no place as it stands."""

    payers: tuple[AccountKind, ...]
    receivers: tuple[AccountKind, ...]
    rebook: Callable[[Ledger, int, int, float], None]
    reading: str
    unfit: Callable[[Ledger, int, int], bool] | None = None
    """For kinds that may pay each other, whether this payment cannot be what it usually is."""


def rebook_cells(ledger: Ledger, notes: Notes) -> None:
    _turn_negative_margins(ledger, notes)
    for rule in _RULES:
        cells = list(_misplaced(ledger, rule))
        amounts = [ledger.take(*cell) for cell in cells]
        for cell, amount in zip(cells, amounts, strict=True):
            rule.rebook(ledger, *cell, amount)
        if cells:
            message = f"{_named(ledger, cells)}: {figure(sum(amounts))} in all, {rule.reading}."
            notes.adjusted("layout", message)
    if grants := ledger.cells(["government"], ["activity"]):
        notes.assumed("layout", f"{_named(ledger, grants)} are read as subsidies, not purchases.")
    reverse_negative_trade(ledger, notes)
    _clear_diagonal(ledger, notes)
    _clear_dust(ledger)


def _misplaced(ledger: Ledger, rule: _Rule) -> Iterator[tuple[int, int]]:
    if rule.unfit:
        cells = ledger.cells(rule.payers, rule.receivers)
        yield from (cell for cell in cells if rule.unfit(ledger, *cell))
    for payer in rule.payers:
        barred = [kind for kind in rule.receivers if kind not in PERMITTED[payer]]
        yield from (cell for cell in ledger.cells([payer], barred) if cell[0] != cell[1])


def _named(ledger: Ledger, cells: Sequence[tuple[int, int]]) -> str:
    return "Payments from " + listing((" to ".join(ledger.labels(cell)) for cell in cells), 4)


def _reversed(ledger: Ledger, payer: int, receiver: int, amount: float) -> None:
    ledger.pay(-amount, receiver, payer)


def _via(kind: AccountKind) -> Callable[[Ledger, int, int, float], None]:
    def rebook(ledger: Ledger, payer: int, receiver: int, amount: float) -> None:
        ledger.pay(amount, payer, ledger.account(kind), receiver)

    return rebook


def _products(ledger: Ledger, activity: int) -> Iterator[tuple[int, float]]:
    """An activity's commodities with their shares of its sales; it gets one if it has none."""
    goods = ledger.positions("commodity")
    if not ledger.flows[activity, goods].any():
        label = ledger.accounts[activity]
        namesakes = [good for good in goods if ledger.accounts[good] == label]
        return iter([(int((namesakes or ledger.add([label], "commodity"))[0]), 1.0)])
    mix = shares(ledger.flows[activity, goods])
    return zip(goods[mix != 0].tolist(), mix[mix != 0].tolist(), strict=True)


def _via_products(ledger: Ledger, buyer: int, activity: int, amount: float) -> None:
    for good, share in _products(ledger, activity):
        ledger.pay(amount * share, buyer, good, activity)


def _onto_products(ledger: Ledger, activity: int, tax: int, amount: float) -> None:
    for good, share in _products(ledger, activity):
        ledger.pay(-amount * share, good, activity)
        ledger.pay(amount * share, good, tax)


def _via_direct_imports(ledger: Ledger, buyer: int, world: int, amount: float) -> None:
    if DIRECT_IMPORTS not in ledger.accounts:
        ledger.add([DIRECT_IMPORTS], "commodity")
    good = ledger.accounts.index(DIRECT_IMPORTS)
    ledger.pay(amount, buyer, good, world)
    if ledger.imports is not None:
        ledger.imports[good, buyer] += amount


def _to_services(ledger: Ledger, buyer: int, margin: int, amount: float) -> None:
    services = amount * shares(ledger.flows[:, margin])
    ledger.flows[:, margin] -= services
    ledger.flows[:, buyer] += services


def _to_government(ledger: Ledger, tax: int, collector: int, amount: float) -> None:
    ledger.pay(amount, tax, ledger.account("government"))
    ledger.pay(-amount, collector, ledger.account("government"))


def _to_fitting_tax(ledger: Ledger, payer: int, tax: int, amount: float) -> None:
    kind = ledger.kinds[payer]
    fitting: AccountKind = "factor_tax" if kind in FACTORS else "sales_tax"
    if kind == "activity" and (
        ledger.kinds[tax] == "direct_tax" or _buys_no_inputs(ledger, payer, tax)
    ):
        fitting = "activity_tax"
    ledger.pay(amount, payer, ledger.account(fitting), ledger.account("government"))
    ledger.pay(-amount, tax, ledger.account("government"))


def _is_main_buyer(ledger: Ledger, buyer: int, activity: int) -> bool:
    return bool(ledger.flows[activity, buyer] > ledger.flows[activity].sum() / 2)


def _buys_no_inputs(ledger: Ledger, activity: int, _: int) -> bool:
    return not ledger.flows[ledger.positions("commodity"), activity].any()


_SAVERS: tuple[AccountKind, ...] = (*PRIVATE, "government", "world")
_RULES = (
    _Rule(TAXES, TAXES, _to_government, "paid straight to the government instead"),
    _Rule(TAXES, PRIVATE, _via("government"), "read as revenue that government hands on"),
    _Rule(TAXES, ("activity", "commodity", *FACTORS), _reversed, "read as negative taxes"),
    _Rule(("government",), TAXES, _reversed, "read as negative tax revenue"),
    _Rule(("investment",), _SAVERS, _reversed, "read as negative saving"),
    _Rule(("commodity",), ("stocks",), _reversed, "read as falls in stocks"),
    _Rule(("stocks",), ("investment",), _reversed, "read as falls in stocks"),
    _Rule(_SAVERS, ("stocks",), _via("investment"), "read as saving that finances stocks"),
    _Rule(("activity",), ("investment",), _via("capital"), "read as capital income that is saved"),
    _Rule(("commodity",), ("commodity",), _via("margin"), "read as trade and transport margins"),
    _Rule(
        ("activity", "household", "government", "investment", "stocks", "world"),
        ("margin",),
        _to_services,
        "read as purchases of the margin's services",
    ),
    _Rule(
        ("world", "activity", "margin", "investment", "stocks"),
        ("activity",),
        _via_products,
        "read as purchases of each activity's commodities, in proportion to its output of them",
    ),
    _Rule(
        ("government",),
        ("activity",),
        _via_products,
        "read as purchases, since they are most of the activity's receipts",
        _is_main_buyer,
    ),
    _Rule(("activity",), ("export_tax",), _onto_products, "moved to each activity's commodities"),
    _Rule(
        ("activity", "margin", "stocks"),
        ("world",),
        _via_direct_imports,
        f"read as purchases of one imported commodity, {DIRECT_IMPORTS}",
    ),
    _Rule(
        ("activity", "commodity", *FACTORS, "investment", "stocks"),
        TAXES,
        _to_fitting_tax,
        "moved to the account for the kind of tax that such a payer bears",
    ),
    _Rule(
        ("activity",),
        ("sales_tax",),
        _to_fitting_tax,
        "read as taxes on the activity, which buys no inputs",
        _buys_no_inputs,
    ),
)


def _turn_negative_margins(ledger: Ledger, notes: Notes) -> None:
    """A supply table shows the margin services as negative entries in the margin's own row."""
    for margin in ledger.positions("margin"):
        if not ledger.flows[:, margin].any():
            services = np.minimum(ledger.flows[margin], 0)
            ledger.flows[margin] -= services
            ledger.flows[:, margin] -= services
            message = f"Negative cells in the row {ledger.accounts[margin]} became its purchases."
            notes.adjusted("layout", message)


def reverse_negative_trade(ledger: Ledger, notes: Notes) -> None:
    """Negative imports, as left by a c.i.f./f.o.b. adjustment, are exports, and the reverse."""
    trade = ledger.cells(["commodity"], ["world"]) + ledger.cells(["world"], ["commodity"])
    for payer, receiver in trade:
        if ledger.flows[receiver, payer] < 0:
            amount = ledger.take(payer, receiver)
            _reversed(ledger, payer, receiver, amount)
            if ledger.imports is not None and ledger.kinds[payer] == "commodity":
                ledger.imports[payer] = 0
            notes.adjusted(
                "negative trade",
                f"{_named(ledger, [(payer, receiver)])} were {figure(amount)}, and were booked as "
                "trade in the other direction; the trade balance is kept.",
            )


def _clear_diagonal(ledger: Ledger, notes: Notes) -> None:
    for account in np.flatnonzero(ledger.flows.diagonal()).tolist():
        message = f"What {ledger.accounts[account]} pays itself was netted out."
        notes.adjusted("diagonal", message, ledger.take(account, account), 0.0)


def _clear_dust(ledger: Ledger) -> None:
    """An account whose flows all moved elsewhere may keep a trace of floating-point error."""
    size = sizes(ledger.flows)
    ledger.keep(size > 1e-15 * size.max())


def subsidise_losses(sam: Sam, notes: Notes) -> Sam:
    """Book negative capital income as an activity subsidy, which the government recoups from it."""
    ledger = Ledger.of(sam)
    for activity, factor in ledger.cells(["activity"], ["capital", "land"]):
        if ledger.flows[factor, activity] < 0:
            loss, government = ledger.take(activity, factor), ledger.account("government")
            ledger.pay(loss, activity, ledger.account("activity_tax"), government)
            ledger.pay(-loss, factor, government)
            _note_loss(" to ".join(ledger.labels([activity, factor])), loss, notes)
    _clear_dust(ledger)
    return ledger.sam()


def settle_table_losses(table: InputOutput, subsidy: bool, place: str, notes: Notes) -> InputOutput:
    """Book a negative surplus as a subsidy on production, or refuse it."""
    losses = np.minimum(table.surplus, 0)
    losers = [pair for pair in zip(table.sectors, losses.tolist(), strict=True) if pair[1]]
    if not subsidy:
        refuse(
            f"{place}, surplus of '{sector}': negative capital income, {figure(loss)}. "
            + LOSS_REMEDY
            for sector, loss in losers
        )
    for sector, loss in losers:
        _note_loss(sector, loss, notes)
    taxes = table.production_taxes + losses
    return replace(table, surplus=table.surplus - losses, production_taxes=taxes)


def _note_loss(cell: str, loss: float, notes: Notes) -> None:
    message = f"Negative capital income ({cell}) was booked as an activity subsidy."
    notes.adjusted("negative capital income", message, loss, 0.0)
