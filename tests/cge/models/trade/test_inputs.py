"""The satellite's link, and the refusal of what makes no sense."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError
from trade_worlds import FREE_TRADE, MONOPOLISTIC, SMALL, assert_agree, estimates, run

from endogrowth.cge.ledger import Ledger
from endogrowth.cge.links import Linkage, Workforce
from endogrowth.cge.models.trade import MODEL
from endogrowth.errors import InputError, SolveError
from equilibria import calibrated, pick

YEARS = np.arange(3.0)[:, None]
LINKAGE = Linkage(
    supply_low=1 - YEARS * [0.01, 0],
    supply_high=1 + YEARS * [0.03, 0],
    efficiency_low=1 + YEARS * [0.02, 0],
    efficiency_high=1 + YEARS * [0, 0.04],
    rd_share=np.ones((3, 2)),
    schooling_cost=np.zeros(2),
)
RENAMED = replace(SMALL, factors=("Land", "Hands", "Heads", "Machines", "NatRes"))
RENAMED = replace(RENAMED, mobile_factors=RENAMED.factors[1:4])


def workforce(regions=("lic", "HIC"), high=()):
    ones = np.ones((3, 2))
    return Workforce(regions, ones, ones, ones, 0.6 * ones, ones, "paper", high=high)


def shock(variable, item, region, percent):
    return {"variable": variable, "item": item, "region": region, "percent": percent}


@pytest.mark.parametrize(("year", "size"), [(1, 1), (None, 2)])
def test_the_satellite_moves_labour_in_the_regions_that_it_covers(year, size):
    linked = run(SMALL, {}, linkage=LINKAGE, workforce=workforce(), satellite_year=year)
    direct = run(
        SMALL,
        {},
        shock("endowment", "UnSkLab", "LIC", -size),
        shock("endowment", "SkLab", "LIC", 3 * size),
        shock("factor_productivity", "UnSkLab", "LIC", 2 * size),
        shock("factor_productivity", "SkLab", "HIC", 4 * size),
    )
    assert_agree(linked, direct, ["gdp", "welfare", "factor_price"])
    assert pick(linked, "gdp", region="HIC") > 0


def test_labour_of_one_kind_takes_the_wage_weighted_mean():
    options = {"labour": ["Hands", "Heads"], "capital": "Machines"}
    linked = run(RENAMED, options, linkage=LINKAGE, workforce=workforce(), satellite_year=1)
    supply, effective = 0.6 * 0.99 + 0.4 * 1.03, 0.6 * 0.99 * 1.02 + 0.4 * 1.03
    direct = run(
        RENAMED,
        {"capital": "Machines"},
        shock("endowment", options["labour"], "LIC", 100 * (supply - 1)),
        shock("factor_productivity", options["labour"], "LIC", 100 * (effective / supply - 1)),
        shock("factor_productivity", options["labour"], "HIC", 0.4 * 4),
    )
    assert_agree(linked, direct, ["gdp", "factor_price"])


def test_the_study_may_say_which_labour_is_skilled():
    options = {"labour": ["Hands", "Heads"], "capital": "Machines"}
    named = run(RENAMED, options, linkage=LINKAGE, workforce=workforce(high=("heads",)))
    assert_agree(named, run(SMALL, {}, linkage=LINKAGE, workforce=workforce()), ["gdp"])


@pytest.mark.parametrize(
    ("options", "links", "words"),
    [
        ({"fixed_trade_balance": SMALL.regions}, {}, "Leave one region out"),
        ({"fixed_trade_balance": "MICS"}, {}, "Did you mean 'MIC'"),
        ({"factor_mobility": {"knowledge": 1}}, {}, "no factor 'knowledge'"),
        (MONOPOLISTIC, {}, "nothing gives the fixed costs of MANUF, SERV"),
        (MONOPOLISTIC | {"variety_elasticity": 1}, {}, "must be above 1"),
        (MONOPOLISTIC | {"variety_elasticity": 2}, {}, "use up the value added of MANUF in HIC"),
        (MONOPOLISTIC | {"variety_elasticity": {"AGR": 9}}, {}, "AGR is competitive"),
        (
            MONOPOLISTIC | {"variety_elasticity": 9, "fixed_cost": "knowledge"},
            {"estimates": estimates()},
            "Remove one of the two",
        ),
        ({}, {"estimates": estimates((0.6, 0.3, 0.1))}, "capital in HIC .* less than its deprec"),
        ({}, {"workforce": workforce(("HIC", "Spain"))}, "the model has no region Spain"),
        ({}, {"workforce": workforce(high=("Land",))}, "no kind of labour 'Land'"),
        ({"capital": "SkLab"}, {}, "both labour and capital"),
    ],
)
def test_a_calibration_that_makes_no_sense_is_refused(options, links, words):
    with pytest.raises(InputError, match=words):
        calibrated(MODEL, SMALL, options, **links)


@pytest.mark.parametrize("mobility", [True, -1, "sluggish"])
def test_a_mobility_is_an_elasticity_or_mobile(mobility):
    with pytest.raises(ValidationError, match="elasticity of transformation"):
        calibrated(MODEL, SMALL, {"factor_mobility": {"Land": mobility}})


def test_factors_with_unusual_names_must_be_named():
    with pytest.raises(InputError, match=r"(?s)\[options\] labour: .*\[options\] capital: "):
        calibrated(MODEL, RENAMED, estimates=estimates())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"split": "fitted"}, "no effect without knowledge capital"),
        ({"love_of_variety": {"AGR": 0.1}}, "no effect without `monopolistic`"),
        ({"trade_balance_over": "own_income"}, "no effect without `fixed_trade_balance`"),
        (MONOPOLISTIC | {"variety_elasticity": 7}, r"reaches 1.10 (MANUF in HIC"),
    ],
)
def test_idle_options_and_instability_are_warned_of(options, words):
    ledger = Ledger()
    calibrated(MODEL, SMALL, options, ledger)
    (warning,) = (note for note in ledger.entries if note.kind == "warning")
    assert words in warning.message


def test_equal_returns_need_capital_that_earns_its_depreciation():
    ledger, worn = Ledger(), SMALL.depreciation * [0, 0, 4]
    losing = replace(SMALL, depreciation=SMALL.depreciation + worn, saving=SMALL.saving - worn)
    calibrated(MODEL, losing, ledger=ledger)
    assert any("less than its depreciation in LIC," in note.message for note in ledger.entries)
    with pytest.raises(InputError, match="capital in MIC has no rate of return"):
        calibrated(MODEL, replace(SMALL, capital_stock=SMALL.capital_stock * [1, 0, 1]))


def test_a_bilateral_instrument_has_no_region():
    with pytest.raises(InputError, match=r"no `region`. Select by source, destination, item"):
        run(SMALL, {}, FREE_TRADE | {"region": "HIC"})


@pytest.mark.parametrize(
    ("impossible", "words"),
    [
        (shock("endowment", "SkLab", "LIC", -120), r"endowment \(LIC, SkLab\) to -0.2, and it"),
        ({"variable": "tariff_power", "to": 0}, "tariff .* must stay above -1"),
        ({"variable": "transport_cost", "to": -0.1}, "must not fall below 0"),
        ({"variable": "numeraire", "to": 0}, "take numeraire to 0, and"),
        (shock("income_tax_power", "Capital", "LIC", 400), r"negative: investment \(LIC\)"),
    ],
)
def test_an_impossible_shock_ends_in_an_error(impossible, words):
    with pytest.raises(SolveError, match=words):
        run(SMALL, {}, impossible)
