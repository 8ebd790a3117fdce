"""Invented SAMs in the manner of published ones, which must need no `accounts` file."""

import numpy as np
import pandas as pd
import pytest
from sams import balanced, cell, frame, gdp, read, rerouted, routed, said, save_map

from endogrowth.data.accounts.codes import hints
from endogrowth.data.economy import EconomyFiles, read_economy
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError

NAMES = {
    "Spanish": "Campo|Fábricas|Alimentos|Manufacturas|Remuneraciones|Excedente bruto|Empresas"
    "|Hogares|Gobierno|Impuestos a la producción|Derechos de importación"
    "|Impuestos a los productos|Impuestos directos|Ahorro-Inversión|Resto del mundo",
    "French": "Fermes|Usines|Vivres|Biens|Salaires|Excédent brut|Sociétés|Ménages|État"
    "|Impôts sur la production|Droits de douane|Taxes sur les produits|Impôts sur le revenu"
    "|Compte de capital|Reste du monde",
    "national accounts": "A1|A2|P01|P02|D1|B2G|S11|S14|S13|D29|D212|D21|D5|P5|S2",
    "abbreviated": "A_1|A_2|C_1|C_2|flb|fcp|ent|hh|govt|TLS-A|imptax|saltax|dirtax|i_s|row",
    "numbered": "|".join(f"{n}. {label}" for n, label in enumerate(frame().index, 1)),
}
CLOSED = {
    "FARM-A": {"LAB": 60, "CAP": 60},
    "MILL-A": {"LAB": 50, "CAP": 100},
    "FARM-C": {"FARM-A": 120},
    "MILL-C": {"MILL-A": 150},
    "LAB": {"U-HHD": 60, "R-HHD": 50},
    "CAP": {"U-HHD": 90, "R-HHD": 70},
    "U-HHD": {"FARM-C": 50, "MILL-C": 100},
    "R-HHD": {"FARM-C": 70, "MILL-C": 50},
}


def relabelled(table, labels):
    return table.set_axis(labels).set_axis(labels, axis=1)


def kinds(sam):
    return dict(zip(sam.accounts, sam.kinds, strict=True))


def read_file(path, notes=None):
    return read_economy(EconomyFiles(file=path), notes or Notes())


def assert_usual(sam, folder):
    usual = read(folder, frame())
    assert kinds(sam) == kinds(usual)
    pd.testing.assert_frame_equal(frame(sam), frame(usual), check_like=True)


@pytest.mark.parametrize("tradition", NAMES)
def test_names_of_other_traditions(tradition, tmp_path):
    table = relabelled(frame(), NAMES[tradition].split("|"))
    assert read(tmp_path, table).kinds == read(tmp_path, frame()).kinds


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Taxes on production and imports", ("indirect_tax",)),
        ("Taxes on products, excluding import duties", ("sales_tax",)),
        ("Indirect taxes", ("indirect_tax",)),
        ("Tax on labour", ("factor_tax",)),
        ("Wages before tax", ("labour",)),
        ("Non-labour income", ()),
    ],
)
def test_a_name_is_read_as_a_whole(name, expected):
    assert hints(name) == expected


@pytest.mark.parametrize(("account", "code"), [("afarm", "ext"), ("cfarm", "Government")])
def test_a_sector_with_an_institutions_code(account, code, tmp_path):
    table = frame().rename(index={account: code}, columns={account: code})
    assert read(tmp_path, table).kinds == read(tmp_path, frame()).kinds


def test_no_institution_is_made_up_for_a_closed_economy(tmp_path):
    assert read(tmp_path, frame(CLOSED)).labels("commodity") == ("FARM-C", "MILL-C")
    with pytest.raises(InputError, match="not certain"):
        read(tmp_path, relabelled(frame(CLOSED), [f"z{n}" for n in range(8)]))


def test_a_tax_without_a_government_is_handed_back(tmp_path):
    sam = read(tmp_path, routed(frame(CLOSED), 9, "R-HHD", "FARM-C", "FARM-A", "atax", "R-HHD"))
    assert cell(sam, "government", "R-HHD") == 9


def test_one_account_for_all_factors(tmp_path):
    groups = frame().index.map(lambda label: "Factors" if label in ("lab", "cap") else label)
    notes = Notes()
    sam = read(tmp_path, frame().groupby(groups).sum().T.groupby(groups).sum().T, notes)
    assert sam.labels("labour") == ("Factors",)
    assert "it is the only factor" in said(notes)


@pytest.mark.parametrize("owner", ["row", "gov"])
def test_a_factor_that_earns_for_no_household(owner, tmp_path):
    sam = read(tmp_path, routed(frame(), 10, owner, "cmill", "amill", "cap-mine", owner))
    assert kinds(sam)["cap-mine"] == "capital"
    assert gdp(sam) == pytest.approx(230)


@pytest.mark.parametrize(
    "move",
    [
        (40, "s-i cmill", "s-i GFCF cmill"),
        (40, "s-i cmill", "s-i z cmill"),
        (5, "s-i cmill", "s-i inv_road cmill"),
        (10, "row s-i", "row row-cap s-i"),
        (40, "afarm lab", "afarm VA lab"),
    ],
)
def test_accounts_that_only_pass_money_on(move, tmp_path):
    assert_usual(read(tmp_path, rerouted(frame(), *move)), tmp_path)


def test_any_account_can_be_named_a_relay(tmp_path):
    accounts = save_map(tmp_path / "kinds.csv", {"z": "relay"}, "account,kind")
    table = rerouted(frame(), 10, "gov hhd", "gov z hhd")
    assert_usual(read(tmp_path, table, accounts=accounts), tmp_path)
    cancelling = routed(routed(frame(), 3, "gov", "z", "gov"), -3, "hhd", "z", "hhd")
    with pytest.raises(InputError, match="'z' cannot be a relay"):
        read(tmp_path, cancelling, accounts=accounts)


def test_what_government_pays_its_own_activity_is_no_subsidy(tmp_path):
    table = routed(frame(), 30, "gov", "agov", "lab", "hhd", "dtax", "gov")
    sam = read(tmp_path, routed(table, 2, "cmill", "agov", "cmill"))
    assert sam.paid("government", "commodity").sum() == pytest.approx(75)
    assert gdp(sam) == pytest.approx(250)


def test_a_product_tax_on_an_activity_without_inputs(tmp_path):
    table = routed(frame(), 9, "hhd", "cmill", "ahome", "lab", "hhd")
    sam = read(tmp_path, routed(table, 1, "gov", "cmill", "ahome", "stax", "gov"))
    assert cell(sam, "ahome", "atax") == 1
    assert balanced(sam)


def test_a_commodity_whose_uses_cancel(tmp_path):
    table = routed(routed(frame(), -1, "hhd", "cscrap"), 1, "hhd", "cmill", "amill", "cscrap")
    with pytest.raises(InputError, match="'cscrap' is neither made nor imported"):
        read(tmp_path, table)


def long_form():
    cells = frame().stack()
    return cells[cells != 0].rename_axis(["Var1", "Var2"]).reset_index(name="Freq")


def test_a_long_form_under_any_names_among_other_columns(tmp_path):
    long_form().assign(year=2020).to_csv(tmp_path / "long.csv")
    assert_usual(read_file(tmp_path / "long.csv"), tmp_path)


def test_a_long_form_with_names_beside_its_codes(tmp_path):
    cells = long_form()
    lines = pd.DataFrame({"Year": 2020, "Value (million)": cells["Freq"]})
    for side, codes in (("Spending Agent", cells["Var2"]), ("Receiving Agent", cells["Var1"])):
        lines[side], lines[f"{side} (Code)"] = codes.str[-4:], codes
    lines.to_csv(tmp_path / "long.csv", index=False)
    assert_usual(read_file(tmp_path / "long.csv"), tmp_path)
    pd.concat([lines, lines.assign(Year=2021)]).to_csv(tmp_path / "long.csv", index=False)
    with pytest.raises(InputError, match=r"several matrices, by 'Year' \(2020, 2021\)"):
        read_file(tmp_path / "long.csv")


@pytest.mark.parametrize(
    "table", [frame().replace(0, "EPS"), frame().rename(columns={"s-i": "s.i"})]
)
def test_as_gams_and_r_write_them(table, tmp_path):
    assert_usual(read(tmp_path, table), tmp_path)


def test_a_row_of_saving_and_a_column_of_investment(tmp_path):
    table = frame().rename(index={"s-i": "Savings"}, columns={"s-i": "Investment"})
    np.testing.assert_allclose(read(tmp_path, table).flows, frame())


@pytest.mark.parametrize("scale", [1, 1.1])
def test_a_macro_sam_beside_its_detail_is_passed_over(scale, tmp_path):
    groups = np.repeat(["firms", "homes", "state", "saving", "abroad"], [4, 4, 5, 1, 1])
    macro = frame().groupby(groups).sum().T.groupby(groups).sum().T
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        (scale * macro).to_excel(book, sheet_name="Macro")
        frame().to_excel(book, sheet_name="Micro")
    if scale == 1:
        assert_usual(read_file(tmp_path / "book.xlsx"), tmp_path)
    else:
        with pytest.raises(InputError, match="sheet ="):
            read_file(tmp_path / "book.xlsx")


def test_an_input_output_table_in_another_layout(tmp_path):
    rows, columns = ["farm", "mill", "Value added"], ["farm", "mill", "Final demand"]
    table = pd.DataFrame([[1, 2, 7], [3, 4, 13], [6, 14, 0]], rows, columns)
    with pytest.raises(InputError, match="looks like an input-output table"):
        read(tmp_path, table)


def test_households_named_after_their_factors(tmp_path):
    payments = {
        "LD": {"SAL": 100},
        "KD": {"CAP": 30, "F": 50},
        "SAL": {"AGR": 42, "IND": 53, "TD": 3, "ACC": 2},
        "CAP": {"AGR": 13, "IND": 27, "TD": 5, "ACC": 10},
        "F": {"CAP": 25, "TD": 7, "ACC": 18},
        "GVT": {"IND": 32},
        "TD": {"GVT": 15},
        "TI": {"GVT": 17},
        "AGR": {"AGR": 10, "IND": 20, "LD": 40, "KD": 25, "TI": 5},
        "IND": {"AGR": 30, "IND": 50, "LD": 60, "KD": 55, "TI": 12},
        "ACC": {"AGR": 5, "IND": 25},
    }
    sam = read(tmp_path, frame(payments))
    assert (sam.labels("household"), sam.labels("labour")) == (("SAL", "CAP"), ("LD",))
    assert gdp(sam) == pytest.approx(197)
