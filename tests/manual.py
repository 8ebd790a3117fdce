"""Following a page of the docs as a reader would.

| A block | Is |
|---|---|
| Fenced, with `file=NAME` after its language | Saved under that name; a `diff` edits that file |
| `toml`, or indented TOML | Validated as a study, or as part of one |
| A line `endogrowth ...`, indented or in an `sh` block | Run if its data are at hand; else parsed |
| ... with `status N` in its comment | Expected to end with that status |
| `python` that starts with `import endogrowth` | Run, unless it names a study not at hand |
| `text output` | Lines that the last command printed. `...` stands for others |
"""

import re
import shlex
import shutil
import textwrap
import tomllib
from contextlib import redirect_stdout
from dataclasses import dataclass
from io import StringIO
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import typer

from endogrowth import InputError, cli
from endogrowth.cge.models import BUILT_IN
from endogrowth.data.examples import example_names
from endogrowth.flows.folder import Folder
from endogrowth.flows.request import run_folder
from endogrowth.study import find_study, load_study
from pipelines import command
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCED = r"^```(?P<info>[^\n]*)\n(?P<fenced>(?s:.*?))^```$"
_BLOCK = re.compile(rf"{FENCED}|(?<=\n\n)(?P<indented>(?: {{4}}.*\n)+)", re.MULTILINE)
_SHELLS = ("", "sh", "bash", "console")
_ENDING = ("run", "check", "init", "models", "show", "compare")
_ECONOMY = 'economy.file="sam.csv"'
_SCAFFOLDS = (
    [],
    [_ECONOMY],
    ['skills.file="skills.csv"'],
    [_ECONOMY, 'skills.file="skills.csv"'],
    [_ECONOMY, 'skills.file="skills.csv"', "scenarios.reform.skills.targets=[1]"],
    [_ECONOMY, 'firms.file="firms.csv"'],
)


@dataclass(frozen=True)
class Block:
    language: str
    mark: str
    text: str

    @property
    def file(self):
        return self.mark.removeprefix("file=") if self.mark.startswith("file=") else None


def blocks(page):
    for found in _BLOCK.finditer(page.read_text(encoding="utf-8")):
        language, _, mark = (found["info"] or "").partition(" ")
        yield Block(language, mark, textwrap.dedent(found["fenced"] or found["indented"] or ""))


def follow(page):
    """Take the page's steps in the current folder, and return how many commands were run."""
    printed, runs = "", 0
    for block in blocks(page):
        if block.file:
            save(block)
        elif block.mark == "output":
            _require_lines(block.text, printed)
        elif block.language == "python":
            printed = _python(block.text)
        elif block.language == "toml" or (not block.language and _is_toml(block.text)):
            validate(block.text, [page.stem] if page.stem in BUILT_IN else BUILT_IN)
        elif block.language in _SHELLS:
            outputs = [_command(line) for line in _command_lines(block.text)]
            runs += sum(output is not None for output in outputs)
            printed = (outputs or [printed])[-1] or ""
    return runs


def save(block):
    path, text = Path(block.file), block.text
    if block.language == "diff":
        old, new = ("".join(re.findall(rf"(?m)^\{sign}(.*\n)", text)) for sign in "-+")
        assert path.read_text(encoding="utf-8").count(old) == 1, f"{path} lacks {old}"
        text = path.read_text(encoding="utf-8").replace(old, new)
    path.write_text(text, encoding="utf-8")


def _require_lines(expected, printed):
    def squeezed(text):
        return " ".join(text.split())

    lines = [squeezed(line) for line in expected.splitlines() if line.strip() != "..."]
    missing = [line for line in lines if f"{line} " not in f"{squeezed(printed)} "]
    assert not missing, f"{missing} is not in:\n{printed}"


def _python(text):
    code = compile(text, "the page", "exec")
    at_hand = all(Path(name).exists() for name in re.findall(r'"([^"]+\.toml)"', text))
    with redirect_stdout(StringIO()) as printed:
        if at_hand and text.startswith("import endogrowth"):
            exec(code, {})
    return printed.getvalue()


def _is_toml(text):
    try:
        return bool(tomllib.loads(text))
    except tomllib.TOMLDecodeError:
        return False


def validate(text, models):
    """A fragment must be valid once it has a heading, a model and the data that it leaves out."""
    values, errors = tomllib.loads(text), []
    headings = ["", "[economy]\n", "[options]\n", "[scenarios.reform]\n"]
    named = [[]] if "model" in values else [*([f"model={name}"] for name in models), []]
    scenario = ["scenarios.reform={}"] if "uncertainty" in values.keys() - {"scenarios"} else []
    with TemporaryDirectory() as folder:
        path = Path(folder) / "fragment.toml"
        for heading, model, scaffold in product(headings, named, _SCAFFOLDS):
            path.write_text(heading + text, encoding="utf-8")
            try:
                return load_study(path, [*model, *scaffold, *scenario])
            except InputError as error:
                errors.append(str(error))
    raise AssertionError(f"{text}\nis no part of a study:\n{errors[1]}")


def _command_lines(text):
    return re.findall(r"(?m)^(?:\$ )?endogrowth\b(.*)", text.replace("\\\n", " "))


def _command(line):
    """What the command printed, or None if it could only be parsed."""
    words = shlex.split(re.split(r" [|>&]+ ", line)[0], comments=True)
    if not words or words[0].startswith("-"):
        assert command(*words or ["--help"]).status == 0
        return None
    name, *arguments = words
    known = typer.main.get_command(cli.app).commands[name]
    flags = {flag for each in known.params for flag in each.opts} | {"--help"}
    assert set(re.findall(r"(?<![\w-])--[a-z-]+", " ".join(arguments))) <= flags, line
    if any(word.startswith("[") or word.strip(".").isupper() for word in arguments[:1]):
        return None
    if "--help" in arguments:
        return None
    given = known.make_context(name, arguments[:]).params
    if not _can_run(name, given):
        return None
    if name == "run":
        _lend_cache(run_folder(find_study(given["study"]), given["out"]))
    said = command(*words, *(["--no-server"] if name == "run" else []))
    status = re.search(r"#.*status (\d)", line)
    assert said.status == int(status[1] if status else 0), f"{line}\n{said.out}{said.err}"
    return said.out + said.err


def _lend_cache(folder):
    """Start from what earlier runs here have worked out, so that no example is solved twice."""
    own = Folder(folder).store.folder
    for run in Path().glob("runs/*/run.json") if not own.exists() else ():
        shutil.copytree(Folder(run.parent).store.folder, own, dirs_exist_ok=True)


def _can_run(name, given):
    """It ends by itself, needs no server, and names nothing that is not here."""
    paths = [given.get(key) for key in ("study", "folder", "source")]
    paths += given.get("folders") or []
    here = all(not path or path in example_names() or Path(path).exists() for path in paths)
    return name in _ENDING and here and not any(given.get(key) for key in ("pool", "dask"))
