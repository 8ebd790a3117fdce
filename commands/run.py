"""`endogrowth run`: progress by stage, then warnings, the headline results and the report."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from time import monotonic

from rich.status import Status
from rich.text import Text as Words

from ..data.notes import Notes
from ..errors import SolveError
from ..flows.jobs import Watcher
from ..flows.launch import launch
from ..flows.reading import Run, read_run
from ..flows.record import StageRecord
from ..flows.request import Request
from ..report.blocks import Table
from ..report.headline import headline
from ..report.names import idle_labels
from ..report.sections.changes import key_figures, side_by_side
from .terminal import console, harmless, say, show_blocks, warn_of

_STYLES = {"ran": "green", "cached": "cyan", "skipped": "dim", "failed": "red"}
_QUIET_SECONDS = 5


def run_study(request: Request, server: bool) -> None:
    try:
        with _progress() as watcher:
            launch(request, watcher, server)
    except SolveError:
        _conclude(request.out)
        raise
    _conclude(request.out)


@dataclass
class _Progress(Watcher):
    """A line for each stage. Work in hand has a spinner, or in a log a line every few seconds."""

    spinner: Status | None
    spoke: float

    def stage_ended(self, name: str, stage: StageRecord) -> None:
        self._show("")
        self._print(stage_line(name, stage), _STYLES[stage.status])

    def working(self, unit: str, step: str) -> None:
        words = f"{unit}: {step}" if step else unit
        self._show(words)
        if step and not self.spinner and monotonic() - self.spoke > _QUIET_SECONDS:
            self._print(f"  {words}", "dim")

    def tell(self, message: str) -> None:
        self._print(message, "")

    def _show(self, words: str) -> None:
        if self.spinner:
            self.spinner.update(Words(harmless(words)))

    def _print(self, line: str, style: str) -> None:
        self.spoke = monotonic()
        screen = self.spinner.console if self.spinner else console()
        screen.print(Words(harmless(line), style), soft_wrap=True)


@contextmanager
def _progress() -> Iterator[Watcher]:
    screen = console()
    if not screen.is_terminal:
        yield _Progress(None, monotonic())
        return
    with screen.status("") as spinner:
        yield _Progress(spinner, monotonic())


def stage_line(name: str, stage: StageRecord) -> str:
    counts = Counter(stage.units.values())
    seconds = f"{stage.seconds:5.1f} s" if stage.status in ("ran", "failed") else ""
    mixed = ", ".join(f"{count} {status}" for status, count in counts.items())
    return f"{name:<12} {stage.status:<8}{seconds}  {mixed if len(counts) > 1 else ''}".rstrip()


def _conclude(out: Path) -> None:
    run = read_run(out)
    shown = [name for name, status in run.stages.items() if status != "skipped"]
    warn_of(run[f"{name}/notes"] for name in shown if f"{name}/notes" in run)
    if "report" in shown:
        warn_of([Notes([each.note for each in idle_labels(run, dict(run.record))]).table()])
    show_headlines(run)
    if run.record.left_out and not run.record.errors:
        say(f"\n{run.caveat}", "yellow")
    say(f"\nReport: {run.report}" if run.report else f"\nTables: {run.folder}", "bold")


def show_headlines(run: Run) -> None:
    """The model's headlines, or else the key figures of the stages before it."""
    if table := headline(run):
        show_blocks([table])
    elif "solve/results" not in run and len(figures := key_figures(run)):
        frame, labels = side_by_side({"Value": figures})
        show_blocks([Table("Key figures", frame, labels=labels, formats={"Value": ",.3f"})])
