"""One scenario of `trade` on a stylised world: calibration, the solve and the path's points."""

from collections.abc import Iterator

from endogrowth.cge import running
from endogrowth.cge.interface import Attempt, Inputs
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.models.trade import MODEL
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.examples.stylise_gtap import stylised_gtap
from endogrowth.data.gtap import Gtap

from .harness import Row, isolated, timed

FREE_TRADE = Policy((Shock(variable="tariff", to=0),))
MOST_MEGABYTES = 4096


def rows() -> Iterator[Row]:
    for size, target in ((10, 0.5), (30, 2.0)):
        seconds = scenario_seconds(size, size, 3)
        yield Row(_problem(size, size), f"{seconds:.2f} s", f"{target:g} s", seconds < target)
    seconds, megabytes = isolated(scenario_seconds, 140, 65, 1)
    measured = f"{seconds:.0f} s, {megabytes / 1024:.1f} GB"
    yield Row(
        _problem(140, 65), measured, "60 s, 4 GB", seconds < 60 and megabytes < MOST_MEGABYTES
    )


def scenario_seconds(regions: int, sectors: int, repeats: int) -> float:
    world = stylised_gtap(regions, sectors)
    return timed(lambda: remove_tariffs(world), repeats)[0]


def remove_tariffs(world: Gtap) -> None:
    parameters = running.calibrate(MODEL, Inputs(world), MODEL.options(), Ledger())
    running.require_checks(running.solve(MODEL, parameters, FREE_TRADE, Attempt()))


def _problem(regions: int, sectors: int) -> str:
    return f"`trade`, {regions} regions x {sectors} sectors, all tariffs removed"
