"""The path without policy, against which wages, stocks and R&D workers are later measured."""

import numpy as np

from ....errors import InputError, SolveError
from ...engine import Solver, condition, joined, year_by_year
from . import factors
from .instruments import INSTRUMENTS
from .parameters import Baseline, Parameters
from .research import SLACK
from .system import COMPARED, benchmark, system, trends


def solve_baseline(p: Parameters) -> Baseline:
    """Every gain over the baseline is held at nothing, since this is that baseline."""
    ones = np.ones(len(p.regions))
    held = {
        "wage_gain": np.ones(p.labour.workers.shape),
        "stock_gain": 0 * ones,
        "premium_gain": ones,
        "room_among_entrants": SLACK * ones,
    }
    matched = p.labour.known & p.options.match_wage_share
    bias = condition(factors.wage_share_matched, "low_skill_bias", p.regions, where=matched)
    wage_share = p.labour.low_wage_share
    start = benchmark(p) | held | {"low_wage_share": wage_share[0]}
    paths = trends(p) | {"low_wage_share": wage_share}
    try:
        path = joined(year_by_year(Solver(system(p, bias)), start, p.options.years, paths))
    except SolveError as error:
        raise InputError(
            f"[options]: the baseline cannot be solved. {error} "
            "Check `technical_progress` and `labour_growth`, or choose an earlier `last_year`."
        ) from error
    dropped = {*held, "low_wage_share", *(each.name for each in INSTRUMENTS)}
    state = {name: values for name, values in path.state.items() if name not in dropped}
    state |= {f"baseline_{name}": getattr(path.v, name) for name in COMPARED}
    return Baseline(state, p.base.gdp * path.v.gdp, path.v.rd_intensity)
