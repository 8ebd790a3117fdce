"""What the Prefect UI shows of a run: the report's sections by stage, and progress."""

import json
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import cast
from uuid import UUID

from prefect import artifacts as prefect_artifacts

from ..data.store import digest_of
from ..report import markdown
from ..report.blocks import Section
from ..report.document import sections
from ..tasks.report import CHARTS
from .jobs import Job
from .pipeline import Passage
from .record import Record

_UPDATE_SECONDS = 2


def slug(name: str) -> str:
    """A name in lower case, digits and dashes. Names that would come out alike differ by a hash."""
    words = "-".join(re.findall("[a-z0-9]+", name.lower()))[:40].strip("-")
    return name if name == words else f"{words}-{digest_of(name.encode())[:6]}".lstrip("-")


def publish(study: str, record: Record, passage: Passage) -> None:
    """Cached or not, every stage's sections, under keys that are the same in every run."""
    parts, drawn = _sections(record, passage)
    for section in parts:
        for each in markdown.artifacts(section, drawn):
            key = f"{slug(study)}-{section.stage}-{each.key}"
            if each.rows is None:
                prefect_artifacts.create_markdown_artifact(each.markdown, key, each.description)
            else:
                prefect_artifacts.create_table_artifact(each.rows, key, each.description)
    stages = [
        {"Stage": name, "Status": stage.status, "Seconds": round(stage.seconds, 1)}
        for name, stage in record.stages.items()
    ]
    about = markdown.escape(f"The stages. The run folder is {passage.proposals}")
    prefect_artifacts.create_table_artifact(stages, f"{slug(study)}-report-stages", about)


def _sections(record: Record, passage: Passage) -> tuple[list[Section], dict[str, str]]:
    """The report's own sections and charts, or those of the stages that there are."""
    store = passage.store
    report = next((d for d in passage.dones() if d.ok and d.unit.name == "report"), None)
    stored = report.unit.tables if report else passage.published()
    tables = {name: store.table(each.digest) for name, each in stored.items()}
    drawn = json.loads(store.data(report.digests[CHARTS])) if report else {}
    return sections(tables, record.model_dump()), drawn


@dataclass
class Progress:
    """A bar for the jobs in hand. It appears only once one of them has reported a step."""

    study: str
    _stage: str = ""
    _percent: float = 0.0
    _bar: UUID | None = None
    _updated: float = 0.0

    @contextmanager
    def over(self, jobs: Sequence[Job]) -> Iterator[Iterator[Job]]:
        def counted() -> Iterator[Job]:
            for number, job in enumerate(jobs):
                self._stage, self._percent = job.stage, 100 * number / len(jobs)
                yield job

        self._bar, self._updated = None, -_UPDATE_SECONDS
        yield counted()
        if self._bar is not None:
            prefect_artifacts.update_progress_artifact(self._bar, 100, f"{self._stage} has ended")

    def step(self, words: str) -> bool:
        """Show the step unless another was shown just now, and say whether it was."""
        if time.monotonic() - self._updated < _UPDATE_SECONDS:
            return False
        self._updated, about = time.monotonic(), markdown.escape(words)
        if self._bar is None:
            key = f"{slug(self.study)}-{self._stage}-progress"
            bar = prefect_artifacts.create_progress_artifact(self._percent, key, about)
            self._bar = cast(UUID, bar)
        else:
            prefect_artifacts.update_progress_artifact(self._bar, self._percent, about)
        return True
