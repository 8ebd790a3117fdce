"""Education and R&D targets, year by year across many regions (Rojas-Romagosa, 2010)."""

from ....data.gtap import Gtap
from ....data.world import World
from ...interface import Model
from .calibration import calibrate
from .instruments import INSTRUMENTS, levers
from .options import Options
from .parameters import Parameters
from .presentation import VARIABLES, present
from .scenario import solve

MODEL = Model(
    name="recursive",
    summary="Many regions year by year, with skills, R&D and scarce R&D workers",
    reads=(World, Gtap),
    links=("estimates", "workforce"),
    options=Options,
    parameters=Parameters,
    instruments=INSTRUMENTS,
    variables=VARIABLES,
    calibrate=calibrate,
    levers=levers,
    solve=solve,
    present=present,
)
