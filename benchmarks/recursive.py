"""An R&D target in every region of a stylised world, where R&D workers are scarce."""

from collections.abc import Iterator

from endogrowth.cge import running
from endogrowth.cge.interface import Attempt, Inputs
from endogrowth.cge.ledger import Ledger
from endogrowth.cge.models.recursive import MODEL
from endogrowth.cge.models.recursive.parameters import Parameters
from endogrowth.cge.policy import Policy, Shock
from endogrowth.data.examples.stylise_world import stylised_world
from endogrowth.data.world import World

from .harness import Row, timed

RD_TARGET = Policy((Shock(variable="rd_target", to=0.027),))


def rows() -> Iterator[Row]:
    parameters = calibrate(stylised_world(23, 9))
    seconds, _ = timed(lambda: solve(parameters))
    yield Row(f"{_problem(23, 9)}, one scenario", f"{seconds:.1f} s", "3 s", seconds < 3)
    large = stylised_world(40, 35)
    seconds, _ = timed(lambda: solve(calibrate(large)), repeats=1)
    yield Row(f"{_problem(40, 35)}, with its baseline", f"{seconds:.0f} s", "60 s", seconds < 60)


def calibrate(world: World) -> Parameters:
    return running.calibrate(MODEL, Inputs(world), MODEL.options(), Ledger())


def solve(parameters: Parameters) -> None:
    running.require_checks(running.solve(MODEL, parameters, RD_TARGET, Attempt()))


def _problem(regions: int, sectors: int) -> str:
    return f"`recursive`, {regions} regions x {sectors} sectors x 40 years"
