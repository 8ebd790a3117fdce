import tomllib

from support import ROOT

NOT_SHIPPED = {"benchmarks", "build", "docs", "runs", "tests"}


def test_every_subpackage_is_listed_for_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = [
        path.parent.relative_to(ROOT).parts
        for top in ROOT.glob("*/__init__.py")
        if top.parent.name not in NOT_SHIPPED
        for path in top.parent.rglob("__init__.py")
    ]
    assert sorted(listed) == sorted(".".join(("endogrowth", *parts)) for parts in [(), *folders])


def test_ci_runs_the_readme_test_command():
    command = (ROOT / ".ci/run").read_text().splitlines()[-1]
    assert command in (ROOT / "README.md").read_text()
