"""The report as one page that needs no other file, no network and no script."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from .blocks import Block, Heading, Plot, Section, Table, Text
from .charts import Drawing, Drawn, draw
from .cover import Run, cover
from .printing import Printed, printed


def render(sections: Sequence[Section], run: Run, drawn: Drawn | None = None) -> str:
    """The text of index.html, to be written as UTF-8. `run` holds the contents of run.json.

    `drawn` is a cache of charts, from text to text, which gains those that it lacks. Keep it
    between runs (as JSON, say), and pass the same one to `markdown.artifacts`.
    """
    parts = [(section, _runs(section, drawn)) for section in sections]
    return _template().render(cover=cover(run), sections=parts)


def _runs(section: Section, drawn: Drawn | None) -> list[tuple[str, list[object]]]:
    """Neighbouring blocks of one kind, under the name of that kind."""
    ready = (_prepared(block, drawn) for block in section.blocks)
    return [(kind.__name__, list(run)) for kind, run in groupby(ready, type)]


def _prepared(block: Block, drawn: Drawn | None) -> Text | Heading | Printed | Drawing:
    if isinstance(block, Table):
        return printed(block)
    return draw(block, drawn) if isinstance(block, Plot) else block


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        abreast=_abreast, breadth=_breadth, breakable=_breakable, prose=_prose
    )
    return environment.get_template("page.html")


def _abreast(drawings: list[Drawing]) -> Iterator[list[Drawing]]:
    """Neighbouring charts of one panel share the width of the page; others have it alone."""
    for small, run in groupby(drawings, lambda drawing: drawing.columns == 1):
        row = list(run)
        yield from [row] if small else ([drawing] for drawing in row)


def _breadth(table: Printed) -> str:
    columns = len(table.columns)
    limits = {"slim": 4, "narrow": 6, "full": 12}
    return next((name for name, limit in limits.items() if columns < limit), "full dense")


def _prose(text: str) -> Markup:
    """A message, with the settings that it names in backticks set as code."""
    parts = re.split(r"`([^`]+)`", text)
    code = Markup("<code>{}</code>")
    return Markup().join(code.format(part) if at % 2 else part for at, part in enumerate(parts))


def _breakable(label: str) -> Markup:
    """A label that may wrap after its underscores."""
    return Markup("_<wbr>").join(label.split("_"))
