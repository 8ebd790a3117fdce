import numpy as np
import pandas as pd
import pytest
from firm_data import (
    CELLS,
    elasticities,
    even_beta,
    fitted,
    ingested,
    productivity_series,
    with_odd_sector,
    with_shares,
)

from endogrowth.data.examples.simulate_firms import simulate_firms
from endogrowth.report.blocks import Heading, Text
from endogrowth.report.html import render
from endogrowth.report.sections.estimates import section


def reported(results):
    return section({f"estimate/{name}": table for name, table in results.items()})


def titled(results):
    return {b.title: b for b in reported(results).blocks if not isinstance(b, Text | Heading)}


def prose(results):
    return " ".join(block.text for block in reported(results).blocks if isinstance(block, Text))


@pytest.fixture(scope="module")
def results():
    firms = with_odd_sector(0.3).replace({"sector": {"SERV": "<script>"}})
    tables = ingested(firms, {"sector": "sector"}) | {"spillover_series": productivity_series()}
    return fitted(tables)


def test_there_is_no_section_without_estimates():
    assert section({"estimate/notes": pd.DataFrame()}) is None


def test_estimates_stand_over_their_own_errors(results):
    table = titled(results)["Allen elasticities of substitution"]
    row = table.frame.set_index("Group").loc["MANUF"]
    expected = elasticities(results, group="MANUF").loc["KC"]
    assert [row["KC"], row[table.errors["KC"]]] == expected.tolist()
    assert f"{elasticities(results)['estimate']['LC']:.2f} between labour and" in prose(results)


def test_the_tests_are_put_into_words():
    words = prose(fitted(ingested(simulate_firms(2000), {"sector": "sector"})))
    assert "reject Cobb-Douglas; they do not reject constant returns or one technology" in words


def test_a_fallback_is_shown_with_its_reason_and_left_off_the_chart(results):
    blocks = titled(results)
    verdict = blocks["Samples and regularity"].frame.set_index("Group").loc["AGR", "Guard"]
    assert verdict.startswith("Takes the pooled estimate: it is not quasi-concave")
    chart = blocks["Substitution between inputs"]
    assert set(chart.frame["group"]) == {"Pooled", "MANUF", "<script>"}
    assert chart.frame["pair"].nunique() == 3


def test_the_page_has_the_papers_figures_and_keeps_labels_as_text(results):
    page = render([reported(results)], {})
    for title in ("Output against knowledge", "cost share of knowledge", "Regression of log TFP"):
        assert title in page
    assert "&lt;script&gt;" in page


def test_shares_built_from_the_inputs_are_pointed_out(results):
    firms = ingested(simulate_firms(300))["firms"].filter(regex="^(?!payment_)")
    assert "linear technology" in prose(fitted({"firms": firms}, for_model=False))
    assert "linear technology" not in prose(results)


def test_a_pooled_fit_that_fails_the_guard_gets_no_headline():
    tables = ingested(with_shares(simulate_firms(200), even_beta(0.3)))
    failed = fitted(tables, for_model=False)
    assert "In the pooled data" not in prose(failed)
    assert "Fails: it is not quasi-concave" in render([reported(failed)], {})


def test_a_panel_shows_its_year_effects_and_clusters():
    firms, rows = simulate_firms(900), np.arange(900)
    tables = ingested(firms, CELLS, firm=(rows // 3).astype(str), year=(rows % 3).astype(str))
    results = fitted(tables, year_effects=True, covariance="clustered", cluster="firm")
    assert "900 observations of 300 firms" in prose(results)
    assert "clustered by firm" in prose(results)
    assert "Year 2" in titled(results)["Year effects"].frame


def test_a_cost_function_is_reported_under_its_own_inputs():
    firms = ingested(simulate_firms(200))["firms"].drop(columns="output")
    firms.columns = firms.columns.str.replace("quantity", "price").str.replace("knowledge", "fuel")
    results = fitted({"firms": firms}, for_model=False)
    assert "translog cost function" in prose(results)
    assert "fuel-labour" in render([reported(results)], {})


def test_published_values_are_shown_without_errors():
    row = {"sector": "", "region": "", "share_K": 0.2, "share_L": 0.35, "share_C": 0.45}
    published = pd.DataFrame([row | {"KL": 1.63, "KC": 0.19, "LC": 0.61}])
    table = titled(fitted({"published_elasticities": published}))["Morishima elasticities"]
    assert not table.errors
    assert table.frame["KL"].item() == pytest.approx(0.35 * 1.63 + 0.2 * 1.63 + 0.45 * 0.61)
