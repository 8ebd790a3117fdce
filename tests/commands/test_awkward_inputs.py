"""Awkward accounts and labels, from the command line to the results."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sams import frame, routed, save_map

import endogrowth
from endogrowth.data.examples import FOLDER
from pipelines import blank_charts, command
from support import shared

DEARER = 'shocks = [{ variable = "import_price", percent = 10 }]'


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with blank_charts():
        yield


def run(table, *settings, scenario=DEARER, verb="run", status=0):
    """What the command said, and the run's tables. `table` is a SAM or a path."""
    if isinstance(table, pd.DataFrame):
        table.to_csv("sam.csv")
    path = "sam.csv" if isinstance(table, pd.DataFrame) else table.as_posix()
    text = f'model = "national"\neconomy.file = "{path}"\n[scenarios.s]\n{scenario}\n'
    Path("study.toml").write_text(text)
    flags = ["--no-server", "--out", "out"] if verb == "run" else []
    said = command(verb, "study.toml", *flags, *(f"--set={each}" for each in settings))
    assert said.status == status, said.out + said.err
    return said.out + said.err, endogrowth.load("out") if flags and not status else None


def with_empty_mine():
    order = list(frame().index)
    order[4:4], order[2:2] = ["cmine"], ["amine"]
    return frame().reindex(index=order, columns=order, fill_value=0.0)


def test_a_sector_without_output_has_rows_of_zeros_and_changes_no_other():
    plain, results = (run(table)[1]["solve/results"] for table in (frame(), with_empty_mine()))
    idle = results[results["item"].isin(["amine", "cmine"])]
    assert set(idle.query("item == 'amine'")["variable"]) == {"output", "price"}
    assert set(idle.query("item == 'cmine'")["variable"]) == {
        "exports",
        "imports",
        "consumer_price",
    }
    assert not idle[["baseline", "value"]].any(axis=None) and idle["change_pct"].isna().all()
    pd.testing.assert_frame_equal(results.drop(idle.index).reset_index(drop=True), plain)


def test_shocks_and_options_may_name_it_also_in_subtotals_sweeps_and_draws():
    def shocks(items):
        first = f'{{ variable = "productivity", item = {items}, percent = 5 }}'
        return f'shocks = [{first}, {{ variable = "tariff", to = 0 }}]\nsweep.options.cet = [1]'

    ranges = 'uncertainty={ method = "stroud", ranges.options.cet = [1, 3] }'
    options = "options.armington={ cmine = 9, cmill = 3 }"
    said, named = run(with_empty_mine(), options, ranges, scenario=shocks('["AMINE", "amill"]'))
    assert "shock 1: 'AMINE' has no output" in said and "armington: 'cmine' has no output" in said
    keys = named["solve/results"][["variable", "item"]].to_numpy().tolist()
    for name in ("solve/sweeps", "uncertainty/intervals"):
        assert named[name][["variable", "item"]].to_numpy().tolist() == keys
    assert len(named["solve/subtotals"]) == 2 * len(keys)
    results = named["solve/results"]
    _, plain = run(with_empty_mine(), "options.armington.cmill=3", scenario=shocks('"amill"'))
    pd.testing.assert_frame_equal(results, plain["solve/results"])


def test_check_takes_a_shock_to_it_alone_and_still_refuses_a_misspelling():
    shock = 'shocks = [{ variable = "tariff", item = "cmine", to = 0.1 }]'
    assert "'cmine' has no output" in run(with_empty_mine(), scenario=shock, verb="check")[0]
    run(with_empty_mine(), scenario=shock.replace("cmine", "cmina"), verb="check", status=2)


def test_under_a_map_only_an_aggregate_of_nothing_else_is_idle(tmp_path):
    for mine, items in (("mining", ["farms", "mills", "mining"]), ("mills", ["farms", "mills"])):
        save_map(tmp_path / "map.csv", {"afarm": "farms", "amill": "mills", "amine": mine})
        results = run(with_empty_mine(), "economy.sectors=map.csv")[1]["solve/results"]
        assert results.query("variable == 'output'")["item"].tolist() == ["", *items]


def test_a_good_that_is_only_imported_takes_a_tariff_and_has_no_output(tmp_path):
    table = routed(frame(), 10, "hhd", "coil", "row", "hhd")
    save_map(tmp_path / "map.csv", {code: code[1:] for code in (*table.index[:4], "coil")})
    both = (
        f'{{ variable = "{name}", item = "oil", add = 0.1 }}' for name in ("tariff", "productivity")
    )
    said, tables = run(table, "economy.sectors=map.csv", scenario=f"shocks = [{', '.join(both)}]")
    change = tables["solve/results"].query("item == 'oil'").set_index("variable")["change_pct"]
    assert change["imports"] < 0 and np.isnan(change["output"])
    assert "shock 2: 'oil' has no output" in said and "shock 1" not in said


def test_an_option_that_needs_the_sector_says_why_it_cannot_have_it():
    settings = ("model=exporting", "options.leading=amine")
    assert "'amine' has no output" in run(with_empty_mine(), *settings, verb="check", status=2)[0]


def test_empty_products_of_a_published_table_keep_their_rows():
    settings = (
        f"economy.imports={shared('data/io/iot_1950_2012.xlsx')}",
        "economy.negative_capital=subsidy",
    )
    tables = run(shared("data/io/iot_1850_2012.xlsx"), *settings)[1]
    output = tables["solve/results"].query("variable == 'output' and item != ''").set_index("item")
    assert sorted(output.index) == sorted(tables["ingest/io_sectors"]["sector"])
    assert output.loc[["R19", "R20"], "change_pct"].isna().all()


def test_one_wrong_cell_is_named_with_the_value_that_balances_it():
    table = routed(frame(), 10, "amill", "lab")
    said, _ = run(table, verb="check", status=2)
    assert "row 'lab', column 'amill' holds 70; 60 would close both gaps" in said
    assert "Row lab, column amill. From 70 to " in said


def test_a_commodity_that_only_households_buy_is_not_taken_for_saving():
    payments = {
        "a": {"lab": 100},
        "b": {"lab": 200},
        "x": {"a": 100, "row": 80},
        "y": {"b": 200, "row": 50},
        "lab": {"hhd": 300},
        "hhd": {"x": 50, "y": 250},
        "row": {"x": 130},
    }
    frame(payments).to_csv("sam.csv")
    said = command("init", "--from", "sam.csv", ".").out
    assert "it may be a commodity" in said or re.search(r"commodity +2 .* x, y", said)


def test_a_flow_of_a_billionth_of_gdp_changes_no_result():
    tiny = routed(frame(), 220e-9, "gov", "cfarm", "row", "gov")
    plain, other = (run(table)[1]["solve/results"]["change_pct"] for table in (frame(), tiny))
    np.testing.assert_allclose(other, plain, atol=1e-5)


def test_imports_by_user_may_have_their_labels_in_any_column():
    imports = pd.read_csv(FOLDER / "files/sam_imports.csv")
    found = []
    for order in (range(20), range(19, -1, -1), [5, 4, 3, 0, 1, 2, *range(6, 20)]):
        imports.iloc[:, list(order)].to_csv("imports.csv", index=False)
        found.append(run(FOLDER / "files/sam.csv", "economy.imports=imports.csv")[1]["ingest/sam"])
    assert found[0].equals(found[1]) and found[0].equals(found[2])


def test_labels_stand_for_codes_in_the_report_and_not_in_the_tables():
    labels = 'labels={ AFARM = "Farms <b>", cfarm = "Food", cmill = "Food", hdd = "People" }'
    tables = run(frame(), labels)[1]
    page = tables.report.read_text(encoding="utf-8")
    assert all(text in page for text in ("Farms &lt;b&gt;", "Food (cfarm)", "Food (cmill)"))
    assert "Nothing in the report has the code" in page and page.count("Did you mean") == 1
    assert "afarm" in set(tables["solve/results"]["item"])


def test_new_labels_rerun_no_model():
    run(frame(), 'labels.afarm="Farms"')
    tables = run(frame(), 'labels.afarm="Fields"')[1]
    assert (tables.stages["calibrate"], tables.stages["solve"]) == ("cached", "cached")
    assert "Fields" in tables.report.read_text(encoding="utf-8")


@pytest.mark.parametrize("key", ['label = "Union"', 'region = "North"'])
def test_the_satellite_alone_prints_only_the_chosen_region(key, tmp_path):
    shutil.copy(FOLDER / "files/skills.csv", tmp_path)
    text = f'labels.Union = "Us"\nskills.file = "skills.csv"\nskills.{key}\n'
    (tmp_path / "study.toml").write_text(text + "scenarios.s.skills.targets = [3]")
    printed = command("run", "study.toml", "--no-server").out
    (line,) = (line for line in printed.splitlines() if "Labour input" in line)
    assert (" Us " if "label" in key else " North ") in line
