"""The study's `labels`: words that the report shows in place of the data's codes."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

import pandas as pd

from ..data.labels import fold, suggest
from ..data.notes import Note
from ..data.results import LABEL_COLUMNS
from .blocks import Table, Tables
from .cover import Run
from .notes import Remark

LABELS = "ingest/labels"
_CODED = {
    "estimate/": ("group", "used", "sector", "region"),
    "satellite/": ("region",),
    "calibrate/parameters": LABEL_COLUMNS,
}
_SUBJECTS = {"calibrate/notes": ("subject",)}


def words_for(codes: Iterable[str], tables: Tables) -> dict[str, str]:
    """Those of the codes that have a label. Two that would read alike keep their codes too."""
    labels = {fold(code): label for code, label in _pairs(tables)}
    words = {
        code: labels.get(fold(code)) or "/".join(labels.get(fold(p), p) for p in code.split("/"))
        for code in codes
    }
    counts = Counter(words.values())
    return {
        code: word if counts[word] == 1 else f"{word} ({code})"
        for code, word in words.items()
        if word != code
    }


def words_in(rows: Mapping[str, pd.DataFrame], tables: Tables) -> dict[str, str]:
    """The same for results by variable."""
    columns = (part[name] for part in rows.values() for name in LABEL_COLUMNS)
    return _words_among(columns, tables) if LABELS in tables else {}


def _words_among(columns: Iterable["pd.Series[str]"], tables: Tables) -> dict[str, str]:
    """Codes that never share a column, such as an activity and its commodity, may share a label."""
    distinct = (column.dropna().unique() for column in columns)
    found = [pair for codes in distinct for pair in words_for(codes, tables).items()]
    return dict(sorted(found, key=lambda pair: len(pair[1])))


def in_words(tables: Tables) -> Tables:
    """The tables of the stages before the solve, with labels in place of their codes."""
    changed = dict(tables)
    for name, column in _coded(tables, _CODED | _SUBJECTS) if LABELS in tables else ():
        table, codes = tables[name], tables[name][column]
        parts = (
            [own for _, own in codes.groupby(table["parameter"])]
            if "parameter" in table
            else [codes]
        )
        words = _words_among(parts, tables)
        changed[name] = changed[name].assign(**{column: codes.replace(words)})
    return changed


def key(tables: Tables) -> Iterator[Table]:
    """Each label that the report shows, beside the code that shocks, notes and files use."""
    shown = _codes_shown(tables)
    rows = [(label, code) for code, label in _pairs(tables) if fold(code) in shown]
    if rows:
        frame = pd.DataFrame(rows, columns=["In this report", "Code in the data"])
        yield Table("Labels and their codes", frame, folded=True)


def idle_labels(tables: Tables, run: Run) -> Iterator[Remark]:
    """Labels written in the study for codes that are nowhere. A file's may go unused."""
    study = run.get("study") or {}
    if isinstance(study.get("labels"), dict) and (
        "solve/results" in tables or "model" not in study
    ):
        shown = _codes_shown(tables)
        for code in (code for code in study["labels"] if fold(code) not in shown):
            message = (
                f"Nothing in the report has the code '{code}'. {suggest(code, shown.values())}"
            )
            yield Remark(Note("warning", "[labels]", message), (), "ingest")


def _pairs(tables: Tables) -> list[tuple[str, str]]:
    table = tables.get(LABELS)
    return [] if table is None else list(zip(table["code"], table["label"], strict=True))


def _coded(tables: Tables, columns: Mapping[str, Iterable[str]]) -> Iterator[tuple[str, str]]:
    for start, wanted in columns.items():
        for name in (name for name in tables if name.startswith(start)):
            yield from ((name, column) for column in wanted if column in tables[name])


def _codes_shown(tables: Tables) -> dict[str, str]:
    places = _coded(tables, _CODED | {"solve/results": LABEL_COLUMNS}) if _pairs(tables) else ()
    codes = (code for name, column in places for code in tables[name][column].dropna().unique())
    return {fold(part): part for code in codes for part in (code, *code.split("/")) if part}
