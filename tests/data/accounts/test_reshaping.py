"""Aggregating, splitting and converting keep the totals, and agree with one another."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sams import balanced, frame, gdp, random_sam, read, routed, said, save_map

from endogrowth.data.accounts.aggregation import aggregate_sam, aggregate_table
from endogrowth.data.accounts.cells import misplaced_cells
from endogrowth.data.accounts.options import Split
from endogrowth.data.accounts.repairs import settle_table_losses
from endogrowth.data.accounts.splitting import split_sam, split_table
from endogrowth.data.accounts.supply import re_exports
from endogrowth.data.convert import as_input_output, as_sam
from endogrowth.data.country import ACCOUNT_KINDS
from endogrowth.data.examples.stylise_sam import stylise_sam
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError

seeds = st.integers(0, 10**6)
close = np.testing.assert_allclose


def macro(sam):
    return [[sam.paid(payer, to).sum() for payer in ACCOUNT_KINDS] for to in ACCOUNT_KINDS]


def table_of(sam):
    return as_input_output(sam, Notes())


def same_tables(found, expected):
    assert found.sectors == expected.sectors
    for name in ("wages", "surplus", "production_taxes", "input_taxes", "final_taxes", "tariffs"):
        close(getattr(found, name), getattr(expected, name), atol=1e-9)
    close(found.domestic.matrix, expected.domestic.matrix, atol=1e-9)
    close(found.imported.matrix, expected.imported.matrix, atol=1e-9)


def random_map(labels, seed):
    groups = np.random.default_rng(seed).integers(3, size=len(labels))
    return {label.upper(): f"group {group}" for label, group in zip(labels, groups, strict=True)}


@given(seeds)
def test_aggregating_a_sam_keeps_every_total(seed):
    sam = random_sam(seed)
    names = random_map(sam.labels("activity", "commodity"), seed)
    names |= dict.fromkeys(sam.labels("household"), "families") | {"unused": "harmless"}
    merged = aggregate_sam(sam, names, "map", Notes())
    assert balanced(merged)
    assert merged.labels("household") == ("families",)
    close(macro(merged), macro(sam), rtol=1e-13)


@given(seeds)
def test_aggregating_a_table_keeps_every_total(seed):
    table = table_of(random_sam(seed))
    merged = aggregate_table(table, random_map(table.sectors, seed), "map", Notes())
    close(merged.costs, merged.output, rtol=1e-13)
    for name in ("output", "wages", "tariffs", "spending"):
        close(getattr(merged, name).sum(), getattr(table, name).sum(), rtol=1e-13)
    close(gdp(merged), gdp(table), rtol=1e-13)


def test_commodities_follow_their_activities_when_the_map_names_none(tmp_path):
    notes, sectors = Notes(), save_map(tmp_path / "map.csv", {"afarm": "x", "amill": "y"})
    assert read(tmp_path, frame(), notes, sectors=sectors).labels("commodity") == ("x", "y")
    assert "follows its main activity" in said(notes)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ({"afarm": "x", "cfarm": "x", "cmill": "y"}, "no aggregate for amill"),
        ({"AGR": "x", "IND": "y"}, "no aggregate for afarm, amill, cfarm, cmill"),
        ({"lab": "factor", "cap": "factor"}, r"'lab' \(labour\), 'cap' \(capital\)"),
        ({"afarm": "x", "amill": "gov"}, "'gov' would name accounts of different kinds"),
    ],
)
def test_bad_maps(names, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(tmp_path, frame(), sectors=save_map(tmp_path / "map.csv", names))


@given(seeds, st.booleans())
def test_splitting_a_sam_keeps_every_total(seed, traded):
    sam = random_sam(seed)
    split = Split(**{"from": "ACTIVITY_0"}, into="new", share=0.1, traded=traded)
    carved = split_sam(sam, split, Notes())
    output = carved.flows[carved.positions("activity")].sum(axis=1)
    assert balanced(carved)
    assert carved.flows.min() >= 0
    close(macro(carved), macro(sam), rtol=1e-12)
    close(output[-1], 0.1 * sam.flows[0].sum())
    assert (carved.paid("commodity", "world")[0, -1] > 0) == traded


@pytest.mark.parametrize("traded", [True, False])
def test_a_split_then_merged_economy_is_the_same(traded):
    sam, split = stylise_sam(), Split(**{"from": "food"}, into="drink", share=0.2, traded=traded)
    table, names = table_of(sam), {label: label for label in sam.labels("activity")}
    carved = split_table(table, split, Notes())
    close(carved.costs, carved.output)
    same_tables(aggregate_table(carved, names | {"drink": "food"}, "map", Notes()), table)
    same_tables(table_of(split_sam(sam, split, Notes())), carved)


def test_firms_and_government_buy_an_untraded_sector():
    table = table_of(stylise_sam())
    old = table.sectors.index("business_services")
    split = Split(**{"from": "business_services"}, into="design", share=0.1, traded=False)
    carved = split_table(table, split, Notes())
    sales = carved.domestic
    assert carved.imported.total[-1] == sales.exports[-1] == sales.households[-1] == 0
    close(carved.output[-1], 0.1 * table.output[old])
    close(
        sales.intermediate[-1] / sales.intermediate[old],
        sales.government[-1] / sales.government[old],
    )


@pytest.mark.parametrize(
    ("split", "message"),
    [
        ({"from": "afram", "into": "new", "share": 0.5}, "Did you mean 'afarm'"),
        ({"from": "afarm", "into": "AMILL", "share": 0.5}, "have 'AMILL' already"),
        ({"from": "afarm", "into": "new", "share": 0.99, "traded": False}, "Lower `share`"),
    ],
)
def test_bad_splits(split, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(tmp_path, routed(frame(), 0, "row"), split=[split])


@given(seeds)
def test_a_sam_as_a_table_keeps_output_trade_and_gdp(seed):
    sam = random_sam(seed)
    table = table_of(sam)
    close(table.costs, table.output, rtol=1e-12)
    close(table.output, sam.flows[sam.positions("activity")].sum(axis=1), rtol=1e-12)
    close(table.imported.total.sum(), sam.paid("commodity", "world").sum(), rtol=1e-12)
    close(table.tariffs.sum(), sam.paid("commodity", "tariff").sum(), rtol=1e-12)
    close(gdp(table), gdp(sam), rtol=1e-12)
    assert min(table.domestic.matrix.min(), table.imported.matrix.min()) >= 0


@given(seeds)
def test_a_table_survives_the_trip_through_a_sam(seed):
    table = table_of(random_sam(seed))
    sam = as_sam(table, Notes())
    assert balanced(sam)
    assert not list(misplaced_cells(sam, "sam"))
    close(re_exports(sam), table.imported.exports, atol=1e-12)
    same_tables(table_of(sam), table)


def test_basic_prices_worked_by_hand(tmp_path):
    """Of 105 spent at home on the farm good, 75 is home output, 20 imports and 10 taxes."""
    table = table_of(read(tmp_path, frame()))
    close(table.domestic.households, [60 * 75 / 105, 80 * 160 / 240])
    close(table.imported.households, [60 * 20 / 105, 80 * 60 / 240])
    close(table.final_taxes[0], 60 * 8 / 105 + 80 * 14 / 240)
    close(table.domestic.exports, [25, 40])


def test_a_sector_may_be_called_government():
    table = table_of(stylise_sam())
    names = {label: label for label in table.sectors} | {"public_services": "Government"}
    sam = as_sam(aggregate_table(table, names, "map", Notes()), Notes())
    assert sam.labels("government") == ("government_2",)


def test_a_table_with_a_loss():
    table = table_of(stylise_sam())
    table.wages[0], table.surplus[0] = table.wages[0] + table.surplus[0] + 5, -5
    with pytest.raises(InputError, match="'agriculture': negative capital income, -5"):
        settle_table_losses(table, False, "table", Notes())
    repaired = settle_table_losses(table, True, "table", Notes())
    assert repaired.surplus[0] == 0
    close(repaired.costs, repaired.output)


@pytest.mark.parametrize(("line", "new"), [({}, "rd"), ({"rd": "research"}, "research")])
def test_commodities_follow_their_activities_after_a_split(tmp_path, line, new):
    sectors = save_map(tmp_path / "map.csv", {"afarm": "x", "amill": "y"} | line)
    split = [{"from": "amill", "into": "rd", "share": 0.1}]
    sam = read(tmp_path, frame(), Notes(), sectors=sectors, split=split)
    assert sam.labels("activity") == sam.labels("commodity") == ("x", "y", new)
