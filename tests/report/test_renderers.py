import base64
import io
import json
import re
import shutil
from html import unescape
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pandas as pd
import pytest
from markdown_it import MarkdownIt

from endogrowth.report import document, excel, html, markdown
from endogrowth.report.blocks import Section, Table, Text
from endogrowth.report.printing import printed
from made_up_runs import RUN, made_up, notes

ODD = [
    "<script>alert(1)</script>",
    "=1+1",
    "$x$",
    "_a_",
    "*b*",
    "c|d",
    "教育",
    "<r>x</r>",
    "[e](f)",
]
YEARS = [2020, 2021, 2022]


@pytest.fixture(scope="module")
def odd():
    """A run in which every label is one that some format would act on."""
    sectors = [*ODD, "Manufacture of wood and of products of wood and cork, except furniture"]
    tables = made_up(dict(zip(ODD[:4], [1, -2, 3, 4], strict=True)), YEARS, ODD[4:], sectors)
    tables["ingest/notes"] = notes(warn=ODD[0], found="`<script>`")
    run = {"study": {"title": ODD[0], "description": ODD[1]}}
    return document.sections(tables, run), run, tables


def workbook(sections, run=RUN, tables=None):
    return openpyxl.load_workbook(io.BytesIO(excel.render(sections, run, tables or {})))


def only(*blocks):
    return [Section("part", "Part", blocks)]


def test_figures_are_printed_with_their_errors_and_intervals():
    frame = pd.DataFrame(
        {
            "Year": [2020, 2021],
            "Fit\nKL": [-1.23456, -1e-9],
            "error": [0.1, np.nan],
            "Gain": [12345.678, np.nan],
            "low": [12000.0, np.nan],
            "high": [13000.0, np.nan],
            "Regular": [True, False],
        }
    )
    beneath = {"errors": {"Fit\nKL": "error"}, "intervals": {"Gain": ("low", "high")}}
    rows = markdown.rows(Table("", frame, formats={"Fit\nKL": "+.2f"}, **beneath))
    assert rows == [
        {"Year": "2020", "Fit, KL": "−1.23 (0.10)", "Gain": "12,346 (12,000 to 13,000)"}
        | {"Regular": "yes"},
        {"Year": "2021", "Fit, KL": "0.00", "Gain": "–", "Regular": "no"},
    ]


def test_numbers_of_very_different_sizes_each_keep_their_digits():
    table = Table("", pd.DataFrame({"Value": [1234567.8, 0.012345, 2e-9]}), labels=0)
    assert printed(table).columns[0].cells == ["1,234,568", "0.01235", "2.00e−09"]


def test_the_page_cuts_a_long_table_short_and_says_so():
    page = html.render(only(Table("Long", pd.DataFrame({"n": range(9100)}))), RUN)
    assert "The first 250 of 9,100 rows" in page
    assert page.count("<tr") == 251
    assert "<details>" in page


def test_the_page_needs_nothing_else_and_keeps_labels_as_text(odd):
    sections, run, _ = odd
    page = html.render(sections, run)
    assert not re.search(r"<script|<link|<img|<r>|https?:|url\(|@import", page)
    drawn = {unescape(text) for text in re.findall(r">([^<]*)</text>", page)}
    assert set(ODD[1:]) <= drawn


def test_markdown_keeps_labels_as_text(odd):
    parser = MarkdownIt().enable(["table", "strikethrough"])
    parser.validateLink = lambda link: True
    labels = [*ODD, "# a", "1. b", "- c", "~~d~~", "&amp;", "\\", "`e`", "![f](g)"]
    (part,) = only(*map(Text, labels), Table("T", pd.DataFrame({"c|d": labels})))
    tree = ElementTree.fromstring(f"<all>{parser.render(markdown.render(part))}</all>")
    assert [each.text for each in tree.iter("p")] == labels
    assert [each.text for each in tree.iter("td")] == labels
    images = re.findall(r"base64,([^)]*)", markdown.render(odd[0][1]))
    texts = {t.text for i in images for t in ElementTree.fromstring(base64.b64decode(i)).iter()}
    assert set(ODD[1:]) <= texts


def test_artifacts_have_distinct_safe_keys_and_plain_values(odd):
    twins = only(*[Table(title, pd.DataFrame({"a": [1]})) for title in ("教育", "A b", "a-B")])
    found = [each for part in [*odd[0], *twins] for each in markdown.artifacts(part)]
    assert all(re.fullmatch("[a-z0-9-]+", each.key) for each in found)
    assert len({each.key for each in found}) == len(found)
    assert all(each.markdown or json.dumps(each.rows, allow_nan=False) != "null" for each in found)


def test_the_workbook_has_every_table_and_keeps_labels_as_text(odd):
    book = workbook(*odd)
    titles = {block.title for part in odd[0] for block in part.blocks if isinstance(block, Table)}
    assert titles <= {sheet["A1"].value for sheet in book}
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert set(ODD) <= {cell.value.strip() for cell in cells if cell.data_type == "s"}
    assert not any(cell.data_type == "f" for cell in cells)


def test_the_workbook_has_every_result_at_full_precision(odd):
    results = odd[2]["solve/results"]
    sheets = pd.read_excel(io.BytesIO(excel.render(*odd)), None, header=3, engine="calamine")
    dated = results[results["year"].notna()]
    for sheet, column in (("Levels by year", "value"), ("% change by year", "change_pct")):
        expected = dated.loc[dated["year"] == 2022, column]
        np.testing.assert_allclose(sheets[sheet]["2022"], expected, rtol=1e-15)
    assert len(sheets["Baseline by year"]) * 4 == len(sheets["Levels by year"])
    assert sheets["Levels and changes"]["With policy"].tolist() == [2.1, 1.8, 2.3, 2.4]


def test_a_scenarios_own_baseline_is_kept_in_the_workbook():
    tables = made_up({"a": 1, "b": 2}, YEARS)
    results = tables["solve/results"]
    results.loc[results["scenario"] == "b", "baseline"] *= 2
    rows = workbook([], RUN, tables)["Baseline by year"].values
    assert {row[0]: row[-1] for row in rows if row[1] == "gdp"} == {"a": 2000, "b": 4000}


def test_numbers_are_formatted_and_not_rounded():
    frame = pd.DataFrame({"a": [1 / 3], "b": [1 / 7], "c": [1e-13]})
    table = Table("T", frame, formats={"a": "+,.2f", "b": ".1%", "c": ".1e"})
    cells = workbook(only(table))["T"][5]
    assert [cell.value for cell in cells] == pytest.approx([1 / 3, 1 / 7, 1e-13], rel=1e-15)
    formats = ["+#,##0.00;-#,##0.00;#,##0.00", "0.0%", "0.0E+00"]
    assert [cell.number_format for cell in cells] == formats


def test_a_table_longer_than_a_sheet_continues_on_others(monkeypatch):
    monkeypatch.setattr(excel, "SHEET_ROWS", 24)
    book = workbook(only(Table("Trade: a/b [" + "x" * 40, pd.DataFrame({"n": range(50)}))))
    sheets = book.worksheets[1:]
    assert [sheet.max_row for sheet in sheets] == [24, 24, 14]
    assert [row[0] for sheet in sheets for row in list(sheet.values)[4:]] == list(range(50))


@pytest.mark.parametrize("width", [360, 1200])
def test_nothing_is_clipped_in_a_browser(odd, width):
    browser_path = shutil.which("chromium")
    if not browser_path:
        pytest.skip("Chromium is not installed")
    playwright = pytest.importorskip("playwright.sync_api")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=browser_path, args=quiet)
        page = browser.new_page(viewport={"width": width, "height": 800})
        page.set_content(html.render(*odd[:2]))
        outside = page.evaluate("""[...document.querySelectorAll("svg text")].map(text => {
            const [a, b] = [text, text.ownerSVGElement].map(each => each.getBoundingClientRect());
            return Math.max(b.left - a.left, a.right - b.right, b.top - a.top, a.bottom - b.bottom);
        })""")
        assert max(outside) < 1
        assert page.evaluate("document.documentElement.scrollWidth") == width
