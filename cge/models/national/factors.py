"""The factors that a SAM lacks: knowledge, from the estimates, and skills, from the satellite."""

import numpy as np

from ....data.accounts.ledger import Ledger as Accounts
from ....data.arrays import Array, Mask, divide
from ....data.country import FACTORS, Sam
from ....data.labels import fold, listing, select
from ....data.notes import Notes
from ....errors import InputError
from ...blocks.knowledge import knowledge_in_capital
from ...links import Technology, Workforce

KNOWLEDGE = "knowledge"


def is_knowledge(sam: Sam) -> Mask:
    return np.array([fold(label) == KNOWLEDGE for label in sam.labels(*FACTORS)])


def of_kind(sam: Sam, kind: str) -> Mask:
    """Which factors are of a kind, knowledge apart."""
    kinds = np.array(sam.kinds)[sam.positions(*FACTORS)]
    return np.asarray((kinds == kind) & ~is_knowledge(sam))


def with_knowledge(sam: Sam, technology: Technology, notes: Notes) -> Sam:
    """Give knowledge its estimated part of capital's income, and capital's owners and taxes."""
    if is_knowledge(sam).any():
        notes.linked("Estimates", "The SAM's own account `knowledge` is knowledge capital.")
        return sam
    if "capital" not in sam.kinds:
        raise InputError(
            "[economy] file: the SAM has no capital account to take knowledge from. Give one the "
            "kind `capital` in an `accounts` file, or remove the estimates from the study."
        )
    accounts = Accounts.of(sam)
    (knowledge,) = accounts.add([KNOWLEDGE], "capital")
    part = np.zeros(len(accounts.accounts))
    part[sam.positions("activity")] = knowledge_in_capital(technology.shares)
    for capital in sam.positions("capital"):
        _carve(accounts, capital, knowledge, part)
    notes.adjusted(
        KNOWLEDGE,
        "Knowledge takes, in each activity, its estimated share of knowledge and capital together "
        "out of capital's income. It earns for capital's owners.",
        0.0,
        float(accounts.flows[knowledge].sum()),
    )
    return accounts.sam()


def with_skills(sam: Sam, workforce: Workforce, year: int, notes: Notes) -> tuple[Sam, Mask]:
    """The SAM with labour by skill, and which of its factors are high-skilled."""
    workforce.require_one_country()
    labour, high = sam.labels("labour"), workforce.high
    if len(labour) == 1 and not high:
        sam = _split_labour(sam, float(workforce.low_wage_share[year, 0]), year, notes)
        high = sam.accounts[-1:]
    elif not high or select(high, labour, "labour account", "[skills] high").all():
        raise InputError(
            f"[skills] high: name the high-skilled among the labour accounts ({listing(labour)}),"
            " leaving at least one low-skilled. A single account needs no `high`."
        )
    return sam, select(high, sam.labels(*FACTORS), "labour account", "[skills] high")


def _split_labour(sam: Sam, low_share: float, year: int, notes: Notes) -> Sam:
    accounts, (low,) = Accounts.of(sam), sam.positions("labour")
    name = sam.accounts[low]
    accounts.accounts[low] = accounts.unused(f"{name}_low")
    (high,) = accounts.add([accounts.unused(f"{name}_high")], "labour")
    _carve(accounts, low, high, np.full(len(accounts.accounts), 1 - low_share))
    notes.adjusted(
        name,
        f"The one labour account was split by skill: the low-skilled earn {low_share:.1%} of wages "
        f"in every activity, as in the satellite's year {year}.",
    )
    return accounts.sam()


def _carve(accounts: Accounts, old: int, new: int, part_by_payer: Array) -> None:
    """Move part of a factor's receipts to another, and as large a part of its payments."""
    flows = accounts.flows
    receipts = flows[old] * part_by_payer
    payments = flows[:, old] * divide(receipts.sum(), flows[old].sum())
    flows[old] -= receipts
    flows[new] += receipts
    flows[:, old] -= payments
    flows[:, new] += payments
