"""A surprise needs a date, and somebody who would otherwise see it coming."""

import pytest

from endogrowth.cge.policy import Lever, Levers, Policy, Shock
from endogrowth.data.notes import Notes


def test_a_surprise_without_a_year_is_refused():
    with pytest.raises(ValueError, match="add `from_year`"):
        Shock(variable="tax", to=0.1, surprise=True)


@pytest.mark.parametrize("foresight", [False, True])
def test_a_surprise_is_warned_of_where_nobody_has_foresight(foresight):
    notes, shock = Notes(), Shock(variable="tax", to=0.1, from_year=2, surprise=True)
    Policy((shock,)).apply(Levers({"tax": Lever(0.0)}, (1, 2), foresight=foresight), notes)
    assert any("`surprise` has no effect" in x.message for x in notes.entries) != foresight
