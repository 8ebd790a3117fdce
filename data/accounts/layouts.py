"""Bringing the accounts of other common layouts into the one that the models take."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..arrays import Positions, divide
from ..country import TAXES
from ..labels import fold, listing
from ..notes import Notes
from .codes import stems
from .ledger import FileKind, Ledger
from .relays import dissolve
from .vocabulary import SINGULAR

_PAID_BY_COMMODITY: tuple[FileKind, ...] = (
    *("margin", "sales_tax", "tariff", "export_tax", "world", "imports"),
)


def convert_accounts(ledger: Ledger, codes: Mapping[str, str], notes: Notes) -> None:
    """Leave only the kinds of a `Sam`. `codes` has each label without its header group."""
    _join_trade_accounts(ledger, codes, notes)
    _separate_sectors(ledger, notes)
    _merge_singular(ledger, notes)
    _shorten_labels(ledger, codes)


def _separate_sectors(ledger: Ledger, notes: Notes) -> None:
    sectors = ledger.positions("sector")
    if not sectors.size:
        return
    goods = ledger.add(ledger.labels(sectors), "commodity")
    ledger.kinds = ["activity" if kind == "sector" else kind for kind in ledger.kinds]
    flows, suppliers = ledger.flows, ledger.positions(*_PAID_BY_COMMODITY)
    flows[goods], flows[sectors] = flows[sectors], 0
    flows[np.ix_(suppliers, goods)] = flows[np.ix_(suppliers, sectors)]
    flows[np.ix_(suppliers, sectors)] = 0
    flows[sectors, goods] = flows[:, sectors].sum(axis=0)
    notes.adjusted(
        "layout",
        "Each sector became an activity and a commodity. What a sector pays the rest of the world "
        "was read as imports of its own good.",
    )


def _merge_singular(ledger: Ledger, notes: Notes) -> None:
    for kind in SINGULAR:
        labels = ledger.labels(ledger.positions(kind))
        if len(labels) > 1:
            message = f"The {kind} accounts {listing(labels)} were merged into {labels[0]}."
            notes.adjusted("layout", message)
    ledger.merge([kind if kind in SINGULAR else a for a, kind in enumerate(ledger.kinds)])


def _shorten_labels(ledger: Ledger, codes: Mapping[str, str]) -> None:
    """Drop a label's header group wherever the `Sam` can do without it; taxes come last."""
    holders = {
        fold(label): [kind] for label, kind in zip(ledger.accounts, ledger.kinds, strict=True)
    }
    for account in sorted(range(len(ledger.kinds)), key=lambda a: ledger.kinds[a] in TAXES):
        code = codes[ledger.accounts[account]]
        kinds = sorted([*holders.get(fold(code), []), ledger.kinds[account]])
        if len(kinds) == 1 or kinds == ["activity", "commodity"]:
            ledger.accounts[account], holders[fold(code)] = code, kinds


def mark_trade_accounts(ledger: Ledger, given: Sequence[int]) -> None:
    """Goods that are only exported, and carry all exports, are export accounts; imports alike."""
    if "sector" in ledger.kinds:
        return
    goods, used = ledger.positions("commodity"), ledger.flows != 0
    abroad = np.isin(ledger.kinds, ["world"])
    exported, imported = used[goods][:, abroad].any(axis=1), used[abroad][:, goods].any(axis=0)
    sold_at_home = used[goods][:, ~abroad].any(axis=1)
    made = used[ledger.positions("activity")][:, goods].any(axis=0)
    free = ~np.isin(goods, given)
    if not any(exported & (sold_at_home | imported)):
        for good in goods[exported & free]:
            ledger.kinds[good] = "exports"
    if not any(imported & made):
        for good in goods[imported & free]:
            ledger.kinds[good] = "imports"


def _join_trade_accounts(ledger: Ledger, codes: Mapping[str, str], notes: Notes) -> None:
    """An export or import account joins its commodity; one without a match is a commodity."""
    goods, accounts = ledger.positions("commodity"), ledger.positions("exports", "imports")
    keys, joined = list(range(len(ledger.kinds))), []
    for account in accounts.tolist():
        if _only_relays(ledger, account):
            dissolve(ledger.flows, account)
            joined.append(f"{ledger.accounts[account]} to the goods that it deals with")
        elif (good := _partner(ledger, account, goods, codes)) is not None:
            keys[account] = good
            joined.append(f"{ledger.accounts[account]} to {ledger.accounts[good]}")
    _record_imports(ledger, keys)
    for account in accounts:
        ledger.accounts[account], ledger.kinds[account] = (
            ledger.accounts[keys[account]],
            "commodity",
        )
    ledger.merge(keys)
    if joined:
        notes.adjusted("layout", f"Export and import accounts were joined: {listing(joined)}.")


def _only_relays(ledger: Ledger, account: int) -> bool:
    """Whether the account merely stands between goods and the rest of the world."""
    if ledger.kinds[account] == "exports":
        return not ledger.flows[ledger.positions("activity"), account].any()
    return {ledger.kinds[a] for a in np.flatnonzero(ledger.flows[account])} <= {
        "commodity",
        "sector",
    }


def _partner(
    ledger: Ledger, account: int, goods: Positions, codes: Mapping[str, str]
) -> int | None:
    """The commodity with the same code, or else the one that the same activities make."""
    own = stems(codes[ledger.accounts[account]])
    namesakes = [int(good) for good in goods if own & stems(codes[ledger.accounts[good]])]
    if len(namesakes) == 1:
        return namesakes[0]
    make = ledger.flows[ledger.positions("activity")]
    directions = divide(make, np.linalg.norm(make, axis=0))
    alike = goods[directions[:, account] @ directions[:, goods] > 0.9]
    return int(alike[0]) if len(alike) == 1 else None


def _record_imports(ledger: Ledger, keys: Sequence[int]) -> None:
    """Import accounts that sell to users tell who buys the imports."""
    accounts = [a for a in ledger.positions("imports") if ledger.flows[a].any()]
    abroad = ledger.cells(["commodity"], ["world"])
    if all(keys[a] == a for a in accounts) or abroad:
        return
    duty_paid = ledger.flows[ledger.positions("world", "tariff")][:, accounts].sum(axis=0)
    sales = ledger.flows[accounts]
    ledger.imports = np.zeros_like(ledger.flows)
    ledger.imports[accounts] = sales * divide(duty_paid, sales.sum(axis=1))[:, None]
