"""A matrix under repair. Every edit here keeps balanced accounts balanced."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, cast, get_args

import numpy as np

from ..arrays import Array, Mask, Positions
from ..country import ACCOUNT_KINDS, AccountKind, Sam
from ..labels import fold

LayoutKind: TypeAlias = Literal["sector", "exports", "imports", "relay"]
FileKind: TypeAlias = AccountKind | LayoutKind
"""Activities that are their own commodities, trade accounts by good, and mere go-betweens."""
FILE_KINDS: tuple[FileKind, ...] = (*ACCOUNT_KINDS, *get_args(LayoutKind))


@dataclass
class Ledger:
    """Each column of `flows` pays each row; `imports` is the imported part of each cell."""

    accounts: list[str]
    kinds: list[FileKind]
    flows: Array
    imports: Array | None = None

    @classmethod
    def of(cls, sam: Sam) -> "Ledger":
        ledger = cls(list(sam.accounts), list(sam.kinds), sam.flows.copy())
        if sam.imports is not None:
            ledger.imports = np.zeros_like(sam.flows)
            ledger.imports[sam.positions("commodity")] = sam.imports
        return ledger

    def sam(self) -> Sam:
        kinds = cast("tuple[AccountKind, ...]", tuple(self.kinds))
        imports = None if self.imports is None else self.imports[self.positions("commodity")]
        return Sam(tuple(self.accounts), kinds, self.flows, imports)

    def positions(self, *kinds: FileKind) -> Positions:
        return np.flatnonzero([kind in kinds for kind in self.kinds])

    def labels(self, positions: Iterable[int]) -> list[str]:
        return [self.accounts[position] for position in positions]

    def add(self, labels: Sequence[str], kind: FileKind) -> Positions:
        """Append empty accounts, and return their positions."""
        first = len(self.accounts)
        self.accounts += labels
        self.kinds += [kind] * len(labels)
        self.flows = np.pad(self.flows, (0, len(labels)))
        if self.imports is not None:
            self.imports = np.pad(self.imports, (0, len(labels)))
        return np.arange(first, len(self.accounts))

    def unused(self, label: str) -> str:
        """`label`, numbered if an account has it already."""
        taken = {fold(account) for account in self.accounts}
        names = (label, *(f"{label}_{number}" for number in range(2, len(taken) + 3)))
        return next(name for name in names if fold(name) not in taken)

    def account(self, kind: FileKind) -> int:
        """The first account of a kind; one named after the kind is opened if there is none."""
        if kind not in self.kinds:
            self.add([self.unused(kind)], kind)
        return self.kinds.index(kind)

    def pay(self, amount: float, *route: int) -> None:
        """Pass an amount along a route of accounts, from the first to the last."""
        np.add.at(self.flows, (route[1:], route[:-1]), amount)

    def take(self, payer: int, receiver: int) -> float:
        """Empty a cell and return what it held, for the caller to pay another way."""
        amount = float(self.flows[receiver, payer])
        self.flows[receiver, payer] = 0
        return amount

    def cells(self, payers: Sequence[FileKind], to: Sequence[FileKind]) -> list[tuple[int, int]]:
        """The payer and the receiver of every flow between accounts of these kinds."""
        columns, rows = self.positions(*payers), self.positions(*to)
        found = np.argwhere(self.flows[np.ix_(rows, columns)].T)
        return [(int(columns[column]), int(rows[row])) for column, row in found]

    def merge(self, keys: Sequence[Hashable]) -> None:
        """Add up the accounts that share a key. Each sum keeps its first member's name and kind."""
        groups = group_numbers(keys)
        first = np.unique(groups, return_index=True)[1]
        self.accounts, self.kinds = self.labels(first), [self.kinds[member] for member in first]
        self.flows = add_up(add_up(self.flows, groups).T, groups).T
        if self.imports is not None:
            self.imports = add_up(add_up(self.imports, groups).T, groups).T

    def keep(self, kept: Mask) -> None:
        positions = np.flatnonzero(kept)
        self.accounts, self.kinds = self.labels(positions), [self.kinds[p] for p in positions]
        self.flows = self.flows[np.ix_(kept, kept)]
        if self.imports is not None:
            self.imports = self.imports[np.ix_(kept, kept)]

    def drop_empty(self) -> list[str]:
        """Remove the accounts without any flow, and return their labels."""
        used = in_use(self.flows)
        empty = self.labels(np.flatnonzero(~used))
        self.keep(used)
        return empty


def in_use(flows: Array) -> Mask:
    used: Mask = np.any(flows != 0, axis=0) | np.any(flows != 0, axis=1)
    return used


def group_numbers(keys: Sequence[Hashable]) -> Positions:
    """Number the distinct keys in the order in which they first appear."""
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    return np.array([numbers[key] for key in keys], np.intp)


def add_up(values: Array, groups: Positions) -> Array:
    """Sum the rows that share a group number."""
    order = np.argsort(groups, kind="stable")
    starts = np.flatnonzero(np.diff(groups[order], prepend=-1))
    return np.add.reduceat(values[order], starts)


def figure(amount: float) -> str:
    """An amount for a message."""
    return f"{amount:,.0f}" if abs(amount) >= 1e5 else f"{amount:,.6g}"
