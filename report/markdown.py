"""Sections as Prefect artifacts: markdown with its charts inside, and tables of plain values."""

import base64
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from .blocks import Heading, Plot, Section, Table, Text
from .charts import Drawing, Drawn, draw
from .charts.poster import poster
from .lettering import printable
from .printing import printed

_MARKUP = re.compile(r"[\\`*_{}\[\]<>#|~$&!]|^[-+=]|(?<=\d)[.)](?= )")
_PREFIXES = {"warning": "> **Warning.** ", "failure": "> **Failed.** ", "remark": "> "}


@dataclass(frozen=True)
class Artifact:
    """Either `markdown` or a table's `rows`, with a `description` that is markdown too. `key` has
    only lower case, digits and dashes, and is the same in every run: put the study's name first."""

    key: str
    description: str
    markdown: str = ""
    rows: list[dict[str, str]] | None = None


def artifacts(section: Section, drawn: Drawn | None = None) -> list[Artifact]:
    """What to publish under `section.stage`: the whole section as markdown, and then each table
    that is not folded. `drawn` is the cache of charts, as in `html.render`."""
    found = [Artifact(section.key, escape(section.title), render(section, drawn))]
    seen: Counter[str] = Counter()
    for table in section.blocks:
        if isinstance(table, Table) and not table.is_folded:
            key = f"{section.key}-{_slug(table.title)}"
            seen[key] += 1
            key += f"-{seen[key]}" if seen[key] > 1 else ""
            found.append(Artifact(key, escape(f"{table.title}. {table.note}"), rows=rows(table)))
    return found


def render(section: Section, drawn: Drawn | None = None) -> str:
    """The section as markdown, with its charts as `data:` images."""
    parts = [f"# {escape(section.title)}"]
    for block in section.blocks:
        match block:
            case Text():
                parts.append(_PREFIXES.get(block.tone, "") + escape(block.text))
            case Heading():
                parts.append(f"## {escape(block.text)}")
            case Table():
                parts.extend(_table(block))
            case Plot():
                parts.extend(_chart(draw(block, drawn)))
    return "\n\n".join(filter(None, parts)) + "\n"


def rows(table: Table) -> list[dict[str, str]]:
    """A table's rows as they are printed, by heading."""
    columns = printed(table).columns
    headings = [column.heading for column in columns]
    cells = zip(*(column.texts for column in columns), strict=True)
    return [dict(zip(headings, row, strict=True)) for row in cells]


def escape(text: str) -> str:
    """Text on one line that markdown shows as it stands."""
    return _MARKUP.sub(lambda found: f"&#{ord(found[0])};", printable(text))


def _slug(title: str) -> str:
    words = "-".join(re.findall("[a-z0-9]+", title.lower()))[:60].strip("-")
    return words or hashlib.sha256(title.encode()).hexdigest()[:8]


def _table(table: Table) -> Iterator[str]:
    shown = printed(table, most_rows=60)
    lines = [
        [escape(column.heading) for column in shown.columns],
        ["--:" if column.numeric else ":--" for column in shown.columns],
        *zip(*(map(escape, column.texts) for column in shown.columns), strict=True),
    ]
    yield from (f"### {escape(shown.title)}", escape(shown.note))
    yield "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _chart(drawing: Drawing) -> Iterator[str]:
    image = base64.b64encode(poster(drawing).encode()).decode()
    yield from (f"### {escape(drawing.title)}", escape(drawing.note))
    yield f"![{escape(drawing.title)}](data:image/svg+xml;base64,{image})"
