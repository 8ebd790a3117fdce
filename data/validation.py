"""Validating a section of a study, with errors that name the key and offer the nearest."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from ..errors import InputError, refuse
from .labels import fold, suggest

Valid = TypeVar("Valid", bound=BaseModel)
Keys = Sequence[str | int]

_MOST_LETTERS = 60
_TABLE, _LIST = "a table, such as { key = value }", "a list in square brackets"
_WANTED = {
    "bool": "true or false",
    "dict": _TABLE,
    "float": "a number",
    "int": "a whole number",
    "list": _LIST,
    "model": _TABLE,
    "path": "a path in quotes",
    "string": "text in quotes",
    "tuple": _LIST,
}


def validated(
    kind: type[Valid],
    values: Mapping[str, Any],
    place: str,
    folder: Path,
    under: Keys = (),
    homes: Mapping[str, str] | None = None,
) -> Valid:
    """`values` as a section whose paths are relative to `folder`. `under` is its dotted key.

    `homes` says where keys belong that may have strayed from another section.
    """

    def line(keys: Keys, cause: str) -> str:
        return ": ".join(filter(None, [place, dotted([*under, *keys]), cause]))

    try:
        section = kind.model_validate(values, context={"folder": folder})
    except ValidationError as error:
        faults = _by_key(values, error).items()
        causes = (line(keys, _explain(kind, keys, found, homes or {})) for keys, found in faults)
        raise InputError("\n".join(causes)) from None
    flags = _flags_taken_for_numbers(values, section, ())
    refuse(line(keys, "true or false will not do. Write a number.") for keys in flags)
    return section


def dotted(keys: Keys) -> str:
    """A key as the study's author would write it, counting the entries of a list from one."""
    return "".join(f"[{k + 1}]" if isinstance(k, int) else f".{k}" for k in keys).removeprefix(".")


def takes_text(kind: type[BaseModel], keys: Keys) -> bool:
    """Whether the value at a key can only be text."""
    field = _fields_at(kind, keys[:-1]).get(str(keys[-1]))
    return field is not None and field.annotation in (str, str | None)


def _by_key(values: Any, error: ValidationError) -> dict[Keys, list[ErrorDetails]]:
    """A table with a fault inside is not also told that it might have been a number."""
    found: dict[Keys, list[ErrorDetails]] = {}
    for details in error.errors():
        found.setdefault(_keys_written(values, details), []).append(details)
    outer = {keys[:length] for keys in found for length in range(len(keys))}
    return {keys: faults for keys, faults in found.items() if keys not in outer}


def _keys_written(values: Any, details: ErrorDetails) -> Keys:
    """The error's location without the names that pydantic gives the branches of a union."""
    keys: list[str | int] = []
    for key in details["loc"]:
        in_list = isinstance(values, list | tuple) and isinstance(key, int) and key < len(values)
        if in_list or (isinstance(values, Mapping) and key in values):
            keys.append(key)
            values = values[key]
    return (*keys, details["loc"][-1]) if details["type"] == "missing" else tuple(keys)


def _explain(
    kind: type[BaseModel], keys: Keys, faults: list[ErrorDetails], homes: Mapping[str, str]
) -> str:
    """Several faults at one key are the branches of a union."""
    first, fields = faults[0], _fields_at(kind, keys[:-1])
    if first["type"] == "extra_forbidden":
        key = str(keys[-1])
        home = None if fold(key) in fields else homes.get(key)
        return "unknown key" + (
            f" here. It belongs {home}." if home else f". {suggest(key, fields)}"
        )
    if first["type"] == "missing":
        field = fields.get(str(keys[-1]))
        about = f"{field.description.rstrip('.')}." if field and field.description else ""
        return f"this key is missing. Add it. {about}".strip()
    if own := next((each for each in faults if each["type"] == "value_error"), None):
        return own["msg"].removeprefix("Value error, ").rstrip(".") + "."
    return f"{_written(first['input'])} will not do. {_rule(faults)}."


def _rule(faults: list[ErrorDetails]) -> str:
    wanted = []
    for fault in faults:
        choices = fault.get("ctx", {}).get("expected", "").replace("'", '"')
        if not (form := choices or _WANTED.get(fault["type"].split("_")[0])):
            return fault["msg"].replace("Input", "It", 1)
        wanted.append(form)
    return "Write " + ", or ".join(dict.fromkeys(wanted))


def _written(value: object) -> str:
    if isinstance(value, Mapping):
        return "a table"
    text = json.dumps(value, ensure_ascii=False, default=str).replace("NaN", "nan")
    return text if len(text) <= _MOST_LETTERS else f"{text[:_MOST_LETTERS]}..."


def _flags_taken_for_numbers(written: Any, read: Any, keys: Keys) -> Iterator[Keys]:
    """Where pydantic has made 1 of `true`, or 0 of `false`."""
    if isinstance(written, bool) and type(read) in (int, float):
        yield keys
    elif isinstance(written, Mapping) and isinstance(read, BaseModel | Mapping):
        parts = dict(read)
        for key, part in written.items():
            yield from _flags_taken_for_numbers(part, parts.get(key), (*keys, key))
    elif isinstance(written, list) and isinstance(read, list | tuple):
        for at, pair in enumerate(zip(written, read, strict=False)):
            yield from _flags_taken_for_numbers(*pair, (*keys, at))


def _fields_at(kind: type[BaseModel], keys: Keys) -> dict[str, FieldInfo]:
    fields = (pair for each in _sections_at(kind, keys) for pair in each.model_fields.items())
    return {field.alias or key: field for key, field in fields}


def _sections_at(kind: Any, keys: Keys) -> Iterator[type[BaseModel]]:
    """The section classes that may stand at a key."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is None and isinstance(kind, type) and issubclass(kind, BaseModel):
        if not keys:
            yield kind
        elif field := kind.model_fields.get(str(keys[0])):
            yield from _sections_at(field.annotation, keys[1:])
    elif origin is not Literal:
        inside = origin in (dict, tuple, list)
        for part in parts:
            yield from _sections_at(part, keys[1:] if inside else keys)
