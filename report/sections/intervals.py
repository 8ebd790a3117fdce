"""How sure the answer is: fans, robust signs, what drives the spread, and the draws."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...data.labels import listing
from ...data.results import KEYS
from ..blocks import Bars, Block, Lines, Plot, Section, Table, Tables, Text
from ..captions import captioned, first_variables, latest, units_by
from ..headline import entries
from ..lettering import counted, in_sentence, joined
from ..results import Results, with_plain_years
from ..tabulation import Entry
from .drivers import blocks as drivers
from .drivers import parameter_names

_ROW = ["scenario", *KEYS]
_MOST_FANS = 12
_MOST_ABREAST = 3
_MOST_PANELS = 6
_ROUNDING = 1e-9
_WITHOUT_BASELINE = 1e4
_RISES, _FALLS, _EITHER, _STILL = "rises", "falls", "either way", "no change"
_STRUCTURE = (
    "The intervals hold the model's structure fixed: its equations, its closure, the accounts, and "
    "every parameter that is not listed under “What is drawn”. Another model could give an answer "
    "far outside them."
)


def section(tables: Tables, results: Results | None) -> Section | None:
    if "uncertainty/design" not in tables or results is None:
        return None
    blocks: list[Block] = [Text(_method(tables))]
    if "uncertainty/intervals" in tables:
        blocks += [Text(_STRUCTURE, "remark"), *_findings(tables, results)]
    blocks += [*_draws(tables["uncertainty/draws"]), *_drawn(tables)]
    return Section("uncertainty", "How sure is the answer?", tuple(blocks), "uncertainty")


def _method(tables: Tables) -> str:
    design, count = tables["uncertainty/design"].iloc[0], len(tables["uncertainty/drawn"])
    if not count:
        return "No parameter is drawn, so each interval is the result itself."
    opening = f"The model was calibrated and solved again at {design['draws']:,}"
    subject, level = counted(count, "parameter"), f"{design['level'] * 100:g}%"
    if design["method"] == "stroud":
        return (
            f"{opening} points of Stroud's quadrature over {subject}. That gives each mean "
            f"and standard deviation; its {level} interval is that of a normal distribution."
        )
    return f"{opening} Sobol draws of {subject}. Each interval holds the middle {level} of them."


def _findings(tables: Tables, results: Results) -> Iterator[Block]:
    if not (found := entries(results)):
        return
    rows = captioned(results, found).dropna(subset="coverage")
    verdicts = _verdicts(rows, tables["uncertainty/intervals"])
    yield Text(_signs_in_words(verdicts, found))
    yield _fans(tables, results) or _whiskers(results, rows)
    yield _signs(verdicts)
    yield from drivers(tables, results, latest(rows))


def _verdicts(rows: pd.DataFrame, intervals: pd.DataFrame) -> pd.DataFrame:
    """A sign is robust if the interval of the difference from the baseline excludes zero."""
    ends = ["difference_lower", "difference_upper"]
    rows = rows.merge(with_plain_years(intervals[[*_ROW, *ends]]), on=_ROW)
    lower, upper = (rows[end] for end in ends)
    noise = _ROUNDING * rows["baseline"].abs().replace(0, _WITHOUT_BASELINE)
    cases = [(lower.abs() <= noise) & (upper.abs() <= noise), lower > 0, upper < 0]
    return rows.assign(verdict=np.select(cases, [_STILL, _RISES, _FALLS], _EITHER))


def _signs_in_words(rows: pd.DataFrame, found: list[Entry]) -> str:
    """The verdict, which covers only the scenarios that have intervals."""
    solved = dict.fromkeys(name for entry in found for name in entry.rows["scenario"].unique())
    lacking = [f"“{name}”" for name in solved if not (rows["scenario"] == name).any()]
    if not lacking:
        return _robustness(rows)
    rest = in_sentence(_robustness(rows))
    return f"There are no intervals for {joined(lacking)}. In the other scenarios, {rest}"


def _robustness(rows: pd.DataFrame) -> str:
    moving, doubtful = rows[rows["verdict"] != _STILL], rows[rows["verdict"] == _EITHER]
    if moving.empty:
        return "No headline figure moves."
    if doubtful.empty:
        return "Every headline figure that moves keeps its sign throughout its interval."
    named = (
        f"{caption}{'' if pd.isna(year) else f' in {year:.0f}'} under “{scenario}”".replace(",", "")
        for caption, year, scenario in doubtful[["caption", "year", "scenario"]].to_numpy()
    )
    return (
        f"The sign is robust for {len(moving) - len(doubtful)} of the {len(moving)} headline "
        f"figures that move. It could go either way for {listing(named, 5)}."
    )


def _signs(rows: pd.DataFrame) -> Table:
    years = ["" if pd.isna(year) else f"{year:.0f}" for year in rows["year"]]
    rows = rows.assign(Figure=rows["caption"], Year=years, scenario=rows["scenario"] + " ")
    labels = ["Figure", "Year"] if any(years) else ["Figure"]
    frame = rows.pivot_table("verdict", labels, "scenario", "first", sort=False).reset_index()
    note = "A figure rises or falls only if its whole interval lies on one side of the baseline."
    return Table("Which signs are robust", frame, labels=len(labels), note=note, folded=True)


def _fans(tables: Tables, results: Results) -> Plot | None:
    """A row of panels for each scenario and a column for each figure, if the model has years."""
    fans = with_plain_years(tables["uncertainty/fans"]).dropna(subset="year")
    fans = fans[fans["year"] <= (results.presentation.last_year or np.inf)]
    if fans.empty:
        return None
    levels = sorted(fans["level"].unique(), reverse=True)
    rows = captioned(results, entries(results, years=fans["year"].unique().tolist()))
    for level in levels:
        ends = fans.loc[fans["level"] == level, [*_ROW, "lower", "upper"]]
        rows = rows.merge(ends, on=_ROW, suffixes=("", f" {level}"))
    captions = rows["caption"].unique()
    kept = captions[: min(max(_MOST_FANS // rows["scenario"].nunique(), 1), _MOST_ABREAST)]
    rows = rows[rows["caption"].isin(kept)]
    rows = rows.sort_values("scenario", key=lambda names: names.factorize()[0], kind="stable")
    rows = rows.assign(panel=rows["caption"] + ", " + rows["scenario"])
    shades = joined([f"{level * 100:g}%" for level in reversed(levels)])
    cut = f" The first {len(kept)} of {len(captions)} figures are shown."
    return Lines(
        "The range of outcomes, year by year",
        rows,
        x="year",
        y="shown",
        series="scenario",
        panel="panel",
        bands=tuple((f"lower {level}", f"upper {level}") for level in levels),
        units=units_by(rows, "panel"),
        note=f"The line is the result, and the shades hold {shades} of the outcomes."
        + cut * (len(kept) < len(captions)),
        order=results.scenarios,
        columns=len(kept) if len(kept) > 1 else None,
        zero=all(results.variables[name].shown != "level" for name in rows["variable"].unique()),
    )


def _whiskers(results: Results, rows: pd.DataFrame) -> Bars:
    rows = first_variables(latest(rows), _MOST_PANELS)
    regional = any(rows["place"])
    return Bars(
        "Headline results with their intervals",
        rows.assign(place=rows["place"].replace("", "Total")),
        x="place" if regional else "scenario",
        y="shown",
        series="scenario",
        panel="label",
        whiskers=("lower", "upper"),
        units=units_by(rows, "label"),
        order=results.scenarios,
    )


def _draws(draws: pd.DataFrame) -> Iterator[Table]:
    counts = [
        (name, *(int((rows["status"] == s).sum()) for s in ("solved", "irregular", "failed")))
        for name, rows in draws.groupby("scenario", sort=False)
    ]
    yield Table(
        "What became of the draws",
        pd.DataFrame(counts, columns=["Scenario", "Solved", "Irregular", "Failed"]),
        note="An irregular draw is a technology that no cost-minimising firm could have.",
    )
    lost = draws.loc[draws["status"] != "solved", ["scenario", "draw", "message"]]
    if len(lost):
        frame = lost.set_axis(["Scenario", "Draw", "Cause"], axis=1)
        yield Table("The draws that were left out", frame, labels=2, folded=True)


def _drawn(tables: Tables) -> Iterator[Table]:
    if len(drawn := tables["uncertainty/drawn"]):
        frame = drawn[["parameter", "distribution", "about"]]
        frame = frame.assign(parameter=frame["parameter"].map(parameter_names(tables)))
        frame = frame.set_axis(["Parameter", "Distribution", "Meaning"], axis=1)
        yield Table("What is drawn", frame, folded=len(frame) > 6)
