"""A commented study for a user's own accounts."""

import os
import textwrap
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from ..cge.models import find_model, model_names
from ..data.country import InputOutput, Sam
from ..data.economy import Economy, EconomyFiles, read_economy, summarise
from ..data.io_tables import is_eurostat, is_oecd
from ..data.notes import Notes
from ..data.options import Section
from ..data.tables import read_matrix
from ..errors import InputError
from .check import show_accounts
from .models import as_toml, default_of
from .terminal import warn_of

_WIDTH = 96
_SAMPLES = {
    "sheet": '"SAM"',
    "accounts": '"accounts.csv"',
    "balance": "true",
    "negative_capital": '"subsidy"',
    "imports": '"imports.xlsx"',
    "sectors": '"sectors.csv"',
    "regions": '"regions.csv"',
    "value_added": '{ file = "value_added.csv", country = "SVN", year = 2005 }',
}
_KEYS: dict[type, tuple[str, ...]] = {
    Sam: ("sheet", "accounts", "balance", "negative_capital", "sectors"),
    InputOutput: ("value_added", "imports", "balance", "negative_capital", "sectors"),
}
_FIRST_SHOCKS = {"import_price": "percent = 10", "tariff": "to = 0"}
_LINKS = {
    "estimates": """\
# Estimate the substitution among knowledge, labour and capital from your firms.
# [firms]
# file = "firms.csv"
# columns = { output = "Y", knowledge = "K", labour = "L", capital = "C" }
""",
    "workforce": """\
# Education statistics, which let a scenario have `skills = { targets = [1, 2], year = 30 }`.
# [skills]
# file = "skills.csv"
""",
}


@dataclass(frozen=True)
class _Reading:
    """The accounts, or else the problems that the study's author has to settle."""

    kind: type
    economy: Economy | None = None
    problems: str = ""
    proposals: dict[str, bytes] = field(default_factory=dict)


def draft_study(source: Path, folder: Path, name: str) -> tuple[dict[str, bytes], str]:
    """The files to write in `folder`, and what stands in the way of a run."""
    notes = Notes()
    reading = _read(source, folder, notes)
    if reading.economy is not None:
        show_accounts(summarise(reading.economy))
        warn_of([notes.table()])
    text = "\n".join(_lines(source, folder, reading)) + "\n"
    return {**reading.proposals, name: text.encode()}, reading.problems


def _read(source: Path, folder: Path, notes: Notes) -> _Reading:
    with TemporaryDirectory(prefix="endogrowth-") as scratch:
        try:
            economy = read_economy(EconomyFiles(file=source), notes, Path(scratch))
        except InputError as error:
            if (kind := _kind_of(source)) is None:
                raise
            proposals = {path.name: path.read_bytes() for path in Path(scratch).iterdir()}
            return _Reading(kind, None, str(error).replace(scratch, str(folder)), proposals)
    return _Reading(type(economy), economy)


def _kind_of(source: Path) -> type | None:
    """Which accounts the file holds, if any, whatever else is wrong with them."""
    with suppress(InputError):
        if is_eurostat(source) or is_oecd(read_matrix(source, notes=Notes())):
            return InputOutput
    with suppress(InputError):
        read_matrix(source, square=True, notes=Notes())
        return Sam
    return None


def _lines(source: Path, folder: Path, reading: _Reading) -> Iterator[str]:
    model = next(m for m in map(find_model, model_names()) if issubclass(reading.kind, m.reads))
    yield "# Paths are relative to this file. Remove the # before a key to use it."
    yield f"title = {as_toml(source.name.split('.')[0] or source.name)}"
    yield f"model = {as_toml(model.name)}  # `endogrowth models` lists the others"
    yield f"\n[economy]\nfile = {as_toml(_path_from(folder, source))}"
    yield from _commented(EconomyFiles, _economy_samples(reading))
    yield f"\n[options]  # the defaults; `endogrowth models {model.name}` gives their sources"
    defaults = {key: default_of(each) for key, each in model.options.model_fields.items()}
    yield from _commented(model.options, {key: text for key, text in defaults.items() if text})
    closed = isinstance(reading.economy, Sam) and "world" not in reading.economy.kinds
    names = [instrument.name for instrument in model.instruments]
    yield from _scenario(names, ["productivity"] if closed else _FIRST_SHOCKS)
    yield from (f"\n{text.rstrip()}" for link, text in _LINKS.items() if link in model.links)


def _path_from(folder: Path, source: Path) -> str:
    """Relative where the two lie close together, so that they can be moved together."""
    near = source.is_relative_to(folder.parent.parent) and len(folder.parents) > 2
    return Path(os.path.relpath(source, folder) if near else source).as_posix()


def _economy_samples(reading: _Reading) -> dict[str, str]:
    samples = {key: _SAMPLES[key] for key in _KEYS.get(reading.kind, ("sectors", "regions"))}
    if reading.proposals:
        samples["accounts"] = as_toml(next(iter(reading.proposals)))
    return samples


def _commented(section: type[Section], values: dict[str, str]) -> Iterator[str]:
    for key, value in values.items():
        about = section.model_fields[key].description or ""
        yield from textwrap.wrap(about, _WIDTH, initial_indent="## ", subsequent_indent="## ")
        yield f"# {key} = {value}"


def _scenario(instruments: Collection[str], preferred: Collection[str]) -> Iterator[str]:
    name = next((name for name in preferred if name in instruments), next(iter(instruments)))
    yield ""
    about = (
        "A shock has a `variable`, one of `percent`, `to` and `add`, and selectors such as `item`. "
        f"The variables are: {', '.join(instruments)}."
    )
    yield from textwrap.wrap(about, _WIDTH, initial_indent="# ", subsequent_indent="# ")
    yield f"[scenarios.{name}]"
    yield f'shocks = [{{ variable = "{name}", {_FIRST_SHOCKS.get(name, "percent = 1")} }}]'
