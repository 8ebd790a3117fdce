"""A whole chart as one SVG image, for markdown, which cannot lay out panels or a legend."""

from collections.abc import Iterator, Sequence
from html import escape

from ..lettering import SIZE, text_width, wrap
from . import Drawing, Picture
from .panels import WIDTHS, Key

_GAP = 16
_LEADING = 16


def poster(drawing: Drawing) -> str:
    """The legend, and the panels in rows beneath it. On white, since the page may be dark."""
    step = WIDTHS[drawing.columns] + _GAP
    width = drawing.columns * step + _GAP
    parts, top = _legend(drawing.legend, width)
    for first in range(0, len(drawing.pictures), drawing.columns):
        row = drawing.pictures[first : first + drawing.columns]
        captions = [list(_caption(picture, step - _GAP)) for picture in row]
        below = top + _LEADING * max(map(len, captions)) + 4
        for at, (picture, caption) in enumerate(zip(row, captions, strict=True)):
            left = _GAP + at * step
            parts += [_text(left, top + _LEADING * n, *line) for n, line in enumerate(caption)]
            size = f'x="{left}" y="{below}" width="{step - _GAP}" height="{_height(picture)}"'
            parts.append(picture.svg.replace("<svg", f"<svg {size}", 1))
        top = below + max(map(_height, row)) + _GAP
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {top}" '
        f'width="{1.2 * width:.0f}" font-family="Arial, sans-serif" font-size="{SIZE}" '
        f'stroke-linejoin="round"><rect width="100%" height="100%" fill="#fff"/>'
        f"{''.join(parts)}</svg>"
    )


def _legend(keys: Sequence[Key], width: int) -> tuple[list[str], int]:
    """The legend's elements, and the height at which the panels can start."""
    parts, left, top = [], float(_GAP), _GAP
    for key in keys:
        lines = wrap(key.name, width - 2 * _GAP - 22)
        room = max(map(text_width, lines)) + 22
        if left > _GAP and left + room > width - _GAP:
            left, top = _GAP, top + _LEADING
        pen = 'stroke-width="2" stroke-dasharray="5 3"' if key.dashed else 'stroke-width="6"'
        parts.append(f'<path d="M{left:.0f} {top + 7}h16" stroke="{key.colour}" {pen}/>')
        parts += [_text(left + 22, top + _LEADING * n, line) for n, line in enumerate(lines)]
        left, top = left + room + _GAP, top + _LEADING * (len(lines) - 1)
    return parts, top + (_LEADING + 8 if keys else 0)


def _caption(picture: Picture, room: int) -> Iterator[tuple[str, str]]:
    for text, weight in ((picture.title, "bold"), (picture.unit, "normal")):
        yield from ((line, weight) for line in wrap(text, 0.9 * room) if line)


def _text(left: float, top: int, text: str, weight: str = "normal") -> str:
    return f'<text x="{left:.0f}" y="{top + 11}" font-weight="{weight}">{escape(text)}</text>'


def _height(picture: Picture) -> int:
    return int(picture.svg.split('"', 2)[1].split()[-1])
