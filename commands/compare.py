"""`endogrowth compare`: the headlines of several runs, and how two of them came to differ."""

from collections.abc import Sequence
from pathlib import Path

from ..errors import InputError
from ..flows.changes import differences
from ..flows.reading import Run, read_run
from ..report import headline
from ..report.blocks import Table
from ..report.sections.changes import key_figures, side_by_side
from .terminal import grid, say, show_blocks

_MOST_ROWS = 1000


def compare_runs(folders: Sequence[Path]) -> None:
    found = {run.folder: run for run in map(read_run, folders)}
    if len(found) < 2:
        raise InputError(
            "Name at least two different run folders. Earlier ones are in DIR/history."
        )
    runs = dict(zip(_short_names(list(found)), found.values(), strict=True))
    for run in runs.values():
        if run.caveat:
            say(run.caveat, "yellow", errors=True)
    grid("", ("Run", "Study", "Model", "Started"), (_about(*pair) for pair in runs.items()))
    solved = {name: run for name, run in runs.items() if "solve/results" in run}
    others = {name: key_figures(run) for name, run in runs.items() if name not in solved}
    if table := headline.side_by_side(solved):
        show_blocks([table], _MOST_ROWS)
    if others:
        frame, labels = side_by_side(others)
        show_blocks(
            [Table("Key figures of runs without a model", frame, labels=labels)], _MOST_ROWS
        )
    _show_differences(runs)


def _short_names(folders: Sequence[Path]) -> list[str]:
    """As few of each path's last parts as tell them apart."""
    depth = 1
    while len({folder.parts[-depth:] for folder in folders}) < len(folders):
        depth += 1
    return [str(Path(*folder.parts[-depth:])) for folder in folders]


def _about(name: str, run: Run) -> tuple[str, ...]:
    record = run.record.held
    return name, record.study.get("title", ""), record.study.get("model", ""), record.started


def _show_differences(runs: dict[str, Run]) -> None:
    """Only for two runs of one model: between models, nearly every setting differs."""
    records = [run.record.held for run in runs.values()]
    if len(records) == 2 and records[0].study.get("model") == records[1].study.get("model"):
        rows = [row[1:] for row in differences(*records)]
        if rows:
            grid("What differs", ("What", *runs), rows)
