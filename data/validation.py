"""Validating a section of a study, with errors that name the key and offer the nearest."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..errors import InputError
from .labels import suggest

Valid = TypeVar("Valid", bound=BaseModel)
Keys = Sequence[str | int]

_TABLE, _LIST = "a table, such as { key = value }", "a list, such as [a, b]"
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
    kind: type[Valid], values: Mapping[str, Any], place: str, folder: Path, under: Keys = ()
) -> Valid:
    """`values` as a section whose paths are relative to `folder`. `under` is its dotted key."""
    try:
        return kind.model_validate(values, context={"folder": folder})
    except ValidationError as error:
        problems: dict[str, list[str]] = {}
        for details in error.errors():
            keys = _keys_written(values, details)
            problems.setdefault(dotted([*under, *keys]), []).append(_explain(kind, keys, details))
        lines = (
            f"{place}: " + (f"{key}: " if key else "") + " Or: ".join(dict.fromkeys(causes))
            for key, causes in problems.items()
        )
        raise InputError("\n".join(lines)) from None


def dotted(keys: Keys) -> str:
    """A key as the study's author would write it, counting the entries of a list from one."""
    return "".join(f"[{k + 1}]" if isinstance(k, int) else f".{k}" for k in keys).removeprefix(".")


def _keys_written(values: Any, details: ErrorDetails) -> list[str | int]:
    """The error's location without the names that pydantic gives the branches of a union."""
    keys: list[str | int] = []
    for key in details["loc"]:
        in_list = isinstance(values, list | tuple) and isinstance(key, int) and key < len(values)
        if in_list or (isinstance(values, Mapping) and key in values):
            keys.append(key)
            values = values[key]
    return [*keys, details["loc"][-1]] if details["type"] == "missing" else keys


def _explain(kind: type[BaseModel], keys: Keys, details: ErrorDetails) -> str:
    cause, given = details["type"], details["input"]
    if cause == "extra_forbidden":
        known = [key for section in _sections_at(kind, keys[:-1]) for key in section.model_fields]
        return f"unknown key. {suggest(str(keys[-1]), known)}"
    if cause == "missing":
        fields = (
            section.model_fields.get(str(keys[-1])) for section in _sections_at(kind, keys[:-1])
        )
        about = next((field.description for field in fields if field), None)
        return f"this key is missing. Add it. {about or ''}".strip()
    if cause == "value_error":
        return details["msg"].removeprefix("Value error, ").rstrip(".") + "."
    if cause == "literal_error":
        expected = details.get("ctx", {}).get("expected", "")
        return f"{given!r} is not a choice. Write {expected}."
    wanted = _WANTED.get(cause.split("_")[0])
    rule = f"Write {wanted}" if wanted else details["msg"].replace("Input", "It", 1)
    return f"{given!r} will not do. {rule}."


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
