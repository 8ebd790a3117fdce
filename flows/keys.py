"""Cache keys: a unit's settings, the content of all that it reads, and the code."""

import json
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import metadata
from pathlib import Path

from pydantic import BaseModel

from ..cge.models import BUILT_IN, find_model
from ..data.gtap import is_gtap
from ..data.store import digest_of, file_digest
from ..errors import InputError
from ..tasks.units import Unit
from .retries import retrying

_PACKAGE = Path(__file__).parents[1]
_FOLDERS = ("cge", "data", "estimation", "flows", "report", "tasks")
_CODE = ("*.py", "report/templates/*", *(f"{name}/**/*.py" for name in _FOLDERS))
_LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "linearmodels", "statsmodels", "matplotlib")


def unit_key(unit: Unit, code: str, inputs: Mapping[str, str]) -> str:
    """`inputs` maps the users' files to their hashes."""
    parts = (
        code,
        f"{unit.work.__module__}.{unit.work.__qualname__}",
        unit.settings,
        {name: stored.digest for name, stored in unit.tables.items()},
        [inputs.get(str(path)) for path in unit.files],
    )
    return digest_of(json.dumps(parts, default=_plain).encode())


def _plain(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_unset=True)
    if isinstance(value, Path):
        return str(value)
    raise TypeError(f"A {type(value).__name__} cannot be part of a cache key.")


@cache
def code_digest(model: str | None) -> str:
    """Our code and numerical libraries, and the package of a model that is not ours."""
    files = [path for pattern in _CODE for path in _PACKAGE.glob(pattern)]
    if model is not None and model not in BUILT_IN:
        files += _sources(find_model(model).solve.__module__)
    versions = [metadata.version(name) for name in _LIBRARIES]
    return digest_of(json.dumps([versions, [file_digest(p) for p in sorted(files)]]).encode())


def _sources(module: str) -> list[Path]:
    top = sys.modules[module.partition(".")[0]]
    if hasattr(top, "__path__"):
        return [path for folder in top.__path__ for path in Path(folder).rglob("*.py")]
    return [Path(top.__file__)] if top.__file__ else []


def input_digests(paths: Iterable[Path]) -> dict[str, str]:
    """The hash of each file or folder that exists."""
    digests = {str(path): _input_digest(path) for path in paths}
    return {path: digest for path, digest in digests.items() if digest}


def _input_digest(path: Path) -> str | None:
    try:
        if not (path.exists() and is_gtap(path)):
            return retrying(lambda: file_digest(path))
        return retrying(lambda: _database_digest(path))
    except PermissionError:
        raise InputError(f"{path}: cannot open it. Close it elsewhere, or allow reading.") from None


def _database_digest(path: Path) -> str:
    """A GTAP database is all the HAR files of a folder, even where the study names only one."""
    beside = (path if path.is_dir() else path.parent).iterdir()
    digests = {each.name: file_digest(each) for each in sorted(beside) if is_gtap(each)}
    return digest_of(json.dumps({name: d for name, d in digests.items() if d}).encode())
