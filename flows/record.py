"""`run.json`: what was asked, what became of each stage, and which files the folder holds."""

import json
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, StringConstraints, ValidationError

from ..errors import InputError
from .request import STAGE_NAMES

FORMAT_VERSION = 1
RECORD = "run.json"
RESULT_FILES = (
    "solve/results.parquet",
    "uncertainty/intervals.parquet",
    "estimate/coefficients.parquet",
    "estimate/elasticities.parquet",
    "estimate/spillovers.parquet",
    "satellite/linkage.parquet",
)

_OurFile = Annotated[str, StringConstraints(pattern=rf"^({'|'.join(STAGE_NAMES)})/\w+\.\w+$")]
_Digest = Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{64}$")]


class StageRecord(BaseModel):
    """`units` gives the status of each of the stage's units of work."""

    model_config = ConfigDict(frozen=True)

    status: Literal["ran", "cached", "skipped", "failed"] = "skipped"
    seconds: float = 0.0
    units: dict[str, str] = {}


class Record(BaseModel):
    """The latest run. If it left the folder's tables as they were, `last_good` describes those.

    `left_out` names the stages and scenarios that the study has and the folder has not.
    """

    model_config = ConfigDict(frozen=True)

    format_version: int = FORMAT_VERSION
    version: str
    status: Literal["completed", "failed"]
    started: str
    study_file: str
    study: dict[str, Any]
    inputs: dict[str, _Digest]
    code: str
    stages: dict[str, StageRecord]
    errors: list[str] = []
    left_out: list[str] = []
    files: dict[_OurFile, _Digest] = {}
    last_good: Self | None = None

    @property
    def held(self) -> Self:
        """The run whose tables are in the folder."""
        return self.last_good or self

    @property
    def results(self) -> dict[str, str]:
        """The hashes of the files that count as results."""
        return {name: self.files[name] for name in RESULT_FILES if name in self.files}

    def as_bytes(self) -> bytes:
        return self.model_dump_json(indent=2).encode() + b"\n"


def read_record(path: Path) -> Record | None:
    """The record at `path`, or None if there is none. One that we cannot read is refused."""
    try:
        values = json.loads(path.read_bytes())
        _refuse_newer(values, path)
        return Record.model_validate(values)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (ValueError, ValidationError, IsADirectoryError):
        raise InputError(
            f"{path}: this is damaged, or is not the record of a run. "
            "Move it away, or choose another folder."
        ) from None


def _refuse_newer(values: object, path: Path) -> None:
    found = values.get("format_version") if isinstance(values, dict) else None
    if isinstance(found, int) and found > FORMAT_VERSION:
        raise InputError(
            f"{path}: a newer endogrowth wrote this folder (format_version {found}, and this one "
            f"reads up to {FORMAT_VERSION}). Upgrade endogrowth, or choose another folder."
        )
