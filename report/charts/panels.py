"""From a chart's long table to its panels: what each shows, in which colours, on what scale."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...data.arrays import Array, Labels, Mask
from ..blocks import Bars, Boxes, Lines, Plot, Scatter
from ..lettering import text_width

COLOURS = (
    *("#1f5f99", "#d9772b", "#2a9077", "#b8434f", "#7b62a8", "#b39a22"),
    *("#4fa8d8", "#8a5a3c", "#d47fb0", "#6b9a3a", "#1d3550", "#e0a98a"),
)
GREYS = ("#6b737a", "#b4babf", "#3d444b")
BLACK = "#111417"
MOST_PANELS = 24
MOST_ROWS = 30
MOST_ROWS_IN_ALL = 150
MOST_DOTS = 500
WIDTHS = {1: 410, 2: 410, 3: 280}

Numbers: TypeAlias = tuple[float, ...]
Kind: TypeAlias = Literal["lines", "bars", "stacks", "dots", "boxes"]


@dataclass(frozen=True)
class Key:
    """A series' entry in the legend."""

    name: str
    colour: str
    dashed: bool = False


@dataclass(frozen=True)
class Series:
    """In bars and boxes, `x` numbers the panel's rows. `ranges` are bands, whiskers and boxes."""

    key: Key
    x: Numbers
    y: Numbers
    ranges: tuple[tuple[Numbers, Numbers], ...] = ()
    fit: Numbers = ()


@dataclass(frozen=True)
class Panel:
    """All that one picture depends on. `span` is the range that its scale must cover."""

    kind: Kind
    title: str
    unit: str
    series: tuple[Series, ...]
    rows: Labels = ()
    span: tuple[float, float] = (0.0, 0.0)
    width: int = WIDTHS[2]
    x_label: str = ""
    markers: bool = False


@dataclass(frozen=True)
class Layout:
    panels: tuple[Panel, ...]
    legend: tuple[Key, ...]
    columns: int
    note: str


@dataclass(frozen=True)
class _Points:
    """A chart's columns as arrays. `bounds` has a row for each lower and each upper bound."""

    panel: NDArray[Any]
    series: NDArray[Any]
    x: NDArray[Any]
    y: Array
    bounds: Array

    def __getitem__(self, rows: Mask) -> "_Points":
        parts = self.panel[rows], self.series[rows], self.x[rows], self.y[rows]
        return _Points(*parts, self.bounds[:, rows])


def arrange(plot: Plot) -> Layout:
    points = _points(plot)
    titles = _distinct(points.panel[np.isfinite(points.y)])
    keys = _keys(plot, _distinct(points.series))
    parts = {title: points[points.panel == title] for title in titles[:MOST_PANELS]}
    most_rows = min(max(MOST_ROWS_IN_ALL // max(len(parts), 1), 12), MOST_ROWS)
    panels = [
        _panel(plot, title, part, keys, _rows(plot, part, points, most_rows))
        for title, part in parts.items()
    ]
    columns = plot.columns or _columns(panels)
    spans = [_span(plot, panel) for panel in panels]
    if plot.shared and spans:
        spans = [(min(low for low, _ in spans), max(high for _, high in spans))] * len(spans)
    sized = [replace(p, span=s, width=WIDTHS[columns]) for p, s in zip(panels, spans, strict=True)]
    note = " ".join([plot.note, *_omissions(plot, len(titles), list(parts.values()), most_rows)])
    return Layout(tuple(sized), _legend(keys, panels), columns, note.strip())


def _points(plot: Plot) -> _Points:
    def labels(column: str | None) -> NDArray[Any]:
        return plot.frame[column].to_numpy(str) if column else np.full(len(plot.frame), "")

    def numbers(column: str) -> Array:
        values = plot.frame[column].to_numpy(float, na_value=np.nan)
        return np.where(np.isfinite(values), values, np.nan)

    bounds = [numbers(column) for pair in _ranges(plot) for column in pair]
    return _Points(
        labels(plot.panel),
        labels(plot.series),
        labels(plot.x) if isinstance(plot, Bars | Boxes) else numbers(plot.x),
        numbers(plot.y),
        np.reshape(bounds, (len(bounds), len(plot.frame))),
    )


def _ranges(plot: Plot) -> tuple[tuple[str, str], ...]:
    if isinstance(plot, Lines):
        return plot.bands
    if isinstance(plot, Boxes):
        return plot.whiskers, plot.box
    return (plot.whiskers,) if isinstance(plot, Bars) and plot.whiskers else ()


def _distinct(labels: NDArray[Any]) -> list[str]:
    return list(dict.fromkeys(labels.tolist()))


def _keys(plot: Plot, names: list[str]) -> list[Key]:
    references = [name for name in names if name in plot.references]
    lines = isinstance(plot, Lines)
    plain = [Key(name, BLACK) for name in names if name == plot.observed]
    plain += [Key(name, GREYS[at % len(GREYS)], lines) for at, name in enumerate(references)]
    taken = {key.name for key in plain}
    ranked = [name for name in dict.fromkeys([*plot.order, *names]) if name not in taken]
    return plain + [
        Key(name, COLOURS[at % len(COLOURS)], lines and at >= len(COLOURS))
        for at, name in enumerate(ranked)
        if name in names
    ]


def _legend(keys: list[Key], panels: list[Panel]) -> tuple[Key, ...]:
    """The series that were drawn, unless each panel's title names its only one."""
    drawn = {each.key for panel in panels for each in panel.series}
    if all(len(p.series) == 1 and p.title.endswith(p.series[0].key.name) for p in panels):
        return ()
    return tuple(key for key in keys if key.name and key in drawn)


def _panel(plot: Plot, title: str, points: _Points, keys: list[Key], rows: Labels) -> Panel:
    if rows:
        points = points[np.isin(points.x, rows)]
        points = replace(points, x=np.array([rows.index(label) for label in points.x], float))
    parts = [(key, points[(points.series == key.name) & np.isfinite(points.x)]) for key in keys]
    return Panel(
        _kind(plot),
        title,
        plot.units.get(title, plot.unit),
        tuple(_series(plot, key, part) for key, part in parts if np.isfinite(part.y).any()),
        rows,
        x_label=plot.x_label if isinstance(plot, Lines | Scatter) else "",
        markers=isinstance(plot, Lines) and plot.markers,
    )


def _kind(plot: Plot) -> Kind:
    if isinstance(plot, Bars):
        return "stacks" if plot.stacked else "bars"
    return "lines" if isinstance(plot, Lines) else "dots" if isinstance(plot, Scatter) else "boxes"


def _rows(plot: Plot, own: _Points, every: _Points, most: int) -> Labels:
    """A panel's rows with the largest values, in their own order. Panels that share a scale are
    meant to be compared, so they keep the same rows."""
    if not isinstance(plot, Bars | Boxes):
        return ()
    rivals = every[np.isin(every.x, own.x)] if plot.shared else own
    ranked = _distinct(rivals.x[np.argsort(-np.nan_to_num(np.abs(rivals.y)), kind="stable")])
    kept = set(ranked[:most])
    return tuple(label for label in _distinct(own.x) if label in kept)


def _series(plot: Plot, key: Key, points: _Points) -> Series:
    if isinstance(plot, Scatter):
        return _dots(key, points[np.isfinite(points.y)], plot.fit)
    order = np.argsort(points.x, kind="stable")
    x, y, *bounds = (tuple(row[order].tolist()) for row in (points.x, points.y, *points.bounds))
    return Series(key, x, y, tuple(zip(bounds[::2], bounds[1::2], strict=True)))


def _dots(key: Key, points: _Points, fit: bool) -> Series:
    x, y = points.x, points.y
    sample = np.linspace(0, len(x) - 1, min(len(x), MOST_DOTS)).astype(int)
    line = np.polyfit(x, y, 1).tolist() if fit and np.ptp(x) > 0 else ()
    return Series(key, tuple(x[sample].tolist()), tuple(y[sample].tolist()), fit=tuple(line))


def _columns(panels: list[Panel]) -> int:
    """Three abreast where they fill the rows better than two and their labels leave room."""
    widest = max((text_width(row) for panel in panels for row in panel.rows), default=0)
    if len(panels) in (0, 1, 2, 4) or widest > 105:
        return 2 if len(panels) > 1 else 1
    return 3


def _span(plot: Plot, panel: Panel) -> tuple[float, float]:
    values = [value for each in panel.series for value in each.y]
    values += [value for each in panel.series for pair in each.ranges for b in pair for value in b]
    if panel.kind == "stacks":
        values += [end for _, _, _, end in stack(panel)]
    if isinstance(plot, Bars) or (isinstance(plot, Lines) and plot.zero) or not values:
        values.append(0.0)
    return float(np.nanmin(values)), float(np.nanmax(values))


def stack(panel: Panel) -> Iterator[tuple[Key, int, float, float]]:
    """Each piece's row, start and end. Gains pile up to the right of zero, losses to the left."""
    reached: dict[tuple[float, bool], float] = {}
    for each in panel.series:
        for row, value in zip(each.x, np.nan_to_num(each.y).tolist(), strict=True):
            start = reached.get((row, value > 0), 0.0)
            reached[row, value > 0] = start + value
            yield each.key, int(row), start, start + value


def _omissions(plot: Plot, panels: int, parts: list[_Points], most_rows: int) -> Iterator[str]:
    if panels > MOST_PANELS:
        yield f"The first {MOST_PANELS} of {panels} panels are shown."
    if isinstance(plot, Bars | Boxes):
        rows = max((len(_distinct(part.x)) for part in parts), default=0)
        if rows > most_rows:
            yield f"The {most_rows} largest of {rows} are shown."
    if isinstance(plot, Scatter):
        sizes = (np.unique(part.series, return_counts=True)[1].max() for part in parts)
        if max(sizes, default=0) > MOST_DOTS:
            yield f"At most {MOST_DOTS} points of a group are drawn."
