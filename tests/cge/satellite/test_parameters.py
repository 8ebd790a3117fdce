"""Every parameter has an effect, from `[skills]` and from a scenario alike."""

import pandas as pd
import pytest
from pydantic import ValidationError

from endogrowth.cge.satellite.options import Parameters, SkillsOptions, SkillsPolicy, parameters_of
from endogrowth.errors import InputError

ALL = {"targets": [1, 2, 3, 4, 5]}
OTHER_VALUES = {
    "mode": "cumulative",
    "learning_by_doing": 0.0175,
    "exit_rate": 0.03,
    "schooling_years": {"R": 18},
    "mincer_return": 0.1,
    "mincer_slope": 0,
    "score_return": 0.06,
    "low_elasticity": 3,
    "high_elasticity": "perfect",
    "training_time": 0.1,
    "course_time": 0.3,
    "lags": {"R": 1},
    "cost_years": {"L2": 1.5},
    "country_rule": "equal",
    "early_leaver_cut": 0.2,
    "low_skill_target": 0.1,
    "score_rise": 0.1,
    "training_target": 0.2,
    "training_limit": 0.5,
    "science_rise": 0.3,
}


@pytest.mark.parametrize("key", Parameters.model_fields)
def test_a_parameter_counts_wherever_it_is_set(run, stylised, key):
    setting = {key: OTHER_VALUES[key]}
    default, general = run(stylised, ALL), run(stylised, ALL, **setting)
    for name, table in run(stylised, ALL | setting).items():
        pd.testing.assert_frame_equal(table, general[name])
    moved = (general["handover"].iloc[:, 2:] - default["handover"].iloc[:, 2:]).abs()
    assert moved.max().max() > 1e-9
    assert general["settings"].set_index("key").source[key] == "study"
    assert default["settings"].set_index("key").source[key] in {"paper", "assumed"}


def test_a_scenario_overrides_key_by_key_even_after_a_round_trip():
    options = SkillsOptions(file="s.csv", score_return=0.06, exit_rate=0.03, lags={"L2": 1, "R": 2})
    policy = SkillsPolicy(score_return=0.12, lags={"R": 6})
    merged = parameters_of(options, SkillsPolicy.model_validate_json(policy.model_dump_json()))
    assert (merged.score_return, merged.exit_rate) == (0.12, 0.03)
    assert merged.lags == {"L2": 1, "M1": 3, "M2": 4, "R": 6}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"year": 41}, "from 1 to 40"),
        ({"year": 2030}, "not by the calendar"),
        ({"year": True}, "not true or false"),
        ({"targets": [6]}, r"3 \(literacy\)"),
        ({"targets": [1, 1]}, "at most once"),
        ({"score_return": 12}, "less than or equal to 1"),
        ({"high_elasticity": "infinite"}, '"perfect"'),
        ({"lags": {"L1": 2}}, "'L2', 'M1', 'M2' or 'R'"),
        ({"changes": [{"variable": "school_quality"}]}, "exactly one of"),
        ({"changes": [{"variable": "schol_quality", "to": 1}]}, "Did you mean 'school_quality'"),
    ],
)
def test_a_bad_key_is_refused(keys, message):
    with pytest.raises(ValidationError, match=message):
        SkillsPolicy(**keys)


def test_contradictions_are_refused_together():
    options = SkillsOptions(file="s.csv", schooling_years={"M2": 4})
    with pytest.raises(InputError, match=r"M2 \(4\) is below M1.*\n.*Raise `training_limit`"):
        parameters_of(options, SkillsPolicy(training_target=0.4))


def test_only_the_assumptions_in_use_are_listed(run, stylised, notes):
    run(stylised, {"targets": [1, 5], "early_leaver_cut": 0.3})
    assumed = {note.subject for note in notes.entries if note.kind == "assumption"}
    assert assumed == {"skills.exit_rate", "skills.country_rule", "skills.lags"}
