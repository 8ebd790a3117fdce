"""The charts that a model asks for, from its results."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ..data.labels import listing
from ..data.results import Chart, Variable
from .blocks import Bars, Lines, Plot
from .results import Results, has_baseline, unit_of

BASELINE = "Baseline"
MOST_LINES = 8
MOST_BARS_ABREAST = 4

Kind = TypeVar("Kind", bound=Plot)


class Point(NamedTuple):
    """`case` is a scenario, a baseline or an overlay; the last two are references."""

    label: str
    unit: str
    case: str
    is_reference: bool
    region: str
    item: str
    year: float
    y: float


def plot(results: Results, chart: Chart) -> Plot | None:
    """None where the run has nothing for the chart to show."""
    source = _Source(results, chart)
    points = [point for name in results.known(chart.variables) for point in source.points(name)]
    if not any(math.isfinite(point.y) for point in points):
        return None
    if chart.across == "year":
        return _lines(results, chart, points + source.overlay(points))
    return _bars(results, chart, points)


@dataclass(frozen=True)
class _Source:
    results: Results
    chart: Chart

    def points(self, name: str) -> Iterator[Point]:
        variable, rows = self.results.variables[name], self._rows(name)
        if not self.chart.levels and variable.shown != "level":
            yield from self._points(variable, unit_of(variable), rows, "shown")
            return
        unit = variable.unit or "in levels"
        for case, part in _baselines(rows).items():
            yield from self._points(variable, unit, part, "baseline", case)
        yield from self._points(variable, unit, rows, "value")

    def overlay(self, points: list[Point]) -> list[Point]:
        """Another variable's baseline, in the first variable's panels."""
        if self.chart.overlay not in self.results.rows:
            return []
        case, rows = (
            self.results.variables[self.chart.overlay].label,
            self._rows(self.chart.overlay),
        )
        host = Variable("", points[0].label, "")
        rows = rows.drop_duplicates(["region", "item", "year"])
        return list(self._points(host, points[0].unit, rows, "baseline", case))

    def _rows(self, name: str) -> pd.DataFrame:
        chart, presentation = self.chart, self.results.presentation
        regions = () if chart.across == "region" else presentation.regions
        if chart.across == "year":
            rows = self.results.select(name, None, regions, chart.items)
            return rows[rows["year"].to_numpy() <= (presentation.last_year or np.inf)]
        items = chart.items or (() if chart.across == "item" else None)
        rows = self.results.select(name, self.results.years[-1:], regions, items)
        return rows[rows["item"] != ""] if items == () and any(rows["item"]) else rows

    def _points(
        self, variable: Variable, unit: str, rows: pd.DataFrame, column: str, case: str = ""
    ) -> Iterator[Point]:
        word = self.results.word
        columns = ("scenario", "region", "item", "partner", "year", column)
        for scenario, region, item, partner, year, y in zip(
            *(rows[name].tolist() for name in columns), strict=True
        ):
            item = f"{word(item)} to {word(partner)}".strip() if partner else word(item)
            yield Point(
                variable.label, unit, case or scenario, bool(case), word(region), item, year, y
            )


def _baselines(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each distinct baseline. A scenario with options of its own has a baseline of its own."""
    found: dict[str, pd.DataFrame] = {}
    for scenario, part in rows.groupby("scenario", sort=False) if has_baseline(rows) else ():
        path = part["baseline"].to_numpy()
        others = (other["baseline"].to_numpy() for other in found.values())
        if not any(len(o) == len(path) and np.allclose(o, path, 1e-9, 0) for o in others):
            found[f"{BASELINE} of {scenario}" if found else BASELINE] = part
    return found


def _lines(results: Results, chart: Chart, points: list[Point]) -> Lines:
    by_item = len({(p.label, p.item) for p in points}) > len({p.label for p in points})
    items = _largest_items(points)
    kept = set(items[:MOST_LINES] if by_item else items)
    shown = [point for point in points if point.item in kept]
    facets = ("label", "region", "case" if by_item else "item")
    frame = _frame(shown, "year", "item" if by_item else "case", facets, chart.title)
    overlay = results.variables.get(chart.overlay)
    observed = overlay.label if overlay and not by_item else None
    cut = f"The {len(kept)} of {len(items)} that move most are shown."
    return replace(
        _plain(Lines, chart.title, frame),
        note=cut if len(kept) < len(items) else "",
        shared=by_item and len({(point.label, point.region) for point in shown}) == 1,
        references=() if by_item else tuple(n for n in _references(shown) if n != observed),
        observed=observed,
        order=() if by_item else results.scenarios,
        zero=not chart.levels and not _references(shown),
    )


def _bars(results: Results, chart: Chart, points: list[Point]) -> Bars:
    points, note = _without_zeros(points) if chart.across == "item" else (points, "")
    crowded = len({point.case for point in points}) > MOST_BARS_ABREAST
    facets = ("label", "region" if chart.across == "item" else "item", *["case"] * crowded)
    dated = [
        point._replace(unit=f"{point.unit}, in {point.year:.0f}")
        if math.isfinite(point.year)
        else point
        for point in points
    ]
    frame = _frame(dated, chart.across, "case", facets, chart.title)
    return replace(
        _plain(Bars, chart.title, frame),
        note=note,
        shared=frame["unit"].nunique() == 1 and frame["panel"].nunique() > len(chart.variables),
        references=_references(points),
        order=results.scenarios,
    )


def _without_zeros(points: list[Point]) -> tuple[list[Point], str]:
    """Without the items that are exactly zero in every panel, and a note that names them."""
    moving = {point.item for point in points if point.y != 0}
    still = dict.fromkeys(point.item or "Total" for point in points if point.item not in moving)
    if not moving or not still:
        return points, ""
    return [p for p in points if p.item in moving], f"Zero throughout: {listing(still)}."


def _plain(kind: type[Kind], title: str, frame: pd.DataFrame) -> Kind:
    units = dict(zip(frame["panel"].tolist(), frame["unit"].tolist(), strict=True))
    return kind(title, frame, x="x", y="y", series="series", panel="panel", units=units)


def _frame(
    points: list[Point], x: str, series: str, facets: tuple[str, ...], title: str
) -> pd.DataFrame:
    """The facets that vary name the panels. The others go before the unit, unless the chart's
    title already says them."""
    columns = dict(zip(Point._fields, zip(*points, strict=True), strict=True))
    varying = [columns[facet] for facet in facets if len(set(columns[facet])) > 1]
    first = points[0]._replace(case=f"under “{points[0].case}”")
    constant = [getattr(first, facet) for facet in facets if len(set(columns[facet])) == 1]
    subject = ", ".join(word for word in constant if not _says(title, word))
    panels = [", ".join(filter(None, words)) for words in zip(*varying, strict=True)]
    return pd.DataFrame(
        {
            "x": ["Total" if value == "" else value for value in columns[x]],
            "y": columns["y"],
            "series": [name or "Total" for name in columns[series]],
            "panel": panels or "",
            "unit": [f"{subject}: {unit}" if subject else unit for unit in columns["unit"]],
        }
    )


def _says(title: str, words: str) -> bool:
    return not words or f" {words.lower()} " in f" {title.lower()} "


def _references(points: list[Point]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(point.case for point in points if point.is_reference))


def _largest_items(points: list[Point]) -> list[str]:
    ranked = sorted(points, key=lambda point: -abs(point.y) if math.isfinite(point.y) else 0)
    return list(dict.fromkeys(point.item for point in ranked))
