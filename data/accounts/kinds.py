"""Each account's kind: its role in the flows, narrowed by its code or by what it is levied on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from ..arrays import Array
from ..country import FACTORS, TAXES
from .codes import credible
from .doubts import doubts_of_role
from .evidence import Evidence
from .ledger import FileKind
from .roles import find_roles
from .vocabulary import Hint, role_of


@dataclass(frozen=True)
class Verdict:
    """An account's likeliest kind; `doubt` says why it is unsure, `reason` what it rests on."""

    kind: FileKind
    doubt: str = ""
    reason: str = ""


def infer_kinds(
    flows: Array, hints: Sequence[Sequence[Hint]], given: Mapping[int, FileKind]
) -> list[Verdict]:
    """A verdict for each account. Those in `given` keep their kind and inform the others."""
    hinted = [(given[a],) if a in given else hint for a, hint in enumerate(credible(flows, hints))]
    roles = find_roles(
        flows,
        [{role_of(hint) for hint in account} for account in hinted],
        {account: role_of(kind) for account, kind in given.items()},
    )
    evidence = Evidence(np.abs(flows), roles, hinted)
    return [Verdict(given[a]) if a in given else _verdict(evidence, a) for a in range(len(flows))]


def agreement(verdicts: Sequence[Verdict], hints: Sequence[Sequence[Hint]]) -> float:
    """The share of the accounts with a familiar code that play a role which it suggests."""
    pairs = [(verdict, hint) for verdict, hint in zip(verdicts, hints, strict=True) if hint]
    agreeing = sum(role_of(verdict.kind) in map(role_of, hint) for verdict, hint in pairs)
    return agreeing / len(pairs) if len(pairs) > 3 else 1.0


def _verdict(sam: Evidence, account: int) -> Verdict:
    role = sam.roles.names[account]
    if role == "factor":
        narrowed = _factor(sam, account)
    elif role == "tax":
        narrowed = _tax(sam, account)
    elif role in ("household", "enterprise"):
        narrowed = _private(sam, account)
    elif role == "margin" and sam.employs(account):
        narrowed = Verdict("activity")
    elif role == "stocks" and _takes_most_investment(sam, account):
        narrowed = Verdict("investment", reason="most investment goes through the account")
    elif role == "activity" and not sam.members("commodity"):
        narrowed = Verdict("sector")
    else:
        narrowed = Verdict(cast("FileKind", role))
    return replace(narrowed, doubt=next(doubts_of_role(sam, account), narrowed.doubt))


def _takes_most_investment(sam: Evidence, account: int) -> bool:
    most = sam.share(sam.having("investment"), account) > 0.5
    return most and not sam.is_coded(account, "stocks")


def _private(sam: Evidence, account: int) -> Verdict:
    if not sam.gross[sam.goods | sam.producers, account].any():
        return Verdict("enterprise")
    surprising = sam.roles.names[account] == "enterprise"
    return Verdict("household", reason="only households buy goods" if surprising else "")


def _factor(sam: Evidence, account: int) -> Verdict:
    """Without a code, capital is what earns for enterprises, and labour what does not."""
    if kind := sam.coded(account, FACTORS):
        return Verdict(kind)
    factors = sam.members("factor")
    if len(factors) == 1:
        return Verdict("labour", reason="it is the only factor")
    corporate = [f for f in factors if sam.retained[f] > 0.05]
    if account in corporate and corporate != factors:
        return Verdict("capital", reason="enterprises or saving take part of the income")
    others = [sam.coded(other, FACTORS) for other in factors if other != account]
    users = sam.gross[account, sam.producers] != 0
    if users.mean() <= 1 / 3 and "land" not in others:
        return Verdict("land", "few activities use it, so it may be land, capital or labour")
    if corporate and account not in corporate:
        return Verdict("labour", reason="enterprises take next to none of the income")
    missing = [kind for kind in FACTORS[:2] if kind not in others]
    if None not in others and len(missing) == 1:
        return Verdict(missing[0], reason="no other factor is of that kind")
    if "capital" in others and users.all():
        return Verdict("labour", reason="all activities use it, and capital has its own code")
    return Verdict("labour", "neither its code nor its flows tell labour from capital")


def _tax(sam: Evidence, account: int) -> Verdict:
    if kind := sam.coded(account, TAXES):
        return Verdict(kind)
    base = sam.gross[account] + sam.gross[:, account]
    payers = ("activity", "sector", "commodity", "imports", "factor", "household", "enterprise")
    payer = max(payers, key=lambda role: base[sam.having(role)].sum())
    if payer in ("household", "enterprise"):
        return Verdict("direct_tax")
    if payer == "imports":
        return Verdict("tariff")
    if payer == "factor" or (payer != "commodity" and sam.coded(account, FACTORS)):
        return Verdict("factor_tax")
    general: FileKind = "sales_tax" if payer == "commodity" else "activity_tax"
    if payer == "activity" or {"indirect_tax", "subsidy"} & set(sam.hinted[account]):
        return Verdict(general)
    return _product_tax(sam, account, general)


def _product_tax(sam: Evidence, account: int, general: FileKind) -> Verdict:
    """A tariff falls on most imported goods and no others, beside a tax that is general."""
    if _is_general(sam, account):
        return Verdict(general)
    taxes = [t for t in sam.members("tax") if sam.gross[t, sam.goods].any()]
    others = [sam.coded(tax, TAXES) for tax in taxes if tax != account]
    if "tariff" in others and np.mean(sam.gross[account, sam.goods] != 0) > 0.5:
        return Verdict(general)
    levied = sam.gross[account] != 0
    on_imports = not any(levied & sam.goods & ~sam.imported)
    if (
        on_imports
        and levied[sam.imported].mean() > 0.5
        and any(_is_general(sam, tax) for tax in taxes)
    ):
        return Verdict("tariff", reason="only imported goods bear the tax")
    return Verdict(general, "it falls only on traded goods, so it may be a tariff or export_tax")


def _is_general(sam: Evidence, tax: int) -> bool:
    """Whether the goods that bear a tax rule out both a tariff and an export tax."""
    levied = sam.goods & (sam.gross[tax] != 0)
    broad = any(levied & ~sam.exported) or levied[sam.goods].mean() > 0.5
    return bool(broad and any(levied & ~sam.imported))
