"""Earlier results, each a small run folder under `history/`, and files that users edited."""

import itertools
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from ..data.store import file_digest
from ..errors import InputError
from .folder import Folder, remove
from .record import RECORD, Record, read_record

_ENTRY = re.compile(r"(\d+)_\d{4}-\d\d-\d\d_\d{6}")


def entries(folder: Folder) -> list[tuple[Path, Record]]:
    """The kept results, newest first."""
    found = []
    for _, path in sorted(_numbered(folder), reverse=True):
        with suppress(InputError):
            if record := read_record(path / RECORD):
                found.append((path, record))
    return found


def _numbered(folder: Folder) -> Iterator[tuple[int, Path]]:
    for path in folder.path.glob("history/*"):
        if match := _ENTRY.fullmatch(path.name):
            yield int(match[1]), path


def _stamp(record: Record) -> str:
    return datetime.fromisoformat(record.started).strftime("%Y-%m-%d_%H%M%S")


def next_entry(folder: Folder, record: Record) -> str:
    """Where the results of `record` will be kept."""
    number = max((number for number, _ in _numbered(folder)), default=0) + 1
    return f"history/{number:03}_{_stamp(record)}"


def supersedes(new: Record, old: Record) -> bool:
    """Whether any of the old results is about to be replaced or withdrawn."""
    return not old.results.items() <= new.results.items()


def archive(folder: Folder, record: Record, entry: str) -> Iterator[tuple[str, bytes]]:
    """The files of a history entry: all that the run published, but for the cleaned inputs."""
    kept = {}
    for name, digest in record.files.items():
        if not name.startswith("ingest/") and (data := folder.recover(name, digest)) is not None:
            kept[name] = digest
            yield f"{entry}/{name}", data
    yield f"{entry}/{RECORD}", record.model_copy(update={"files": kept}).as_bytes()


def trim(folder: Folder, keep: int) -> None:
    """Remove the oldest entries. Whatever a user added to one, or edited there, stays."""
    for path, record in entries(folder)[keep:]:
        for name, digest in record.files.items():
            if file_digest(path / name) in (digest, None):
                remove(path / name)
        remove(path / RECORD)


def in_the_way(folder: Folder, old: Mapping[str, str], new: Mapping[str, str]) -> list[str]:
    """Files that we would overwrite or withdraw, although we did not write them as they are."""
    return [
        name
        for name in sorted({*old, *new})
        if file_digest(folder.path / name) not in (None, old.get(name), new.get(name))
    ]


def refuge(folder: Folder, record: Record) -> str:
    """A new folder in which to save such files. Nothing there is ever removed."""
    names = (f"edited/{_stamp(record)}" + (f"_{n}" if n else "") for n in itertools.count())
    return next(name for name in names if not (folder.path / name).exists())
