"""The same economy, laid out in other ways, reads as the same accounts."""

import numpy as np
import pandas as pd
import pytest
from sams import SMALL, balanced, cell, frame, gdp, read, rerouted, routed, said, save_map

from endogrowth.data.accounts.supply import re_exports
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError


def changed(*moves):
    table = frame()
    for move in moves:
        table = rerouted(table, *move)
    return table


SAME = {
    "exports paid to activities": changed(
        (25, "row cfarm afarm", "row afarm"), (40, "row cmill amill", "row amill")
    ),
    "export accounts": changed(
        (25, "row cfarm afarm", "row xfarm afarm"), (40, "row cmill amill", "row xmill amill")
    ),
    "export accounts with other codes": changed(
        (25, "row cfarm afarm", "row z1 afarm"), (40, "row cmill amill", "row z2 amill")
    ),
    "export accounts that buy commodities": changed(
        (25, "row cfarm", "row xfarm cfarm"), (40, "row cmill", "row xmill cmill")
    ),
    "import accounts": changed(
        (20, "cfarm row", "cfarm mfarm row"),
        (2, "cfarm mtax", "cfarm mfarm mtax"),
        (60, "cmill row", "cmill mmill row"),
        (6, "cmill mtax", "cmill mmill mtax"),
    ),
    "two governments": changed((20, "gov cmill", "gov govloc cmill")),
    "a capital account for households": changed((15, "hhd s-i", "hhd sav-hh s-i")),
    "two trade partners": changed(
        (30, "cmill row", "cmill row-eu"), (30, "row cmill", "row-eu cmill")
    ),
    "a tax collector": changed((22, "stax gov", "stax tax gov"), (8, "mtax gov", "mtax tax gov")),
    "one account for two taxes": changed(
        (8, "cfarm stax gov", "cfarm dtax gov"), (14, "cmill stax gov", "cmill dtax gov")
    ).rename(index={"stax": "x"}, columns={"stax": "x"}),
    "investment paid to activities": changed((45, "s-i cmill amill", "s-i amill")),
    "diagonal cells": routed(routed(frame(), 7, "gov", "gov"), 9, "ent", "ent"),
    "empty accounts": routed(frame(), 0, "water", "dstk"),
}


@pytest.mark.parametrize("layout", SAME)
def test_another_layout_gives_the_same_sam(layout, tmp_path):
    notes = Notes()
    found = frame(read(tmp_path, SAME[layout], notes))
    found = found.rename(index={"sales_tax": "stax"}, columns={"sales_tax": "stax"})
    pd.testing.assert_frame_equal(found, frame(), check_like=True, rtol=1e-14)
    assert "adjustment" in {note.kind for note in notes.entries}


def test_merged_sectors_are_separated(tmp_path):
    names = {"afarm": "farm", "cfarm": "farm", "amill": "mill", "cmill": "mill"}
    table = routed(routed(frame(), -100, "cfarm", "afarm"), -200, "cmill", "amill")
    for _ in range(2):
        table = table.rename(index=names).groupby(level=0, sort=False).sum().T
    sam = read(tmp_path, table)
    order = np.append(sam.positions("activity", "commodity"), np.arange(2, len(table)))
    np.testing.assert_array_equal(sam.block(order, order), frame())


def test_imports_sold_straight_to_users_give_imports_by_user(tmp_path):
    table = changed(
        (20, "hhd cfarm row", "hhd imp_farm row"),
        (2, "hhd cfarm mtax", "hhd imp_farm mtax"),
        (40, "s-i cmill row", "s-i imp_mill row"),
        (20, "amill cmill row", "amill imp_mill row"),
        (6, "amill cmill mtax", "amill imp_mill mtax"),
    )
    sam = read(tmp_path, table)
    np.testing.assert_array_equal(sam.flows, frame())
    imports = pd.DataFrame(sam.imports, ["cfarm", "cmill"], sam.accounts).stack()
    expected = {("cfarm", "hhd"): 22, ("cmill", "amill"): 26, ("cmill", "s-i"): 40}
    assert imports[imports != 0].to_dict() == expected


def test_imported_inputs_become_a_commodity(tmp_path):
    sam = read(tmp_path, changed((20, "amill cmill row", "amill row")))
    assert cell(sam, "amill", "direct_imports") == cell(sam, "direct_imports", "row") == 20
    assert gdp(sam) == 220


@pytest.mark.parametrize(
    "table",
    [
        changed((9, "cfarm", "cfarm cmill"), (9, "hhd cmill", "hhd cfarm")),
        routed(
            routed(changed((9, "hhd cmill", "hhd cfarm")), 9, "cfarm", "trc"), -9, "cmill", "trc"
        ),
    ],
    ids=["commodity to commodity", "negative entries in the row"],
)
def test_margins_get_an_account(table, tmp_path):
    sam = read(tmp_path, table)
    assert sam.paid("commodity", "margin").tolist() == [[9, 0]]
    assert sam.paid("margin", "commodity").tolist() == [[0], [9]]


def test_a_subsidy_account_becomes_a_negative_tax(tmp_path):
    sam = read(tmp_path, changed((6, "gov hhd", "gov subsidies afarm lab hhd")))
    assert sam.labels("activity_tax") == ("atax", "subsidies")
    assert cell(sam, "afarm", "subsidies") == cell(sam, "subsidies", "gov") == -6
    assert gdp(sam) == 220


def test_export_taxes_move_from_activities_to_commodities(tmp_path):
    sam = read(tmp_path, changed((3, "afarm atax gov", "afarm etax gov")))
    assert (cell(sam, "cfarm", "etax"), cell(sam, "cfarm", "afarm")) == (3, 97)
    assert balanced(sam)


def test_depreciation_is_capital_income_that_is_saved(tmp_path):
    sam = read(tmp_path, changed((5, "amill cap ent s-i", "amill s-i")))
    assert (cell(sam, "amill", "cap"), cell(sam, "cap", "s-i")) == (55, 5)


def test_negative_stocks_and_taxes_stay(tmp_path):
    table = changed(
        (-4, "s-i cmill", "s-i dstk cmill"), (9, "cfarm stax gov hhd", "cfarm afarm lab hhd")
    )
    sam = read(tmp_path, table)
    assert (cell(sam, "dstk", "cmill"), cell(sam, "cfarm", "stax")) == (-4, -1)


def test_negative_imports_are_exports(tmp_path):
    sam = read(tmp_path, routed(frame(), -22, "row", "cfarm", "row"))
    assert (cell(sam, "cfarm", "row"), cell(sam, "row", "cfarm")) == (0, 5)


def test_a_sector_without_output_and_a_good_without_imports(tmp_path):
    table = changed((10, "hhd cmill row", "hhd coil row"), (20, "row cfarm row", "row"))
    sam = read(tmp_path, routed(table, 0, "coil", "aoil"))
    assert sam.labels("commodity") == ("cfarm", "cmill", "coil")
    assert cell(sam, "cfarm", "row") == sam.paid("commodity", "activity")[:, 2].sum() == 0


def test_every_cell_without_a_place_is_refused(tmp_path):
    table = changed((3, "afarm lab hhd", "afarm hhd"), (2, "ent hhd cmill", "ent cmill"))
    kinds = save_map(tmp_path / "kinds.csv", {"ent": "enterprise"}, "account,kind")
    with pytest.raises(InputError) as caught:
        read(tmp_path, table, accounts=kinds)
    first, second = str(caught.value).splitlines()
    assert "row 'hhd', column 'afarm'" in first
    assert "row 'cmill', column 'ent'" in second


LOSS = changed((30, "afarm cap", "afarm lab"), (30, "cap ent hhd", "lab hhd"))


def test_negative_capital_income_is_refused_with_both_remedies(tmp_path):
    with pytest.raises(InputError, match=r"row 'cap', column 'afarm'.*-5.*Merge.*subsidy"):
        read(tmp_path, LOSS)


def test_a_loss_becomes_a_subsidy_and_no_private_income_changes(tmp_path):
    sam = read(tmp_path, LOSS, negative_capital="subsidy")
    assert (cell(sam, "afarm", "cap"), cell(sam, "afarm", "atax")) == (0, 0)
    assert balanced(sam)
    assert gdp(sam) == 220
    pd.testing.assert_frame_equal(frame(sam).loc[["hhd", "ent"]], LOSS.loc[["hhd", "ent"]])


def test_merging_the_sector_cures_a_loss(tmp_path):
    sectors = save_map(tmp_path / "map.csv", {"afarm": "all", "amill": "all"})
    assert read(tmp_path, LOSS, sectors=sectors).paid("activity", "capital") == 50


def entrepot(imports):
    """The farm good has an output of 100 and exports of 130; stocks take up the slack."""
    payments = {**SMALL, "cfarm": {"afarm": 100, "row": imports}}
    table = routed(routed(frame(payments), -2, "mtax", "gov", "s-i"), -8, "stax", "gov", "s-i")
    table = routed(table, 105, "row", "cfarm")
    return routed(table, imports - 135, "row", "s-i", "dstk", "cfarm").pipe(
        routed, 10, "row", "s-i"
    )


def test_re_exports_are_reported_and_stay_in_the_sam(tmp_path):
    notes = Notes()
    sam = read(tmp_path, entrepot(80), notes)
    assert re_exports(sam).tolist() == [30, 0]
    assert (cell(sam, "row", "cfarm"), cell(sam, "cfarm", "row")) == (130, 80)
    assert "Re-exports of 30" in said(notes)


def test_exports_that_imports_cannot_explain_are_refused(tmp_path):
    with pytest.raises(
        InputError, match=r"'cfarm' \(130\) exceed its output \(100\), imports \(20"
    ):
        read(tmp_path, entrepot(20))


def test_margins_explain_exports_above_output(tmp_path):
    table = rerouted(entrepot(20), 60, "s-i cmill", "s-i dstk cfarm trc cmill")
    assert not re_exports(read(tmp_path, table)).any()


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_units_do_not_matter(unit, tmp_path):
    table = routed(SAME["export accounts"], 2.2e-7, "hhd", "row", "hhd")
    scaled, plain = read(tmp_path, unit * table), read(tmp_path, table)
    assert scaled.kinds == plain.kinds
    np.testing.assert_allclose(scaled.flows, unit * plain.flows, rtol=1e-13)


def test_a_sam_whose_rows_pay_is_transposed(tmp_path):
    notes = Notes()
    np.testing.assert_array_equal(read(tmp_path, frame().T, notes).flows, frame())
    assert "transposed" in said(notes)


def test_taxes_paid_to_a_regional_household_pass_through_the_government(tmp_path):
    table = changed((10, "atax gov", "atax ent gov"), (8, "mtax gov", "mtax ent gov"))
    sam = read(tmp_path, table)
    assert (cell(sam, "atax", "gov"), cell(sam, "mtax", "gov")) == (10, 8)
    assert cell(sam, "gov", "ent") == cell(sam, "ent", "gov") == 18


def test_a_direct_tax_on_an_activity_is_an_activity_tax(tmp_path):
    sam = read(tmp_path, changed((2, "afarm atax gov", "afarm dtax gov")))
    np.testing.assert_array_equal(sam.flows, frame())
