"""The signs that an account has been given the wrong role."""

from collections.abc import Iterator

import numpy as np

from .evidence import Evidence
from .vocabulary import SINGULAR, role_of

_POOR_FIT = 1.0
_CLOSE_CALL = 0.1
_FEW_ACCOUNTS = 10
_SETTLED_LATER = ({"household", "enterprise"}, {"activity", "sector"}, {"commodity", "imports"})


def doubts_of_role(sam: Evidence, account: int) -> Iterator[str]:
    """The gravest first. A code that agrees with the flows lays the lesser ones to rest."""
    role = sam.roles.names[account]
    yield from _grave(sam, account, role)
    if not (sam.is_coded(account, role) and sam.roles.lead[account] > 0):
        yield from _against_code(sam, account)
        yield from _close_call(sam, account, role)
        yield from _odd_institution(sam, account, role)
        yield from _odd_business(sam, account, role)


def _grave(sam: Evidence, account: int, role: str) -> Iterator[str]:
    if role == "government" and sam.share(sam.having("factor"), account) > 0.8:
        yield "it receives nearly all factor income, as a household does"
    if role == "tax" and sam.members("government") and sam.share(sam.producers, account):
        if sam.share(account, sam.having("household")) > 0.5:
            yield "activities pay it and it pays households, as with a factor"
    elif role == "factor" and len(sam.hinted) < _FEW_ACCOUNTS and not any(sam.hinted):
        yield "so few accounts, none with a familiar code, can be read in several ways"
    if role == "factor" and "factor_tax" in sam.hinted[account] and sam.retained[account] == 1:
        yield "its code may also stand for the tax on a factor"
    if sam.roles.fit[account] < _POOR_FIT:
        yield "its receipts and payments are unlike those of any kind"


def _against_code(sam: Evidence, account: int) -> Iterator[str]:
    """A sector may be called `Government`, but a SAM's only `Households` are its households."""
    named = set(map(role_of, sam.hinted[account]))
    if len(named) != 1 or (role := named.pop()) not in (*SINGULAR, "household", "factor"):
        return
    produces = sam.employs(account) or sam.share(account, sam.having("activity")) > 0.5
    vacant = not any(sam.is_coded(holder, role) for holder in sam.members(role))
    if vacant and not (produces and role in SINGULAR):
        yield f"its code suggests {role}, and no other account has such a code"


def _close_call(sam: Evidence, account: int, role: str) -> Iterator[str]:
    rival = sam.roles.rivals[account]
    employer = {role, rival} == {"activity", "margin"} and sam.employs(account)
    if sam.roles.lead[account] < _CLOSE_CALL and not ({role, rival} in _SETTLED_LATER or employer):
        yield f"its flows fit {rival} about as well"


def _odd_institution(sam: Evidence, account: int, role: str) -> Iterator[str]:
    if role == "investment" and sam.share(sam.having("household"), account) > 0.6:
        yield "households pay it most of their income, so it may be a commodity"
    if role == "world" and not (sam.share(account, sam.goods | sam.producers) or _trades(sam)):
        yield "it buys from no commodity or activity"
    if role in SINGULAR:
        others = [other for other in sam.members(role) if other != account]
        if others and not (role == "investment" and all(sam.is_coded(a, role) for a in others)):
            yield "it is one of several such accounts, which would be merged"


def _trades(sam: Evidence) -> bool:
    """Whether there are export accounts by good, not just one that may be a household."""
    return len(sam.members("exports")) > 1


def _odd_business(sam: Evidence, account: int, role: str) -> Iterator[str]:
    if role == "margin" and np.count_nonzero(sam.gross[account]) == 1 and not sam.employs(account):
        yield "only one account pays it, so it may be an activity without value added"
    if role == "sector" and sam.members("commodity") and sam.members("activity"):
        buyers = sam.gross[account]
        if buyers[sam.having("government", "household")].sum() < buyers.sum() / 2:
            yield "the SAM's other activities have commodities apart from them"
    if role == "commodity":
        through_goods = sam.sales[sam.having("commodity", "exports")].sum()
        if through_goods < sam.sales.sum() / 3:
            yield "the activities sell most of their output to others"
