"""Real data against R's systemfit, and against linearmodels on the uncompressed system."""

import numpy as np
import pandas as pd
import pytest
from firm_data import CELLS, LETTERS, alone, coefficients, elasticities, fitted, ingest, ingested
from linearmodels.system import SUR
from numpy.testing import assert_allclose

from endogrowth.data.examples.simulate_firms import simulate_firms
from endogrowth.estimation.elasticities import cost_formula
from support import shared

KLEM = {
    "prices": {name: f"p{name.lower()}" for name in "KLEM"},
    "shares": {name: f"s{name.lower()}" for name in "KLEM"},
}


def reference(name, **where):
    table = pd.read_csv(shared(f"data/firms/{name}_systemfit.csv"))
    for column, value in where.items():
        table = table[table[column] == value]
    return table.set_index("quantity")


def assert_matches_systemfit(results, group, expected):
    found = coefficients(results, group)
    assert len(found) == 10
    assert_allclose(found, expected.loc[found.index, ["value", "std_error"]], rtol=0, atol=1e-8)
    for kind, prefix in [("allen", "allen_mean_"), ("cost_formula", "costformula_mean_")]:
        values = elasticities(results, kind, group)["estimate"]
        assert_allclose(values, expected.loc[prefix + values.index, "value"], rtol=1e-8, atol=1e-8)
    row, counts = results["groups"].set_index("group").loc[group], expected["value"]
    assert row["observations"] == counts["n"]
    assert row["monotone"] * counts["n"] == pytest.approx(counts["n_monotone"])
    assert row["regular"] * counts["n"] == pytest.approx(counts["n_monotone_and_quasiconcave"])


@pytest.mark.parametrize(
    ("estimator", "options"),
    [
        ("sur_noDfCor", {"iterate": False}),
        ("sur_noDfCor_dropK", {"iterate": False, "dropped_share": "knowledge"}),
        ("isur_noDfCor", {}),
        ("isur_noDfCor_dropK", {"dropped_share": "knowledge"}),
    ],
)
def test_chinese_firms_match_systemfit(estimator, options):
    firms = ingest(shared("data/firms/china_2017.csv"), columns=LETTERS)
    expected = reference("china_2017", group="ALL", estimator=estimator)
    assert_matches_systemfit(fitted(firms, for_model=False, **options), "all", expected)


def test_groups_match_systemfit():
    results = fitted(ingest(shared("data/firms/china_2017.csv"), columns=LETTERS, groups=CELLS))
    for group in ("AGR/MIC", "MANUF/MIC", "SERV/MIC"):
        expected = reference("china_2017", group=group.replace("/", "_"))
        assert_matches_systemfit(results, group, expected)


def test_value_added_with_its_bad_rows_dropped_matches_systemfit():
    firms = ingest(shared("data/firms/china_2017.csv"), columns=LETTERS | {"output": "VA"})
    assert_matches_systemfit(fitted(firms), "all", reference("china_2017", group="ALL_valueadded"))


def test_only_the_service_cells_of_listed_firms_pass_the_guard():
    results = fitted(ingest(shared("data/firms/japan_china.csv"), columns=LETTERS, groups=CELLS))
    assert set(results["technology"]["used"]) == {"all", "SERV/HIC", "SERV/MIC"}


@pytest.mark.parametrize("iterate", [False, True])
def test_berndt_and_wood_match_systemfit(iterate):
    file = shared("data/firms/berndt_wood.csv")
    results = alone(ingest(file, **KLEM), iterate=iterate)
    expected = reference("berndt_wood", estimator="isur_noDfCor" if iterate else "sur_noDfCor")
    found = coefficients(results)
    terms = {f"b{a.lower()}": f"alpha_{a}" for a in "KLE"}
    terms |= {f"d{p.lower()}": f"beta_{p}" for p in ("KK", "KL", "KE", "LL", "LE", "EE")}
    wanted = expected.loc[list(terms), ["value", "std_error"]]
    assert_allclose(found.loc[list(terms.values())], wanted, rtol=0, atol=1e-9)
    assert "technology" not in results

    values, data = found["estimate"], pd.read_csv(file, index_col="year")
    pairs = [["".join(sorted(a + b, key="KLEM".index)) for b in "KLEM"] for a in "KLEM"]
    beta = np.array([[values[f"beta_{pair}"] for pair in row] for row in pairs])
    prices = np.log(data.loc[1959, list(KLEM["prices"].values())].to_numpy(float))
    shares = values[[f"alpha_{a}" for a in "KLEM"]].to_numpy() + beta @ prices
    wanted = [[expected.loc[f"allen_{pair}_fitted1959", "value"] for pair in row] for row in pairs]
    assert_allclose(cost_formula(beta, shares), wanted, rtol=0, atol=1e-7)


def test_berndt_and_wood_do_not_depend_on_the_dropped_share_or_the_order_of_inputs():
    file = shared("data/firms/berndt_wood.csv")
    usual = coefficients(alone(ingest(file, **KLEM)))
    assert_allclose(coefficients(alone(ingest(file, **KLEM), dropped_share="E")), usual, atol=1e-9)
    backwards = {key: dict(reversed(columns.items())) for key, columns in KLEM.items()}
    own = [f"beta_{a}{a}" for a in "KLEM"]
    found = coefficients(alone(ingest(file, **backwards)))
    assert_allclose(found.loc[own], usual.loc[own], atol=1e-9)


def textbook_fit(firms, year_effects, **settings):
    """The paper's own layout: ten terms, two share equations and twelve restrictions."""
    logs = {a: np.log(firms[f"quantity_{name}"]) for name, a in list(LETTERS.items())[1:]}
    linear = pd.DataFrame({"alpha_0": 1.0, **{f"alpha_{a}": logs[a] for a in "KLC"}})
    full = linear.assign(**{f"beta_{a}{a}": logs[a] ** 2 / 2 for a in "KLC"})
    full = full.assign(**{f"beta_{a}{b}": logs[a] * logs[b] for a, b in ("KL", "KC", "LC")})
    if year_effects:
        full = full.join(pd.get_dummies(firms["year"], prefix="year", drop_first=True, dtype=float))
    paid = firms.filter(like="payment_" if "payment_labour" in firms else "quantity_").to_numpy()
    shares = paid / paid.sum(axis=1, keepdims=True)
    equations = {"y": {"dependent": np.log(firms["output"]), "exog": full}}
    equations |= {a: {"dependent": shares[:, i], "exog": linear} for i, a in enumerate("KL")}
    model = SUR(equations)
    rows = [{f"y_alpha_{a}": 1 for a in "KLC"}]
    beta = {a: ["y_beta_" + "".join(sorted(a + b, key="KLC".index)) for b in "KLC"] for a in "KLC"}
    rows += [dict.fromkeys(beta[a], 1) for a in "KLC"]
    for a in "KL":
        tied = zip(linear.columns, [f"y_alpha_{a}", *beta[a]], strict=True)
        rows += [{f"{a}_{own}": 1, other: -1} for own, other in tied]
    restrictions = pd.DataFrame(rows, columns=model.param_names).fillna(0.0)
    model.add_constraints(restrictions, pd.Series([1.0] + [0.0] * 11))
    result = model.fit(method="gls", tol=1e-11, **settings)
    table = pd.DataFrame({"estimate": result.params, "std_error": result.std_errors})
    return table.loc["y_" + full.columns].set_axis(full.columns).sort_index()


@pytest.mark.parametrize("iterate", [False, True])
@pytest.mark.parametrize("covariance", ["classical", "robust", "clustered"])
def test_the_compressed_fit_is_the_textbook_fit(covariance, iterate):
    rows = np.arange(400)
    tables = ingested(
        simulate_firms(400), firm=(rows // 4).astype(str), year=(rows % 4).astype(str)
    )
    clustered = covariance == "clustered"
    results = fitted(
        tables,
        iterate=iterate,
        year_effects=True,
        covariance=covariance,
        cluster="firm" if clustered else None,
    )
    expected = textbook_fit(
        tables["firms"],
        year_effects=True,
        iterate=iterate,
        cov_type=covariance.replace("classical", "unadjusted"),
        **({"clusters": rows // 4} if clustered else {}),
    )
    assert_allclose(coefficients(results), expected, rtol=0, atol=1e-9)


def test_clustered_errors_on_the_chinese_panel_match_the_textbook_fit():
    tables = ingest(shared("data/firms/china_panel.csv.gz"), columns=LETTERS)
    results = fitted(tables, covariance="clustered", cluster="firm", year_effects=True)
    clusters = pd.factorize(tables["firms"]["firm"])[0]
    expected = textbook_fit(
        tables["firms"], year_effects=True, iterate=True, cov_type="clustered", clusters=clusters
    )
    assert_allclose(coefficients(results), expected, rtol=0, atol=1e-9)
