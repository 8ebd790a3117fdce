"""The study file, as people mistype it and as editors save it."""

import pytest

from endogrowth import InputError
from endogrowth.data.examples import FOLDER
from endogrowth.study import load_study, model_options

BASE = 'model = "national"\n[economy]\nfile = "sam.csv"\n'
SCENARIO = "[scenarios.a]\n"
SKILLS = '[skills]\nfile = "skills.csv"\n'


def shock(keys):
    return f'{SCENARIO}shocks = [{{ variable = "tariff", to = 0 }}, {{ {keys} }}]\n'


@pytest.fixture
def load(tmp_path):
    def load(text, *settings):
        path = tmp_path / "study.toml"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_study(path, settings)

    return load


@pytest.fixture
def refusal(load):
    def refusal(text, *settings):
        with pytest.raises(InputError) as caught:
            load(text, *settings)
        return str(caught.value)

    return refusal


@pytest.mark.parametrize(
    ("text", "key", "nearest"),
    [
        ("[scenario.a]", "scenario", "scenarios"),
        ("Ballance = true", "economy.Ballance", "balance"),
        ('split = [{ form = "a", into = "b", share = 0.1 }]', "economy.split[1].form", "from"),
        ('value_added = { contry = "x" }', "economy.value_added.contry", "country"),
        ('rd_intensity = { file = "x", colum = "y" }', "economy.rd_intensity.colum", "column"),
        ('[firms]\nfile = "f"\ncolumns.labor = "L"', "firms.columns.labor", "labour"),
        ("[options]\narmingtn = 3", "options.armingtn", "armington"),
        (SCENARIO + 'options.closur = "x"', "scenarios.a.options.closur", "closure"),
        (shock('variable = "tariff", pct = 1'), "scenarios.a.shocks[2].pct", "percent"),
        (
            SKILLS + SCENARIO + 'skills.changes = [{ variabel = "x" }]',
            "scenarios.a.skills.changes[1].variabel",
            "variable",
        ),
        (SCENARIO + "[uncertainty]\ndraw = 5", "uncertainty.draw", "draws"),
    ],
)
def test_a_misspelt_key_is_offered_the_nearest(text, key, nearest, refusal):
    assert f"study.toml: {key}: unknown key. Did you mean '{nearest}'?" in refusal(BASE + text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('title = "x"', "economy.title: unknown key here. It belongs at the top of the file"),
        ("armington = 3", "economy.armington: unknown key here. It belongs in `options`"),
        ("[options]\nbalance = true", "It belongs under [economy]"),
        ("sheet = 2019", "economy.sheet: 2019 will not do. Write text in quotes."),
        ('sectors = "maps\\new.csv"', "Write forward slashes"),
        ("[options]\nyears = 1.5", "1.5 will not do. Write a whole number."),
        ("[options]\nyears = -1", "greater than or equal to 0"),
        ('[options]\nclosure = "Saving"', 'Write "savings" or "investment".'),
        ('[options]\narmington = "high"', '"high" will not do. Write a number, or a table'),
        ('[options]\narmington = { a = "x" }', 'armington.a: "x" will not do. Write a number.'),
        ("[options]\narmington = { a = -1 }", "options.armington: must be at least 0."),
        ("[options]\narmington = { a = true }", "armington.a: true or false will not do"),
        (shock('variable = "tariff", percent = true'), "shocks[2].percent: true or false"),
        (shock('variable = "tariff", percent = "10%"'), '"10%" will not do. Write a number.'),
        (shock('variable = "tariff", to = nan'), "a finite number"),
        (shock('variable = "tariff", to = 0, add = 1'), "exactly one of"),
        (shock('variable = "tarif", to = 0'), "to shock. Did you mean 'tariff'?"),
        (shock("to = 0"), "shocks[2].variable: this key is missing."),
        ("[scenarios.a.shocks]\nto = 0", "a table will not do. Write a list in square brackets."),
        (SCENARIO + "[scenarios.A]", "read alike"),
        (SCENARIO + "skills.targets = [1]", "needs a [skills] section"),
        ("[labels]\na = 1", "labels.a: 1 will not do. Write text in quotes."),
        ("sectors = “a.csv”", "line 4, column 11). The line is `sectors = “a.csv”`. Replace the c"),
        ('sectors = "C:\\Users\\a.csv"', "Write paths with forward slashes."),
        ("balance = True", "in lower case"),
        ("[options]\narmington = 2,5", "a decimal point"),
        (shock('variable = "tariff", percent = 10%'), "without %"),
        (shock('variable = "tariff", percent = −1'), "a plain hyphen"),
        (shock('variable = "tariff",\nto = 0'), "on one line"),
        ("[scenarios.my reform]", "quote a name with spaces"),
        ("[economy]", "Open each section once"),
        (SCENARIO + "shocks = [", "Close every bracket"),
    ],
)
def test_a_fault_gets_one_line_with_its_remedy(text, message, refusal):
    (line,) = refusal(BASE + text).splitlines()
    assert "study.toml: " in line and message in line


def test_faults_come_all_at_once(refusal):
    assert len(refusal(BASE + "sheet = 1\nbalanse = true\n[firms]").splitlines()) == 3


def test_an_unknown_model_is_offered_the_nearest(refusal):
    message = refusal(BASE.replace("national", "nationl"))
    assert "study.toml: model: there is no model 'nationl'. Did you mean 'national'?" in message


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_and_line_end_give_the_same_study(encoding, ending, load):
    text = f'title = "Café “Müller”"\ndescription = """\nOne\nTwo"""\n{BASE}'
    assert load(text.replace("\n", ending).encode(encoding)) == load(text)


@pytest.mark.parametrize("name", ["sam.csv", "gtap/basedata.har"])
def test_a_data_file_given_as_the_study_is_pointed_to_init(name):
    with pytest.raises(InputError, match=r"a data file, not a study. `endogrowth init --from"):
        load_study(FOLDER / "files" / name)


def test_paths_are_relative_to_the_study_also_from_the_command_line(load, tmp_path):
    study = load(BASE, "economy.sectors=maps/a b.csv", "economy.accounts=~lock.csv")
    assert study.economy.file == tmp_path / "sam.csv"
    assert study.economy.sectors == tmp_path / "maps/a b.csv"
    assert study.economy.accounts == tmp_path / "~lock.csv"


@pytest.mark.parametrize(
    ("setting", "written"),
    [
        ("options.closure=investment", 'closure = "investment"'),
        (' options . closure = "investment" ', 'closure = "investment"'),
        ('options.sector_specific=["a", "b"]', 'sector_specific = ["a", "b"]'),
        ('options.cet."a.b=c"=3', 'cet = { "a.b=c" = 3 }'),
        ("options.cet.'01'=3", 'cet = { "01" = 3 }'),
    ],
)
def test_set_is_the_same_as_writing_the_key(setting, written, load):
    assert load(BASE, setting) == load(f"{BASE}[options]\n{written}")


def test_set_reaches_one_sector_one_shock_and_text_that_looks_like_a_number(load):
    text = BASE + "[options]\narmington = 5\n" + shock('variable = "tariff", add = 1')
    settings = ["options.armington.food=4", "scenarios.a.shocks[2].add=3", "economy.sheet=2019"]
    study = load(text, *settings, 'scenarios."10% (EU)".description=a = b')
    assert model_options(study).armington == {"default": 5, "food": 4}
    assert [(each.to, each.add) for each in study.scenarios["a"].shocks] == [(0, None), (None, 3)]
    assert (study.economy.sheet, study.scenarios["10% (EU)"].description) == ("2019", "a = b")


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("options", "write KEY=VALUE"),
        ("options..cet=1", "write KEY=VALUE"),
        ("options.cet=[1,", "not valid TOML"),
        ("options.cet=1\nyears=2", "a --set of its own"),
        ("options.cett=1", "Did you mean 'cet'?"),
        ("model.name=x", "model is not a table"),
        ("scenarios.a.shocks.to=1", "name an entry: scenarios.a.shocks[1].to"),
        ("scenarios.a.shocks[0].to=1", "has no entry 0"),
        ("scenarios.a.shocks[3].to=1", "has no entry 3"),
    ],
)
def test_a_faulty_set_is_refused(setting, message, refusal):
    assert message in refusal(BASE + shock('variable = "tariff", add = 1'), setting)
