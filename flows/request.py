"""What a user asks of a run. Nothing heavy is imported here, so that help is quick."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias, get_args

from ..errors import InputError

StageName: TypeAlias = Literal[
    "ingest", "estimate", "satellite", "calibrate", "solve", "uncertainty", "report"
]
STAGE_NAMES: tuple[str, ...] = get_args(StageName)
KEEP = 10


@dataclass(frozen=True)
class Request:
    """The arguments of `endogrowth run`, with `start` for `--from` and `overrides` for `--set`."""

    study: Path
    out: Path
    only: str | None = None
    start: str | None = None
    scenarios: tuple[str, ...] = ()
    overrides: tuple[str, ...] = ()
    force: bool = False
    keep: int = KEEP
    workers: int | None = None
    dask: str | None = None

    def __post_init__(self) -> None:
        if self.dask and self.workers is not None:
            raise InputError("--workers and --dask contradict each other. Give one of them.")
        if self.workers is not None and self.workers < 1:
            raise InputError(f"--workers {self.workers}: give 1 or more.")


def study_name(study: Path) -> str:
    """The file's stem, or its folder's name where the file is just `study.toml`."""
    return study.parent.name if study.stem == "study" and study.parent.name else study.stem


def run_folder(study: Path, out: str | Path | None) -> Path:
    return (Path("runs", study_name(study)) if out is None else Path(out).expanduser()).resolve()
