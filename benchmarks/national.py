"""`national`: against pystdcge on a published SAM, and year by year on the bundled example."""

from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from endogrowth.cge import running
from endogrowth.cge.interface import Attempt, Inputs, Outcome
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.models.national import MODEL
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.country import Sam
from endogrowth.data.economy import EconomyFiles, read_economy
from endogrowth.data.notes import Notes

from .harness import Row, skipped, timed

PHILIPPINES = Path(__file__).resolve().parents[2] / "shared/data/sam/philippines_2018.csv"
DEARER_IMPORTS = Policy((Shock(variable="import_price", percent=10),))
AGREEMENT = 1e-8
REPEATS = 20


@dataclass(frozen=True)
class Race:
    """Seconds for one scenario, and the largest relative gap between the activities' outputs."""

    ours: float
    theirs: float
    gap: float


def rows() -> list[Row]:
    return [_race_row()]


def against_pystdcge() -> Race:
    """Both sides start calibrated, at the benchmark. Ours also runs its checks and its report."""
    from pystdcge.cge import CGE

    table = _common_sam()
    peer = CGE(table, closure="savings", margins="split")
    parameters = running.calibrate(MODEL, Inputs(_read(table)), MODEL.options(), Ledger())
    theirs, solution = timed(lambda: peer.solve({"pwm_scale": 1.1}), REPEATS)
    ours, outcome = timed(lambda: _solve(parameters, DEARER_IMPORTS), REPEATS)
    output = [each for each in outcome.scenario if each.name == "output"][-1].values
    return Race(ours, theirs, np.abs(output / solution["QA"] - 1).max())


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


def _race_row() -> Row:
    problem = "`national`, the Philippines' 105 accounts, imports 10% dearer"
    target = "3 times faster than pystdcge, same answers"
    if not PHILIPPINES.is_file():
        return skipped(problem, target, "the SAM in ../shared is absent")
    if not find_spec("pystdcge"):
        return skipped(problem, target, "pystdcge is not installed")
    race = against_pystdcge()
    if not race.gap < AGREEMENT:
        return Row(problem, f"the answers differ by {race.gap:.1e}", target, False)
    measured = (
        f"{1000 * race.ours:.1f} ms against {1000 * race.theirs:.1f} ms, "
        f"{race.theirs / race.ours:.1f} times faster; they agree to {race.gap:.0e}"
    )
    return Row(problem, measured, target, race.theirs >= 3 * race.ours)
