"""What a release has promised stays: its public names, and the folders that it wrote.

`released/names.txt` only ever grows. Add to it with `python tests/test_promises.py`.
"""

import inspect
import json
import shutil
from pathlib import Path
from typing import get_args

import pandas as pd
import pytest
import typer
from pydantic import BaseModel

import endogrowth
from endogrowth import cli, modelling
from endogrowth.cge.models import BUILT_IN, find_model
from endogrowth.study import Study
from pipelines import command

RELEASED = Path(__file__).parent / "released"
NAMES = RELEASED / "names.txt"
each_format = pytest.mark.parametrize(
    "stored", sorted(RELEASED.glob("format_*")), ids=lambda p: p.name
)


def keys_of(annotation, path):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield (key := f"{path}.{field.alias or name}")
            yield from keys_of(field.annotation, key)
    for part in get_args(annotation):
        yield from keys_of(part, path)


def public_names():
    for module in (endogrowth, modelling):
        for name in module.__all__:
            yield f"{module.__name__}.{name}"
            if inspect.isfunction(member := getattr(module, name)):
                arguments = inspect.signature(member).parameters
                yield from (f"{module.__name__}.{name}({argument})" for argument in arguments)
    for name, each in typer.main.get_command(cli.app).commands.items():
        yield f"command {name}"
        flags = (flag for parameter in each.params for flag in parameter.opts)
        yield from (f"command {name} {flag}" for flag in flags if flag.startswith("--"))
    yield from keys_of(Study, "study")
    for model in map(find_model, BUILT_IN):
        yield from keys_of(model.options, f"{model.name} options")
        yield from (f"{model.name} shock {each.name}" for each in model.instruments)
        yield from (f"{model.name} result {each.name}" for each in model.variables)


def test_every_released_name_is_still_there():
    released = set(NAMES.read_text().splitlines())
    assert len(released) > 500
    assert not released - set(public_names())


@each_format
def test_a_stored_run_opens_whole(stored, tmp_path):
    folder = shutil.copytree(stored / "run", tmp_path / "run")
    run, files = endogrowth.load(folder), json.loads((folder / "run.json").read_text())["files"]
    assert {f"{name}.parquet" for name in run} == {n for n in files if n.endswith(".parquet")}
    for name, table in run.items():
        pd.testing.assert_frame_equal(table, pd.read_parquet(folder / f"{name}.parquet"))
    twin = shutil.copytree(folder, tmp_path / "twin")
    assert "Real GDP" in command("compare", folder, twin).out


@each_format
def test_a_stored_study_runs_into_its_folder_with_the_same_tables(stored, tmp_path):
    folder = shutil.copytree(stored, tmp_path / "stored")
    old, new = endogrowth.load(folder / "run"), endogrowth.run(folder, folder / "run")
    for name, table in old.items():
        assert set(table.columns) <= set(new[name].columns), name
    both = old.results.merge(new.results, on=list(old.results.columns[:6]))
    assert len(both) == len(old.results)
    assert both["value_y"].tolist() == pytest.approx(both["value_x"].tolist(), rel=1e-9)


if __name__ == "__main__":
    kept = NAMES.read_text().splitlines() if NAMES.exists() else []
    NAMES.write_text("\n".join(sorted({*kept, *public_names()})) + "\n")
