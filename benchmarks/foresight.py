"""The perfect-foresight solver: against Dynare on the same equations, and over more periods."""

import shutil
import subprocess
import tracemalloc
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from endogrowth.cge.engine import Solution, constant_path, with_foresight
from endogrowth.data.arrays import Array

from . import sectors
from .harness import Row, skipped, timed

AGREEMENT = 1e-8
SETTINGS = {"block, bytecode": 0, "use_dll": 6}
"""Dynare's fastest options for the model, each with its `stack_solve_algo`. The second needs a C
compiler, and is the faster once the model has been compiled."""

_SCRIPT = """
var {variables};
varexo {shocks};
model({setting});
{equations}
end;
initval;
{ones}
end;
perfect_foresight_setup(periods={periods});
oo_.exo_simul(2:end-1, :) = dlmread('productivity.txt');
options_.noprint = true;
start = oo_.endo_simul;
seconds = Inf;
for repeat = 1:{repeats}
oo_.endo_simul = start;
began = tic;
perfect_foresight_solver(tolf=1e-10, tolx=1e-10, no_homotopy, stack_solve_algo={algorithm});
seconds = min(seconds, toc(began));
end
dlmwrite('seconds.txt', seconds);
dlmwrite('paths.txt', oo_.endo_simul(:, 2:end-1)', 'precision', 17);
"""


def rows() -> Iterator[Row]:
    for setting in SETTINGS:
        yield _race_row(20, 100, setting, times=2, repeats=5)
        yield _race_row(60, 200, setting, times=10, repeats=1)
    yield _scaling_row(20, 100)


def solve(count: int, periods: int) -> Solution:
    """From the benchmark's values, with all setting up."""
    years, ones = tuple(range(periods)), np.ones(count)
    origin = constant_path({"productivity": ones, "last.capital": ones}, years)
    news = {0: {"productivity": sectors.productivity(count, periods)}}
    return with_foresight(sectors.system(sectors.stylised(count)), years, origin, news)


def in_dynare(count: int, periods: int, setting: str, repeats: int) -> tuple[float, Array]:
    """The seconds of Dynare's solver alone, without preprocessing or compiling, and every path."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "economy.mod").write_text(_script(count, periods, setting, repeats))
        np.savetxt(folder / "productivity.txt", sectors.productivity(count, periods))
        command = ["octave-cli", "--eval", "dynare economy nolog"]
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        paths = np.loadtxt(folder / "paths.txt", delimiter=",")
        return float((folder / "seconds.txt").read_text()), paths


def _script(count: int, periods: int, setting: str, repeats: int) -> str:
    variables = [f"{name}{at}" for name in sectors.BY_SECTOR for at in range(count)]
    variables += sectors.OVERALL
    shocks = [f"productivity{at}" for at in range(count)]
    equations = sectors.dynare_equations(sectors.stylised(count))
    return _SCRIPT.format(
        variables=" ".join(variables),
        shocks=" ".join(shocks),
        equations="\n".join(f"{equation};" for equation in equations),
        ones="\n".join(f"{name} = 1;" for name in variables + shocks),
        periods=periods,
        repeats=repeats,
        setting=setting,
        algorithm=SETTINGS[setting],
    )


def _has_dynare() -> bool:
    probe = ["octave-cli", "--eval", "exit(!exist('dynare'))"]
    found = shutil.which("octave-cli") is not None
    return found and subprocess.run(probe, capture_output=True, check=False).returncode == 0


def _paths(solution: Solution) -> Array:
    """Periods by variables, in Dynare's order."""
    names = (*sectors.BY_SECTOR, *sectors.OVERALL)
    return np.column_stack([getattr(solution.v, name) for name in names])


def _race_row(count: int, periods: int, setting: str, times: int, repeats: int) -> Row:
    problem = f"Perfect foresight, {count} sectors x {periods} periods"
    target = f"{times} times faster than Dynare's solver with `{setting}`, same answers"
    if not _has_dynare():
        return skipped(problem, target, "Octave with Dynare is not installed")
    if setting == "use_dll" and not shutil.which("mkoctfile"):
        return skipped(problem, target, "Octave's development files are not installed")
    theirs, paths = in_dynare(count, periods, setting, repeats)
    ours, solution = timed(lambda: solve(count, periods), repeats)
    gap = np.abs(_paths(solution) / paths - 1).max()
    if not gap < AGREEMENT:
        return Row(problem, f"the answers differ by {gap:.1e}", target, False)
    measured = (
        f"{ours:.3f} s against {theirs:.2f} s, {theirs / ours:.0f} times faster; "
        f"they agree to {gap:.0e}"
    )
    return Row(problem, measured, target, theirs >= times * ours)


def _scaling_row(count: int, periods: int) -> Row:
    short, long = (_cost(count, each) for each in (periods, 10 * periods))
    time, memory = long / short
    return Row(
        f"Perfect foresight, {count} sectors: {10 * periods:,} periods against {periods}",
        f"{time:.1f} times the time, {memory:.1f} times the memory",
        "12 times each",
        bool(max(time, memory) <= 12),
    )


def _cost(count: int, periods: int) -> Array:
    """Seconds, and the most bytes held at once beyond the interpreter's own."""
    seconds, _ = timed(lambda: solve(count, periods), 5)
    tracemalloc.start()
    solve(count, periods)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return np.array([seconds, peak])
