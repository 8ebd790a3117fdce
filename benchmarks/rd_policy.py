"""The R&D policy model over 200 years, on the bundled SAM split into twenty sectors."""

from functools import partial

import numpy as np

from endogrowth.cge import running
from endogrowth.cge.interface import Attempt, Inputs
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.links import Estimates
from endogrowth.cge.models.rd_policy import MODEL
from endogrowth.cge.policy import Policy
from endogrowth.data.economy import EconomyFiles, read_economy
from endogrowth.data.notes import Notes
from endogrowth.study import load_study, model_options

from .harness import Row, isolated, timed

_SPLIT = (
    *("agriculture", "energy", "food", "materials"),
    *("machinery", "electronics", "trade_transport", "business_services"),
)
_ESTIMATES = Estimates({("", ""): np.array([0.2, 0.35, 0.45, 1.63, 0.19, 0.61])})
"""The pooled shares and elasticities of Lakatos."""


def rows() -> list[Row]:
    technologies = {"Cobb-Douglas": None, "estimated CES": _ESTIMATES}
    return [_row(name, estimates) for name, estimates in technologies.items()]


def _row(technology: str, estimates: Estimates | None) -> Row:
    seconds, megabytes = isolated(_slowest_scenario, estimates)
    return Row(
        f"`rd_policy`, 20 sectors over 200 years, {technology}: the slowest of three policies",
        f"{seconds:.2f} s, {megabytes:.0f} MB",
        "under 3 s and 1 GB",
        seconds < 3 and megabytes < 1000,
    )


def _slowest_scenario(estimates: Estimates | None) -> float:
    study = load_study("rd_policy")
    splits = [{"from": sector, "into": f"other_{sector}", "share": 0.4} for sector in _SPLIT]
    files = EconomyFiles.model_validate({"file": study.economy.file, "split": splits})
    inputs = Inputs(read_economy(files, Notes()), estimates)
    parameters = running.calibrate(MODEL, inputs, model_options(study), Ledger())
    times = []
    for name in ("corporate_tax", "deduction", "public_rd"):
        policy = Policy(tuple(study.scenarios[name].shocks))
        seconds, outcome = timed(partial(running.solve, MODEL, parameters, policy, Attempt()))
        running.require_checks(outcome)
        times.append(seconds)
    return max(times)
