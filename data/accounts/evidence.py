"""The flows, roles and codes of a SAM's accounts, and the questions that are asked of them."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array, Mask, divide
from .ledger import FileKind
from .roles import Roles
from .vocabulary import Hint, role_of


class Evidence:
    """`gross` has the flows without their signs, and `hinted` what each account's code suggests.

    `sales` are the activities' sales to each account, and `retained` the share of each account's
    payments that goes to enterprises or is saved.
    """

    def __init__(self, gross: Array, roles: Roles, hinted: Sequence[Sequence[Hint]]) -> None:
        self.gross, self.roles, self.hinted = gross, roles, hinted
        self.names = np.array(roles.names)
        self.goods = self.having("commodity", "sector")
        self.producers = self.having("activity", "sector")
        self.sales = gross[self.having("activity")].sum(axis=0)
        self.retained = divide(
            gross[self.having("enterprise", "investment")].sum(axis=0), gross.sum(axis=0)
        )
        self.imported = self.goods & gross[self.having("world", "imports")].any(axis=0)
        self.exported = self.goods & gross[:, self.having("world", "exports")].any(axis=1)

    def having(self, *roles: str) -> Mask:
        return np.isin(self.names, roles)

    def members(self, role: str) -> list[int]:
        return np.flatnonzero(self.names == role).tolist()

    def share(self, payers: Mask | int, receivers: Mask | int) -> float:
        """The part of these accounts' payments that goes to those."""
        paid = self.gross[:, payers]
        return float(divide(paid[receivers].sum(), paid.sum()))

    def employs(self, account: int) -> bool:
        return self.share(account, self.having("factor")) > 0

    def coded(self, account: int, kinds: Sequence[FileKind]) -> FileKind | None:
        """The first of these kinds that the account's code suggests."""
        return next((kind for hint in self.hinted[account] for kind in kinds if kind == hint), None)

    def is_coded(self, account: int, role: str) -> bool:
        return role in map(role_of, self.hinted[account])
