import pandas as pd
import pytest

from pipelines import command


def unbalance(project):
    sam = pd.read_csv(project.folder / "sam.csv", index_col=0)
    sam.iloc[sam.index.get_loc("low_skill"), 0] += 10
    sam.to_csv(project.folder / "sam.csv")


def misname_column(project):
    project.edit('output = "output"', 'output = "outptu"')


def misspell_key(project):
    project.edit("region =", "regoin =")


def test_a_sound_study_is_explained_and_nothing_is_written(project, monkeypatch):
    monkeypatch.chdir(project.folder)
    monkeypatch.setattr("endogrowth.cge.running.solve", None)
    before = set(project.folder.iterdir())
    said = command("check", project.study)
    assert said.status == 0
    for words in ("400 rows", "household", "Largest gap", "expenditure", "income", "No problems"):
        assert words in said.out
    assert set(project.folder.iterdir()) == before


def test_every_input_is_checked_past_the_first_fault(project):
    unbalance(project)
    misname_column(project)
    project.edit("targets = [3]", "targets = [3], training_target = 0.9")
    said = command("check", project.study)
    assert said.status == 2
    for words in ("outptu", "low_skill", "Scenario literacy: skills.training_target"):
        assert words in said.err
    assert "Still to be checked" in said.out


def test_a_faulty_study_file_hides_neither_its_other_faults_nor_the_datas(project):
    for spoil in (unbalance, misname_column, misspell_key):
        spoil(project)
    project.edit('"import_price"', '"import_prise"')
    project.edit("percent = 10", "precent = 10")
    split = 'economy.split=[{ source = "food", into = "drink", share = 0.1 }]'
    assert "source: unknown key" in command("check", project.study, "--set", split).err
    said = command("check", project.study, "--set", "options.armingtn=2")
    assert said.status == 2
    for words in (
        "regoin:",
        "precent:",
        "'import_prise'",
        "armingtn:",
        "'outptu'",
        "balance = true",
    ):
        assert said.err.count(words) == 1


def test_an_unknown_model_hides_no_missing_file(project):
    said = command("check", project.study, "--set", "model=natonal", "--set", "economy.file=no.csv")
    assert "Did you mean 'national'" in said.err and "no.csv" in said.err


def test_every_shock_is_checked_even_on_accounts_that_do_not_balance_yet(project):
    unbalance(project)
    project.edit('item = "knowledge"', 'item = "knowlege"')
    project.edit(
        "percent = 5 }", 'percent = 5, item = "x" }, { variable = "tariff", to = 0, from_year = 1 }'
    )
    said = command("check", project.study)
    for words in ("balance = true", "dearer] shock 1", "dearer] shock 2", "knowledge] shock 1"):
        assert words in said.err
    assert "GDP from both sides" in said.out


@pytest.mark.parametrize(
    ("spoil", "remedy"),
    [
        (unbalance, "balance = true"),
        (misname_column, "Did you mean 'output'"),
        (misspell_key, "Did you mean 'region'"),
    ],
)
def test_a_run_on_bad_input_exits_2_with_the_remedy(project, spoil, remedy):
    spoil(project)
    assert remedy in project.run(status=2).err
