"""Estimation: against R's systemfit on 6,000 firms, and on half a million."""

import shutil
import subprocess
import time
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from endogrowth.data.examples.simulate_firms import INPUTS, simulate_firms
from endogrowth.data.firms import FirmsFile, read_firms
from endogrowth.data.notes import Notes
from endogrowth.estimation.options import EstimationOptions
from endogrowth.estimation.sample import sample_from
from endogrowth.estimation.stage import estimate

from .harness import Race, Row, isolated, skipped, timed

PAYMENTS = {name: f"{name}_payments" for name in INPUTS}
AGREEMENT = 1e-7


def rows() -> list[Row]:
    return [_race_row(), _large_row(clustered=False), _large_row(clustered=True)]


def against_systemfit(count: int = 6000) -> Race:
    """Both sides time the fit alone, best of three, with the data in memory."""
    # Imported here so that the fresh process of `whole_stage` pays for linearmodels itself.
    from endogrowth.estimation.translog import fit_translog

    options = EstimationOptions()
    with TemporaryDirectory() as folder:
        file = _simulated(count, Path(folder))
        firms = read_firms(FirmsFile(file=file, payments=PAYMENTS), Notes())["firms"]
        theirs = _systemfit(file)
    seconds, (terms, values, covariance) = timed(
        lambda: fit_translog(sample_from(firms, options), options).coefficients()
    )
    ours = pd.DataFrame({"estimate": values, "std_error": np.sqrt(np.diag(covariance))}, terms)
    gap = np.abs(ours.loc[theirs.index] - theirs[ours.columns]).to_numpy().max()
    return Race(seconds, theirs["seconds"].iloc[0], gap)


def many_firms(count: int = 500_000, clustered: bool = False) -> tuple[float, float]:
    """Seconds and peak MB, from a CSV file to every table of the pooled fit and nine groups."""
    with TemporaryDirectory() as folder:
        return isolated(whole_stage, _simulated(count, Path(folder)), clustered)


def whole_stage(file: Path, clustered: bool) -> float:
    start = time.perf_counter()
    groups = {"sector": "sector", "region": "income"}
    settings = {"covariance": "clustered", "cluster": "firm"} if clustered else {}
    tables = read_firms(FirmsFile(file=file, payments=PAYMENTS, groups=groups), Notes())
    estimate(tables, EstimationOptions(**settings), Notes())
    return time.perf_counter() - start


def _simulated(count: int, folder: Path) -> Path:
    simulate_firms(count).to_csv(folder / "firms.csv", index=False, float_format="%.8g")
    return folder / "firms.csv"


def _has_systemfit() -> bool:
    probe = ["Rscript", "-e", "library(systemfit)"]
    found = shutil.which("Rscript") is not None
    return found and subprocess.run(probe, capture_output=True, check=False).returncode == 0


def _systemfit(file: Path) -> pd.DataFrame:
    command = ["Rscript", Path(__file__).with_name("translog.R"), file]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return pd.read_csv(StringIO(done.stdout), index_col="term")


def _race_row() -> Row:
    problem, target = "Iterated SUR, 6,000 firms", "faster than R's systemfit, same answers"
    if not _has_systemfit():
        return skipped(problem, target, "R with systemfit is not installed")
    race = against_systemfit()
    if not race.gap < AGREEMENT:
        return Row(problem, f"the answers differ by {race.gap:.1e}", target, False)
    measured = f"{race.ours:.3f} s against {race.theirs:.3f} s; they agree to {race.gap:.0e}"
    return Row(problem, measured, target, race.ours < race.theirs)


def _large_row(clustered: bool) -> Row:
    seconds, megabytes = many_firms(clustered=clustered)
    return Row(
        f"Read and estimate 500,000 firms in nine groups{', clustered errors' * clustered}",
        f"{seconds:.1f} s, {megabytes:,.0f} MB",
        "30 s, 2,500 MB",
        seconds < 30 and megabytes < 2500,
    )
