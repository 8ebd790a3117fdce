import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError
from sams import balanced, cell, frame, random_sam, read, routed, said
from scipy.optimize import minimize

from endogrowth.data.accounts.balancing import gaps, nearest_balanced
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError


def raised_wage(by=10):
    return routed(frame(), by, "afarm", "lab")


def shaken(seed):
    random = np.random.default_rng(seed)
    flows = random_sam(seed).flows
    signs = np.where((flows < 0.3) & (random.random(flows.shape) < 0.3), -1, 1)
    return flows * signs * random.uniform(0.7, 1.3, flows.shape)


@given(st.integers(0, 10**6), st.sampled_from([1e-6, 1, 1e9]))
def test_zeros_and_signs_are_kept_in_any_units(seed, unit):
    flows = shaken(seed)
    result = nearest_balanced(unit * flows)
    assert np.abs(gaps(result)).max() < 1e-14
    np.testing.assert_array_equal(np.sign(result), np.sign(flows))
    np.testing.assert_allclose(result / unit, nearest_balanced(flows), rtol=1e-11)


def test_the_result_is_what_a_general_optimiser_finds():
    flows = routed(raised_wage(), -8, "gov", "s-i").to_numpy()
    cells = flows[flows != 0]

    def scaled(ratios):
        matrix = flows.copy()
        matrix[flows != 0] = cells * ratios
        return matrix

    found = minimize(
        lambda ratios: np.abs(cells) @ (ratios * np.log(ratios) - ratios + 1),
        np.ones(len(cells)),
        jac=lambda ratios: np.abs(cells) * np.log(ratios),
        constraints={"type": "eq", "fun": lambda r: (scaled(r) - scaled(r).T).sum(axis=1)[1:]},
        bounds=[(0.1, 10)] * len(cells),
        options={"ftol": 1e-13, "maxiter": 500},
    )
    np.testing.assert_allclose(nearest_balanced(flows), scaled(found.x), rtol=1e-5)


def test_a_raised_wage_names_both_accounts(tmp_path):
    with pytest.raises(InputError) as caught:
        read(tmp_path, raised_wage())
    first, second, suspect, remedy = str(caught.value).splitlines()
    assert "would close both gaps" in suspect
    assert "'afarm' receives 100 and pays 110, a gap of -10" in first
    assert "'lab' receives 110 and pays 100, a gap of 10" in second
    assert "balance = true" in remedy


def test_balancing_lists_its_changes(tmp_path):
    notes = Notes()
    sam = read(tmp_path, raised_wage(), notes, balance=True)
    wage = next(note for note in notes.entries if note.message == "Row lab, column afarm.")
    assert balanced(sam)
    assert (wage.before, wage.after) == (50, cell(sam, "afarm", "lab"))


def test_rounding_is_absorbed_unasked_and_reported(tmp_path):
    notes = Notes()
    assert balanced(read(tmp_path, raised_wage(5e-5), notes))
    assert "rounding size" in said(notes)
    with pytest.raises(InputError, match="balance = true"):
        read(tmp_path, raised_wage(2e-4))


def test_a_balanced_sam_is_not_touched(tmp_path):
    np.testing.assert_array_equal(read(tmp_path, frame(), balance=True).flows, frame())


def test_the_limit_that_the_message_suggests_is_enough(tmp_path):
    with pytest.raises(InputError, match=r"raise \[economy\] balance_limit to") as caught:
        read(tmp_path, raised_wage(90), balance=True)
    notes, limit = Notes(), float(str(caught.value).split()[-1].rstrip("."))
    assert balanced(read(tmp_path, raised_wage(90), notes, balance=True, balance_limit=limit))
    assert "warning" in {note.kind for note in notes.entries}


def test_a_limit_without_balancing_is_refused(tmp_path):
    with pytest.raises(ValidationError, match="balance = true"):
        read(tmp_path, frame(), balance_limit=0.5)


def test_an_account_that_never_pays_cannot_be_balanced(tmp_path):
    with pytest.raises(InputError, match="row 'etax', column 'cfarm': nothing that is paid"):
        read(tmp_path, routed(frame(), 4, "cfarm", "etax"), balance=True)


def test_a_cell_stranded_by_rounding_is_cleared(tmp_path):
    notes = Notes()
    sam = read(tmp_path, routed(101 * frame(), 1, "cfarm", "etax"), notes, balance=True)
    assert "etax" not in sam.accounts
    assert "Row etax, column cfarm was cleared" in said(notes)


def test_a_tiny_account_balances_as_well_as_a_large_one():
    flows = routed(raised_wage(), 2e-7, "cfarm", "etax", "gov")
    assert np.abs(gaps(nearest_balanced(flows.to_numpy()))).max() < 1e-14
