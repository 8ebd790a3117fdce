"""World tables in each publisher's naming, their companions, repairs, and GTAP as one."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from endogrowth.cge.models import find_model
from endogrowth.data.economy import EconomyFiles, economy_from_tables, economy_tables, read_economy
from endogrowth.data.examples import FOLDER
from endogrowth.data.examples.stylise_gtap import stylised_gtap
from endogrowth.data.examples.stylise_world import stylised_world, write_world
from endogrowth.data.gtap import write_gtap
from endogrowth.data.notes import Notes
from endogrowth.data.world import world_from_gtap
from endogrowth.errors import InputError
from equilibria import calibrated
from support import shared

TABLE = """\
row,A_x,A_y,B_x,B_y,C_x,C_y,A_HFCE,A_GFCF,B_HFCE,B_GFCF,C_HFCE,C_GFCF
A_x,100,200,30,0,10,0,500,100,40,0,20,0
A_y,50,100,0,20,0,0,900,200,0,30,0,0
B_x,20,0,80,60,0,10,50,0,400,80,0,0
B_y,0,40,40,90,10,0,0,0,700,120,0,0
C_x,10,0,0,0,40,30,0,20,0,0,300,100
C_y,0,0,0,10,20,50,0,0,20,0,340,60
"""
VALUE_ADDED = np.array([[820, 960], [550, 820], [420, 410]])


@pytest.fixture
def table(tmp_path):
    (tmp_path / "plain.csv").write_text(TABLE)
    return pd.read_csv(tmp_path / "plain.csv", index_col=0)


@pytest.fixture
def read(tmp_path):
    """Read a table, given the text of each other file of `[economy]`, or that and its keys."""

    def reader(table, notes=None, **files):
        keys = {"file": table}
        if isinstance(table, pd.DataFrame):
            table.to_csv(tmp_path / "table.csv")
            keys = {"file": "table.csv"}
        for key, given in files.items():
            text, more = (given, None) if isinstance(given, str) else given
            (tmp_path / f"{key}.csv").write_text(text.replace(";", "\n"))
            keys[key] = {"file": f"{key}.csv", **more} if more else f"{key}.csv"
        section = EconomyFiles.model_validate(keys, context={"folder": tmp_path})
        return read_economy(section, notes or Notes())

    return reader


def renamed(table, **codes):
    def name(label):
        region, _, code = label.partition("_")
        return f"{region}_{codes.get(code, code)}"

    return table.rename(index=name, columns=name)


def with_rows(table, **rows):
    extra = pd.DataFrame({k: np.ravel(x) for k, x in rows.items()}, table.columns[:6]).T
    return pd.concat([table, extra]).fillna(0)


def said(notes, kind):
    return " ".join(note.message for note in notes.entries if note.kind == kind)


def assert_balanced(world):
    uses = world.intermediates.sum(1) + world.consumption + world.investment
    np.testing.assert_allclose(world.home + world.imports, uses, rtol=1e-12, atol=1e-6)
    np.testing.assert_allclose(world.factor_costs.sum(-1), world.value_added, 1e-12, 1e-6)
    for flows in (world.home, world.trade, world.consumption, world.investment, world.factor_costs):
        assert flows.min() >= 0


def test_a_small_table_is_read_cell_by_cell(read, table):
    notes = Notes()
    world = read(table, notes)
    assert (world.regions, world.sectors) == (("A", "B", "C"), ("x", "y"))
    assert world.value_added.tolist() == VALUE_ADDED.tolist()
    assert world.intermediates[0].tolist() == [[130, 50], [200, 140]]
    assert world.trade[:, 0, 0].tolist() == [0, 70, 30]
    assert (world.home[0, 0], world.consumption[0, 0], world.investment[0, 0]) == (900, 550, 120)
    assert said(notes, "warning").count("is assumed to be") == 3
    assert_balanced(world)


@pytest.mark.parametrize("publisher", ["wiod", "wiod 2016", "icio", "figaro", "shuffled"])
def test_every_naming_gives_the_same_flows(read, table, publisher):
    output = table.sum(axis=1)
    taxes = {"A_TAXSUB": np.full(6, 10), "VALU": VALUE_ADDED - 10, "OUTPUT": output}
    variants = {
        "wiod": renamed(table, x="c1", y="c2", HFCE="c37", GFCF="c41"),
        "wiod 2016": renamed(table, x="A01", y="C31_C32", HFCE="CONS_h"),
        "icio": with_rows(
            renamed(table, x="A01_02", y="C10T12").assign(TOTAL=output.values), **taxes
        ),
        "figaro": renamed(table, x="CPA_A01", y="CPA_B", HFCE="P3_S14", GFCF="P51G"),
        "shuffled": table.iloc[:, ::-1].rename(columns=str.lower),
    }
    notes = Notes()
    world, plain = read(variants[publisher], notes), read(table)
    for name in ("intermediates", "consumption", "investment", "home", "trade"):
        np.testing.assert_array_equal(getattr(world, name), getattr(plain, name))
    assert "differ" not in said(notes, "warning")


def test_regions_may_have_a_header_of_their_own(read, tmp_path):
    table = pd.read_csv(write_world(tmp_path / "world", regions=3).file, index_col=0)
    plain = read(table)
    table = table.drop(columns="OUT").rename_axis(None)
    table.index, table.columns = (labels.str.split("_", expand=True) for labels in table.axes)
    np.testing.assert_equal(vars(read(table)), vars(plain))


@pytest.mark.parametrize("merged", [False, True])
def test_a_header_of_regions_may_outnumber_the_industries(read, tmp_path, merged):
    regions, industries = [*"AABBCCDDEE"], [*"xy"] * 5
    flows = np.random.default_rng(0).integers(1, 9, (10, 35)) + 20 * (np.arange(35) >= 10)
    uses = ["HFCE", "NPISH", "GGFC", "GFCF", "INVNT"]
    shown = [name * (at % 2 == 0 or not merged) for at, name in enumerate(regions)]
    header = [["", "", *shown, *sorted("ABCDE" * 5)], ["", "", *industries, *uses * 5]]
    body = [[*labels, *row] for *labels, row in zip(shown, industries, flows, strict=True)]
    pd.DataFrame(header + body).to_csv(tmp_path / "two.csv", header=False, index=False)
    world = read("two.csv")
    assert (world.regions, world.sectors) == (tuple("ABCDE"), ("x", "y"))
    assert world.output.ravel().tolist() == flows.sum(1).tolist()


def test_figaro_brings_its_own_wages(read, table):
    wages = VALUE_ADDED * [0.3, 0.6]
    world = read(with_rows(table, W2_D1=wages, W2_B2A3G=VALUE_ADDED - wages))
    np.testing.assert_allclose(world.factor_costs[..., :2].sum(-1), wages)


def test_the_parts_of_china_are_merged(read, table):
    table["B_HFCE"] += table.pop("C_HFCE")
    table["B_GFCF"] += table.pop("C_GFCF")

    def name(label):
        return label.replace("B_", "CHN_").replace("C_", "CN1_")

    world = read(table.rename(index=name, columns=name))
    assert world.regions == ("A", "CHN")
    assert world.value_added[1].tolist() == [970, 1230]


def test_companions_are_weighted_when_aggregating(read, table):
    world = read(
        table,
        regions="code,aggregate;a,A;b,BC;c,BC;unused,Z",
        sectors="code,aggregate;x,all;y,all",
        labour_shares="country,sector,labour_share,remark;,,0.5,;C,x,25%,low;BC,y,0.75,",
        skill_intensity="my_sector,share;x,0.2;y,0.6",
        rd_intensity=("region,old,new;A,1,3;B,1,2;C,1,1", {"column": "new", "percent": True}),
    )
    wages = np.array([0.5 * 550 + 0.25 * 420, 0.75 * (820 + 410)])
    np.testing.assert_allclose(
        world.factor_costs[1, 0, :2], [wages @ [0.8, 0.4], wages @ [0.2, 0.6]]
    )
    np.testing.assert_allclose(world.rd_intensity, [0.03, (0.02 * 1370 + 0.01 * 830) / 2200])
    assert world.trade[..., 0].tolist() == [[0, 150], [140, 0]]
    np.testing.assert_allclose(world.recipes[0, :, 0], [180 / 1000, 340 / 1300])
    assert not world.regional_skills


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"rd_intensity": "region,rd;A,2.1;B,1.5;C,0.8"}, "look like percentages"),
        ({"rd_intensity": ("region,rd;A,0.02;B,0.01;C,0.01", {"percent": True})}, "like fractions"),
        ({"rd_intensity": "region,rd;A,0.02;B,0;C,0.01"}, "line 3.*above 0"),
        ({"rd_intensity": "region,rd;A,0.02;B,0.01"}, "no rd_intensity for C\\."),
        ({"rd_intensity": "region,old,new;A,0.02,0.03"}, 'column = "NAME"'),
        ({"rd_intensity": "sector,rd;x,0.02"}, "needs a column headed region"),
        ({"labour_shares": "sector,labour_share;x,0.5;X,0.4;y,0.5"}, "line 3.*come before"),
        ({"labour_shares": "sector,labour_share;x,0.5"}, "no labour_share for y\\."),
        ({"regions": "code,aggregate;A,A;B,B"}, "no line for C"),
        ({"regions": "code,aggregate;A,W;B,W;C,W"}, "only one region"),
        ({"accounts": "account,kind;A,household"}, "does not apply"),
    ],
)
def test_bad_companions_are_refused(read, table, files, words):
    with pytest.raises(InputError, match=words):
        read(table, **files)


def test_a_damaged_table_is_refused(read, table):
    faults = {
        "B_EXTRA have no row": table.assign(B_EXTRA=5),
        "rows C_y have no column": table.drop(columns="C_y"),
        "row A_x adds up to 500": table.assign(OUT=table.sum(axis=1)).drop(columns="A_HFCE"),
        "more than one row is labelled A_x": pd.concat([table, table[:1]]),
        "no investment in C": table.drop(columns="C_GFCF"),
        "exceed 5% of GDP in C": table.assign(C_x=20 * table["C_x"]),
    }
    for words, damaged in faults.items():
        with pytest.raises(InputError, match=words):
            read(damaged)


def test_value_added_that_disagrees_is_warned_of(read, table):
    notes = Notes()
    read(with_rows(table, VA=VALUE_ADDED * [[1], [1], [2]]), notes)
    assert "differ from sales less inputs in C_x, C_y." in said(notes, "warning")


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({("A_x", "A_GFCF"): -50}, "Negative investment"),
        ({("C_y", "A_GFCF"): -15}, "Negative deliveries"),
        ({("C_x", "C_GFCF"): -330, ("C_x", "A_HFCE"): 400}, "Negative final demand"),
        ({("A_y", "C_x"): 440}, "Negative value added"),
    ],
)
def test_negative_flows_are_removed_and_listed(read, table, cells, words):
    for cell, value in cells.items():
        table.loc[cell] = value
    notes = Notes()
    world = read(table.assign(C_HFCE=table["C_HFCE"] + [0, 0, 0, 0, 0, 500]), notes)
    assert words in said(notes, "adjustment")
    assert_balanced(world)


@pytest.mark.parametrize(
    "make", [stylised_world, lambda: world_from_gtap(stylised_gtap(), Notes())]
)
def test_tables_give_the_world_back(make, tmp_path):
    world, stored = make(), {}
    for name, frame in economy_tables(world).items():
        frame.to_parquet(tmp_path / name)
        stored[name] = pd.read_parquet(tmp_path / name)
    np.testing.assert_equal(vars(economy_from_tables(stored)), vars(world))
    np.testing.assert_allclose(stored["accounts"]["payments"], world.gdp)


def test_the_bundled_files_come_from_the_script(tmp_path):
    write_world(tmp_path)
    for path in (FOLDER / "files/world").iterdir():
        assert path.read_bytes() == (tmp_path / path.name).read_bytes()


def test_gtap_keeps_its_gdp_but_for_taxes_on_final_buyers():
    gtap = stylised_gtap(5, 20)
    world = world_from_gtap(gtap, Notes())
    assert_balanced(world)
    taxes = (gtap.purchases - gtap.domestic - gtap.imported)[:, -3:].sum((1, 2))
    np.testing.assert_allclose(world.gdp, gtap.gdp - taxes)
    np.testing.assert_allclose(
        world.trade.sum((1, 2)) - world.trade.sum((0, 2)), gtap.trade_balance
    )


def test_gtap_takes_rd_by_its_own_regions(read, tmp_path):
    gtap = stylised_gtap()
    write_gtap(gtap, tmp_path / "gtap")
    regions = "code,aggregate;HIC,Rich;MIC,Rest;LIC,Rest"
    world = read("gtap", regions=regions, rd_intensity="region,rd;Rich,0.03;MIC,0.01;LIC,0.002")
    mean = np.average([0.01, 0.002], weights=gtap.factor_cost.sum((1, 2))[1:])
    np.testing.assert_allclose(world.rd_intensity, [0.03, mean], rtol=1e-5)
    with pytest.raises(InputError, match="has its own"):
        read("gtap", skill_intensity="sector,share;AGR,0.1")


def test_a_model_of_plain_gtap_names_the_keys_that_it_cannot_use(read, tmp_path):
    write_gtap(stylised_gtap(), tmp_path / "gtap")
    world = read("gtap", rd_intensity="region,rd;HIC,0.03;MIC,0.01;LIC,0.002")
    with pytest.raises(InputError, match="'trade' has no place for `rd_intensity`"):
        calibrated(find_model("trade"), world)


def test_gtap_without_skills_has_its_labour_split():
    gtap = stylised_gtap()
    notes, factors = Notes(), ("Land", "Labour", "Other", "Capital", "NatRes")
    world = world_from_gtap(replace(gtap, factors=factors), notes)
    labour = gtap.factor_cost[..., 1] / gtap.factor_cost.sum(-1)
    np.testing.assert_allclose(world.factor_costs[..., 1], labour * world.value_added / 2)
    assert "share of wages is assumed" in said(notes, "warning")


@pytest.mark.parametrize(("year", "output"), [(2001, 60_149_221), (2011, 141_708_692)])
def test_wiod_is_read_whole(read, year, output):
    world = read(shared(f"data/world/wiot_{year}.csv.gz"))
    assert world.home.shape == (41, 35)
    assert world.output.sum() == pytest.approx(output, rel=1e-3)
    assert_balanced(world)
