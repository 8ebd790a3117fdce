"""Tax incentives against public R&D, under perfect foresight (Verbič, Majcen and Čok)."""

from ....data.country import InputOutput, Sam
from ...interface import Model
from .calibration import calibrate
from .instruments import INSTRUMENTS, levers
from .options import Options
from .outcomes import solve
from .parameters import Parameters
from .presentation import VARIABLES, present

MODEL = Model(
    name="rd_policy",
    summary="One country's R&D and human capital, by household, with perfect foresight",
    reads=(Sam, InputOutput),
    links=("estimates", "workforce", "spillovers"),
    options=Options,
    parameters=Parameters,
    instruments=INSTRUMENTS,
    variables=VARIABLES,
    calibrate=calibrate,
    levers=levers,
    solve=solve,
    present=present,
)
