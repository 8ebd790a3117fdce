"""Whatever the reader accepts, the one-country model rebuilds and solves."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sams import frame, random_sam, read

from endogrowth.cge.models.national import MODEL
from endogrowth.data.accounts.options import Split
from endogrowth.data.accounts.splitting import split_sam
from endogrowth.data.notes import Notes
from equilibria import calibrated, pick, solved


def gain(sam):
    shock = {"variable": "import_price", "percent": 10}
    return pick(solved(MODEL, calibrated(MODEL, sam), shock), "gdp")


@settings(max_examples=8)
@given(seed=st.integers(0, 10**6))
def test_a_random_sam_is_read_rebuilt_and_solved_in_any_units(seed, tmp_path_factory):
    table, folder = frame(random_sam(seed)), tmp_path_factory.mktemp("sam")
    assert gain(read(folder, 1e9 * table)) == pytest.approx(gain(read(folder, table)), rel=1e-8)


def test_a_sector_split_in_halves_gives_the_same_result(tmp_path):
    sam = read(tmp_path, frame())
    halves = split_sam(sam, Split(**{"from": "amill"}, into="twin", share=0.5), Notes())
    assert gain(halves) == pytest.approx(gain(sam), rel=1e-8)
