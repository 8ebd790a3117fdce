"""The steps that the perfect-foresight models share."""

import numpy as np
import pytest

from endogrowth.cge.blocks.foresight import (
    TimeOptions,
    discount_weights,
    link_skills,
    review_ending,
    review_stability,
    skill_paths,
)
from endogrowth.cge.engine import System, condition
from endogrowth.cge.links import Linkage, Workforce
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError

ONES = np.ones((3, 1))


def workforce(regions=("here",)):
    return Workforce(regions, ONES, ONES, 0.01 * ONES, 0.25 * ONES, ONES, "paper")


def kinds(notes):
    return [note.kind for note in notes.entries]


def test_a_policy_starts_in_its_year_and_is_held_after_the_satellites_last():
    options, notes = TimeOptions(base_year=2000, horizon=6, policy_year=2002), Notes()
    low_wage_share = link_skills(workforce(), options, None, notes)
    linkage = Linkage(np.array([[1], [1.2], [1.4]]), ONES, ONES, ONES, ONES, np.zeros(1))
    paths = skill_paths(linkage, low_wage_share, options)
    assert paths.low == pytest.approx([1, 1, 1.2, 1.4, 1.4, 1.4])
    assert paths.labour == pytest.approx([1, 1, 1.05, 1.1, 1.1, 1.1])
    assert "starts in 2002" in notes.entries[0].message
    assert "end in 2003" in notes.entries[0].message


@pytest.mark.parametrize(
    ("regions", "policy_year", "words"),
    [(("here", "there"), None, "one country"), (("here",), 1990, "runs from 2020 to 2219")],
)
def test_a_link_that_cannot_be_used_is_refused(regions, policy_year, words):
    with pytest.raises(InputError, match=words):
        link_skills(workforce(regions), TimeOptions(policy_year=policy_year), None, Notes())


def test_a_static_models_satellite_year_is_warned_of():
    link_skills(workforce(), TimeOptions(), 20, notes := Notes())
    assert [note.subject for note in notes.entries if note.kind == "warning"] == ["skills.year"]


@pytest.mark.parametrize(("root", "said"), [(0.5, ["finding"]), (0.97, ["finding", "warning"])])
def test_every_gap_is_reported_and_a_large_one_warned_of(root, said):
    notes = Notes()
    review_ending([1 + root ** np.arange(50)], tuple(range(50)), notes)
    assert kinds(notes) == said


@pytest.mark.parametrize(("root", "said"), [(0.9, "finding"), (1.1, "warning")])
def test_an_explosive_system_is_warned_of(root, said):
    def motion(v, p):
        return v.stock / v.last.stock**root - 1

    notes = Notes()
    review_stability(System(None, [condition(motion, "stock")]), {"last.stock": 1.0}, notes, "")
    assert kinds(notes) == [said]


def test_discount_weights_sum_a_perpetuity():
    assert discount_weights(0.95, 7).sum() == pytest.approx(20)
    assert discount_weights(np.array([9, 0.5, 0.8]), 3) == pytest.approx([1, 0.5, 2])
