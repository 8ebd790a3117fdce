"""Learning by exporting under perfect foresight (Diao, Rattsø and Stokke, 2002)."""

from ....data.country import InputOutput, Sam
from ...interface import Model
from .calibration import calibrate
from .options import Options
from .outcomes import solve
from .parameters import Parameters
from .presentation import INSTRUMENTS, VARIABLES, present
from .system import levers

MODEL = Model(
    name="exporting",
    summary="One country whose growth is learnt from trade, with perfect foresight",
    reads=(Sam, InputOutput),
    links=("estimates", "workforce", "observed_gdp"),
    options=Options,
    parameters=Parameters,
    instruments=INSTRUMENTS,
    variables=VARIABLES,
    calibrate=calibrate,
    levers=lambda parameters: levers(parameters.structure),
    solve=solve,
    present=present,
)
