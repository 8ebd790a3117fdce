"""Report: one unit, which makes the page and the workbook from every table."""

import json
from typing import Any

from ..data.store import Content
from .units import Log, Outputs, Pipeline, Tables, Unit

CHARTS = "charts.json"


def stage(pipeline: Pipeline) -> Outputs:
    run, changes = pipeline.context()
    unit = Unit("report", render, {"run": run}, pipeline.published() | changes)
    (done,) = pipeline.perform([unit])
    listed = {"changes": changes["report/changes"]} if changes else {}
    return done.without("notes", CHARTS) | listed


def render(tables: Tables, _: Log, run: dict[str, Any]) -> dict[str, Content]:
    """The drawn charts are kept too, so that Prefect's artifacts need not draw them again."""
    from ..report import document, excel, html

    sections = document.sections(tables, run)
    drawn: dict[str, str] = {}
    return {
        "index.html": html.render(sections, run, drawn).encode(),
        "results.xlsx": excel.render(sections, run, tables),
        CHARTS: json.dumps(drawn).encode(),
    }
