"""`endogrowth init`: a folder with a study to edit. No file that is there already is replaced."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..data.examples import DEFAULT_EXAMPLE, FOLDER, comparison_names, example_names, example_path
from ..data.labels import locate
from ..data.options import files_in
from ..data.store import write_atomically
from ..errors import InputError, refuse
from ..flows.execution import disk_errors
from ..study import load_study
from .draft import draft_study
from .terminal import say

_STUDY = "study.toml"


def start_study(names: Sequence[str], source: Path | None) -> None:
    known = [*example_names(), *comparison_names()]
    if not names or len(names) > (1 if source else 2):
        raise InputError(
            "Write `endogrowth init EXAMPLE DIR`, or `endogrowth init --from FILE DIR`. "
            f"The examples are: {', '.join(known)}."
        )
    if len(names) == 1 and not source and names[0] in known:
        raise InputError(f"Name a folder too, as in `endogrowth init {names[0]} my-study`.")
    folder, problems = Path(names[-1]).expanduser(), ""
    if source:
        files, problems = draft_study(source.expanduser().resolve(), folder.resolve(), _STUDY)
    else:
        name = names[0] if len(names) == 2 else DEFAULT_EXAMPLE
        files = _example_files(known[locate(name, known, "bundled example", "init")])
    _write(files, folder)
    if problems:
        say(f"Before it can run:\n{problems}", "yellow")
    if _STUDY in files:
        command = "check" if source else "run"
        say(f"Edit it, then: endogrowth {command} {shlex.quote(str(folder / _STUDY))}")
    else:
        say(f"Edit them, then: endogrowth compare {shlex.quote(str(folder))}")


def _example_files(name: str) -> dict[str, bytes]:
    """The studies of a bundled folder move up one level, to lie beside their data."""
    if name in example_names():
        return _data_files(example_path(name)) | {_STUDY: example_path(name).read_bytes()}
    files: dict[str, bytes] = {}
    for study in sorted((FOLDER / name).glob("*.toml")):
        files |= _data_files(study) | {study.name: study.read_bytes().replace(b'"../', b'"')}
    return files


def _data_files(study: Path) -> dict[str, bytes]:
    named = sorted(set(files_in(load_study(study))))
    paths = [file for path in named for file in (path.iterdir() if path.is_dir() else [path])]
    return {p.relative_to(FOLDER).as_posix(): p.read_bytes() for p in paths if p.is_file()}


def _write(files: Mapping[str, bytes], folder: Path) -> None:
    with disk_errors(folder):
        refuse(
            f"{folder / name} is there already. Choose another folder, or move it away."
            for name, data in files.items()
            if (folder / name).exists() and (folder / name).read_bytes() != data
        )
        for name, data in files.items():
            write_atomically(folder / name, data)
            say(f"Wrote {folder / name}")
