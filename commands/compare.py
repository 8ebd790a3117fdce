"""`endogrowth compare`: the headlines of several runs, and how two of them came to differ."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..data.examples import FOLDER, comparison_names
from ..errors import InputError
from ..flows.changes import differences
from ..flows.reading import Run, read_run
from ..flows.record import RECORD
from ..flows.request import Request, run_folder
from ..report import headline
from ..report.blocks import Table
from ..report.sections.changes import key_figures, side_by_side
from .terminal import grid, say, show_blocks, warn_of

_MOST_ROWS = 1000


def compare_runs(folders: Sequence[Path]) -> None:
    """A single folder may hold studies instead, which are run first."""
    if len(folders) == 1 and (studies := _studies_in(folders[0])):
        folders = [_brought_up_to_date(study) for study in studies]
    found = {run.folder: run for run in map(read_run, folders)}
    if len(found) < 2:
        raise InputError(
            "Name at least two different run folders (earlier ones are in DIR/history), or one "
            f"folder of studies, such as the bundled {', '.join(comparison_names())}."
        )
    runs = dict(zip(_short_names(list(found)), found.values(), strict=True))
    for run in runs.values():
        if run.caveat:
            say(run.caveat, "yellow", errors=True)
    grid("", ("Run", "Study", "Model", "Started"), (_about(*pair) for pair in runs.items()))
    solved = {name: run for name, run in runs.items() if "solve/results" in run}
    others = {name: key_figures(run) for name, run in runs.items() if name not in solved}
    if table := headline.side_by_side(solved):
        show_blocks([_by_scenario(table)], _MOST_ROWS)
    if others:
        frame, labels = side_by_side(others)
        show_blocks(
            [Table("Key figures of runs without a model", frame, labels=labels)], _MOST_ROWS
        )
    _show_differences(runs)


def _by_scenario(table: Table) -> Table:
    """Scenarios of the same name stand together, whichever run they are from."""
    labels, figures = table.frame.columns[: table.labels], table.frame.columns[table.labels :]
    scenarios = {heading: heading.partition("\n")[2] for heading in figures}
    order = list(scenarios.values())
    paired = sorted(figures, key=lambda heading: order.index(scenarios[heading]))
    return replace(table, frame=table.frame[[*labels, *paired]])


def _studies_in(folder: Path) -> list[Path]:
    if not folder.exists() and str(folder) in comparison_names():
        folder = FOLDER / folder
    studies = sorted(folder.expanduser().resolve().glob("*.toml"))
    return studies if len(studies) > 1 and not (folder / RECORD).exists() else []


def _brought_up_to_date(study: Path) -> Path:
    from ..flows.jobs import Watcher
    from ..flows.launch import launch

    out = run_folder(study, Path("runs", study.parent.name, study.stem))
    say(f"Running {study.name} into {out}", "dim")
    launch(Request(study, out), Watcher(), server=False)
    warn_of(table for name, table in read_run(out).items() if name.endswith("/notes"))
    return out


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
