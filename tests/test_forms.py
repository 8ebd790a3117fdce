"""A whole study gives identical results, whatever the form in which its files were saved."""

import csv
import json
import re
from dataclasses import dataclass, field

import pandas as pd
import pytest
from sams import frame
from spreadsheets import save

import endogrowth
from endogrowth.data.examples import FOLDER
from pipelines import command

STUDY = """\
title = "Crème brûlée"
model = "national"
labels = "{labels}"

[firms]
file = "{firms}"
groups.sector = "sector"
sector_groups = "{groups}"
payments.knowledge = "knowledge_payments"
payments.labour = "labour_payments"
payments.capital = "capital_payments"

[economy]
file = "{sam}"
sectors = "{sectors}"

[skills]
file = "{skills}"
region = "Région"

[scenarios.both]
subtotals = false
skills = {{ targets = [1, 3, 4], year = 30 }}
shocks = [{{ variable = "tariff", item = "NA", percent = -50 }}]
"""
COMPARED = ("estimate/elasticities", "satellite/linkage", "solve/results")
FRACTIONS = ("share_", "graduation_", "low_achievers", "training")


def bundled(name, count=None):
    with (FOLDER / "files" / name).open(newline="") as file:
        header, *rows = list(csv.reader(file))[:count]
    return [header, *([_cell(text) for text in row] for row in rows)]


def _cell(text):
    return float(text) if re.fullmatch(r"-?[\d.]+(e-?\d+)?", text) else text


def tables():
    """Labels that tempt a reader (NA, 01, an accent), thousands, decimals and a negative cell."""
    sam = frame()
    sam.loc[["atax", "cap"], "afarm"] += [-8, 8]
    sam.loc["gov", ["atax", "cap"]] += [-8, 8]
    sam = 100.25 * sam
    skills = bundled("skills.csv")
    skills[1][0] = "Région"
    return {
        "firms": bundled("firms.csv", 200),
        "sam": [["account", *sam.columns], *sam.reset_index().to_numpy().tolist()],
        "skills": skills,
        "sectors": [["code", "aggregate"], ["afarm", "NA"], ["amill", "01"]],
        "groups": [["sector", "group"], ["NA", "SERV"], ["01", "MANUF"]],
        "labels": [["code", "label"], ["NA", "Café"], ["01", "Mills"]],
    }


def printed(write):
    def change(name, rows):
        return [[write(cell) if isinstance(cell, float) else cell for cell in row] for row in rows]

    return change


def continental(number):
    return f"{number:,}".translate(str.maketrans(",.-", ".,−"))


def accounting(number):
    return f"({-number:,})" if number < 0 else f"{number:,}"


def as_published(name, rows):
    """Titles, gaps and a footnote; a SAM with descriptions, dashes and totals; rates in percent."""
    if name == "sam":
        rows = [[*rows[0], "Total"], *([*row, sum(row[1:])] for row in rows[1:])]
        rows.append(["Total", *map(sum, list(zip(*rows[1:], strict=True))[1:])])
        rows = [[row[0], f"The {row[0]} line", *(c or "-" for c in row[1:])] for row in rows]
        rows[0][1] = rows[-1][1] = ""
    if name == "skills":
        rates = [heading.startswith(FRACTIONS) for heading in rows[0]]
        rows = [rows[0], *([*map(_percent, row, rates)] for row in rows[1:])]
    return [[f"Table 1. The {name}"], [], *rows, [], ["Source: our own figures."]]


def _percent(cell, is_rate):
    return f"{100 * cell:.10g}%" if is_rate else cell


def reordered(name, rows):
    """Columns in reverse, so that labels come last, and headings in capitals between spaces."""
    if name not in ("sam", "firms", "skills"):
        return [rows[0], *([f" {code.upper()} ", other] for code, other in rows[:0:-1])]
    return [[f" {text.upper()} " for text in rows[0][::-1]], *(row[::-1] for row in rows[1:])]


def long_form(name, rows):
    if name != "sam":
        return rows
    cells = (zip(rows[0][1:], row[1:], strict=True) for row in rows[1:])
    lines = ([row[0], *cell] for row, own in zip(rows[1:], cells, strict=True) for cell in own)
    return [["row", "column", "value"], *lines]


def on_second_sheet(name, rows):
    return {"Read me": [["Our figures are on the next sheet."]], "Data": as_published(name, rows)}


@dataclass(frozen=True)
class Form:
    suffix: str = ".csv"
    change: object = None
    text: dict = field(default_factory=dict)

    def write(self, folder):
        names = {}
        for name, rows in tables().items():
            suffix = ".csv" if self.suffix == ".dta" and name != "firms" else self.suffix
            rows = self.change(name, rows) if self.change else rows
            names[name] = save(folder / f"{name}{suffix}", rows, **self.text).name
        saved_as = {key: value for key, value in self.text.items() if key != "delimiter"}
        (folder / "study.toml").write_text(
            STUDY.format(**names), **{"encoding": "utf-8"} | saved_as
        )
        return folder / "study.toml"

    def results(self, folder):
        flags = ("--only", "solve", "--no-server", "--out", folder / "out")
        said = command("run", self.write(folder), *flags)
        assert said.status == 0, said.err
        with pytest.warns(UserWarning, match="report"):
            return endogrowth.load(folder / "out")


FORMS = {
    **{suffix: Form(suffix) for suffix in (".xls", ".ods", ".parquet", ".dta", ".csv.gz")},
    "a published workbook": Form(".xlsx", on_second_sheet),
    "published text with a mark": Form(".csv", as_published, {"encoding": "utf-8-sig"}),
    "Excel's Unicode text": Form(
        ".tsv", printed(continental), {"delimiter": "\t", "encoding": "utf-16", "newline": "\r\n"}
    ),
    "semicolons on Windows": Form(
        ".csv",
        printed(lambda number: str(number).replace(".", ",")),
        {"delimiter": ";", "encoding": "cp1252", "newline": "\r\n"},
    ),
    "pipes, brackets and bare CR": Form(
        ".txt", printed(accounting), {"delimiter": "|", "newline": "\r"}
    ),
    "reordered": Form(change=reordered),
    "long": Form(change=long_form),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    run = Form().results(tmp_path_factory.mktemp("clean"))
    output = run["solve/results"].query("variable == 'output'")
    assert output["item"].tolist() == ["", "NA", "01"] and output["change_pct"].abs().min() > 0.01
    return run


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_identical_results(form, clean, tmp_path):
    run = FORMS[form].results(tmp_path)
    # 12.34% and 0.1234 may differ in their last bit.
    exact = FORMS[form].change not in (as_published, on_second_sheet)
    for name in COMPARED:
        tolerance = {} if exact else {"rtol": 1e-10, "atol": 1e-10}
        pd.testing.assert_frame_equal(run[name], clean[name], check_exact=exact, **tolerance)
    assert sorted(run["ingest/labels"]["label"]) == ["Café", "Mills"]
    assert json.loads((tmp_path / "out/run.json").read_bytes())["study"]["title"] == "Crème brûlée"


def test_numbers_with_two_readings_are_named(tmp_path):
    study, sam = Form().write(tmp_path), tables()["sam"]
    rows = printed(
        lambda number: f"{number / 1000:.3f}".replace(".", ",") if abs(number) > 1000 else ""
    )("sam", sam)
    save(tmp_path / "sam.csv", rows, delimiter=";")
    said = command("check", study)
    assert said.status == 2 and "sam.csv" in said.err and "thousands separator" in said.err


def test_two_sheets_that_may_be_the_sam_are_named(tmp_path):
    study, sam = Form().write(tmp_path), tables()["sam"]
    save(tmp_path / "two.xlsx", {"2018": sam, "2019": sam})
    said = command("check", study, "--set", "economy.file=two.xlsx")
    assert said.status == 2 and all(word in said.err for word in ("2018", "2019", "sheet = "))
