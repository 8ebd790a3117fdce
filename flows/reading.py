"""Reading a run folder."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from ..data.labels import fold, listing, suggest
from ..data.store import from_parquet
from ..errors import InputError
from .folder import Folder
from .record import RECORD, Record

_PAGE = "report/index.html"


class NoSuchTableError(InputError, KeyError):
    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True, eq=False)
class Run(Mapping[str, pd.DataFrame]):
    """A run's tables by name, as they were when loaded: `run["estimate/coefficients"]`.

    A name that only one stage uses needs no stage, and is an attribute too: `run.results`.
    """

    folder: Path
    record: Record = field(repr=False)
    _tables: Mapping[str, bytes | None] = field(repr=False)

    def __getitem__(self, name: str) -> pd.DataFrame:
        name = self.full_name(name)
        if (data := self._tables[name]) is None:
            raise InputError(
                f"{self.folder / name}.parquet has been edited or deleted since the run wrote it. "
                "Run the study again."
            )
        return from_parquet(data)

    def __getattr__(self, name: str) -> pd.DataFrame:
        try:
            if name.startswith("_"):
                raise AttributeError(name)
            return self[name]
        except NoSuchTableError as error:
            raise AttributeError(str(error)) from None

    def __iter__(self) -> Iterator[str]:
        return (name for name, data in self._tables.items() if data is not None)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __contains__(self, name: object) -> bool:
        return any(name in (full, full.partition("/")[2]) for full in self)

    def full_name(self, name: str) -> str:
        wanted = fold(name).removesuffix(".parquet")
        found = [full for full in self._tables if wanted in (full, full.partition("/")[2])]
        if len(found) == 1:
            return found[0]
        known = [*self._tables, *(full.partition("/")[2] for full in self._tables)]
        if found:
            raise NoSuchTableError(f"Several stages have '{name}'. Choose from: {listing(found)}.")
        raise NoSuchTableError(f"{self.folder} has no table '{name}'. {suggest(name, known)}")

    @property
    def status(self) -> str:
        """`completed` or `failed`, of the latest run into the folder."""
        return self.record.status

    @property
    def stages(self) -> dict[str, str]:
        """`ran`, `cached`, `skipped` or `failed`, for each stage of the latest run."""
        return {name: stage.status for name, stage in self.record.stages.items()}

    @property
    def report(self) -> Path | None:
        """The HTML page, if there is one."""
        return self.folder / _PAGE if _PAGE in self.record.held.files else None

    @property
    def caveat(self) -> str:
        """Why the tables are not the whole answer to the latest study; empty if they are."""
        record = self.record
        if record.last_good:
            return (
                f"The latest run in {self.folder} failed, so its tables are those of "
                f"{record.last_good.started}. The failure: {record.errors[0]}"
            )
        if record.errors:
            return f"The run in {self.folder} failed in part: {record.errors[0]}"
        if record.left_out:
            return f"{self.folder} lacks {listing(record.left_out)}. Run the whole study for these."
        return ""


def read_run(out: str | Path) -> Run:
    """One run's tables, even while another is replacing them."""
    folder = Folder(Path(out).expanduser().resolve())
    while record := folder.record():
        tables = {
            name.removesuffix(".parquet"): folder.read(name, digest)
            for name, digest in record.held.files.items()
            if name.endswith(".parquet")
        }
        if folder.record() == record:
            return Run(folder.path, record, tables)
    raise InputError(f"{out}: this is not a run folder, since it has no {RECORD}. Check the path.")
