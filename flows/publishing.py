"""Replacing a folder's results without losing anything."""

from collections.abc import Callable, Iterator
from itertools import chain

from ..data.labels import listing
from ..data.store import file_digest
from . import history
from .folder import Folder
from .record import Record


def publish(folder: Folder, record: Record, keep: int, tell: Callable[[str], None]) -> None:
    """Make the record's files the folder's. Superseded results and edited files are saved."""
    earlier = folder.record()
    old = earlier.held if earlier else None
    edited = history.in_the_way(folder, old.files if old else {}, record.files)
    refuge = history.refuge(folder, record)
    files = chain(
        ((f"{refuge}/{name}", (folder.path / name).read_bytes()) for name in edited),
        _new_files(folder, record),
    )
    entry = None
    if old and keep and history.supersedes(record, old):
        entry = history.next_entry(folder, old)
        files = chain(files, history.archive(folder, old, entry))
    folder.commit(record, files)
    history.trim(folder, keep)
    if edited:
        tell(f"Your own {listing(edited)} had to make way. See {folder.path / refuge}.")
    if entry:
        tell(f"The earlier results are kept in {folder.path / entry}.")


def record_failure(folder: Folder, record: Record) -> None:
    """Say that the run failed, and leave the folder's tables as they are."""
    earlier = folder.record()
    held = earlier.held if earlier and earlier.held.files else None
    folder.commit(record.model_copy(update={"files": {}, "last_good": held}))


def _new_files(folder: Folder, record: Record) -> Iterator[tuple[str, bytes]]:
    for name, digest in record.files.items():
        if file_digest(folder.path / name) != digest:
            yield name, folder.store.data(digest)
