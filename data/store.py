"""Tables and files kept under the hash of their content, and writes that are all or nothing."""

import hashlib
import io
import json
import os
import re
import uuid
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

Content: TypeAlias = pd.DataFrame | bytes

_OUR_NAME = re.compile(r"[0-9a-f]{64}(\.json)?(\.[0-9a-f]{32}\.part)?")


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def file_digest(path: Path) -> str | None:
    """The SHA-256 of a file, or None where there is no such file."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def to_parquet(table: pd.DataFrame) -> bytes:
    buffer = io.BytesIO()
    pq.write_table(pa.Table.from_pandas(table, preserve_index=False, nthreads=1), buffer)
    return buffer.getvalue()


def from_parquet(data: bytes) -> pd.DataFrame:
    arrow = pq.ParquetFile(pa.BufferReader(data)).read(use_threads=False)
    table: pd.DataFrame = arrow.to_pandas(use_threads=False)
    return table


def write_atomically(path: Path, data: bytes) -> None:
    """Readers see the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    part = path.with_name(f"{path.name}.{uuid.uuid4().hex}.part")
    try:
        part.write_bytes(data)
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)


def write_durably(path: Path, data: bytes) -> None:
    """Return only once the disk has the data, so that a full one is noticed here."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


@dataclass(frozen=True)
class Store:
    """Contents by their hash, and receipts that say which contents a piece of work produced.

    Whatever is recalled is checked against its hash, so a damaged store only costs time.
    """

    folder: Path

    def put(self, content: Content) -> str:
        data = content if isinstance(content, bytes) else to_parquet(content)
        digest = digest_of(data)
        if not self.holds(digest):
            write_atomically(self.folder / digest, data)
        return digest

    def holds(self, digest: str) -> bool:
        return file_digest(self.folder / digest) == digest

    def data(self, digest: str) -> bytes:
        return (self.folder / digest).read_bytes()

    def table(self, digest: str) -> pd.DataFrame:
        return from_parquet(self.data(digest))

    def remember(self, key: str, outputs: Mapping[str, Content]) -> dict[str, str]:
        """Keep the outputs of the work that `key` stands for, and return their hashes."""
        digests = {name: self.put(content) for name, content in outputs.items()}
        write_atomically(self.folder / f"{key}.json", json.dumps(digests).encode())
        return digests

    def recall(self, key: str) -> dict[str, str] | None:
        """The hashes of that work's outputs, if every one is still here and whole."""
        try:
            digests: dict[str, str] = json.loads((self.folder / f"{key}.json").read_bytes())
        except (FileNotFoundError, ValueError):
            return None
        return digests if all(map(self.holds, digests.values())) else None

    def prune(self, in_use: Collection[str]) -> None:
        """Drop every receipt and content whose key or hash is not listed, and unfinished writes."""
        for path in self.folder.glob("*"):
            if _OUR_NAME.fullmatch(path.name) and path.name.removesuffix(".json") not in in_use:
                path.unlink()
