from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from endogrowth.data.economy import EconomyFiles, economy_from_tables, economy_tables, read_economy
from endogrowth.data.examples.stylise_gtap import stylised_gtap
from endogrowth.data.gtap import INVESTMENT, factor_roles, read_gtap, write_gtap
from endogrowth.data.gtap.aggregation import aggregate
from endogrowth.data.gtap.database import AXES, FLOWS
from endogrowth.data.gtap.har_writing import Labelled, har_bytes
from endogrowth.data.gtap.writing import gtap_headers
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError
from support import ROOT, shared

WORLD = stylised_gtap(4, 5)
BUNDLED = ROOT / "data/examples/files/gtap"


def read(folder, sectors=None, regions=None, notes=None):
    return read_gtap(folder, sectors, regions, notes or Notes())


def saved(folder, files=None, **changes):
    """WORLD's files, with some headers replaced, or removed where the change is None."""
    for name, headers in (files or gtap_headers(WORLD)).items():
        kept = {key: changes.get(key, content) for key, content in headers.items()}
        (folder / name).write_bytes(har_bytes({k: x for k, x in kept.items() if x is not None}))
    return folder


def edited(header, index, change):
    files = gtap_headers(WORLD)
    content = (files["basedata.har"] | files["default.prm"])[header]
    values = content.values.copy()
    values[index] = change(values[index])
    return {header: replace(content, values=values)}


def in_old_layout(gtap):
    """Investment is one more activity, and elasticities have no region."""
    data = {"VTWR": gtap.freight.transpose(3, 2, 0, 1), "VST": gtap.margin_sales.T}
    for source, side, name in ("D", "M", "domestic"), ("I", "M", "imported"):
        for letter, flows in (side, getattr(gtap, name).T), ("A", getattr(gtap, f"{name}_paid").T):
            data[f"V{source}F{letter}"] = flows[:, :-2]
            data |= {f"V{source}G{letter}": flows[:, -2], f"V{source}P{letter}": flows[:, -1]}
    trade = {"VXMD": gtap.exports, "VXWD": gtap.fob, "VIWS": gtap.cif, "VIMS": gtap.duty_paid}
    data |= {name: flows.transpose(2, 0, 1) for name, flows in trade.items()}
    for name, flows in ("EVFA", gtap.factor_cost), ("VFM", gtap.factor_pay):
        data[name] = np.pad(flows.T, ((0, 0), (0, 1), (0, 0)))
    data |= {"EVOA": gtap.factor_income.sum(1).T, "SAVE": gtap.saving}
    data |= {"VDEP": gtap.depreciation, "VKB": gtap.capital_stock}
    parameters = {
        "ESBD": gtap.armington_elasticity[0],
        "ESBM": gtap.source_elasticity[0],
        "ESBT": np.zeros(len(gtap.sectors) + 1),
        "ESBV": np.append(gtap.value_added_elasticity[0], 1),
        "ETRE": gtap.transformation_elasticity[0],
        "SLUG": np.isin(gtap.factors, gtap.mobile_factors, invert=True) * 1.0,
        "INCP": gtap.cde_expansion.T,
        "SUBP": gtap.cde_substitution.T,
        "RFLX": gtap.return_flexibility,
    }
    return {
        "Sets.HAR": {
            "H1": gtap.regions,
            "H2": gtap.sectors,
            "H6": gtap.factors,
            "MARG": gtap.margins,
        },
        "BaseData.har": {name: Labelled(values) for name, values in data.items()},
        "Default.prm": {name: Labelled(values) for name, values in parameters.items()}
        | {"RDLT": 1},
    }


def assert_same(ours, theirs, rtol):
    for field in fields(ours):
        one, other = getattr(ours, field.name), getattr(theirs, field.name)
        if field.name in AXES:
            np.testing.assert_allclose(one, other, rtol=rtol, err_msg=field.name)
        else:
            assert one == other


def assert_balanced(gtap):
    invested = gtap.spending(INVESTMENT) - gtap.depreciation
    for one, other in (
        (gtap.margin_sales.sum(0), gtap.freight.sum((0, 1, 2))),
        (gtap.cif, gtap.fob + gtap.freight.sum(-1)),
        (gtap.imported.sum(1), gtap.duty_paid.sum(0)),
        (gtap.saving.sum(), invested.sum()),
    ):
        np.testing.assert_allclose(one, other, rtol=1e-13)


def test_a_database_survives_single_precision_and_balances_exactly(tmp_path):
    write_gtap(WORLD, tmp_path)
    gtap = read(tmp_path)
    assert_same(gtap, WORLD, 2e-6)
    assert_balanced(gtap)
    assert all(((getattr(gtap, x) == 0) == (getattr(WORLD, x) == 0)).all() for x in FLOWS)


def test_both_layouts_give_the_same_database(tmp_path):
    assert_same(read(saved(tmp_path, in_old_layout(WORLD))), replace(WORLD, layout="v6.2"), 2e-6)


def test_the_bundled_files_are_those_of_the_script():
    assert_same(read(BUNDLED), stylised_gtap(), 2e-6)


def test_a_study_reads_and_stores_a_database_exactly(tmp_path):
    gtap = read_economy(EconomyFiles(file=BUNDLED / "basedata.har"), Notes())
    tables = economy_tables(gtap)
    for name, table in tables.items():
        table.to_parquet(tmp_path / name)
    assert_same(economy_from_tables({x: pd.read_parquet(tmp_path / x) for x in tables}), gtap, 0)
    assert np.abs(tables["accounts"]["gap"] / gtap.gdp).max() < 1e-13


def test_a_header_in_another_order_is_matched_by_its_labels(tmp_path):
    backwards = Labelled(WORLD.depreciation[::-1], [("REG", WORLD.regions[::-1])])
    assert_same(read(saved(tmp_path, VDEP=backwards)), WORLD, 2e-6)


def test_labels_that_the_sets_lack_are_warned_of(tmp_path):
    notes = Notes()
    read(saved(tmp_path, VKB=Labelled(WORLD.capital_stock, [("REG", tuple("abcd"))])), notes=notes)
    assert any(x.kind == "warning" and "a, b, c, d" in x.message for x in notes.entries)


def test_mobility_may_come_from_the_sets(tmp_path):
    files = gtap_headers(WORLD)
    files["sets.har"] |= {"ENDM": WORLD.mobile_factors, "ENDS": ("Land",), "ENDF": ("NatRes",)}
    assert_same(read(saved(tmp_path, files, EFLG=None)), WORLD, 2e-6)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"VDEP": None, "ESBM": None},
            r"(?s)basedata.har: header VDEP is missing.*prm: header ESBM",
        ),
        ({"REG": None}, r"sets.har: header REG is missing"),
        ({"VDFB": None, "VDFP": None}, r"header VDFB \(v7 layout\) or VDFM"),
        ({"EFLG": None}, r"EFLG or the sets ENDM, ENDS, ENDF must make Land"),
        ({"SAVE": Labelled(np.ones(7))}, "SAVE is 7, but the sets make it 4"),
        ({"SAVE": ("a", "b")}, "SAVE should hold numbers"),
        ({"REG": ("a", "b", "A", "c")}, "REG repeats a, A"),
        ({"MARG": ("ships",)}, "MARG names ships"),
        ({"ACTS": WORLD.sectors[1:]}, "make matrix MAKB has 4 activities for 5 goods"),
        ({"REG": tuple(map(str, range(251)))}, "limit of 250 regions"),
        ({"COMM": tuple(map(str, range(101)))}, "limit of 100 sectors"),
        (edited("MAKB", (0, 2, 1), lambda x: 500), "not diagonal, since MANUF3 makes AGR1 in MIC2"),
        (
            edited("VCIF", (2, 0, 1), lambda x: 1.1 * x),
            r"cif \(VCIF\) .* differ for HIC1, MIC2, MANUF3",
        ),
        (edited("EVFP", (1, 0, 0), lambda x: 1.1 * x), r"\(MAKS\) and costs differ for HIC1, AGR1"),
        (edited("SAVE", 1, lambda x: 2 * x), r"\(SAVE\) .* differ for MIC2"),
        (edited("VKB", 0, lambda x: -x), "VKB is negative for HIC1"),
        (edited("VKB", 0, lambda x: np.nan), "VKB holds values that are not numbers"),
        (edited("EVOS", (1, 0, 0), lambda x: 0), "EVOS is zero.* for HIC1, AGR1, UnSkLab"),
        (edited("ESBM", (0, 0), lambda x: -x), "ESBM is negative for HIC1, AGR1"),
    ],
)
def test_a_fault_is_named(tmp_path, changes, words):
    with pytest.raises(InputError, match=words):
        read(saved(tmp_path, **changes))


def test_a_file_that_is_cut_short_or_absent_is_named(tmp_path):
    data = saved(tmp_path) / "basedata.har"
    whole = data.read_bytes()
    data.write_bytes(whole[: whole.index(b"VFOB") + 300])
    with pytest.raises(InputError, match=r"basedata.har: the file is cut short .* header VFOB"):
        read(tmp_path)
    (tmp_path / "default.prm").unlink()
    with pytest.raises(InputError, match=r"default.prm is missing"):
        read(tmp_path)


def names(count):
    return st.lists(st.sampled_from("abc"), min_size=count, max_size=count)


@given(names(5), names(4))
def test_aggregation_keeps_totals_and_balance(sectors, regions):
    maps = zip(WORLD.sectors, sectors, strict=True), zip(WORLD.regions, regions, strict=True)
    merged = aggregate(WORLD, *map(dict, maps), Notes())
    assert_balanced(merged)
    assert merged.margins == (sectors[-1],)
    for name in FLOWS:
        assert getattr(merged, name).sum() == pytest.approx(getattr(WORLD, name).sum(), rel=1e-12)


def test_elasticities_are_weighted_by_the_flows_that_they_govern():
    merged = aggregate(WORLD, dict.fromkeys([*WORLD.sectors, "unused"], "all"), None, Notes())
    means = np.average(WORLD.source_elasticity, axis=1, weights=WORLD.duty_paid.sum(0))
    np.testing.assert_allclose(merged.source_elasticity[:, 0], means)


def test_a_map_must_cover_every_code():
    with pytest.raises(InputError, match="regions: the map has no line for MIC2, MIC3, LIC4"):
        aggregate(WORLD, None, {"hic1": "rich"}, Notes())


def test_factors_are_known_by_their_usual_names():
    roles = factor_roles(("Land", "tech_aspros", "clerks", "UnskLab", "SkLab", "LABOR", "CAPITAL"))
    assert roles.capital == ("CAPITAL",)
    assert {"clerks", "UnskLab"} <= set(roles.labour) - set(roles.high_skilled)
    assert roles.high_skilled == ("tech_aspros", "SkLab")
    assert len(roles.labour) == 5


@pytest.mark.parametrize("name", ["nus333", "ncors3x3", "gtap9_10x10", "gtap7y2004_10x10"])
def test_real_databases_are_read_and_balanced(name):
    assert_balanced(read(shared(f"data/gtap/{name}")))


def test_a_real_make_matrix_that_is_not_diagonal_is_refused():
    with pytest.raises(InputError, match="make matrix MAKB has 9 activities for 10 goods"):
        read(shared("data/gtap/gtap9_9x10"))
