"""A whole run: read the study, hold the folder, go through the stages, publish all at once."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any

from .. import __version__
from ..data.options import files_in
from ..errors import EndogrowthError, InputError, SolveError, refuse
from ..study import Study, load_study, model_options
from ..tasks.units import Outputs, serving
from .changes import change_tables
from .folder import Folder
from .jobs import Runner
from .keys import code_digest, input_digests
from .pipeline import Passage, Plan, file_name
from .publishing import publish, record_failure
from .record import Record, StageRecord
from .request import STAGE_NAMES, Request
from .retries import retrying
from .stages import STAGES, chosen_scenarios, demands


def read_request(request: Request) -> Study:
    """The study, once it and the request are known to be sound. Nothing is written."""
    study = load_study(request.study, request.overrides)
    demands(request, study)
    chosen_scenarios(request, study)
    ours = [request.out / name for name in STAGE_NAMES]
    refuse(
        f"{path}: this input lies where the run writes. Copy it elsewhere, or change --out."
        for path in files_in(study)
        if path.parent in ours
    )
    with disk_errors(request.out):
        Folder(request.out).record()
    return study


def execute(request: Request, runner: Runner) -> Record:
    """Carry out the request. `SolveError` comes only after the other scenarios are published."""
    study, folder = read_request(request), Folder(request.out)
    with disk_errors(request.out), folder.locked(runner.watcher.tell):
        run = _Run(request, study, folder, folder.record(), datetime.now(UTC).astimezone())
        return run.carry_out(runner)


@dataclass(frozen=True)
class _Run:
    request: Request
    study: Study
    folder: Folder
    earlier: Record | None
    started: datetime

    def carry_out(self, runner: Runner) -> Record:
        plan, store = self._plan(runner), self.folder.store
        passage = Passage(self.study, plan, store, runner, self.folder.path, self._hindsight)
        try:
            for stage in STAGES:
                if not passage.stopped():
                    passage.go_through(stage)
            record = self._record(passage, [str(error) for error in passage.errors()])
            retrying(partial(self._publish, record, passage))
        except Exception as error:
            with suppress(OSError):
                record_failure(self.folder, self._record(passage, [str(error)]))
            raise
        runner.exhibit(record, passage)
        _raise_any(passage.errors())
        return record

    def _plan(self, runner: Runner) -> Plan:
        request, files = self.request, sorted(set(files_in(self.study)))
        asked, inputs = demands(request, self.study), input_digests(files)
        if self.earlier and (request.only or request.start) and asked["ingest"] != "force":
            gone = {str(path) for path in files if not path.exists()}
            for path in sorted(gone & self.earlier.held.inputs.keys()):
                runner.watcher.tell(f"{path} is not there, so it is taken as it was last read.")
                inputs[path] = self.earlier.held.inputs[path]
        damaged = self.folder.damaged(self.earlier) if self.earlier else ()
        return Plan(asked, chosen_scenarios(request, self.study), inputs, damaged)

    def _record(self, passage: Passage, errors: list[str]) -> Record:
        return Record(
            version=__version__,
            status="failed" if errors else "completed",
            started=self.started.isoformat(timespec="seconds"),
            study_file=str(self.request.study),
            study=resolved(self.study),
            inputs=dict(passage.plan.inputs),
            code=code_digest(self.study.model),
            stages={name: passage.stages.get(name, StageRecord()) for name in STAGE_NAMES},
            errors=errors,
            left_out=list(_left_out(passage)),
            files={file_name(name): each.digest for name, each in passage.published().items()},
        )

    def _hindsight(self, passage: Passage) -> tuple[dict[str, Any], Outputs]:
        """What the report may know of the run: nothing that differs between two alike."""
        record = self._record(passage, [])
        facts = record.model_dump(include={"version", "study_file", "study", "inputs"})
        return facts, change_tables(self.folder, record, passage)

    def _publish(self, record: Record, passage: Passage) -> None:
        if passage.stopped() and self.earlier and self.earlier.held.results:
            record_failure(self.folder, record)
            return
        publish(self.folder, record, self.request.keep, passage.runner.watcher.tell)
        if record.status == "completed" and not record.left_out:
            self.folder.store.prune(passage.in_use)


def resolved(study: Study) -> dict[str, Any]:
    """The study with every default filled in, its model's options among them."""
    values = study.model_dump(mode="json", exclude_none=True, by_alias=True)
    if study.model:
        values["options"] = model_options(study).model_dump(mode="json", exclude_none=True)
    return values


def _left_out(passage: Passage) -> Iterator[str]:
    study, held = passage.study, {name.partition("/")[0] for name in passage.published()}
    yield from (stage.name for stage in STAGES if stage.name not in held and not stage.lacks(study))
    skipped = [done for done in passage.dones() if done.status == "skipped"]
    if ("solve" if study.model else "satellite") in held:
        yield from (f"scenarios.{name}" for name in study.scenarios if serving(skipped, name))


def _raise_any(errors: list[EndogrowthError]) -> None:
    """One error with every message. Bad input comes before a scenario that did not solve."""
    if errors:
        kinds = {type(error) for error in errors}
        kind = next((k for k in (InputError, EndogrowthError) if k in kinds), SolveError)
        raise kind("\n".join(map(str, errors)))


@contextmanager
def disk_errors(out: Path) -> Iterator[None]:
    """Explain what the file system refuses."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise EndogrowthError(
                f"There is no room on the disk for {out}. Earlier results are intact. "
                "Free some space and run again: finished work is kept."
            ) from error
        if error.errno in (errno.EACCES, errno.EROFS, errno.ENOTDIR, errno.EEXIST, errno.EISDIR):
            raise InputError(
                f"Cannot write {error.filename2 or error.filename or out}: {error.strerror}. "
                "Close it if it is open, or choose another folder with --out."
            ) from error
        if error.errno is None:
            raise
        raise EndogrowthError(f"{error.filename or out}: {error.strerror}. Run again.") from error
