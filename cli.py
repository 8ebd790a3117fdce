"""The command line: arguments here, behaviour in `commands`, which is imported only when needed."""

import atexit
import gc
import signal
import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from . import __version__
from .errors import EndogrowthError
from .flows.request import KEEP, STAGE_NAMES

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

# Imports make objects that last, and by default the collector scans them again and again.
_GC_THRESHOLD = 100_000
_STUDY = "A study file, or a bundled example's name."
_STAGES = ", ".join(STAGE_NAMES)
Study = Annotated[str, Argument(metavar="STUDY", help=_STUDY)]
Out = Annotated[Path | None, Option(metavar="DIR", help="The run folder; runs/STUDY if absent.")]
Overrides = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Replace a key of the study: options.armington=3."),
]
Keep = Annotated[int, Option(metavar="N", min=0, help="How many earlier results to keep.")]
Workers = Annotated[
    int | None,
    Option(
        metavar="N",
        min=1,
        help="Processes for scenarios and draws. If absent, draws use this machine's cores.",
    ),
]
Dask = Annotated[
    str | None, Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler instead.")
]
Port = Annotated[
    int | None,
    Option(metavar="N", min=1, max=65535, help="The local server's port; 4200 or a free one."),
]


def _version(asked: bool) -> None:
    if asked:
        print(f"endogrowth {__version__}")
        raise typer.Exit


@app.callback()
def _endogrowth(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Measure how policies for schooling, research and trade move an economy.

    Exits with 0 on success, 2 for bad input, and 3 if a scenario has no sound solution.
    """


@app.command()
def run(
    study: Annotated[
        str | None, Argument(metavar="[STUDY]", help=f"{_STUDY} The default example if absent.")
    ] = None,
    out: Out = None,
    only: Annotated[str | None, Option(metavar="STAGE", help=f"Rerun one of: {_STAGES}.")] = None,
    start: Annotated[
        str | None, Option("--from", metavar="STAGE", help="Rerun this stage and all after it.")
    ] = None,
    scenario: Annotated[
        list[str] | None, Option(metavar="NAME", help="Solve only this scenario; repeatable.")
    ] = None,
    overrides: Overrides = None,
    force: Annotated[bool, Option("--force", help="Rerun every stage, even if cached.")] = False,
    no_server: Annotated[
        bool, Option("--no-server", help="Run without Prefect: quicker, and not shown in its UI.")
    ] = False,
    keep: Keep = KEEP,
    workers: Workers = None,
    dask: Dask = None,
) -> None:
    """Run a study and write its tables and report."""
    from .commands.run import run_study
    from .flows.request import Request, run_folder
    from .study import find_study

    path = find_study(study)
    scenarios, settings = tuple(scenario or ()), tuple(overrides or ())
    folder = run_folder(path, out)
    request = Request(path, folder, only, start, scenarios, settings, force, keep, workers, dask)
    run_study(request, server=not no_server)


@app.command()
def check(study: Study, overrides: Overrides = None) -> None:
    """Read and validate everything; solve nothing."""
    from .commands.check import check_study

    check_study(study, overrides or ())


@app.command()
def init(
    names: Annotated[
        list[str] | None,
        Argument(metavar="[EXAMPLE] DIR", help="A bundled example, and the folder to write."),
    ] = None,
    source: Annotated[
        Path | None,
        Option("--from", metavar="FILE", help="Your own SAM, input-output table or GTAP folder."),
    ] = None,
) -> None:
    """Start a study from a bundled example or your own data."""
    from .commands.init import start_study

    start_study(names or [], source)


@app.command()
def models(
    model: Annotated[str | None, Argument(metavar="[MODEL]", help="A model's name.")] = None,
) -> None:
    """List the models, or one's options, shocks and variables."""
    from .commands.models import describe_model, list_models

    if model is None:
        list_models()
    else:
        describe_model(model)


@app.command()
def show(
    folder: Annotated[Path, Argument(metavar="DIR", help="A run folder.")],
    table: Annotated[
        str | None, Argument(metavar="[TABLE]", help="Such as results or estimate/notes.")
    ] = None,
    where: Annotated[
        list[str] | None, Option(metavar="COLUMN=VALUE", help="Only these rows; repeatable.")
    ] = None,
    csv: Annotated[bool, Option("--csv", help="Print CSV, with every digit.")] = False,
) -> None:
    """Print a stage's table, or list a run's tables."""
    from .commands.show import show_run

    show_run(folder, table, where or (), csv)


@app.command()
def compare(
    folders: Annotated[
        list[Path],
        Argument(
            metavar="DIR DIR...",
            help="Run folders, or one folder of studies to run, such as four_models.",
        ),
    ],
) -> None:
    """Set the results of several runs side by side."""
    from .commands.compare import compare_runs

    compare_runs(folders)


@app.command()
def ui(port: Port = None) -> None:
    """Serve the Prefect UI, with all earlier runs."""
    from .commands.servers import open_ui

    open_ui(port)


@app.command()
def serve(
    study: Study,
    cron: Annotated[
        str | None, Option(metavar="EXPR", help='When to run, such as "0 6 * * MON".')
    ] = None,
    timezone: Annotated[
        str | None, Option(metavar="TZ", help="Such as Europe/Ljubljana; UTC if absent.")
    ] = None,
    out: Out = None,
    overrides: Overrides = None,
    keep: Keep = KEEP,
    workers: Workers = None,
    dask: Dask = None,
    port: Port = None,
) -> None:
    """Run a study on a schedule, and on request from the UI."""
    from .commands.servers import serve_study
    from .flows.request import Request, run_folder
    from .study import find_study

    path = find_study(study)
    folder, settings = run_folder(path, out), tuple(overrides or ())
    request = Request(path, folder, overrides=settings, keep=keep, workers=workers, dask=dask)
    serve_study(request, cron, timezone, port)


def main() -> None:
    gc.set_threshold(_GC_THRESHOLD)
    atexit.register(gc.freeze)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    dispatch()


def dispatch() -> None:
    """Our own errors end in words and an exit status, without a traceback."""
    try:
        app(prog_name="endogrowth")
    except EndogrowthError as error:
        from .commands.terminal import complain

        complain(error)
        sys.exit(error.exit_status)
