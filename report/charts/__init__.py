"""Charts as SVG: a small picture for each panel, with titles and legends left as text."""

import hashlib
from collections.abc import MutableMapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeAlias

from ..blocks import Plot, Scatter
from ..lettering import as_sentence
from .panels import Key, Panel, arrange

Drawn: TypeAlias = MutableMapping[str, str]


@dataclass(frozen=True)
class Picture:
    title: str
    unit: str
    svg: str


@dataclass(frozen=True)
class Drawing:
    title: str
    note: str
    legend: tuple[Key, ...]
    pictures: tuple[Picture, ...]
    columns: int


def draw(plot: Plot, drawn: Drawn | None = None) -> Drawing:
    """Draw a chart. `drawn` maps a hash of each panel's content and of the drawing code to its SVG,
    and gains those that it lacks. Where it has them all, matplotlib is not imported."""
    layout = arrange(plot)
    store = {} if drawn is None else drawn
    units = {panel.unit for panel in layout.panels}
    common = units.pop() if len(units) == 1 and not isinstance(plot, Scatter) else ""
    pictures = tuple(
        Picture(panel.title, "" if common else panel.unit, _svg(panel, store))
        for panel in layout.panels
    )
    note = f"{as_sentence(common)} {layout.note}".strip()
    return Drawing(plot.title, note, layout.legend, pictures, layout.columns)


def _svg(panel: Panel, drawn: Drawn) -> str:
    key = hashlib.sha256(_code() + repr(panel).encode()).hexdigest()[:32]
    if key not in drawn:
        from .painting import paint

        drawn[key] = paint(panel)
    return drawn[key]


@cache
def _code() -> bytes:
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()
