"""From firm data, a SAM and education statistics to checked CGE policy results."""

import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from .errors import EndogrowthError, InputError, SolveError

if TYPE_CHECKING:
    from .flows.reading import Run

__version__ = "0.1.0"
__all__ = ["EndogrowthError", "InputError", "SolveError", "load", "run"]


def run(
    study: str | Path | None = None,
    out: str | Path | None = None,
    *,
    only: str | None = None,
    start: str | None = None,
    scenarios: str | Iterable[str] = (),
    overrides: str | Iterable[str] = (),
    force: bool = False,
    server: bool = False,
    workers: int | None = None,
    dask: str | None = None,
) -> "Run":
    """Run a study file or a bundled example, as `endogrowth run` does, and return its tables.

    `start` is `--from`, and each of `overrides` is a `--set`, such as "options.armington=3". The
    run is recorded in Prefect only with `server`. Bad input raises `InputError`. A scenario that
    fails raises `SolveError`, after which `load` reads the others.
    """
    from .flows.jobs import Watcher
    from .flows.launch import launch
    from .flows.reading import read_run
    from .flows.request import Request, run_folder
    from .study import find_study

    def listed(values: str | Iterable[str]) -> tuple[str, ...]:
        return (values,) if isinstance(values, str) else tuple(values)

    path = find_study(study)
    folder = run_folder(path, out)
    names, settings = listed(scenarios), listed(overrides)
    request = Request(path, folder, only, start, names, settings, force, workers=workers, dask=dask)
    launch(request, Watcher(), server)
    return read_run(folder)


def load(out: str | Path) -> "Run":
    """The tables in a run folder. It warns if they are incomplete, or the latest run failed."""
    from .flows.reading import read_run

    found = read_run(out)
    if found.caveat:
        warnings.warn(found.caveat, stacklevel=2)
    return found
