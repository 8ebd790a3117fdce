"""The default example from the command line: afresh, cached, and under a server that it starts."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from endogrowth.data.examples import DEFAULT_EXAMPLE, FOLDER, example_path

from .harness import Row

MOST_MEGABYTES = 1000


def rows() -> Iterator[Row]:
    cases = (
        ("`--help`", 0.5, "--help"),
        ("The default example, `--no-server`", 10, "run --no-server --out plain"),
        ("The same, fully cached", 2, "run --no-server --out plain"),
        ("The same without intervals, afresh", 5, "run central.toml --no-server"),
        ("The default example, with a server's very first start", 30, "run --out first"),
        ("The default example, with a server's start", 30, "run --out second"),
        ("The same without intervals", 25, "run central.toml --out third"),
    )
    with TemporaryDirectory() as folder:
        _write_without_intervals(Path(folder))
        for problem, limit, arguments in cases:
            seconds, megabytes = _measure(arguments.split(), Path(folder))
            met = seconds < limit and megabytes < MOST_MEGABYTES
            yield Row(problem, f"{seconds:.2f} s, {megabytes:.0f} MB", f"{limit} s, 1 GB", met)


def _write_without_intervals(folder: Path) -> None:
    shutil.copytree(FOLDER / "files", folder / "files")
    study = example_path(DEFAULT_EXAMPLE).read_text(encoding="utf-8")
    (folder / "central.toml").write_text(study.partition("[uncertainty]")[0], encoding="utf-8")


def _measure(arguments: list[str], folder: Path) -> tuple[float, float]:
    """Wall time, and the peak memory of the command and its server together."""
    line = [sys.executable, "-m", "endogrowth", *arguments]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(line, cwd=folder, env=_private(folder), stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(0.05)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, line)
    return time.perf_counter() - start, peak / 2**20


def _private(folder: Path) -> dict[str, str]:
    with socket.create_server(("127.0.0.1", 0)) as trial:
        port = trial.getsockname()[1]
    others = {name: text for name, text in os.environ.items() if not name.startswith("PREFECT_")}
    return others | {"PREFECT_HOME": str(folder / "home"), "PREFECT_SERVER_API_PORT": str(port)}
