"""What has changed since the last results that differ from these."""

import json
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

import pandas as pd

from ..data.store import from_parquet
from ..tasks.units import Outputs, Pipeline
from . import history
from .folder import Folder
from .record import RESULT_FILES, Record

_ABSENT = "not set"
_COMPARED = (
    "solve/results.parquet",
    "calibrate/presentation.parquet",
    "estimate/elasticities.parquet",
    "estimate/spillovers.parquet",
    "satellite/efficiency.parquet",
)


def change_tables(folder: Folder, record: Record, pipeline: Pipeline) -> Outputs:
    """`report/changes`, and the earlier run's own tables as `earlier/solve/results` and so on."""
    found = _last_different(folder, record)
    if found is None:
        return {}
    place, earlier = found
    tables = {"report/changes": changes_table(earlier, record)}
    for name in _COMPARED:
        if name in earlier.files and (data := place.recover(name, earlier.files[name])):
            tables[f"earlier/{name.removesuffix('.parquet')}"] = from_parquet(data)
    return {name: pipeline.keep(table) for name, table in tables.items()}


def _last_different(folder: Folder, record: Record) -> tuple[Folder, Record] | None:
    """The newest run that got as far as this one, with results that this one supersedes."""
    main = next((name for name in RESULT_FILES if name in record.files), None)
    current = folder.record()
    runs = [(folder, current.held)] if current else []
    runs += [(Folder(path), entry) for path, entry in history.entries(folder)]
    return next(
        (
            (place, run)
            for place, run in runs
            if main in run.files and history.supersedes(record, run)
        ),
        None,
    )


def changes_table(earlier: Record, record: Record) -> pd.DataFrame:
    """A row for each `file`, `setting` or `program` that differs; `since` dates the earlier run."""
    rows = list(differences(earlier, record)) or [("other", "The scenarios that were run", "", "")]
    table = pd.DataFrame(rows, columns=["kind", "what", "before", "after"])
    return table.assign(since=datetime.fromisoformat(earlier.started).strftime("%Y-%m-%d %H:%M"))


def differences(earlier: Record, record: Record) -> Iterator[tuple[str, str, str, str]]:
    """The kind, name, earlier value and later value of each."""
    for path, digest in record.inputs.items():
        if earlier.inputs.get(path, digest) != digest:
            yield "file", path, earlier.inputs[path][:12], digest[:12]
    yield from _settings(earlier.study, record.study, "")
    if earlier.code != record.code:
        before, after = (f"{run.version} ({run.code[:8]})" for run in (earlier, record))
        yield "program", "endogrowth or its libraries", before, after


def _settings(
    before: Mapping[str, Any], after: Mapping[str, Any], under: str
) -> Iterator[tuple[str, str, str, str]]:
    for key in {**before, **after}:
        old, new = before.get(key), after.get(key)
        if isinstance(old, dict) and isinstance(new, dict):
            yield from _settings(old, new, f"{under}{key}.")
        elif old != new:
            yield "setting", f"{under}{key}", _words(old), _words(new)


def _words(value: object) -> str:
    if isinstance(value, dict):
        given = (f"{key} = {_words(part)}" for key, part in value.items() if _says_something(part))
        return "{" + ", ".join(given) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_words, value)) + "]"
    return _ABSENT if value is None else json.dumps(value, ensure_ascii=False)


def _says_something(value: object) -> bool:
    return value is not False and value not in ("", [], {})
