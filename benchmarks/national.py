"""`national`: against pystdcge on a published SAM, and year by year on the bundled example."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import endogrowth
from endogrowth.cge import running
from endogrowth.cge.interface import Attempt, Inputs, Outcome
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.links import Estimates
from endogrowth.cge.models.national import MODEL
from endogrowth.cge.policy import Policy, Shock
from endogrowth.cge.satellite import handover
from endogrowth.data.arrays import Array
from endogrowth.data.country import Sam
from endogrowth.data.economy import EconomyFiles, read_economy
from endogrowth.data.notes import Notes
from endogrowth.data.results import results_table
from endogrowth.study import load_study, model_options

from .harness import Race, Row, skipped, timed

PHILIPPINES = Path(__file__).resolve().parents[2] / "shared/data/sam/philippines_2018.csv"
SCENARIOS = (
    (Shock(variable="import_price", percent=10), {"pwm_scale": 1.1}),
    (Shock(variable="tariff", to=0), {"tm_scale": 0}),
    (Shock(variable="productivity", percent=5), {"tfp_scale": 1.05}),
    (Shock(variable="remittances", percent=-20), {"remit_scale": 0.8}),
    (Shock(variable="government", percent=10), {"qg_scale": 1.1}),
)
"""Each shock in our words and in pystdcge's."""
AGREEMENT = 1e-8
REPEATS = 10
MOST_SECONDS = 0.1


def rows() -> list[Row]:
    return [_race_row(), _example_row()]


def against_pystdcge() -> list[Race]:
    """Both sides start calibrated, and end with the results before and after each shock."""
    from pystdcge.cge import CGE

    table = _common_sam()
    peer = CGE(table, closure="savings", margins="split")
    parameters = running.calibrate(MODEL, Inputs(_read(table)), MODEL.options(), Ledger())
    return [
        _race(partial(_solve, parameters, Policy((ours,))), partial(_peer_output, peer, theirs))
        for ours, theirs in SCENARIOS
    ]


def _race(ours: Callable[[], Outcome], theirs: Callable[[], Array]) -> Race:
    """The two take turns, so that a busy machine slows both alike."""
    turns = [[timed(side)[0] for side in (ours, theirs)] for _ in range(REPEATS)]
    outcome = ours()
    results = results_table(outcome.baseline, outcome.scenario)
    output = results.query("variable == 'output' and item != ''")["value"].to_numpy()
    return Race(*np.min(turns, axis=0), np.abs(output / theirs() - 1).max())


def _peer_output(peer: Any, shocks: dict[str, float]) -> Array:
    solution = peer.solve(shocks)
    peer.compare(peer.solve(), solution)
    return solution["QA"]


def _common_sam() -> Any:
    """The balanced SAM without the three flows that the two models treat differently: households'
    own produce is marketed, and re-exports and private transfers abroad are netted out."""
    from pystdcge.sam import SAM

    sam = SAM.load_for_model(PHILIPPINES, rounded=True).move_home_consumption_to_market()
    flows, goods, private = sam.table, sam.accounts("c"), [*sam.accounts("hhd"), "ent"]
    re_exports = (flows.loc[goods, "row"] - flows.loc[sam.accounts("a"), goods].sum()).clip(lower=0)
    flows.loc[goods, "row"] -= re_exports
    flows.loc["row", goods] -= re_exports
    flows.loc["s-i", private] += flows.loc["row", private]
    flows.loc["s-i", "row"] -= flows.loc["row", private].sum()
    flows.loc["row", private] = 0.0
    return sam


def _read(table: Any) -> Sam:
    with TemporaryDirectory() as folder:
        file = Path(folder) / "sam.csv"
        table.to_csv(file)
        return read_economy(EconomyFiles(file=file), Notes())


def _solve(parameters: Any, policy: Policy) -> Outcome:
    outcome = running.solve(MODEL, parameters, policy, Attempt())
    running.require_checks(outcome)
    return outcome


def example_seconds() -> tuple[float, float]:
    """The default example's calibration with its baseline, and its education scenario."""
    study = load_study("national")
    with TemporaryDirectory() as folder:
        for stage in ("ingest", "estimate", "satellite"):
            run = endogrowth.run(out=folder, only=stage)
    tables = {name: run[f"satellite/{name}"] for name in ("handover", "settings")}
    skills = {name: table[table["scenario"] == "education"] for name, table in tables.items()}
    estimates = Estimates.from_table(run["estimate/technology"])
    inputs = Inputs(read_economy(study.economy, Notes()), estimates, handover.workforce(skills))
    options, policy = model_options(study), Policy((), handover.linkage(skills))
    first, parameters = timed(lambda: running.calibrate(MODEL, inputs, options, Ledger()), REPEATS)
    return first, timed(lambda: _solve(parameters, policy), REPEATS)[0]


def _example_row() -> Row:
    calibration, scenario = example_seconds()
    return Row(
        "`national`, 12 sectors over 31 years: calibration with its baseline, and a scenario",
        f"{1000 * calibration:.0f} ms and {1000 * scenario:.0f} ms",
        f"{MOST_SECONDS} s together",
        calibration + scenario < MOST_SECONDS,
    )


def _race_row() -> Row:
    problem = "`national`, the Philippines' 105 accounts: a scenario, as the mean of five"
    target = "3 times faster than pystdcge, same answers"
    if not PHILIPPINES.is_file():
        return skipped(problem, target, "the SAM in ../shared is absent")
    if not find_spec("pystdcge"):
        return skipped(problem, target, "pystdcge is not installed")
    races = against_pystdcge()
    gap = np.max([race.gap for race in races])
    if not gap < AGREEMENT:
        return Row(problem, f"the answers differ by {gap:.1e}", target, False)
    ours, theirs = fmean(race.ours for race in races), fmean(race.theirs for race in races)
    ratios = [race.theirs / race.ours for race in races]
    measured = (
        f"{1000 * ours:.1f} ms against {1000 * theirs:.1f} ms, {theirs / ours:.1f} times faster "
        f"({min(ratios):.1f} to {max(ratios):.1f}); they agree to {gap:.0e}"
    )
    return Row(problem, measured, target, theirs >= 3 * ours)
