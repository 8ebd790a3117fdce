"""Human capital, innovation and learning from abroad (Bye and Fæhn)."""

from ....data.country import InputOutput, Sam
from ...interface import Model
from .calibration import calibrate
from .options import Options
from .outcomes import solve
from .parameters import Parameters
from .presentation import INSTRUMENTS, VARIABLES, present
from .system import levers

MODEL = Model(
    name="absorption",
    summary="One country that innovates and absorbs foreign knowledge, with perfect foresight",
    reads=(Sam, InputOutput),
    links=("estimates", "workforce"),
    options=Options,
    parameters=Parameters,
    instruments=INSTRUMENTS,
    variables=VARIABLES,
    calibrate=calibrate,
    levers=lambda parameters: levers(parameters.structure),
    solve=solve,
    present=present,
)
