"""Each account's kind: its role in the flows, narrowed by its code or by what it is levied on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from ..arrays import Array, Mask, divide
from ..country import FACTORS, TAXES
from .codes import credible
from .ledger import FileKind
from .roles import Roles, find_roles
from .vocabulary import LEVIES, SINGULAR, Hint

_POOR_FIT = 1.0
_CLOSE_CALL = 0.1
_FEW_ACCOUNTS = 10
_SETTLED_LATER = ({"household", "enterprise"}, {"activity", "sector"}, {"commodity", "imports"})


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
        [{_role(hint) for hint in account} for account in hinted],
        {account: _role(kind) for account, kind in given.items()},
    )
    evidence = _Evidence(np.abs(flows), roles, hinted)
    return [Verdict(given[a]) if a in given else evidence.verdict(a) for a in range(len(flows))]


def agreement(verdicts: Sequence[Verdict], hints: Sequence[Sequence[Hint]]) -> float:
    """The share of the accounts with a familiar code that play a role which it suggests."""
    pairs = [(verdict, hint) for verdict, hint in zip(verdicts, hints, strict=True) if hint]
    agreeing = sum(_role(verdict.kind) in map(_role, hint) for verdict, hint in pairs)
    return agreeing / len(pairs) if len(pairs) > 3 else 1.0


def _role(hint: Hint) -> str:
    if hint in FACTORS:
        return "factor"
    return "tax" if hint in LEVIES else hint


class _Evidence:
    def __init__(self, gross: Array, roles: Roles, hinted: Sequence[Sequence[Hint]]) -> None:
        self.gross, self.roles, self.hinted = gross, roles, hinted
        self.names = np.array(roles.names)
        self.goods = self.having("commodity", "sector")
        self.producers = self.having("activity", "sector")
        self.imported = self.goods & gross[self.having("world", "imports")].any(axis=0)
        self.exported = self.goods & gross[:, self.having("world", "exports")].any(axis=1)

    def having(self, *roles: str) -> Mask:
        return np.isin(self.names, roles)

    def members(self, role: str) -> list[int]:
        return [account for account, name in enumerate(self.roles.names) if name == role]

    def paid_to(self, *roles: str) -> Array:
        """The share of each account's payments that goes to these roles."""
        return divide(self.gross[self.having(*roles)].sum(axis=0), self.gross.sum(axis=0))

    def coded(self, account: int, kinds: Sequence[FileKind]) -> FileKind | None:
        return next((kind for hint in self.hinted[account] for kind in kinds if kind == hint), None)

    def verdict(self, account: int) -> Verdict:
        role = self.roles.names[account]
        if role == "factor":
            narrowed = self.factor(account)
        elif role == "tax":
            narrowed = self.tax(account)
        elif role in ("household", "enterprise"):
            narrowed = self.private(account)
        elif role == "margin" and self.employs(account):
            narrowed = Verdict("activity")
        elif role == "stocks" and self.takes_most_investment(account):
            narrowed = Verdict("investment", reason="most investment goes through the account")
        elif role == "activity" and not self.members("commodity"):
            narrowed = Verdict("sector")
        else:
            narrowed = Verdict(cast("FileKind", role))
        return replace(narrowed, doubt=self.doubt_of_role(account) or narrowed.doubt)

    def doubt_of_role(self, account: int) -> str:
        role, rival = self.roles.names[account], self.roles.rivals[account]
        if role == "government" and self.earns_wages(account):
            return "it receives nearly all factor income, as a household does"
        if role == "tax" and self.members("government") and self.earns_for_households(account):
            return "activities pay it and it pays households, as with a factor"
        if role == "factor" and len(self.hinted) < _FEW_ACCOUNTS and not any(self.hinted):
            return "so few accounts, none with a familiar code, can be read in several ways"
        if self.roles.fit[account] < _POOR_FIT:
            return "its receipts and payments are unlike those of any kind"
        if self.is_coded(account, role) and self.roles.lead[account] > 0:
            return ""
        if vacant := self.vacant_role(account):
            return f"its code suggests {vacant}, and no other account has such a code"
        if role == "investment" and self.takes_most_spending(account):
            return "households pay it most of their income, so it may be a commodity"
        if {role, rival} == {"activity", "margin"} and self.employs(account):
            return ""
        if self.roles.lead[account] < _CLOSE_CALL and {role, rival} not in _SETTLED_LATER:
            return f"its flows fit {rival} about as well"
        if role in SINGULAR and not self.is_main_holder(account, role):
            return "it is one of several such accounts, which would be merged"
        if role == "margin" and np.count_nonzero(self.gross[account]) == 1:
            return "only one account pays it, so it may be an activity without value added"
        apart = self.members("commodity") and self.members("activity")
        if role == "sector" and apart and not self.is_coded(account, "activity"):
            return "the SAM's other activities have commodities apart from them"
        if role == "commodity" and self.is_bypassed():
            return "the activities sell most of their output to others"
        return ""

    def is_bypassed(self) -> bool:
        """Whether the commodities buy so little from the activities that they may be none."""
        sales = self.gross[self.having("activity")]
        return bool(sales[:, self.having("commodity", "exports")].sum() < sales.sum() / 3)

    def is_main_holder(self, account: int, role: str) -> bool:
        """Whether any other account in the role is smaller, and has a code that says so."""
        size = self.gross[account].sum()
        others = (other for other in self.members(role) if other != account)
        return all(self.is_coded(a, role) and self.gross[a].sum() < size for a in others)

    def is_coded(self, account: int, role: str) -> bool:
        return role in map(_role, self.hinted[account])

    def vacant_role(self, account: int) -> str | None:
        """An institution that only this account's code names, though its flows say otherwise."""
        named = {_role(hint) for hint in self.hinted[account]}
        if len(named) > 1 or self.employs(account) or self.paid_to("activity")[account] > 0.5:
            return None
        for role in named.intersection(SINGULAR):
            if not any(self.is_coded(holder, role) for holder in self.members(role)):
                return role
        return None

    def takes_most_investment(self, account: int) -> bool:
        outlays = self.gross[:, self.having("investment")]
        most = outlays[account].sum() > 0.5 * outlays.sum()
        return bool(most) and not self.is_coded(account, "stocks")

    def employs(self, account: int) -> bool:
        return bool(self.gross[self.having("factor"), account].any())

    def takes_most_spending(self, account: int) -> bool:
        outlays = self.gross[:, self.having("household")]
        return bool(outlays[account].sum() > 0.6 * outlays.sum())

    def earns_for_households(self, account: int) -> bool:
        earns = self.gross[account, self.producers].any()
        return bool(earns and self.paid_to("household")[account] > 0.5)

    def earns_wages(self, account: int) -> bool:
        incomes = self.gross[:, self.having("factor")]
        return bool(incomes[account].sum() > 0.8 * incomes.sum())

    def private(self, account: int) -> Verdict:
        if not self.gross[self.goods | self.producers, account].any():
            return Verdict("enterprise")
        surprising = self.roles.names[account] == "enterprise"
        return Verdict("household", reason="only households buy goods" if surprising else "")

    def factor(self, account: int) -> Verdict:
        """Without a code, capital is what earns for enterprises, and labour what does not."""
        if kind := self.coded(account, FACTORS):
            return Verdict(kind)
        factors = self.members("factor")
        if len(factors) == 1:
            return Verdict("labour", reason="it is the only factor")
        corporate = self.paid_to("enterprise", "investment") > 0.05
        if corporate[account] and not corporate[factors].all():
            return Verdict("capital", reason="enterprises or saving take part of the income")
        others = [self.coded(other, FACTORS) for other in factors if other != account]
        users = self.gross[account, self.producers] != 0
        if users.mean() <= 1 / 3 and "land" not in others:
            return Verdict("land", "few activities use it, so it may be land, capital or labour")
        if corporate[factors].any() and not corporate[account]:
            return Verdict("labour", reason="enterprises take next to none of the income")
        missing = [kind for kind in FACTORS[:2] if kind not in others]
        if None not in others and len(missing) == 1:
            return Verdict(missing[0], reason="no other factor is of that kind")
        if "capital" in others and users.all():
            return Verdict("labour", reason="all activities use it, and capital has its own code")
        return Verdict("labour", "neither its code nor its flows tell labour from capital")

    def tax(self, account: int) -> Verdict:
        if kind := self.coded(account, TAXES):
            return Verdict(kind)
        base = self.gross[account] + self.gross[:, account]
        payers = ("activity", "sector", "commodity", "imports", "factor", "household", "enterprise")
        payer = max(payers, key=lambda role: base[self.having(role)].sum())
        if payer in ("household", "enterprise"):
            return Verdict("direct_tax")
        if payer == "imports":
            return Verdict("tariff")
        if payer == "factor" or (payer != "commodity" and self.coded(account, FACTORS)):
            return Verdict("factor_tax")
        general: FileKind = "sales_tax" if payer == "commodity" else "activity_tax"
        if payer == "activity" or {"indirect_tax", "subsidy"} & set(self.hinted[account]):
            return Verdict(general)
        return self.product_tax(account, general)

    def product_tax(self, account: int, general: FileKind) -> Verdict:
        """A tariff falls on most imported goods and no others, beside a tax that is general."""
        if self.is_general(account):
            return Verdict(general)
        taxes = [t for t in self.members("tax") if self.gross[t, self.goods].any()]
        others = [self.coded(tax, TAXES) for tax in taxes if tax != account]
        if "tariff" in others and np.mean(self.gross[account, self.goods] != 0) > 0.5:
            return Verdict(general)
        levied = self.gross[account] != 0
        on_imports = not any(levied & self.goods & ~self.imported)
        if on_imports and levied[self.imported].mean() > 0.5 and any(map(self.is_general, taxes)):
            return Verdict("tariff", reason="only imported goods bear the tax")
        return Verdict(
            general, "it falls only on traded goods, so it may be a tariff or export_tax"
        )

    def is_general(self, tax: int) -> bool:
        """Whether the goods that bear a tax rule out both a tariff and an export tax."""
        levied = self.goods & (self.gross[tax] != 0)
        broad = any(levied & ~self.exported) or levied[self.goods].mean() > 0.5
        return bool(broad and any(levied & ~self.imported))
