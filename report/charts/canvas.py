"""A sheet to draw on, in pixels from its top left corner.

It calls matplotlib's SVG renderer directly: a `Figure` with `Axes` takes ten times as long, and a
report has dozens of panels. Text stays text, so the reader's fonts draw every script.
"""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, TypeAlias

import matplotlib
import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from ..lettering import SIZE

INK, FAINT = "#2b3137", "#626b73"
Point: TypeAlias = tuple[float, float]
Align: TypeAlias = Literal["left", "center", "right"]


@dataclass(frozen=True)
class Canvas:
    renderer: RendererBase
    buffer: io.StringIO
    width: int
    height: int

    def line(
        self, points: Iterable[Point], colour: str, width: float = 1, dashes: Sequence[float] = ()
    ) -> None:
        """A line through `points`, broken wherever one is missing."""
        pen = self._pen(colour, width)
        if dashes:
            pen.set_dashes(0, list(dashes))
        self._draw(pen, Path(np.round(list(points), 1)))

    def dots(self, points: Sequence[Point], colour: str, size: float, opacity: float = 1) -> None:
        """Round dots, as one path of very short strokes."""
        pen = self._pen(colour, size, opacity)
        pen.set_capstyle("round")
        ends = np.round(points).repeat(2, axis=0)
        ends[1::2, 0] += 0.1
        self._draw(pen, Path(ends, [Path.MOVETO, Path.LINETO] * len(points)))

    def area(self, outline: Sequence[Point], colour: str, opacity: float = 1) -> None:
        self._draw(self._pen(colour, 0, opacity), Path(np.round(outline, 1)), colour)

    def box(
        self, xs: tuple[float, float], ys: tuple[float, float], colour: str, opacity: float = 1
    ) -> None:
        (left, right), (top, bottom) = xs, ys
        self.area([(left, top), (right, top), (right, bottom), (left, bottom)], colour, opacity)

    def text(
        self, at: Point, text: str, align: Align, colour: str = FAINT, size: float = SIZE
    ) -> None:
        """One line of text, centred on the height of `at`."""
        x, y = round(at[0], 1), round(at[1] + 0.35 * size, 1)
        font = FontProperties(family=["sans-serif"], style="normal", weight="normal", size=size)
        anchor = Text(x, self.height - y, horizontalalignment=align, fontproperties=font)
        self.renderer.draw_text(self._pen(colour, 0), x, y, text, font, 0, mtext=anchor)

    def svg(self) -> str:
        """The finished picture, as an element that can stand in a page."""
        body = self.buffer.getvalue().partition("</defs>")[2]
        return f'<svg viewBox="0 0 {self.width} {self.height}">{" ".join(body.split())}</svg>'

    def _pen(self, colour: str, width: float, opacity: float = 1) -> GraphicsContextBase:
        pen = self.renderer.new_gc()
        pen.set_foreground(colour)
        pen.set_linewidth(width)
        pen.set_alpha(opacity)
        return pen

    def _draw(self, pen: GraphicsContextBase, path: Path, fill: str | None = None) -> None:
        downward = Affine2D().scale(1, -1).translate(0, self.height)
        self.renderer.draw_path(pen, path, downward, to_rgba(fill) if fill else None)


@contextmanager
def blank(width: int, height: int) -> Iterator[Canvas]:
    """An empty canvas, on which the user's own matplotlib settings have no effect."""
    with matplotlib.rc_context():
        matplotlib.rcParams["svg.fonttype"] = "none"
        matplotlib.rcParams["path.simplify"] = False
        matplotlib.rcParams["font.sans-serif"] = ["Arial"]
        buffer = io.StringIO()
        renderer = RendererSVG(width, height, buffer)  # type: ignore[no-untyped-call]
        yield Canvas(renderer, buffer, width, height)
