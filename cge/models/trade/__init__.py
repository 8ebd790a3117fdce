"""Standard GTAP with knowledge capital, under perfect or monopolistic competition (Lakatos)."""

from ....data.gtap import Gtap
from ...interface import Model
from .calibration import calibrate
from .instruments import INSTRUMENTS, levers
from .options import Options
from .parameters import Parameters
from .presentation import VARIABLES, present
from .scenario import solve

MODEL = Model(
    name="trade",
    summary="The world from a GTAP database, with knowledge capital and monopolistic competition",
    reads=(Gtap,),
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
