"""Making each account's receipts equal its payments, while keeping zeros and signs.

The balanced matrix is the one nearest to the given one in cross-entropy, as in generalised RAS
(Junius and Oosterhaven 2003). It scales each positive cell by its receiver's factor over its
payer's, and each negative cell by the inverse. Newton's method finds the factors.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.sparse import csgraph, csr_array

from ...errors import InputError, refuse
from ..arrays import Array, Mask, Positions, divide
from ..labels import listing
from ..notes import Notes
from .ledger import figure

ROUNDING = 1e-6
"""A gap below this share of its account is absorbed without being asked."""
_SETTLED = 2e-15
_DUST = 1e-13
_LISTED = 30


def sizes(flows: Array) -> Array:
    """The larger of each account's receipts and payments, whatever their signs."""
    gross = np.abs(flows)
    larger: Array = np.maximum(gross.sum(axis=0), gross.sum(axis=1))
    return larger


def gaps(flows: Array) -> Array:
    """Receipts less payments, as a share of each account."""
    return divide((flows - flows.T).sum(axis=1), sizes(flows))


def gap_problems(accounts: Sequence[str], flows: Array, place: str) -> Iterator[str]:
    """A line for each account that is out by more than rounding, the worst first."""
    size = sizes(flows)
    out = np.flatnonzero((np.abs(gaps(flows)) > ROUNDING) & (size > _DUST * size.max()))
    out = out[np.argsort(-np.abs((flows - flows.T).sum(axis=1))[out], kind="stable")]
    for account in out[:10]:
        yield f"{place}: {_gap(accounts, flows, account)}."
    if len(out) > 10:
        yield f"{place}: these are out by less: {listing(accounts[a] for a in out[10:])}."
    if len(out) == 2:
        yield from _suspect_cells(accounts, flows, out, place)
    if len(out):
        yield (
            f"{place}: the SAM does not balance. Correct it, or set [economy] balance = true to "
            "close the gaps with the least change that keeps zeros and signs."
        )


def _suspect_cells(
    accounts: Sequence[str], flows: Array, pair: Positions, place: str
) -> Iterator[str]:
    """One wrong cell puts exactly two accounts out, by opposite amounts."""
    for receiver, payer in (pair, pair[::-1]):
        cell, excess = flows[receiver, payer], flows[receiver].sum() - flows[:, receiver].sum()
        if cell and cell * (cell - excess) >= 0:
            yield (
                f"{place}: row '{accounts[receiver]}', column '{accounts[payer]}' holds "
                f"{figure(cell)}; {figure(cell - excess)} would close both gaps."
            )


def balance(
    accounts: Sequence[str], flows: Array, limit: float, resolution: float, place: str, notes: Notes
) -> Array:
    """The balanced matrix, with its changes noted.

    No account's cells may move, in all, by more than `limit` of its size, not counting what
    rounding to `resolution` can explain.
    """
    refuse(_dead_ends(accounts, flows, place))
    balanced = nearest_balanced(flows)
    if np.abs(gaps(balanced)).max() > 1e-12:
        raise InputError(f"{place}: balancing did not converge. Correct the largest gaps first.")
    moved = _movement(flows, balanced, resolution)
    refuse(_beyond_limit(accounts, flows, moved, limit, place))
    if np.abs(gaps(flows)).max() > ROUNDING:
        _note_changes(accounts, flows, balanced, notes)
        _warn_of_large(accounts, moved, notes)
    else:
        _note_rounding(accounts, flows, notes)
    return balanced


def without_stranded(
    accounts: Sequence[str], flows: Array, resolution: float, notes: Notes
) -> Array:
    """Clear the smallest cells that lead nowhere because rounding has erased the next step."""
    largest = sizes(flows).max()
    tiny = np.abs(flows) <= np.clip(3 * resolution, _DUST * largest, 1e-3 * largest)
    stranded = _one_way(flows) & tiny
    for receiver, payer in np.argwhere(stranded):
        notes.adjusted(
            "balancing",
            f"Row {accounts[receiver]}, column {accounts[payer]} was cleared: it is of the size of "
            "the last printed digit, and the flows that would balance it are rounded to zero.",
            float(flows[receiver, payer]),
            0.0,
        )
    return np.where(stranded, 0, flows)


def nearest_balanced(flows: Array) -> Array:
    """Balance a matrix in which every payment can find its way back to its payer."""
    anchors = _anchors(flows)
    for _ in range(200):
        if np.abs(gaps(flows)).max() <= _SETTLED:
            break
        step = _newton_step(flows, anchors)
        flows = flows * np.exp(np.sign(flows) * (step[:, None] - step))
        if np.abs(step).max() < 1e-14:
            break
    return flows


def _newton_step(flows: Array, anchors: Positions) -> Array:
    """The change in the accounts' log factors, shortened to where the linear model holds."""
    links = np.abs(flows) + np.abs(flows.T)
    np.fill_diagonal(links, 0)
    weight = links.sum(axis=1)
    system = -divide(links, weight[:, None])
    shortfall = divide((flows.T - flows).sum(axis=1), weight)
    system[anchors], shortfall[anchors] = 0, 0
    np.fill_diagonal(system, 1)
    step: Array = np.linalg.solve(system, shortfall).astype(float)
    return step / max(1.0, float(np.abs(step[:, None] - step)[links > 0].max()))


def _circuits(flows: Array) -> Positions:
    """Number the sets of accounts in which money can go from any member to any other."""
    reaches = ((flows > 0) | (flows.T < 0)).astype(np.int8)
    return csgraph.connected_components(csr_array(reaches), connection="strong")[1].astype(np.intp)


def _anchors(flows: Array) -> Positions:
    """The largest account of each circuit, whose factor stays at one."""
    by_size = np.argsort(-sizes(flows), kind="stable")
    return by_size[np.unique(_circuits(flows)[by_size], return_index=True)[1]]


def _one_way(flows: Array) -> Mask:
    circuit = _circuits(flows)
    one_way: Mask = (flows != 0) & (circuit[:, None] != circuit)
    return one_way


def _dead_ends(accounts: Sequence[str], flows: Array, place: str) -> Iterator[str]:
    for receiver, payer in np.argwhere(_one_way(flows))[:_LISTED]:
        yield (
            f"{place}, row '{accounts[receiver]}', column '{accounts[payer]}': nothing that is "
            f"paid here ({figure(flows[receiver, payer])}) can return to its payer, so no "
            "balancing that keeps zeros and signs exists. Add the missing flow, or clear the cell."
        )


def _movement(flows: Array, balanced: Array, resolution: float) -> Array:
    change = np.maximum(np.abs(balanced - flows) - resolution / 2, 0)
    return divide(change.sum(axis=0) + change.sum(axis=1), sizes(flows))


def _beyond_limit(
    accounts: Sequence[str], flows: Array, moved: Array, limit: float, place: str
) -> Iterator[str]:
    if moved.max() <= limit:
        return
    out = np.abs(gaps(flows))
    for account in np.argsort(-out, kind="stable")[: min(10, np.sum(out > out.max() / 10))]:
        yield f"{place}: {_gap(accounts, flows, account)}."
    yield (
        f"{place}: balancing would move the cells of '{accounts[int(moved.argmax())]}' by "
        f"{moved.max():.1%} of the account, and the limit is {limit:.1%}. Correct the gaps, or "
        f"raise [economy] balance_limit to {np.ceil(moved.max() * 100) / 100:g}."
    )


def _gap(accounts: Sequence[str], flows: Array, account: int) -> str:
    receipts, payments = flows[account].sum(), flows[:, account].sum()
    size = max(np.abs(flows[account]).sum(), np.abs(flows[:, account]).sum())
    percent = float(f"{100 * abs(receipts - payments) / size:.2g}")
    return (
        f"'{accounts[account]}' receives {figure(receipts)} and pays {figure(payments)}, a gap of "
        f"{figure(receipts - payments)} ({percent:g}%)"
    )


def _note_rounding(accounts: Sequence[str], flows: Array, notes: Notes) -> None:
    out = np.abs(gaps(flows))
    if out.max() > 1e-13:
        notes.adjusted(
            "rounding",
            f"Gaps of rounding size were absorbed. The largest was {out.max():.1e} of the "
            f"account {accounts[int(out.argmax())]}.",
        )


def _note_changes(accounts: Sequence[str], flows: Array, balanced: Array, notes: Notes) -> None:
    change = np.abs(balanced - flows)
    worst = int(np.abs((flows - flows.T).sum(axis=1)).argmax())
    changed = np.flatnonzero(change)
    largest = changed[np.argsort(-change.flat[changed], kind="stable")[:_LISTED]]
    notes.adjusted(
        "balancing",
        f"The SAM was balanced by cross-entropy, keeping zeros and signs. At worst, "
        f"{_gap(accounts, flows, worst)}. {len(changed):,} cells moved, by "
        f"{100 * change.sum() / np.abs(flows).sum():.2g}% of all flows; the {len(largest)} largest "
        "changes follow.",
    )
    for receiver, payer in zip(*np.unravel_index(largest, flows.shape), strict=True):
        before, after = float(flows[receiver, payer]), float(balanced[receiver, payer])
        message = f"Row {accounts[receiver]}, column {accounts[payer]}."
        notes.adjusted("balancing", message, before, after)


def _warn_of_large(accounts: Sequence[str], moved: Array, notes: Notes) -> None:
    if moved.max() > 0.05:
        notes.warn(
            "balancing",
            f"Balancing moved the cells of {accounts[int(moved.argmax())]} by "
            f"{moved.max():.0%} of the account. A gap of that size is more likely a fault in the "
            "data than rounding.",
        )
