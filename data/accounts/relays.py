"""Accounts that only pass money on, such as value added on its way to the factors."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...errors import InputError
from ..arrays import Array, divide
from ..country import FACTORS
from ..labels import listing
from ..notes import Notes
from .codes import Hints
from .ledger import FileKind


def dissolve(flows: Array, account: int) -> None:
    """Those who paid the account pay its receivers instead, pro rata."""
    flows[account, account] = 0
    flows += np.outer(divide(flows[:, account], flows[:, account].sum()), flows[account])
    flows[account], flows[:, account] = 0, 0


def without_relays(
    flows: Array,
    labels: Sequence[str],
    hinted: Sequence[Hints],
    listed: Mapping[str, FileKind],
    notes: Notes,
) -> Array:
    """The flows, with none left in the accounts listed as `relay` or in value added's own."""
    factors = np.array([not set(FACTORS).isdisjoint(hints) for hints in hinted])
    to_factors = divide(np.abs(flows[factors]).sum(axis=0), np.abs(flows).sum(axis=0))
    relays = [
        account
        for account, label in enumerate(labels)
        if listed.get(label) == "relay"
        or (label not in listed and "relay" in hinted[account] and to_factors[account] > 0.7)
    ]
    if not relays:
        return flows
    flows = flows.copy()
    for account in relays:
        if abs(flows[:, account].sum()) < 1e-6 * np.abs(flows[:, account]).sum():
            raise InputError(
                f"[economy] accounts: '{labels[account]}' cannot be a relay, because its payments "
                "add up to nothing. Give it another kind, such as investment."
            )
        dissolve(flows, account)
    names = listing(labels[account] for account in relays)
    notes.adjusted("layout", f"Those who paid {names} pay its receivers instead, pro rata.")
    return flows
