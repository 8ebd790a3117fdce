"""Who is using Prefect on this machine, by file locks, which the system frees even after a kill."""

import os
import socket
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

HOST = "127.0.0.1"


def is_held(path: Path) -> bool:
    if not path.exists():
        return False
    try:
        with FileLock(path, timeout=0.05, poll_interval=0.01):
            return False
    except Timeout:
        return True


@dataclass(frozen=True)
class Home:
    """Our folder in Prefect's home. Whoever changes who is in it holds the `door`."""

    path: Path

    @property
    def server_lock(self) -> Path:
        """Held for as long as our server's process lives."""
        return self.path / "server.lock"

    @property
    def address(self) -> Path:
        """Holds our server's URL for as long as it takes new clients."""
        return self.path / "server.url"

    @property
    def log(self) -> Path:
        return self.path / "server.log"

    @property
    def _here(self) -> str:
        return f"{socket.gethostname()}:{self.path}{os.sep}"

    def door(self) -> FileLock:
        self.path.mkdir(parents=True, exist_ok=True)
        return FileLock(self.path / "door.lock")

    @contextmanager
    def lease(self) -> Iterator[str]:
        """Count as a client, under a name by which others can tell whether we still live."""
        path = self.path / f"{uuid.uuid4().hex}.lease"
        lock = FileLock(path)
        with self.door():
            lock.acquire()
        try:
            yield self._here + path.name
        finally:
            lock.release()
            path.unlink(missing_ok=True)

    def clients(self) -> int:
        """How many leases are held. Call it behind the door, since it clears away the others."""
        leases = {path: is_held(path) for path in self.path.glob("*.lease")}
        for path, held in leases.items():
            if not held:
                path.unlink(missing_ok=True)
        return sum(leases.values())

    def has_lapsed(self, lease: str) -> bool:
        """Whether the lease was taken here, by a process that has ended."""
        return lease.startswith(self._here) and not is_held(self.path / Path(lease).name)
