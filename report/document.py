"""The parts of the report, in order.

parts = document.sections(tables, run)
html.render(parts, run, drawn)          # the text of index.html
excel.render(parts, run, tables)        # the bytes of results.xlsx
markdown.artifacts(part, drawn)         # what to publish under `part.stage`
"""

from .blocks import Section, Tables
from .cover import Run
from .names import idle_labels, in_words, key
from .notes import remarks
from .results import read_results
from .sections import (
    answer,
    assumptions,
    changes,
    checks,
    estimates,
    inputs,
    intervals,
    outcomes,
    skills,
    subtotals,
    sweeps,
)


def sections(tables: Tables, run: Run) -> list[Section]:
    """`tables` holds whichever tables the run has, under keys such as "solve/results". `run` is
    the contents of run.json, whose `study` gives the `title` and `description`."""
    worded = in_words(tables)
    results, notes = read_results(tables), remarks(worded)
    read = [each for each in notes["finding"] if each.stage not in ("calibrate", "solve")]
    set_up = [each for each in notes["finding"] if each.stage == "calibrate"]
    solved = [each for each in notes["finding"] if each.stage == "solve"]
    found = (
        answer.section(tables, results, [*notes["warning"], *idle_labels(tables, run)]),
        intervals.section(tables, results),
        outcomes.section(results) if results else None,
        subtotals.section(tables),
        sweeps.section(tables),
        changes.section(tables),
        estimates.section(worded),
        skills.section(worded),
        checks.section(tables, results, solved),
        assumptions.section(worded, notes["link"], set_up, notes["assumption"]),
        inputs.section(read, notes["adjustment"], key(tables)),
    )
    return [section for section in found if section]
