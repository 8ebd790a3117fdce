"""The steps from a matrix or a table as read to the accounts that a study asks for."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import InputError, refuse
from ..arrays import Array, Labels
from ..country import FACTORS, AccountKind, InputOutput, Sam
from ..labels import fold, listing
from ..notes import Notes
from ..tables import Matrix, read_map
from .aggregation import aggregate_sam, aggregate_table
from .balancing import balance, gap_problems, without_stranded
from .cells import misplaced_cells, negative_cells
from .codes import Hints, account_hints
from .idle import empty_sectors, with_idle
from .imports import with_imports
from .kinds import Verdict, agreement, infer_kinds
from .layouts import convert_accounts, mark_trade_accounts
from .ledger import FileKind, Ledger, in_use
from .options import CountryFiles
from .proposal import doubt_problems, read_kinds
from .relays import without_relays
from .repairs import rebook_cells, settle_table_losses, subsidise_losses
from .splitting import split_sam, split_table
from .supply import note_re_exports, supply_problems

_NEEDED: dict[str, tuple[FileKind, ...]] = {
    "activity": ("activity",),
    "commodity": ("commodity",),
    "factor": FACTORS,
    "household": ("household",),
}


def read_sam(matrix: Matrix, files: CountryFiles, notes: Notes, proposals: Path | None) -> Sam:
    """A square matrix as a checked `Sam`. Steps that can go on after a problem do so."""
    problems: list[str] = []
    place, labels, flows = str(files.file), _distinct_labels(matrix), matrix.values
    if not flows.any():
        raise InputError(f"{place}: every cell of the matrix is zero. Fill them in.")
    problems += () if files.balance else gap_problems(labels, flows, place)
    flows = without_stranded(labels, flows, matrix.resolution, notes)
    with _collected(problems):
        if not problems:
            flows = balance(labels, flows, files.balance_limit, matrix.resolution, place, notes)
    balanced = not problems
    with _collected(problems):
        ledger, empty = _identified(replace(matrix, values=flows), labels, files, notes, proposals)
        convert_accounts(ledger, dict(zip(labels, matrix.rows, strict=True)), notes)
        refuse(_missing_kinds(ledger, place))
        rebook_cells(ledger, notes)
        problems += misplaced_cells(ledger.sam(), place)
        sam = _reshaped(ledger.sam(), files, notes)
        problems += negative_cells(sam, place)
        problems += supply_problems(sam, place) if balanced else ()
    refuse(problems)
    note_re_exports(sam, notes)
    return with_idle(sam, empty, read_map(files.sectors) if empty and files.sectors else None)


def reshape_table(table: InputOutput, files: CountryFiles, notes: Notes) -> InputOutput:
    """Split, then aggregate, then deal with the losses that are left."""
    for split in files.split:
        table = split_table(table, split, notes)
    if files.sectors:
        aggregates = _map(files.sectors, files, table.sectors)
        table = aggregate_table(table, aggregates, str(files.sectors), notes)
    return settle_table_losses(table, files.negative_capital == "subsidy", str(files.file), notes)


def _reshaped(sam: Sam, files: CountryFiles, notes: Notes) -> Sam:
    if files.imports:
        sam = with_imports(sam, files.imports, notes)
    for split in files.split:
        sam = split_sam(sam, split, notes)
    if files.sectors:
        aggregates = _map(files.sectors, files, sam.labels("activity", "commodity"))
        sam = aggregate_sam(sam, aggregates, str(files.sectors), notes)
    return subsidise_losses(sam, notes) if files.negative_capital == "subsidy" else sam


def _map(path: Path, files: CountryFiles, sectors: Labels) -> dict[str, str]:
    """A sector that a split made stays on its own, if a map of sectors leaves it out."""
    aggregates = read_map(path)
    named = set(map(fold, aggregates))
    if named.isdisjoint(map(fold, sectors)):
        return aggregates
    new = [split.into for split in files.split if fold(split.into) not in named]
    return aggregates | dict(zip(new, new, strict=True))


@contextmanager
def _collected(problems: list[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems += str(error).splitlines()


def _distinct_labels(matrix: Matrix) -> list[str]:
    """A repeated code is told apart by its header group (`J.AGR`), or by a number (`AGR.2`)."""
    repeats, seen = Counter(map(fold, matrix.rows)), Counter[str]()
    labels = []
    for code, group in zip(matrix.rows, matrix.row_groups, strict=True):
        label = f"{group}.{code}" if group and repeats[fold(code)] > 1 else code
        seen[fold(label)] += 1
        labels.append(label if seen[fold(label)] == 1 else f"{label}.{seen[fold(label)]}")
    return labels


def _identified(
    matrix: Matrix, labels: list[str], files: CountryFiles, notes: Notes, proposals: Path | None
) -> tuple[Ledger, list[tuple[str, AccountKind]]]:
    """The accounts that have any flow, with their kinds, and the sectors that have none."""
    listed = read_kinds(files.accounts, labels) if files.accounts else {}
    suggested = account_hints(matrix)
    flows = without_relays(matrix.values, labels, suggested, listed, notes)
    used = np.flatnonzero(in_use(flows))
    accounts, flows = [labels[a] for a in used], flows[np.ix_(used, used)]
    hinted = [suggested[a] for a in used]
    given = {a: listed[label] for a, label in enumerate(accounts) if label in listed}
    flows, verdicts = _oriented(flows, hinted, given, notes)
    refuse(doubt_problems(files.file, accounts, verdicts, proposals))
    ledger = Ledger(accounts, [verdict.kind for verdict in verdicts], flows)
    mark_trade_accounts(ledger, list(given))
    _note_kinds(ledger, verdicts, notes)
    if empty := [labels[a] for a in np.flatnonzero(~in_use(matrix.values))]:
        notes.adjusted("empty accounts", f"These have no flow, and stay at zero: {listing(empty)}.")
    kinds = {a: listed[label] for a, label in enumerate(labels) if label in listed}
    kinds |= {a: verdict.kind for a, verdict in zip(used.tolist(), verdicts, strict=True)}
    return ledger, list(empty_sectors(matrix.rows, in_use(matrix.values), kinds))


def _oriented(
    flows: Array, hinted: list[Hints], given: dict[int, FileKind], notes: Notes
) -> tuple[Array, list[Verdict]]:
    """The flows with columns paying rows: transposed, if only then the codes make sense."""
    verdicts = infer_kinds(flows, hinted, given)
    if agreement(verdicts, hinted) < 0.75:
        turned = infer_kinds(flows.T, hinted, given)
        if agreement(turned, hinted) >= max(0.9, agreement(verdicts, hinted) + 0.25):
            notes.warn(
                "layout", "The codes show that the SAM's rows pay its columns; it was transposed."
            )
            return flows.T.copy(), turned
    return flows, verdicts


def _note_kinds(ledger: Ledger, verdicts: list[Verdict], notes: Notes) -> None:
    for kind in dict.fromkeys(ledger.kinds):
        members = ledger.labels(ledger.positions(kind))
        notes.found("account kinds", f"{kind} ({len(members)}): {listing(members)}.")
    for verdict in dict.fromkeys(verdict for verdict in verdicts if verdict.reason):
        members = ledger.labels(a for a, other in enumerate(verdicts) if other == verdict)
        notes.assumed(
            "account kinds",
            f"Taken as {verdict.kind}, because {verdict.reason}: {listing(members)}. "
            "An [economy] accounts file can say otherwise.",
        )


def _missing_kinds(ledger: Ledger, place: str) -> Iterator[str]:
    for name, kinds in _NEEDED.items():
        if not ledger.positions(*kinds).size:
            yield (
                f"{place}: found no {name} account. If the SAM has one, give its kind in an "
                "[economy] accounts file."
            )
