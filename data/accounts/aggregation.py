"""Adding up accounts by a map from codes to aggregates."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...errors import refuse
from ..arrays import Array
from ..country import FINAL_USES, AccountKind, InputOutput, Sam, Uses
from ..labels import fold, listing
from ..notes import Notes
from .ledger import Ledger, add_up, group_numbers

DIRECT_IMPORTS = "direct_imports"
"""The commodity that stands for imports which a file does not give by good. No map need name it."""


def aggregate_table(
    table: InputOutput, aggregates: Mapping[str, str], place: str, notes: Notes
) -> InputOutput:
    names = _mapped(table.sectors, aggregates)
    refuse(_unmapped([s for s, name in zip(table.sectors, names, strict=True) if not name], place))
    groups = group_numbers(names)
    buyers = np.append(groups, groups.max() + 1 + np.arange(len(FINAL_USES)))

    def uses(detailed: Uses) -> Uses:
        return Uses.from_matrix(add_up(add_up(detailed.matrix, groups).T, buyers).T)

    merged = InputOutput(
        sectors=tuple(dict.fromkeys(names)),
        domestic=uses(table.domestic),
        imported=uses(table.imported),
        wages=add_up(table.wages, groups),
        surplus=add_up(table.surplus, groups),
        production_taxes=add_up(table.production_taxes, groups),
        input_taxes=add_up(table.input_taxes, groups),
        final_taxes=table.final_taxes,
        tariffs=add_up(table.tariffs, groups),
        depreciation=None if table.depreciation is None else add_up(table.depreciation, groups),
    )
    notes.adjusted("sectors", f"{len(names)} sectors were added up to {len(merged.sectors)}.")
    return merged.with_spending(add_up(table.spending, buyers))


def aggregate_sam(sam: Sam, aggregates: Mapping[str, str], place: str, notes: Notes) -> Sam:
    """Activities and commodities follow the map, and so does any other account that it names."""
    names = _mapped(sam.accounts, aggregates)
    make = sam.paid("commodity", "activity")
    _follow(sam, names, "commodity", "activity", make.T, notes)
    _follow(sam, names, "activity", "commodity", make, notes)
    refuse(_unmapped(_left_out(sam, names), place))
    names = [name or account for name, account in zip(names, sam.accounts, strict=True)]
    refuse(_mixed_kinds(sam, names, place))
    ledger = Ledger.of(sam)
    ledger.accounts = names
    ledger.merge([(fold(name), kind) for name, kind in zip(names, sam.kinds, strict=True)])
    np.fill_diagonal(ledger.flows, 0)
    ledger.drop_empty()
    notes.adjusted("sectors", f"{len(names)} accounts were added up to {len(ledger.accounts)}.")
    return ledger.sam()


def _mapped(codes: Sequence[str], aggregates: Mapping[str, str]) -> list[str]:
    """Each code's aggregate in its first spelling, or "" where the map has none."""
    spelling = {fold(name): name for name in reversed(list(aggregates.values()))}
    folded = {fold(code): spelling[fold(name)] for code, name in aggregates.items()}
    return [folded.get(fold(code), "") for code in codes]


def _follow(
    sam: Sam, names: list[str], kind: AccountKind, leader: AccountKind, make: Array, notes: Notes
) -> None:
    """If the map names only activities or only commodities, the others follow their output.

    A code that stands for both, as that of a sector made by a split does, counts for neither.
    """
    followers, leaders = sam.positions(kind), sam.positions(leader)
    shared = set(map(fold, sam.labels(leader)))
    own = [account for account in followers if fold(sam.accounts[account]) not in shared]
    if not own or any(names[account] for account in own) or not all(names[a] for a in leaders):
        return
    for account, output in zip(followers, make, strict=True):
        if output.any() and not names[account]:
            names[account] = names[leaders[output.argmax()]]
    notes.assumed("sectors", f"The map names no {kind}, so each follows its main {leader}.")


def _left_out(sam: Sam, names: Sequence[str]) -> list[str]:
    """The sectors without an aggregate, unless the map is about other accounts alone."""
    sectors = sam.positions("activity", "commodity")
    if any(names) and not any(names[account] for account in sectors):
        return []
    missing = dict.fromkeys(sam.accounts[account] for account in sectors if not names[account])
    return [code for code in missing if code != DIRECT_IMPORTS]


def _unmapped(codes: Sequence[str], place: str) -> Iterator[str]:
    if codes:
        yield f"{place}: no aggregate for {listing(codes, 40)}. Add a line for each to the map."


def _mixed_kinds(sam: Sam, names: Sequence[str], place: str) -> Iterator[str]:
    members: dict[str, dict[AccountKind, str]] = {}
    for name, account, kind in zip(names, sam.accounts, sam.kinds, strict=True):
        members.setdefault(fold(name), {}).setdefault(kind, account)
    for name, found in members.items():
        if len(found) > 1 and set(found) != {"activity", "commodity"}:
            mixed = listing(f"'{account}' ({kind})" for kind, account in found.items())
            yield (
                f"{place}: '{name}' would name accounts of different kinds: {mixed}. "
                "Give each kind an aggregate of its own."
            )
