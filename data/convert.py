"""A SAM from an input-output table and the reverse, so that every one-country model takes both."""

import numpy as np

from ..errors import refuse
from .accounts.basic_prices import margins_as_services, purchases
from .accounts.cells import negative_cells
from .accounts.idle import without_idle
from .accounts.ledger import Ledger, figure
from .accounts.repairs import reverse_negative_trade
from .accounts.supply import Supply, note_re_exports, supply_problems
from .arrays import Array, shares
from .country import (
    FACTORS,
    FINAL_BUYERS,
    PRODUCT_TAXES,
    AccountKind,
    InputOutput,
    Kinds,
    Sam,
    Uses,
)
from .labels import listing
from .notes import Notes

_ADDED: tuple[AccountKind, ...] = (
    *("labour", "capital", "household", "government"),
    *("activity_tax", "sales_tax", "tariff", "investment", "stocks", "world"),
)


def as_sam(economy: Sam | InputOutput, notes: Notes) -> Sam:
    """A table gains one household and a government, whose saving closes the accounts."""
    if isinstance(economy, Sam):
        return economy
    ledger = Ledger([], [], np.zeros((0, 0)))
    ledger.add(economy.sectors, "activity")
    ledger.add(economy.sectors, "commodity")
    for kind in _ADDED:
        ledger.account(kind)
    _book_purchases(ledger, economy)
    _book_supply(ledger, economy)
    _close(ledger)
    reverse_negative_trade(ledger, notes)
    ledger.drop_empty()
    sam, place = ledger.sam(), "The input-output table"
    refuse([*negative_cells(sam, place), *supply_problems(sam, place)])
    note_re_exports(sam, notes)
    notes.assumed(
        "institutions",
        "The input-output table has no institutions. One household receives all factor income and "
        "the government all taxes; their saving, and foreign saving, close the accounts.",
    )
    return sam


def _book_purchases(ledger: Ledger, table: InputOutput) -> None:
    buyers = np.append(ledger.positions("activity"), [ledger.account(k) for k in FINAL_BUYERS])
    cells = np.ix_(ledger.positions("commodity"), buyers)
    ledger.imports = np.zeros_like(ledger.flows)
    ledger.imports[cells] = table.duty_paid
    ledger.flows[cells] = table.domestic.matrix + table.duty_paid
    taxes = np.append(table.input_taxes, table.final_taxes)
    ledger.flows[ledger.account("sales_tax"), buyers] = taxes


def _book_supply(ledger: Ledger, table: InputOutput) -> None:
    activities, commodities = ledger.positions("activity"), ledger.positions("commodity")
    ledger.flows[ledger.account("labour"), activities] = table.wages
    ledger.flows[ledger.account("capital"), activities] = table.surplus
    ledger.flows[ledger.account("activity_tax"), activities] = table.production_taxes
    ledger.flows[activities, commodities] = table.output
    ledger.flows[ledger.account("world"), commodities] = table.imported.total
    ledger.flows[ledger.account("tariff"), commodities] = table.tariffs


def _close(ledger: Ledger) -> None:
    """Each account passes on what it has left."""

    def pass_on(receiver: AccountKind, *payers: AccountKind) -> None:
        for payer in ledger.positions(*payers):
            left = ledger.flows[payer].sum() - ledger.flows[:, payer].sum()
            ledger.pay(left, payer, ledger.account(receiver))

    pass_on("household", "labour", "capital")
    pass_on("government", "activity_tax", "sales_tax", "tariff")
    pass_on("investment", "household", "government", "world")
    stocks = ledger.account("stocks")
    ledger.pay(ledger.flows[:, stocks].sum(), ledger.account("investment"), stocks)


def as_input_output(economy: Sam | InputOutput, notes: Notes) -> InputOutput:
    """A SAM becomes a table of its activities by its activities, at basic prices."""
    if isinstance(economy, InputOutput):
        return without_idle(economy)
    sam, makers = economy, _makers(economy)
    domestic, imported = (
        makers @ _by_buyer(sam, part) for part in margins_as_services(sam, purchases(sam))
    )
    own_use = sam.paid("household", "activity").sum(axis=1)
    domestic[:, len(makers)] += own_use
    table = InputOutput(
        sectors=sam.labels("activity"),
        domestic=Uses.from_matrix(domestic),
        imported=Uses.from_matrix(imported),
        wages=_cost(sam, "labour"),
        surplus=_cost(sam, ("capital", "land")),
        production_taxes=_cost(sam, ("activity_tax", "factor_tax", "government"))
        - sam.paid("government", "activity").sum(axis=1),
        input_taxes=np.zeros(len(makers)),
        final_taxes=np.zeros(len(FINAL_BUYERS)),
        tariffs=makers @ Supply.of(sam).tariffs * (imported[:, :-1].sum(axis=1) != 0),
    )
    spending = _by_buyer(sam, sam.flows[sam.positions("commodity", *PRODUCT_TAXES)]).sum(axis=0)
    spending[len(makers)] += own_use.sum()
    _note_assumptions(sam, notes)
    return table.with_spending(spending)


def _cost(sam: Sam, kinds: Kinds) -> Array:
    cost: Array = sam.paid("activity", kinds).sum(axis=0)
    return cost


def _by_buyer(sam: Sam, paid: Array) -> Array:
    """Columns by account, added up to the sectors and the final uses."""
    final = [paid[:, sam.positions(buyer)].sum(axis=1) for buyer in FINAL_BUYERS]
    return np.column_stack([paid[:, sam.positions("activity")], *final])


def _makers(sam: Sam) -> Array:
    """Each activity's share of each commodity; of one that none makes, its share of all imports."""
    make = sam.paid("commodity", "activity")
    makers = shares(make, axis=0)
    competing = makers @ Supply.of(sam).imports
    makers[:, ~make.any(axis=0)] = shares(competing if competing.any() else make.sum(1))[:, None]
    return makers


def _note_assumptions(sam: Sam, notes: Notes) -> None:
    make = sam.paid("commodity", "activity") != 0
    unmade = [
        good for good, made in zip(sam.labels("commodity"), make.T, strict=True) if not any(made)
    ]
    assumptions = {
        "Trade and transport margins became purchases of those services, in proportion to each "
        "buyer's purchases of the goods that bear them.": "margin" in sam.kinds,
        "Taxes on a product were shared among its buyers at home in proportion to their "
        "purchases.": Supply.of(sam).sales_taxes.any(),
        "Each commodity's sales and imports were shared among the activities that make it, in "
        "proportion to their output of it.": max(*make.sum(axis=0), *make.sum(axis=1)) > 1,
        f"No activity makes {listing(unmade)}. These imports were spread over the sectors in "
        "proportion to their other imports.": bool(unmade),
        "Households' consumption of their own output counts as a purchase from the sector that "
        "makes it.": sam.paid("household", "activity").any(),
        "Every buyer at home takes the same imported share of a good.": sam.imports is None,
        "Land rent counts as surplus.": "land" in sam.kinds,
    }
    for assumption, applies in assumptions.items():
        if applies:
            notes.assumed("input-output table", assumption)
    if hired := sam.paid("government", FACTORS).sum():
        notes.warn(
            "input-output table",
            f"The government pays factors {figure(hired)} directly. No sector employs them, so the "
            "table and its GDP leave them out. Give them an activity in the SAM to keep them.",
        )
