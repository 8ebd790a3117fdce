"""Users' own policies."""

import pandas as pd
import pytest
from pytest import approx

from endogrowth.data.education import POLICY_VARIABLES, per_group
from endogrowth.data.skills import read_skills
from endogrowth.errors import InputError

ALL = {"targets": [1, 2, 3, 4, 5]}
RATES = list(per_group("graduation"))


def change(variable, **keys):
    return {"variable": variable, **keys}


def moved(run, table, *changes):
    """The policy's levels in Centre less the baseline's, by year."""
    before, after = (
        run(table, policy, region="Centre")["policy"].set_index("year").drop(columns="region")
        for policy in (None, {"changes": changes})
    )
    return after - before


def test_the_targets_written_as_a_file_of_changes_give_the_same_paths(
    run, stylised, stylised_file, tmp_path, notes, mode
):
    targets = run(stylised, ALL, mode=mode)
    levels = targets["policy"].query("year == 1").melt("region", POLICY_VARIABLES, value_name="to")
    levels.to_csv(file := tmp_path / "policy.csv", index=False)
    own = run(read_skills(stylised_file, None, [file], notes), {"file": file}, mode=mode)
    for name in ("linkage", "stocks", "costs"):
        pd.testing.assert_frame_equal(own[name], targets[name], rtol=1e-10)


@pytest.mark.parametrize(
    ("amounts", "expected"),
    [
        ({"M2": 0.05}, [0, 0, -0.05, 0.05, 0]),
        ({"M1": 0.05}, [0, -0.05, 0.05, 0, 0]),
        ({"L2": -0.05}, [0, -0.05, 0.05, 0, 0]),
        ({"L1": -0.01, "R": 0.01}, [-0.01, 0, 0, 0, 0.01]),
    ],
)
def test_named_rates_move_as_asked_and_one_other_balances(run, stylised, amounts, expected):
    changes = [change(f"graduation_{group}", add=add) for group, add in amounts.items()]
    assert moved(run, stylised, *changes).loc[1, RATES].tolist() == approx(expected)


def test_changes_apply_by_year_and_country_in_any_order(run, stylised):
    changes = [
        change("school_quality", to=1.01),
        change("school_quality", to=1.02, region="centre", until_year=4),
        change("school_quality", to=1.03, region=["North", "Centre"], from_year=10, until_year=20),
        change("school_quality", percent=10, from_year=20),
        change("school_quality", to=1.5, region="South"),
    ]
    expected = 4 * [0.02] + 5 * [0.01] + 10 * [0.03] + [0.133] + 20 * [0.111]
    for ordered in changes, changes[::-1]:
        assert moved(run, stylised, *ordered).school_quality.tolist() == approx(expected)


def test_a_late_policy_leaves_earlier_years_and_other_countries_alone(run, stylised, mode):
    changes = [
        change(variable, percent=2, region="East", from_year=11)
        for variable in ("graduation_R", "school_quality", "training_time")
    ]
    index = run(stylised, {"changes": changes}, mode=mode)["efficiency"]
    touched = (index.labour_input - 1).abs() > 1e-12
    assert touched.equals((index.region == "East") & (index.year >= 11))


def test_a_temporary_policy_gives_back_every_pupil_and_costs_only_while_it_lasts(run, stylised):
    changes = [change("graduation_M2", add=0.1, until_year=5)]
    tables = run(stylised.assign(growth=0.0), {"changes": changes}, region="Centre")
    stocks = tables["stocks"].assign(extra=lambda table: table.value - table.baseline)
    pupils = 5 * 0.1 * 0.025 * 9500
    extra = stocks.groupby("group").extra.sum()
    assert extra.tolist() == approx([0, 0, -pupils, pupils, 0], abs=1e-8)
    assert tables["costs"].query("extra > 1e-12").year.tolist() == [1, 2, 3, 4, 5]


def test_another_scenarios_file_changes_nothing(run, stylised_file, tmp_path, notes):
    mine, other = tmp_path / "policy.csv", tmp_path / "other" / "policy.csv"
    other.parent.mkdir()
    mine.write_text("variable,add\ntraining_time,0.01\n")
    other.write_text("variable,region,to\nschool_quality,North,1.1\n")
    alone, beside = (
        run(read_skills(stylised_file, None, files, notes), {"file": mine})
        for files in ([mine], [other, mine, other])
    )
    for name, table in alone.items():
        pd.testing.assert_frame_equal(beside[name], table, check_exact=True)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (change("graduation_M2", add=0.05), "only the latest cohort"),
        (change("school_quality", to=1.1), "compounds school quality"),
        (change("school_quality", to=1.01, region="North"), "None of the policy's changes"),
    ],
)
def test_a_policy_that_may_mislead_is_flagged(run, stylised, warnings, keys, message):
    run(stylised, {"changes": [keys]}, region="Centre")
    assert message in warnings()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([change("graduation_M2", to=35)], "graduation_M2 would be 35 for North in year 1"),
        ([change("school_quality", to=0.02)], "index of 1"),
        ([change("graduation_M2", add=0.5, from_year=3)], "graduation_M1 takes .* in year 3"),
        ([change(rate, to=0.3) for rate in RATES], "would add up to 1.5"),
        ([change("training_time", to=0.2, region="Mars")], r"changes\[1\]: there is no country"),
        ([change("training_time", to=to) for to in (0.2, 0.3)], r"changes\[1\] already sets"),
    ],
)
def test_an_impossible_policy_is_refused(run, stylised, changes, message):
    with pytest.raises(InputError, match=message):
        run(stylised, {"changes": changes})


def test_a_group_that_the_baseline_lacks_cannot_be_valued(run, stylised):
    stylised.loc[0, [*per_group("share"), *RATES]] = 2 * [0.1, 0.1, 0.5, 0.3, 0]
    with pytest.raises(InputError, match="sends pupils to R in North"):
        run(stylised, {"changes": [change("graduation_R", to=0.05)]})
