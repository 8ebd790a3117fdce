"""`endogrowth check`: what was understood of a study, and all that is wrong with it."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from ..data.examples import FOLDER
from ..data.labels import listing
from ..errors import InputError, refuse
from ..flows.checking import Findings, rehearse
from ..report.blocks import Table
from ..report.lettering import counted, joined
from ..study import Study, find_study, load_study, sound_part
from ..tasks.solve import describe
from .terminal import grid, note_lines, say, show_blocks, warn_of

_MOST_NOTES = 15
_PROVISIONAL = "Refused (see the end). To check the rest, it was read with the repairs named there."
_CHECKS = {
    "estimate": "the estimates",
    "satellite": "the education policies",
    "calibrate": "the calibration",
    "solve": "the labels in the shocks",
}


def check_study(name: str, overrides: Sequence[str]) -> None:
    path = find_study(name)
    proposals = Path.cwd() if path.parent == FOLDER else path.parent
    try:
        study = load_study(path, overrides)
    except InputError as error:
        study, problems = sound_part(path, overrides)
        data = study.model_copy(update={"model": None})
        problems += rehearse(data, proposals, last="ingest").problems
        further = (problem for problem in problems if problem not in str(error))
        raise InputError("\n".join([str(error), *further])) from None
    say(study.title + (f" (model {study.model})" if study.model else ""), "bold")
    findings = rehearse(study, proposals)
    _show_findings(study, findings)
    if findings.unchecked:
        waiting = joined([_CHECKS[stage] for stage in findings.unchecked])
        say(f"Still to be checked, once the problems are mended: {waiting}.", "yellow")
    refuse(findings.problems)
    say("No problems found.", "bold green")


def _show_findings(study: Study, findings: Findings) -> None:
    for unit, tables in findings.summaries.items():
        if unit.startswith("ingest "):
            say(f"\n[{unit.removeprefix('ingest ')}]", "bold")
            if unit == "ingest economy" and findings.provisional:
                say(f"  {_PROVISIONAL}", "yellow")
            _show_notes(tables["notes"])
            show_accounts(tables)
    if study.scenarios:
        rows = ((name, describe(scenario)) for name, scenario in study.scenarios.items())
        grid("Scenarios", ("Name", "What changes"), rows)
    say()
    warn_of(tables["notes"] for tables in findings.summaries.values())


def _show_notes(notes: pd.DataFrame) -> None:
    for kind, label in (("finding", ""), ("assumption", "Assumed. "), ("adjustment", "Changed. ")):
        lines = note_lines(notes, kind)
        for line in lines[:_MOST_NOTES]:
            say(f"  {label}{line}")
        if len(lines) > _MOST_NOTES:
            say(f"  {label}And {len(lines) - _MOST_NOTES} more, which a run's report lists.")


def show_accounts(tables: Mapping[str, pd.DataFrame]) -> None:
    """The kinds of account with their totals and gaps, and GDP from both sides."""
    if "accounts" in tables:
        show_blocks([_kinds(tables["accounts"])])
    if "gdp" in tables:
        gdp = tables["gdp"].rename(columns=str.capitalize).replace("_", " ", regex=True)
        labels = len(gdp.columns) - 1
        show_blocks([Table("GDP from both sides", gdp, labels=labels)])


def _kinds(accounts: pd.DataFrame) -> Table:
    kinds = accounts.groupby("kind", sort=False)
    frame = pd.DataFrame(
        {
            "Number": kinds.size(),
            "Receipts": kinds["receipts"].sum(),
            "Largest gap": kinds["gap"].agg(lambda gaps: gaps.abs().max()),
            "Accounts": kinds["account"].agg(listing),
        }
    ).reset_index(names="Kind")
    title = f"{counted(len(accounts), 'account')}, after any changes"
    return Table(title, frame, formats={"Largest gap": ".1e"})
