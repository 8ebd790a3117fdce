"""The docs say what is so: their commands run, their studies are valid and their links lead on."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import get_args

import manual
import numpy as np
import pytest
from manual import PAGES, Block, blocks, follow
from pydantic import BaseModel
from scipy.optimize import brentq

import endogrowth
from endogrowth import modelling
from endogrowth.study import Study
from pipelines import blank_charts
from support import ROOT

DOCS = ROOT / "docs"
EXTENDING = DOCS / "extending.md"
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


@pytest.fixture(scope="module")
def common_folder(tmp_path_factory):
    """Pages that print no files share a folder, so that each bundled example is solved once."""
    return tmp_path_factory.mktemp("pages")


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The page's package, with the record of entry points that an installer would write."""
    files = {block.file: block.text for block in blocks(EXTENDING) if block.file}
    project = tomllib.loads(files["pyproject.toml"])["project"]
    ((group, points),) = project["entry-points"].items()
    record = tmp_path / "site" / "specific_factors-0.1.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text(f"Name: {project['name']}\nVersion: {project['version']}\n")
    lines = [f"[{group}]", *(f"{name} = {target}" for name, target in points.items())]
    (record / "entry_points.txt").write_text("\n".join(lines))
    (record.parent / "specific_factors.py").write_text(files["specific_factors.py"])
    monkeypatch.syspath_prepend(record.parent)
    monkeypatch.chdir(tmp_path)
    yield record.parent
    sys.modules.pop("specific_factors", None)


@pytest.mark.xdist_group("docs")
@pytest.mark.parametrize("page", [p for p in PAGES if p != EXTENDING], ids=lambda page: page.stem)
def test_a_page_can_be_followed(page, tmp_path, common_folder, monkeypatch):
    monkeypatch.chdir(tmp_path if any(block.file for block in blocks(page)) else common_folder)
    with blank_charts():
        runs = follow(page)
    assert runs or page.stem not in ("tutorial", "study", "national")


@pytest.mark.parametrize(
    "text",
    [
        "```toml\n[economy]\nballance = true\n```",
        '\n\n    shocks = [{ variable = "tarif", to = 0 }]\n',
        "```sh\nendogrowth run mine.toml --outt here\n```",
        "```sh\nendogrowth models nationale\n```",
        "```sh\nendogrowth models\n```\n```text output\nno such line\n```",
    ],
)
def test_a_wrong_page_is_caught(text, tmp_path):
    (tmp_path / "national.md").write_text(text)
    with pytest.raises(AssertionError):
        follow(tmp_path / "national.md")


def prose(page):
    return re.sub(manual.FENCED, "", page.read_text(encoding="utf-8"), flags=re.MULTILINE)


def links(text, page):
    for target in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", text):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    found = list(links(prose(page), page))
    assert not [path for path, _ in found if not path.exists()]
    assert not [(path.name, at) for path, at in found if at and at not in anchors(path)]


@each_page
def test_the_tests_that_a_page_names_exist(page):
    named = re.findall(r"\b(?:tests|benchmarks)/[\w/]+\.py", page.read_text(encoding="utf-8"))
    assert not [name for name in named if not (ROOT / name).exists()]


def sections_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
        parts = [field.annotation for field in annotation.model_fields.values()]
    else:
        parts = get_args(annotation)
    for part in parts:
        yield from sections_in(part)


def reference(key):
    """The part of the study's page that is about a key at the top of the file."""
    parts = prose(DOCS / "study.md").split("\n## ")
    own = [part for part in parts if re.match(rf"`\[{key}[\].]", part)]
    return (own or [part for part in parts if part.startswith("At the top")])[0]


@pytest.mark.parametrize("key", Study.model_fields)
def test_the_reference_has_every_key_and_its_true_default(key):
    text, sections = reference(key), list(sections_in(Study.model_fields[key].annotation))
    fields = [(f.alias or name, f) for each in sections for name, f in each.model_fields.items()]
    linked = {path for path, _ in links(text, DOCS / "study.md")}
    delegated = key in ("estimation", "skills", "scenarios")
    pages = text + "".join(prose(page) for page in linked if delegated)
    assert re.search(rf"`\[?{key}\b", text)
    assert not [name for name, _ in fields if f"`{name}`" not in pages]
    for name, written in re.findall(r"(?m)^\| `(\w+)` \| (`[^`]+`|required) \|", text):
        field = next(field for other, field in fields if other == name)
        default = "required" if field.is_required() else field.default
        assert default == (
            tomllib.loads(f"x = {written[1:-1]}")["x"] if "`" in written else written
        )


def test_the_new_model_is_short_and_uses_public_names_that_the_page_lists():
    (code,) = [block.text for block in blocks(EXTENDING) if block.language == "python"]
    assert len(code.splitlines()) < 100
    assert re.findall(r"(?m)^.*import.*endogrowth.*|^from endogrowth.*", code) == [
        "import endogrowth",
        "from endogrowth import modelling as m",
    ]
    assert set(re.findall(r"\bm\.(\w+)", code)) <= set(modelling.__all__)
    table = prose(EXTENDING).partition("## The public names")[2]
    listed = re.findall(r"`(\w+)`", " ".join(re.findall(r"(?m)^\| (`.*?) \|", table)))
    assert sorted(listed) == sorted(modelling.__all__)


def test_the_new_model_gives_its_known_answer_from_the_command_line(installed, monkeypatch):
    with blank_charts():
        assert follow(EXTENDING) == 2
    monkeypatch.setenv("PYTHONPATH", str(installed), prepend=":")
    line = [sys.executable, "-P", "-m", "endogrowth", "run", "study.toml", "--no-server"]
    subprocess.run([*line, "--out", "apart"], check=True, capture_output=True)
    results = endogrowth.load("apart")["solve/results"].set_index(["variable", "item"])["value"]
    wage = np.sqrt((1 + 1.4**2) / 2)
    assert results["wage", ""] == pytest.approx(wage, rel=1e-11)
    assert results["rent"].tolist() == pytest.approx([1 / wage, 1.4**2 / wage], rel=1e-11)
    assert "Who gains" in Path("apart/report/index.html").read_text(encoding="utf-8")


@pytest.mark.usefixtures("installed")
def test_the_new_model_gets_sweeps_subtotals_and_intervals():
    for block in blocks(EXTENDING):
        if block.file in ("sam.csv", "study.toml"):
            manual.save(block)
    two = 'shocks = [{ variable = "labour", percent = 10 }, { variable = "price", percent = 5 }]\n'
    more = (
        f"[scenarios.two]\n{two}sweep.options.substitution = [0.5]\n"
        '[uncertainty]\nmethod = "stroud"\nranges.options.substitution = [0.5, 1.5]\n'
    )
    manual.save(Block("toml", "file=more.toml", Path("study.toml").read_text() + more))
    with blank_charts():
        run = endogrowth.run("more.toml", "out")

    def excess_demand(wage):
        """At an elasticity of 0.5, the price's root is the mean of the factor prices' roots."""
        return (2 * np.sqrt(1.05) - np.sqrt(wage)) / np.sqrt(wage) - 1.1

    swept = run["solve/sweeps"].query("variable == 'wage'")["value"].item()
    assert swept == pytest.approx(brentq(excess_demand, 0.5, 2, xtol=1e-14), rel=1e-10)
    assert run["solve/subtotals"]["part"].nunique() == 2
    assert run["uncertainty/intervals"].query("variable == 'wage'")["std"].min() > 0
