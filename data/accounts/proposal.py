"""The `accounts` file: reading the kinds that it gives, and proposing one when kinds are unsure."""

import csv
import io
import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...errors import refuse
from ..labels import fold, suggest
from ..tables import read_map
from .kinds import Verdict
from .ledger import FILE_KINDS, FileKind

_SPELLINGS: dict[str, FileKind] = {**{kind: kind for kind in FILE_KINDS}, "labor": "labour"}


def read_kinds(path: Path, accounts: Sequence[str]) -> dict[str, FileKind]:
    """The kind of each account that the file lists."""
    known = {fold(account): account for account in accounts}
    kinds, problems = {}, []
    for label, word in read_map(path).items():
        kind = _SPELLINGS.get(fold(word).replace(" ", "_"))
        if fold(label) not in known:
            problems.append(f"{path}: the SAM has no account '{label}'. {suggest(label, accounts)}")
        elif kind is None:
            problems.append(
                f"{path}: '{word}', given for '{label}', is no kind of account. "
                f"Choose from: {', '.join(FILE_KINDS)}."
            )
        else:
            kinds[known[fold(label)]] = kind
    refuse(problems)
    return kinds


def doubt_problems(
    source: Path, accounts: Sequence[str], verdicts: Sequence[Verdict], folder: Path | None
) -> Iterator[str]:
    """A line for each doubt, and one for the remedy: a proposal, written if there is a folder."""
    doubtful = [pair for pair in zip(accounts, verdicts, strict=True) if pair[1].doubt]
    for account, verdict in doubtful[:20]:
        yield f"{source}: '{account}' may be {verdict.kind}, but {verdict.doubt}."
    if not doubtful:
        return
    path = folder and _save(_proposal(accounts, verdicts), folder, source.name.split(".")[0])
    remedy = (
        f"Check the proposal in {path}, where these come first, and name it"
        if path
        else "List them in a file with the columns account and kind, and name it"
    )
    yield (
        f"{source}: the kind of {len(doubtful)} of the accounts is not certain. {remedy} as "
        f"[economy] accounts. The kinds are: {', '.join(FILE_KINDS)}."
    )


def _proposal(accounts: Sequence[str], verdicts: Sequence[Verdict]) -> bytes:
    pairs = sorted(zip(accounts, verdicts, strict=True), key=lambda pair: not pair[1].doubt)
    text = io.StringIO()
    rows = ((_inert(account), verdict.kind) for account, verdict in pairs)
    csv.writer(text).writerows([("account", "kind"), *rows])
    return text.getvalue().encode("utf-8-sig")


def _inert(label: str) -> str:
    """A leading space keeps a spreadsheet from running the label as a formula."""
    return f" {label}" if label.startswith(("=", "+", "-", "@")) else label


def _save(content: bytes, folder: Path, stem: str) -> Path | None:
    """Write to a name that is free or holds the same; None if the folder cannot be written."""
    endings = itertools.chain([""], (f"_{number}" for number in itertools.count(2)))
    paths = (folder / f"{stem}_accounts{ending}.csv" for ending in endings)
    try:
        path = next(path for path in paths if not path.exists() or path.read_bytes() == content)
        folder.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError:
        return None
    return path
