"""Frozen records to and from plain tables, so that stages can pass them as Parquet.

A record's fields may be numbers, text, None, arrays, study sections, other records, and tuples or
string-keyed dicts of these. The first row of the table holds the record as JSON; each later row
holds one of its arrays.
"""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import BaseModel

Record = TypeVar("Record")
_ARRAY = "$array"


def to_table(record: object) -> pd.DataFrame:
    arrays: dict[str, NDArray[Any]] = {}
    outline = json.dumps(_outline(record, "", arrays))
    rows = [("", outline, np.empty(0))]
    for name, array in arrays.items():
        layout = json.dumps({"shape": array.shape, "dtype": array.dtype.name})
        rows.append((name, layout, array.astype(float).ravel()))
    return pd.DataFrame(rows, columns=["name", "layout", "values"])


def from_table(kind: type[Record], table: pd.DataFrame) -> Record:
    (_, outline, _), *rows = table[["name", "layout", "values"]].itertuples(index=False)
    arrays = {}
    for name, text, values in rows:
        layout = json.loads(text)
        arrays[name] = np.array(values).astype(layout["dtype"]).reshape(layout["shape"])
    record: Record = _rebuild(kind, json.loads(outline), arrays)
    return record


def _outline(value: Any, path: str, arrays: dict[str, NDArray[Any]]) -> Any:
    if isinstance(value, np.ndarray):
        arrays[path] = value
        return {_ARRAY: path}
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_unset=True, by_alias=True)
    if is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, Mapping):
        return {key: _outline(part, f"{path}/{key}", arrays) for key, part in value.items()}
    if isinstance(value, tuple | list):
        return [_outline(part, f"{path}/{at}", arrays) for at, part in enumerate(value)]
    return value


def _rebuild(kind: Any, value: Any, arrays: Mapping[str, NDArray[Any]]) -> Any:
    if not isinstance(value, dict | list):
        return np.float64(value) if get_origin(kind) is np.ndarray else value
    if isinstance(value, dict) and _ARRAY in value:
        return arrays[value[_ARRAY]]
    parts = get_args(kind)
    if get_origin(kind) in (Union, UnionType):
        (only,) = (part for part in parts if part is not NoneType)
        return _rebuild(only, value, arrays)
    if isinstance(value, list):
        kinds = [parts[0]] * len(value) if parts[-1] is Ellipsis else parts
        return tuple(_rebuild(*pair, arrays) for pair in zip(kinds, value, strict=True))
    if parts:
        return {key: _rebuild(parts[1], part, arrays) for key, part in value.items()}
    if issubclass(kind, BaseModel):
        return kind.model_validate(value)
    hints = get_type_hints(kind)
    return kind(**{key: _rebuild(hints[key], part, arrays) for key, part in value.items()})
