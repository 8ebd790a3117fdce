import numpy as np
import pytest
from firm_data import fitted, messages, productivity_series
from numpy.testing import assert_allclose

from endogrowth.data.notes import Notes
from endogrowth.errors import InputError


def regress(series, notes=None, **options):
    return fitted({"spillover_series": series}, notes, **options)


def test_the_elasticities_are_recovered():
    found = regress(productivity_series(noise=1e-3))["spillovers"].set_index("term")
    assert_allclose(found.loc[["rd_share", "openness"], "estimate"], [0.08, 0.15], atol=0.005)


@pytest.mark.parametrize(("asked", "lags"), [(None, 3), (0, 0), (5, 5)])
def test_errors_are_those_of_newey_and_west(asked, lags):
    series = productivity_series()
    x = np.log(series[["rd_share", "openness"]]).assign(one=1.0).to_numpy()
    y = np.log(series["tfp"].to_numpy())
    scores = x * (y - x @ np.linalg.lstsq(x, y)[0])[:, None]
    apart = abs(np.subtract.outer(np.arange(40), np.arange(40)))
    meat = scores.T @ np.maximum(1 - apart / (lags + 1), 0) @ scores
    bread = np.linalg.inv(x.T @ x)
    expected = np.sqrt(np.diag(bread @ meat @ bread) * 40 / 37)
    assert_allclose(regress(series, hac_lags=asked)["spillovers"]["std_error"], expected)


def test_a_trend_absorbs_steady_growth():
    series = productivity_series().assign(trend=np.arange(40.0))
    growing = series.assign(tfp=series["tfp"] * np.exp(0.02 * series["trend"]))
    before, after = (regress(s)["spillovers"]["estimate"] for s in (series, growing))
    assert_allclose(after - before, [0, 0, 0.02, 0], atol=1e-10)


def test_cointegration_tells_a_true_relation_from_unrelated_walks():
    related = productivity_series(100)
    unrelated = related.assign(tfp=productivity_series(100, seed=9)["openness"])
    true, spurious = (
        regress(series)["spillover_diagnostics"].set_index("statistic")["p_value"]["engle_granger"]
        for series in (related, unrelated)
    )
    assert true < 0.01 < 0.1 < spurious


def test_gaps_and_negative_elasticities_are_warned_of():
    series, notes = productivity_series().drop(index=5), Notes()
    regress(series.assign(rd_share=1 / series["rd_share"]), notes)
    assert "lacks 1985" in messages(notes, "warning")
    assert "rd_share is negative" in messages(notes, "warning")


def test_what_cannot_be_estimated_is_refused():
    series = productivity_series()
    with pytest.raises(InputError, match="collinear"):
        regress(series.assign(openness=series["rd_share"] * 50))
    with pytest.raises(InputError, match="hac_lags: 40 lags"):
        regress(series, hac_lags=40)
    with pytest.raises(InputError, match=r"iterate has no effect without \[firms\]"):
        regress(series, iterate=False)
