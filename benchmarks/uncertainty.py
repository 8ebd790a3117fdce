"""Draws of the stylised world's monopolistic scenario: on one worker and two, few and many."""

import os
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import endogrowth

from .harness import Row, isolated, skipped

SPEED_UP = 1.6
MOST_GROWTH = 12


def rows() -> Iterator[Row]:
    (whole, _), _ = isolated(seconds, 200, 2, True)
    yield Row("200 draws from firms to free trade, whole run", f"{whole:.0f} s", "60 s", whole < 60)
    (_, few), small = isolated(seconds, 100, 1)
    (_, many), large = isolated(seconds, 1000, 1)
    yield Row(
        "Ten times the draws (1,000)",
        f"{many / few:.1f} times the time, {large / small:.1f} times the memory",
        f"{MOST_GROWTH} times",
        max(many / few, large / small) <= MOST_GROWTH,
    )
    problem, target = "Two workers against one, 1,000 draws", f"{SPEED_UP} times as fast"
    if (os.cpu_count() or 1) < 2:
        yield skipped(problem, target, "this machine has one core")
        return
    (_, shared), _ = isolated(seconds, 1000, 2)
    measured = f"{many / shared:.2f} times ({shared:.0f} s against {many:.0f} s)"
    yield Row(problem, measured, target, many / shared >= SPEED_UP)


def seconds(draws: int, workers: int, whole: bool = False) -> tuple[float, float]:
    """The run's time from an empty folder, and the uncertainty stage's with its workers' start."""
    start = time.perf_counter()
    with TemporaryDirectory() as folder:
        run = endogrowth.run(
            "trade",
            Path(folder),
            scenarios="monopolistic",
            overrides=f"uncertainty.draws={draws}",
            only=None if whole else "uncertainty",
            workers=workers,
        )
    return time.perf_counter() - start, run.record.stages["uncertainty"].seconds
