"""The tables of runs that never were, for trying the report on every shape of result."""

import numpy as np
import pandas as pd

from endogrowth.data.notes import Notes
from endogrowth.data.records import to_table
from endogrowth.data.results import (
    Chart,
    Check,
    Presentation,
    Variable,
    checks_table,
    measure,
    results_table,
)

RUN = {"version": "0.1.0", "study": {"title": "A made-up study", "description": "Stylised data."}}
VARIABLES = (
    Variable("gdp", "Real GDP", "Value added at benchmark prices", unit="million"),
    Variable("output", "Output", "Gross output", by="Sector"),
    Variable("wage", "Real wage", "Wage over consumer prices", by="Skill"),
    Variable("unemployment", "Unemployment", "Share of the labour force", "points"),
    Variable("ev", "Equivalent variation", "The gain in money", "level", "million"),
    Variable("growth", "Long-run growth", "On the balanced path", "level", "% a year"),
)
CHARTS = (
    Chart("The economy", ("gdp", "unemployment", "ev"), "year"),
    Chart("GDP in levels", ("gdp",), "year", levels=True),
    Chart("Output by sector", ("output",), "item"),
    Chart("Wages", ("wage",), "year"),
    Chart("Who gains", ("gdp", "ev"), "region"),
)


def made_up(effects, years=None, regions=None, sectors=("Farming", "Industry"), **presentation):
    """`effects` maps each scenario to its percentage effect on GDP in the last year. The first
    sector has no output."""
    shape = [len(axis) for axis in (years, regions) if axis is not None]
    ramp = np.broadcast_to(
        np.linspace(-0.2, 1, len(years))[:, None] if years else 1, (*shape, 1)[:2]
    )
    ramp = ramp.reshape(shape)
    sizes = np.arange(len(sectors), dtype=float)

    def measures(effect):
        rise, axes = effect * ramp / 100, {"year": years, "region": regions}
        output = sizes * (1 + rise[..., None] * np.cos(sizes))
        return [
            measure("gdp", 2000 * (1 + rise), **axes),
            measure("output", output, **axes, item=sectors),
            measure("wage", 1 + rise[..., None] * [2, -1], **axes, item=["low", "high"]),
            measure("unemployment", 8 - 50 * rise, **axes),
            measure("ev", 123456 * rise, **axes),
            measure("growth", 2 + effect / 10),
        ]

    defaults = {
        "title": "A made-up model",
        "variables": VARIABLES,
        "headline": ("gdp", "wage", "unemployment", "ev", "growth"),
        "charts": CHARTS if regions else CHARTS[:-1],
        "years": (years[1], years[-1]) if years else (),
        "regions": presentation.pop("headline_regions", tuple(regions[-1:]) if regions else ()),
        "names": {"low": "Low skill", "high": "High skill"},
    }
    results = {name: results_table(measures(0), measures(size)) for name, size in effects.items()}
    checks = checks_table([Check("benchmark", 1e-15), Check("walras", -3e-13)])
    return {
        "calibrate/presentation": to_table(Presentation(**defaults | presentation)),
        "solve/results": by_scenario(results),
        "solve/checks": by_scenario(dict.fromkeys(effects, checks)),
        "solve/scenarios": pd.DataFrame(
            {
                "scenario": list(effects),
                "description": "A shock.",
                "status": "solved",
                "message": "",
            }
        ),
    }


def by_scenario(tables):
    parts = [table.assign(scenario=name) for name, table in tables.items()]
    return pd.concat(parts, ignore_index=True)


def notes(**messages):
    """A stage's notes, from the methods of `Notes` and their messages."""
    found = Notes()
    for method, message in messages.items():
        getattr(found, method)("subject", message)
    return found.table()
