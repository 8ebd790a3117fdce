"""What every benchmark shares: timing, peak memory, and the row that it reports."""

import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True)
class Row:
    """One line of the table. `met` is None for a benchmark that was skipped, with the reason."""

    problem: str
    measured: str
    target: str
    met: bool | None


@dataclass(frozen=True)
class Race:
    """Seconds that we and a peer take over one problem, and the largest gap between the answers."""

    ours: float
    theirs: float
    gap: float


def skipped(problem: str, target: str, reason: str) -> Row:
    return Row(problem, f"skipped: {reason}", target, None)


def timed(work: Callable[[], Result], repeats: int = 3) -> tuple[float, Result]:
    """The best wall time in seconds, and the result."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def isolated(work: Callable[..., Result], *arguments: object) -> tuple[Result, float]:
    """Call a module's function in a fresh process: its result, and the peak memory in MB."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def _with_peak(work: Callable[..., Result], *arguments: object) -> tuple[Result, float]:
    return work(*arguments), peak_megabytes()


def peak_megabytes() -> float:
    """This process's own peak. Linux lets `ru_maxrss` inherit the parent's, so ask /proc there."""
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    with Path("/proc/self/status").open() as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024
