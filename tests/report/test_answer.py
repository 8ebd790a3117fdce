import numpy as np
import pandas as pd
import pytest

from endogrowth.report import document
from endogrowth.report.blocks import Table, Text
from endogrowth.report.headline import figures, headline, side_by_side
from endogrowth.report.printing import printed
from endogrowth.report.sections import outcomes
from made_up_runs import RUN, by_scenario, made_up, notes

YEARS = list(range(2020, 2031))


def blocks(tables, key):
    return next(part for part in document.sections(tables, RUN) if part.key == key).blocks


def texts(tables, tone, key="answer"):
    return [b.text for b in blocks(tables, key) if isinstance(b, Text) and b.tone == tone]


def table(tables, key, title):
    return next(b for b in blocks(tables, key) if isinstance(b, Table) and b.title == title)


@pytest.mark.parametrize(
    ("effects", "options", "sentence"),
    [
        ({"a": 1.7}, {}, "Against the baseline, “a” raises real GDP by 1.70%."),
        (
            {"a": 0.004, "b": -1, "c": 2, "d": -3},
            {"years": YEARS},
            "In 2030, “c” raises real GDP by 2.00% and “a” by 0.004%; "
            "“d” lowers real GDP by 3.00% and “b” by 1.00%. In 2021, though, “d” raises it by "
            "0.24% and “b” by 0.08%; “c” lowers it by 0.16%.",
        ),
        (
            {"a": 0},
            {"regions": ["EU", "US"]},
            "Against the baseline, “a” leaves real GDP in US unchanged.",
        ),
        (
            {"a": 2},
            {"headline": ("unemployment",)},
            "Against the baseline, “a” lowers unemployment by 1.00 points.",
        ),
        (
            {"a": 2},
            {"years": YEARS, "headline": ("growth",)},
            "The level of long-run growth is 2.20% a year under “a”, "
            "against 2.00% a year in the baseline.",
        ),
        (
            {f"s{size}": size - 4 for size in range(12)},
            {},
            "The effect on real GDP ranges from −4.00% under “s0” to +7.00% under “s11”.",
        ),
        (
            {"a": 2},
            {"headline": ("output",)},
            "The baseline of output (Farming) is zero, so no percentage change can be given.",
        ),
    ],
)
def test_the_report_opens_with_the_answer(effects, options, sentence):
    assert blocks(made_up(effects, **options), "answer")[0] == Text(sentence, "lead")


def test_a_range_over_some_of_the_regions_says_so():
    tables = made_up({"a": 1}, regions=["EU", "US", "CN"], headline_regions=("EU", "US"))
    assert texts(tables, "lead")[0].startswith("Among the regions shown, the effect on real GDP")


def test_a_scenario_s_own_options_follow_its_description():
    tables = made_up({"a": 1, "b": 2})
    rows = [("", "joint", "assumed"), ("b", "exact", "study")]
    options = pd.DataFrame(rows, columns=["scenario", "value", "source"])
    tables["calibrate/options"] = options.assign(option="rule", tuned=False, about="")
    described = table(tables, "answer", "The scenarios").frame["What changes"]
    assert described.tolist() == ["A shock.", "A shock. (`rule = exact`)"]


def test_totals_too_long_to_stand_open_are_open_for_the_last_year(monkeypatch):
    monkeypatch.setattr(outcomes, "MOST_OPEN_ROWS", 3)
    tables = made_up({f"s{n}": n for n in range(5)}, YEARS)
    last = table(tables, "results", "Totals in the last year")
    assert table(tables, "results", "Totals").is_folded and not last.is_folded
    assert last.frame.set_index("Variable").loc["Real GDP", "s3"] == pytest.approx(3)


def test_with_several_headline_regions_the_answer_spans_them():
    tables = made_up({"a": 1, "b": 2}, regions=["EU", "US"], headline_regions=("EU", "US"))
    results = tables["solve/results"]
    results.loc[results["region"] == "US", "change_pct"] *= -1
    assert texts(tables, "lead") == [
        "The effect on real GDP ranges from −1.00% in US to +1.00% in EU under “a”, "
        "and from −2.00% in US to +2.00% in EU under “b”."
    ]
    frame = table(tables, "answer", "Headline results").frame
    assert frame.iloc[0].to_dict() == pytest.approx(
        {"Variable": "Real GDP", "a\nEU": 1, "a\nUS": -1, "b\nEU": 2, "b\nUS": -2}
    )
    assert len(table(tables, "answer", "Headline results for the world").frame) == 2


def test_a_file_is_named_without_its_folders():
    subjects = ["/data/2020/sam.xlsx, sheet 'a/b'", "C:\\data\\sam.csv", "MANUF/MIC"]
    tables = {"ingest/notes": pd.concat([notes(found="Read.")] * 3).assign(subject=subjects)}
    shown = table(tables, "data", "What was read").frame["Subject"].tolist()
    assert shown == ["sam.xlsx, sheet 'a/b'", "sam.csv", "MANUF/MIC"]


def test_each_variable_is_shown_in_its_own_unit():
    found = headline(made_up({"a": 1, "b": -2}))
    assert [column.cells for column in printed(found).columns] == [
        [
            *("Real GDP", "Real wage: Low skill", "Real wage: High skill"),
            *("Unemployment (points)", "Equivalent variation (million)"),
            *("Long-run growth (% a year)", "Long-run growth, baseline (% a year)"),
        ],
        ["+1.00", "+2.00", "−1.00", "−0.50", "1,235", "2.10", "2.00"],
        ["−2.00", "−4.00", "+2.00", "+1.00", "−2,469", "1.80", "2.00"],
    ]


def test_the_headline_keeps_to_its_years_and_regions_and_to_figures_of_no_year():
    tables = made_up({"a": 1}, YEARS, ["EU", "US"])
    frame = headline(tables).frame
    gdp = frame[frame["Variable"] == "Real GDP"]
    assert gdp[["Region", "Year"]].to_numpy().tolist() == [["US", "2021"], ["US", "2030"]]
    assert gdp["a"].tolist() == pytest.approx([-0.08, 1])
    assert table(tables, "answer", "Headline results over the whole horizon").frame[
        "a"
    ].tolist() == [2.1, 2]
    assert set(figures(tables)["year"].dropna()) == {2021, 2030}


def test_years_run_across_only_while_they_fit():
    few, many = (made_up({f"s{n}": n for n in range(count)}, YEARS) for count in (2, 12))
    assert printed(table(few, "answer", "Headline results")).groups[1:] == [("s0", 2), ("s1", 2)]
    assert list(table(many, "answer", "Headline results").frame)[:3] == ["Variable", "Year", "s0"]


def test_the_order_of_the_results_does_not_change_a_figure():
    tables = made_up({"a": 1, "b": 3}, YEARS, ["EU", "US"])
    shuffled = tables | {"solve/results": tables["solve/results"].sample(frac=1, random_state=1)}
    first, second = (
        headline(each).frame.set_index(["Variable", "Region", "Year"]).sort_index()[["a", "b"]]
        for each in (tables, shuffled)
    )
    pd.testing.assert_frame_equal(first, second)


def test_a_scenario_may_be_named_like_a_column():
    frame = headline(made_up({"Variable": 1})).frame
    assert frame.iloc[0].tolist() == ["Real GDP", pytest.approx(1)]


def test_runs_of_different_models_stand_side_by_side():
    static = made_up({"a": 1}, headline=("gdp",))
    yearly = made_up({"a": 3}, YEARS, headline=("unemployment",))
    frame = side_by_side({"one": static, "two": yearly, "no model": {}}).frame
    rows = frame.set_index(["Variable", "Year"])
    assert list(rows) == ["one\na", "two\na"]
    assert rows.loc[("Real GDP", "2030"), "two\na"] == pytest.approx(3)
    assert rows.loc[("Unemployment (points)", ""), "one\na"] == pytest.approx(-0.5)


def test_failures_remarks_and_warnings_stand_beside_the_answer():
    tables = made_up({"a": 1}, remark="It turns on the rule.")
    tables["solve/scenarios"].loc[1] = ["b", "Too much.", "failed", "No solution in 2024."]
    tables["ingest/notes"] = notes(warn="Odd data.")
    tables["solve/notes"] = by_scenario({"a": notes(warn="Short."), "b": notes()})
    assert texts(tables, "failure") == ["The scenario “b” has no results. No solution in 2024."]
    assert texts(tables, "remark") == ["It turns on the rule."]
    assert texts(tables, "warning") == ["subject: Odd data.", "subject, under “a”: Short."]


def test_a_note_that_every_scenario_shares_is_said_once():
    tables = made_up({"a": 1, "b": 2})
    tables["solve/notes"] = by_scenario(dict.fromkeys("ab", notes(warn="Short.")))
    assert texts(tables, "warning") == ["subject: Short."]


def test_no_warning_is_lost_among_many():
    tables = {"ingest/notes": pd.concat([notes(warn=f"Warning {n}.") for n in range(20)])}
    assert len(texts(tables, "warning")) + len(table(tables, "answer", "More warnings").frame) == 20


def test_a_run_in_which_every_scenario_failed_says_so():
    tables = made_up({"a": 1})
    tables["solve/results"] = tables["solve/results"].iloc[:0]
    tables["solve/scenarios"].loc[0, ["status", "message"]] = "failed", "A check failed."
    tables["solve/checks"].loc[1, ["value", "passed"]] = 0.1, False
    assert blocks(tables, "answer")[0].tone == "failure"
    assert headline(tables) is None
    assert figures(tables).empty
    verdicts = table(tables, "checks", "Checks on the solutions").frame["Outcome"]
    assert verdicts.tolist() == ["passed", "failed in a"]


def test_a_study_with_no_model_reports_its_data():
    parts = document.sections({"ingest/notes": notes(found="Read.", adjusted="Dropped.")}, RUN)
    assert [(part.key, part.stage) for part in parts] == [("data", "ingest")]


def test_every_result_of_the_headline_years_is_in_a_table():
    tables = made_up({"a": 1.234}, YEARS, ["EU", "US"], [f"s{n}" for n in range(105)])
    output = table(tables, "results", "Output")
    assert output.is_folded
    assert output.frame["Region"].iloc[0] == "US"
    shown = output.frame.set_index(["Region", "Sector"])["a\n2030"]
    rows = tables["solve/results"].query("variable == 'output' and year == 2030")
    expected = rows.set_index(["region", "item"])["change_pct"]
    np.testing.assert_array_equal(shown[expected.index], expected)
    assert printed(output).columns[-1].cells[0] == "–"


def test_a_vast_table_keeps_to_the_headline_regions(monkeypatch):
    monkeypatch.setattr(outcomes, "MOST_FIGURES", 3)
    found = table(made_up({"a": 1}, regions=["EU", "US"]), "results", "Output, headline regions")
    assert found.frame["Region"].tolist() == ["US", "US"]


def test_tuned_and_assumed_values_are_listed_with_what_a_scenario_changes():
    def options(value, source):
        rows = [("tfp", "0.1", "assumed", True, "Spillover"), ("sigma", value, source, False, "")]
        return pd.DataFrame(rows, columns=["option", "value", "source", "tuned", "about"])

    parameters = pd.DataFrame(
        {"parameter": "sigma", "region": "", "item": ["x", "y"], "partner": "", "value": [2, 3.5]}
    ).assign(source="assumed", about="Substitution")
    tables = {
        "calibrate/options": by_scenario({"a": options("4", "study"), "": options("2", "paper")}),
        "calibrate/parameters": by_scenario({"": parameters, "a": parameters}),
    }

    def rows(title):
        return table(tables, "assumptions", title).frame.to_numpy().tolist()

    assert rows("Tuned values") == [["tfp", "0.1", "Spillover"]]
    assert rows("Assumed parameters") == [["Substitution", "2 to 3.5"]]
    assert rows("Every option of the model")[2:] == [["sigma", "a", "4", "this study", ""]]
