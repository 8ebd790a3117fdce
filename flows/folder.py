"""The run folder, which changes all at once or not at all.

New files are written under `.endogrowth/draft`. Renaming that to `ready` commits them; they are
then moved into place, `run.json` last. Readers look in `ready` first, and the next run finishes a
move that was cut short, so a kill or a full disk at any moment leaves one whole set of results.
"""

import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from ..data.store import Store, digest_of, file_digest, write_durably
from .record import RECORD, Record, read_record

_PRIVATE = ".endogrowth"


@dataclass(frozen=True)
class Folder:
    path: Path

    @property
    def store(self) -> Store:
        return Store(self.path / _PRIVATE / "store")

    @property
    def _draft(self) -> Path:
        return self.path / _PRIVATE / "draft"

    @property
    def _ready(self) -> Path:
        return self.path / _PRIVATE / "ready"

    def record(self) -> Record | None:
        return read_record(self._ready / RECORD) or read_record(self.path / RECORD)

    def read(self, name: str, digest: str) -> bytes | None:
        """A published file as it was written, or None if it has been edited or deleted since."""
        for folder in (self._ready, self.path):
            with suppress(FileNotFoundError, NotADirectoryError, IsADirectoryError):
                if digest_of(data := (folder / name).read_bytes()) == digest:
                    return data
        return None

    def recover(self, name: str, digest: str) -> bytes | None:
        """A published file as it was written, from the store if need be."""
        data = self.read(name, digest)
        return self.store.data(digest) if data is None and self.store.holds(digest) else data

    def damaged(self, record: Record) -> set[str]:
        """The published files that have been edited or deleted."""
        files = record.held.files
        return {name for name in files if file_digest(self.path / name) != files[name]}

    @contextmanager
    def locked(self, tell: Callable[[str], None]) -> Iterator[None]:
        """Hold the folder for one run, once any other has finished, and mend what a kill left."""
        self.record()
        (self.path / _PRIVATE).mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.path / _PRIVATE / "lock")
        try:
            lock.acquire(timeout=0)
        except Timeout:
            tell(f"Waiting for another run in {self.path} to finish.")
            lock.acquire()
        try:
            self._settle()
            yield
        finally:
            lock.release()

    def commit(self, record: Record, files: Iterable[tuple[str, bytes]] = ()) -> None:
        """Put the files in place, and remove those of ours that the record no longer lists."""
        self._settle()
        try:
            for name, data in files:
                write_durably(self._draft / name, data)
            write_durably(self._draft / RECORD, record.as_bytes())
            self._draft.rename(self._ready)
        finally:
            self._settle()

    def _settle(self) -> None:
        shutil.rmtree(self._draft, ignore_errors=True)
        if new := read_record(self._ready / RECORD):
            self._withdraw(new)
            for path in sorted(self._ready.glob("*/**/*")):
                if path.is_file():
                    target = self.path / path.relative_to(self._ready)
                    target.parent.mkdir(parents=True, exist_ok=True)
                    path.replace(target)
            (self._ready / RECORD).replace(self.path / RECORD)
        shutil.rmtree(self._ready, ignore_errors=True)

    def _withdraw(self, new: Record) -> None:
        if old := read_record(self.path / RECORD):
            for name in old.held.files.keys() - new.held.files.keys():
                remove(self.path / name)


def remove(path: Path) -> None:
    """Delete a file, and its folder if that leaves it empty."""
    path.unlink(missing_ok=True)
    with suppress(OSError):
        path.parent.rmdir()
