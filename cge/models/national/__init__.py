"""The standard one-country model, with knowledge capital and labour driven by the satellite."""

from ....data.country import InputOutput, Sam
from ...interface import Model
from .calibration import calibrate
from .options import Options
from .outcomes import VARIABLES, present
from .parameters import Parameters
from .scenario import INSTRUMENTS, levers, solve

MODEL = Model(
    name="national",
    summary="One country from any SAM or input-output table, static or year by year",
    reads=(Sam, InputOutput),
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
