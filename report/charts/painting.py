"""Drawing one panel: lines and dots against two scales, or bars and boxes in labelled rows."""

import math
from collections.abc import Iterator
from itertools import accumulate

from ..lettering import decimals, number, text_width, wrap
from .canvas import INK, Canvas, Point, blank
from .panels import BLACK, Panel, Series, stack
from .scales import Scale, ticks, widened, within

GRID, AXIS = "#e4e7e9", "#8b939a"
LEADING = 14
DASH_PERIOD = 24
MOST_FIGURES = 48


def paint(panel: Panel) -> str:
    return _in_rows(panel) if panel.rows else _on_plane(panel)


def _on_plane(panel: Panel) -> str:
    floor = 100 + panel.width // 4
    caption = wrap(panel.x_label, panel.width - 60) if panel.x_label else []
    low, high = widened(*panel.span)
    margin = (high - low) / 25
    y = Scale(low - margin * (low != 0), high + margin * (high != 0), floor, 8)
    levels = within(ticks(low, high, 6), y)
    x, marks = _horizontal(panel, left=max(map(text_width, levels.values())) + 9)
    with blank(panel.width, floor + 25 + LEADING * len(caption)) as canvas:
        for value, label in levels.items():
            canvas.line([(x.start, y(value)), (x.end, y(value))], AXIS if label == "0" else GRID)
            canvas.text((x.start - 7, y(value)), label, "right")
        for value, label in marks.items():
            canvas.line([(x(value), floor), (x(value), floor + 4)], AXIS)
            canvas.text((x(value), floor + 14), label, "center")
        for at, line in enumerate(caption):
            canvas.text(((x.start + x.end) / 2, floor + 31 + LEADING * at), line, "center")
        (_clouds if panel.kind == "dots" else _paths)(canvas, panel, x, y)
        return canvas.svg()


def _horizontal(panel: Panel, left: float) -> tuple[Scale, dict[float, str]]:
    values = [value for each in panel.series for value in each.x] or [0.0]
    low, high = widened(min(values), max(values))
    whole = all(value.is_integer() for value in values) and high < 10_000
    marks = ticks(low, high, panel.width // 60, years=whole)
    overhang = max(map(text_width, marks.values())) / 2 + 2
    scale = Scale(low, high, max(left, overhang), panel.width - overhang)
    return scale, within(marks, scale)


def _paths(canvas: Canvas, panel: Panel, x: Scale, y: Scale) -> None:
    for each in panel.series:
        for lower, upper in each.ranges:
            outline = _known(each.x + each.x[::-1], lower + upper[::-1], x, y)
            if outline:
                canvas.area(outline, each.key.colour, 0.15)
    beneath: list[list[Point]] = []
    for each in sorted(panel.series, key=lambda each: each.key.dashed or each.key.colour == BLACK):
        points = list(zip(map(x, each.x), map(y, each.y), strict=True))
        if each.key.dashed:
            canvas.line(points, each.key.colour, 1.5, (5, 3))
        else:
            canvas.line(points, each.key.colour, 2, _gaps(points, beneath))
            beneath.append(points)
        if dots := _known(each.x, each.y, x, y) if panel.markers else list(_isolated(points)):
            canvas.dots(dots, each.key.colour, 6)


def _gaps(points: list[Point], beneath: list[list[Point]]) -> tuple[float, ...]:
    """Dashes for a line that would hide others, so that their colours take turns."""
    hidden = sum(
        len(line) == len(points) and max(map(math.dist, line, points)) < 2 for line in beneath
    )
    return (DASH_PERIOD / (hidden + 1), DASH_PERIOD * hidden / (hidden + 1)) if hidden else ()


def _isolated(points: list[Point]) -> Iterator[Point]:
    """The points that no line reaches, since both their neighbours are missing."""
    known = [False, *(math.isfinite(height) for _, height in points), False]
    return (point for at, point in enumerate(points) if known[at : at + 3] == [False, True, False])


def _clouds(canvas: Canvas, panel: Panel, x: Scale, y: Scale) -> None:
    for each in panel.series:
        opacity = 0.35 if len(each.x) > 100 else 0.8
        canvas.dots(_known(each.x, each.y, x, y), each.key.colour, 4, opacity)
    for each in panel.series:
        if each.fit:
            canvas.line(_fitted(each, x, y), each.key.colour if panel.series[1:] else INK, 1.5)


def _fitted(series: Series, x: Scale, y: Scale) -> list[Point]:
    """The ends of the fitted line, cut where it leaves the panel."""
    slope, intercept = series.fit
    ends = [min(series.x), max(series.x)]
    if slope:
        first, last = sorted((edge - intercept) / slope for edge in (y.low, y.high))
        ends = [min(max(end, first), last) for end in ends]
    return [(x(end), y(intercept + slope * end)) for end in ends]


def _known(xs: tuple[float, ...], ys: tuple[float, ...], x: Scale, y: Scale) -> list[Point]:
    return [(x(a), y(b)) for a, b in zip(xs, ys, strict=True) if math.isfinite(b)]


def _in_rows(panel: Panel) -> str:
    labels = [wrap(row, 0.38 * panel.width) for row in panel.rows]
    abreast = 1 if panel.kind == "stacks" else len(panel.series)
    thickness = {1: 13, 2: 11}.get(abreast, 11 if _has_figures(panel) else 7)
    heights = [max(abreast * thickness, LEADING * len(lines)) + 9 for lines in labels]
    edges = list(accumulate(heights, initial=2))
    middles = [edge + height / 2 for edge, height in zip(edges, heights, strict=False)]
    left = max(text_width(line) for lines in labels for line in lines) + 4
    x, marks = _along_rows(panel, left + 10)
    with blank(panel.width, edges[-1] + 22) as canvas:
        for value, label in marks.items():
            canvas.line([(x(value), 0), (x(value), edges[-1])], AXIS if label == "0" else GRID)
            canvas.text((x(value), edges[-1] + 11), label, "center")
        for lines, middle in zip(labels, middles, strict=True):
            for at, line in enumerate(lines):
                height = middle + LEADING * (at - (len(lines) - 1) / 2)
                canvas.text((left, height), line, "right", INK)
        painter = {"stacks": _stacks, "boxes": _boxes}.get(panel.kind, _bars)
        painter(canvas, panel, x, middles, thickness)
        return canvas.svg()


def _has_figures(panel: Panel) -> bool:
    return panel.kind == "bars" and len(panel.rows) * len(panel.series) <= MOST_FIGURES


def _figure(panel: Panel, value: float) -> str:
    places = max(decimals(panel.span, most=2), decimals(panel.span, digits=2))
    return number(value, f",.{places}f")


def _along_rows(panel: Panel, left: float) -> tuple[Scale, dict[float, str]]:
    """The scale, with room at its ends for the figures beside the bars."""
    low, high = widened(*panel.span)
    tick_width = max(map(text_width, ticks(low, high, 5).values()))
    before, after = (
        text_width(_figure(panel, end)) + 2 if _has_figures(panel) else 0 for end in (low, high)
    )
    start = left + (before if low < 0 else 0)
    scale = Scale(low, high, start, panel.width - max(after, tick_width / 2 + 2))
    most = int((scale.end - scale.start) / (tick_width + 14))
    return scale, within(ticks(low, high, min(max(most, 1), 6)), scale)


def _places(
    panel: Panel, middles: list[float], thickness: int
) -> Iterator[tuple[Series, int, float]]:
    """Each known value's series, its position in that series, and the height of its middle."""
    for rank, each in enumerate(panel.series):
        offset = thickness * (rank - (len(panel.series) - 1) / 2)
        for at, row in enumerate(each.x):
            if math.isfinite(each.y[at]):
                yield each, at, middles[int(row)] + offset


def _bars(canvas: Canvas, panel: Panel, x: Scale, middles: list[float], thickness: int) -> None:
    half = (thickness - 1) / 2
    for each, at, middle in _places(panel, middles, thickness):
        value = each.y[at]
        bounds = [x(end[at]) for pair in each.ranges for end in pair if math.isfinite(end[at])]
        opacity = 0.6 if bounds else 1
        canvas.box((x(0), x(value)), (middle - half, middle + half), each.key.colour, opacity)
        if bounds:
            _whisker(canvas, min(bounds), max(bounds), middle, INK)
        if _has_figures(panel) and value < 0 and x.low < 0:
            at_end = (min([x(value), *bounds]) - 4, middle)
            canvas.text(at_end, _figure(panel, value), "right", size=10.5)
        elif _has_figures(panel):
            at_end = (max([x(value), *bounds]) + 4, middle)
            canvas.text(at_end, _figure(panel, value), "left", size=10.5)


def _stacks(canvas: Canvas, panel: Panel, x: Scale, middles: list[float], thickness: int) -> None:
    for key, row, start, end in stack(panel):
        heights = middles[row] - thickness / 2, middles[row] + thickness / 2
        canvas.box((x(start), x(end)), heights, key.colour)


def _boxes(canvas: Canvas, panel: Panel, x: Scale, middles: list[float], thickness: int) -> None:
    for each, at, middle in _places(panel, middles, thickness):
        (least, most), (lower, upper) = ([x(end[at]) for end in pair] for pair in each.ranges)
        top, bottom = middle - thickness / 2 + 0.5, middle + thickness / 2 - 0.5
        _whisker(canvas, least, most, middle, each.key.colour)
        canvas.box((lower, upper), (top, bottom), each.key.colour, 0.35)
        canvas.line([(x(each.y[at]), top), (x(each.y[at]), bottom)], each.key.colour, 2.5)


def _whisker(canvas: Canvas, left: float, right: float, middle: float, colour: str) -> None:
    caps = [[(end, middle + step) for step in (0, -2.5, 2.5, 0)] for end in (left, right)]
    canvas.line(caps[0] + caps[1], colour)
