"""A study's values as written: its TOML, and the `--set` that replaces one of them."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from ..errors import InputError
from .limits import check_size
from .tables import decode_text
from .validation import dotted, takes_text

_MOST_BYTES = 10_000_000
_DATA = (".csv", ".tsv", ".gz", ".xlsx", ".xls", ".ods", ".parquet", ".dta", ".har", ".prm")
_REMEDIES = {
    "[“”‘’„]": "Replace the curly quotes with straight ones.",
    r"\\": "Write paths with forward slashes.",
    "[−–]": "Write a minus as a plain hyphen.",
    r"=\s*(True|False|TRUE|FALSE)\b": "Write true and false in lower case.",
    r"=\s*-?[\d.]+\s*%": "Write the number without %.",
    r"=\s*-?\d+,\d": "Write numbers with a decimal point and no thousands separator.",
    r"\{[^}]*$": "Keep all that is between { and } on one line.",
    r"^\s*\[": 'Open each section once, and quote a name with spaces: [scenarios."my reform"].',
    "": "Write each key once, as key = value, with text in quotes.",
}
_PART = r"""\s*(?:"([^"]*)"|'([^']*)'|([^.=\["']+))\s*(?:\[(\d+)\])?\s*"""
_SETTING = re.compile(rf"(?P<key>{_PART}(?:\.{_PART})*)=(?P<value>.*)", re.DOTALL)


def read_settings(path: Path) -> dict[str, Any]:
    if path.suffix.lower() in _DATA:
        raise InputError(
            f"{path}: this is a data file, not a study. `endogrowth init --from FILE DIR` writes "
            "a study for a SAM, an input-output table or a GTAP folder."
        )
    try:
        check_size(str(path), path.stat().st_size, _MOST_BYTES, "bytes", "Is it a study file?")
        text = re.sub(r"\r\n?", "\n", decode_text(path.read_bytes(), str(path)))
        return tomllib.loads(text + "\n")
    except PermissionError:
        raise InputError(f"{path}: you may not read this file. Change its permissions.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f"{path}: this is not valid TOML: {error}. {_remedy(text, error)}"
        ) from None


def _remedy(text: str, error: Exception) -> str:
    found = re.search(r"at line (\d+)", str(error))
    if not found:
        return "Close every bracket and quote."
    line = (text + "\n").split("\n")[int(found[1]) - 1].strip()[:200]
    remedy = next(words for pattern, words in _REMEDIES.items() if re.search(pattern, line))
    return f"The line is `{line}`. {remedy}"


def override(values: dict[str, Any], setting: str, kind: type[BaseModel]) -> None:
    """Apply `KEY=VALUE` to the values of a section of this kind. `[n]` is a list's nth entry."""
    found, place = _SETTING.fullmatch(setting), f"--set {setting}"
    if not found:
        raise InputError(f"{place}: write KEY=VALUE, such as options.armington=3.")
    keys: list[str | int] = []
    for double, single, bare, number in re.findall(_PART, found["key"]):
        keys += [double or single or bare.strip(), *([int(number) - 1] if number else [])]
    value = _value(found["value"].strip(), takes_text(kind, keys), place)
    _holder(values, keys, place)[keys[-1]] = value


def _value(text: str, is_text: bool, place: str) -> Any:
    """A bare word is text, and so is a bare number where only text will do."""
    if is_text and not text.startswith(('"', "'")):
        return text
    try:
        value, *others = tomllib.loads(f"value = {text}").values()
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        if text.startswith(("[", "{", '"', "'")):
            raise InputError(f"{place}: the value is not valid TOML: {error}.") from None
        return text
    if others:
        raise InputError(f"{place}: give each key a --set of its own.")
    return value


def _holder(values: Any, keys: list[str | int], place: str) -> Any:
    """The table or list that holds the last key. A number for all becomes a table's `default`."""
    for depth, key in enumerate(keys):
        outer = dotted(keys[:depth])
        if isinstance(key, int) and not (isinstance(values, list) and 0 <= key < len(values)):
            raise InputError(f"{place}: {outer} has no entry {key + 1}. Set it as a whole.")
        if isinstance(key, str) and not isinstance(values, dict):
            entry = f", or name an entry: {outer}[1].{key}" if isinstance(values, list) else ""
            raise InputError(f"{place}: {outer} is not a table. Set it as a whole{entry}.")
        if depth < len(keys) - 1:
            inner = values[key] if isinstance(key, int) else values.get(key, {})
            values[key] = {"default": inner} if type(inner) in (int, float) else inner
            values = values[key]
    return values
