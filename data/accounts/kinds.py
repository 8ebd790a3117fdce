"""Each account's kind: its role in the flows, narrowed by its code or by what it is levied on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from ..arrays import Array, Mask, divide
from ..country import FACTORS, TAXES
from .codes import Hint
from .ledger import FileKind
from .roles import Roles, find_roles

_POOR_FIT = 1.0
_CLOSE_CALL = 0.1


@dataclass(frozen=True)
class Verdict:
    """An account's likeliest kind; `doubt` says why it is not certain."""

    kind: FileKind
    doubt: str = ""


def infer_kinds(
    flows: Array, hints: Sequence[Sequence[Hint]], given: Mapping[int, FileKind]
) -> list[Verdict]:
    """A verdict for each account. Those in `given` keep their kind and inform the others."""
    hinted = [(given[a],) if a in given else hint for a, hint in enumerate(hints)]
    roles = find_roles(
        flows,
        [{_role(hint) for hint in account} for account in hinted],
        {account: _role(kind) for account, kind in given.items()},
    )
    evidence = _Evidence(np.abs(flows), roles, hinted)
    return [Verdict(given[a]) if a in given else evidence.verdict(a) for a in range(len(flows))]


def _role(hint: Hint) -> str:
    if hint in FACTORS:
        return "factor"
    return "tax" if hint in (*TAXES, "indirect_tax", "subsidy") else hint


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
            buys = self.gross[self.goods | self.producers, account].any()
            narrowed = Verdict("household" if buys else "enterprise")
        else:
            narrowed = Verdict(cast("FileKind", role))
        return Verdict(narrowed.kind, self.doubt_of_role(account) or narrowed.doubt)

    def doubt_of_role(self, account: int) -> str:
        role, rival = self.roles.names[account], self.roles.rivals[account]
        if self.roles.fit[account] < _POOR_FIT:
            return "its receipts and payments are unlike those of any kind"
        if self.roles.lead[account] < _CLOSE_CALL and {role, rival} != {"household", "enterprise"}:
            return f"its flows fit {rival} about as well"
        if role in {_role(hint) for hint in self.hinted[account]}:
            return ""
        if role in ("government", "investment", "world") and self.having(role).sum() > 1:
            return "it is one of several such accounts, which would be merged"
        if role == "margin" and np.count_nonzero(self.gross[account]) == 1:
            return "only one account pays it, so it may be an activity without value added"
        return ""

    def factor(self, account: int) -> Verdict:
        """Without a code, capital is what earns for enterprises, and labour what does not."""
        if kind := self.coded(account, FACTORS):
            return Verdict(kind)
        factors = np.flatnonzero(self.having("factor"))
        corporate = self.paid_to("enterprise", "investment") > 0.05
        if corporate[account] and not corporate[factors].all():
            return Verdict("capital")
        others = [self.coded(other, FACTORS) for other in factors if other != account]
        if np.mean(self.gross[account, self.producers] != 0) < 1 / 3 and "land" not in others:
            return Verdict("land", "few activities use it, so it may be land, capital or labour")
        if corporate[factors].any() and not corporate[account]:
            return Verdict("labour")
        missing = [kind for kind in FACTORS[:2] if kind not in others]
        if None not in others and len(missing) == 1:
            return Verdict(missing[0])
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
        taxes = [t for t in np.flatnonzero(self.having("tax")) if self.gross[t, self.goods].any()]
        others = [self.coded(tax, TAXES) for tax in taxes if tax != account]
        if "tariff" in others and np.mean(self.gross[account, self.goods] != 0) > 0.5:
            return Verdict(general)
        levied = self.gross[account] != 0
        on_imports = not any(levied & self.goods & ~self.imported)
        if on_imports and levied[self.imported].mean() > 0.5 and any(map(self.is_general, taxes)):
            return Verdict("tariff")
        return Verdict(
            general, "it falls only on traded goods, so it may be a tariff or export_tax"
        )

    def is_general(self, tax: int) -> bool:
        """Whether the goods that bear a tax rule out both a tariff and an export tax."""
        levied = self.goods & (self.gross[tax] != 0)
        broad = any(levied & ~self.exported) or levied[self.goods].mean() > 0.5
        return bool(broad and any(levied & ~self.imported))
