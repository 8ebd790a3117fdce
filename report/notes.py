"""The notes of every stage, each said once."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, get_args

import pandas as pd

from ..data.labels import listing
from ..data.notes import Kind, Note
from .blocks import Table, Tables

_STAGES = ("ingest", "estimate", "satellite", "calibrate", "solve", "uncertainty")
_FOLDERS = re.compile(r"^(?:[A-Za-z]:)?[\\/](?:[^\\/,]*[\\/])*")


@dataclass(frozen=True)
class Remark:
    """A note, and the scenarios that it concerns; none if it concerns the whole study."""

    note: Note
    scenarios: tuple[str, ...]
    stage: str

    @property
    def text(self) -> str:
        """The message after its subject and scenarios, for where it stands alone."""
        under = f"under {listing(f'“{name}”' for name in self.scenarios)}" if self.scenarios else ""
        subject = "" if f"'{self.note.subject}'" in self.note.message else self.note.subject
        place = ", ".join(filter(None, [subject, under]))
        return f"{place}: {self.note.message}" if place else self.note.message


def remarks(tables: Tables) -> dict[Kind, list[Remark]]:
    """By kind, in the order of the stages."""
    owners: dict[Note, dict[str, str]] = {}
    for stage, scenario, note in _notes(tables):
        owners.setdefault(note, {}).setdefault(scenario, stage)
    everyone = set(tables["solve/scenarios"]["scenario"]) if "solve/scenarios" in tables else None
    found: dict[Kind, list[Remark]] = {kind: [] for kind in get_args(Kind)}
    for note, stages in owners.items():
        scenarios = () if "" in stages or set(stages) == everyone else tuple(stages)
        found[note.kind].append(Remark(note, scenarios, next(iter(stages.values()))))
    return found


def _notes(tables: Tables) -> Iterator[tuple[str, str, Note]]:
    """Each note after its stage and scenario. A report travels, so files lose their folders."""
    for stage in (stage for stage in _STAGES if f"{stage}/notes" in tables):
        for row in tables[f"{stage}/notes"].to_dict("records"):
            amounts = (_amount(row.get(name)) for name in ("before", "after"))
            note = Note(row["kind"], _FOLDERS.sub("", row["subject"]), row["message"], *amounts)
            scenario = row.get("scenario")
            yield stage, scenario if isinstance(scenario, str) else "", note


def _amount(value: float | None) -> float | None:
    return None if value is None or math.isnan(value) else value


def notes_table(title: str, found: list[Remark]) -> Iterator[Table]:
    """A table of notes, if there are any, with the amounts that changed where they are given."""
    columns: dict[str, list[Any]] = {
        "Subject": [each.note.subject for each in found],
        "Note": [each.note.message for each in found],
    }
    if any(each.scenarios for each in found):
        columns["Scenarios"] = [listing(each.scenarios) or "all" for each in found]
    for name in ("before", "after"):
        amounts = [getattr(each.note, name) for each in found]
        if any(amount is not None for amount in amounts):
            columns[name.capitalize()] = [math.nan if a is None else a for a in amounts]
    assumed = (each.note.subject for each in found if each.note.kind == "assumption")
    keys = [subject for subject in assumed if subject.startswith("skills.")]
    note = f"A subject such as `{keys[0]}` is the study's key that changes it." if keys else ""
    if found:
        yield Table(title, pd.DataFrame(columns), note=note)
