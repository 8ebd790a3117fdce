"""The notes of every stage, each said once."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, get_args

import pandas as pd

from ..data.labels import listing
from ..data.notes import Kind, Note
from .blocks import Table, Tables

_STAGES = ("ingest", "estimate", "satellite", "calibrate", "solve", "uncertainty")


@dataclass(frozen=True)
class Remark:
    """A note, and the scenarios that it concerns; none if it concerns the whole study."""

    note: Note
    scenarios: tuple[str, ...]

    @property
    def text(self) -> str:
        """The message after its subject and scenarios, for where it stands alone."""
        under = f"under {listing(f'“{name}”' for name in self.scenarios)}" if self.scenarios else ""
        place = ", ".join(filter(None, [self.note.subject, under]))
        return f"{place}: {self.note.message}" if place else self.note.message


def remarks(tables: Tables) -> dict[Kind, list[Remark]]:
    """By kind, in the order of the stages."""
    owners: dict[Note, dict[str, None]] = {}
    for table in (tables[key] for stage in _STAGES if (key := f"{stage}/notes") in tables):
        for row in table.to_dict("records"):
            amounts = (_amount(row.get(name)) for name in ("before", "after"))
            note = Note(row["kind"], row["subject"], row["message"], *amounts)
            scenario = row.get("scenario")
            owners.setdefault(note, {})[scenario if isinstance(scenario, str) else ""] = None
    everyone = set(tables["solve/scenarios"]["scenario"]) if "solve/scenarios" in tables else None
    found: dict[Kind, list[Remark]] = {kind: [] for kind in get_args(Kind)}
    for note, scenarios in owners.items():
        general = "" in scenarios or set(scenarios) == everyone
        found[note.kind].append(Remark(note, () if general else tuple(scenarios)))
    return found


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
    if found:
        yield Table(title, pd.DataFrame(columns))
