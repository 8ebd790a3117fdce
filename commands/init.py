"""`endogrowth init`: a folder with a study to edit. No file that is there already is replaced."""

import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..data.examples import DEFAULT_EXAMPLE, example_names, example_path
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
    if not names or len(names) > (1 if source else 2):
        raise InputError(
            "Write `endogrowth init EXAMPLE DIR`, or `endogrowth init --from FILE DIR`. "
            f"The examples are: {', '.join(example_names())}."
        )
    if len(names) == 1 and not source and names[0] in example_names():
        raise InputError(f"Name a folder too, as in `endogrowth init {names[0]} my-study`.")
    folder, problems = Path(names[-1]).expanduser(), ""
    if source:
        files, problems = draft_study(source.expanduser().resolve(), folder.resolve(), _STUDY)
    else:
        files = _example_files(names[0] if len(names) == 2 else DEFAULT_EXAMPLE)
    _write(files, folder)
    if problems:
        say(f"Before it can run:\n{problems}", "yellow")
    command = "check" if source else "run"
    say(f"Edit it, then: endogrowth {command} {shlex.quote(str(folder / _STUDY))}")


def _example_files(name: str) -> dict[str, bytes]:
    known = example_names()
    study = example_path(known[locate(name, known, "bundled example", "init")])
    named = sorted(set(files_in(load_study(study))))
    paths = [file for path in named for file in (path.iterdir() if path.is_dir() else [path])]
    beside = study.parent.resolve()
    data = {p.relative_to(beside).as_posix(): p.read_bytes() for p in paths if p.is_file()}
    return {**data, _STUDY: study.read_bytes()}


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
