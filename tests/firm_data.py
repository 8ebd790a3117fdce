"""Firms for the estimation tests, and a short way from a table of them to its estimates."""

import numpy as np
import pandas as pd

from endogrowth.data.examples.simulate_firms import INPUTS, simulate_firms
from endogrowth.data.firms import FirmsFile, read_firms
from endogrowth.data.notes import Notes
from endogrowth.estimation.options import EstimationOptions
from endogrowth.estimation.stage import estimate

PAYMENTS = {name: f"{name}_payments" for name in INPUTS}
LETTERS = {"output": "Y", "knowledge": "K", "labour": "L", "capital": "C"}
CELLS = {"sector": "sector", "region": "income"}


def ingest(file, notes=None, **section):
    return read_firms(FirmsFile(file=file, **section), notes or Notes())


def ingested(firms, groups=(), **labels):
    """The table that ingest makes of simulated firms, without the trip through a file."""
    columns = {"output": firms["output"]}
    columns |= {f"quantity_{name}": firms[name] for name in INPUTS}
    columns |= {f"payment_{name}": firms[column] for name, column in PAYMENTS.items()}
    columns |= {f"group_{role}": firms[column] for role, column in dict(groups).items()}
    return {"firms": pd.DataFrame(columns | labels).reset_index(drop=True)}


def fitted(tables, notes=None, for_model=True, **options):
    return estimate(tables, EstimationOptions(**options), notes or Notes(), for_model=for_model)


def alone(tables, **options):
    """The estimates of a study without a model."""
    return fitted(tables, for_model=False, **options)


def coefficients(results, group="all"):
    return results["coefficients"].set_index(["group", "term"]).sort_index().loc[group]


def elasticities(results, kind="allen", group="all"):
    table = results["elasticities"].set_index(["group", "kind", "pair"]).sort_index()
    return table.loc[group, kind]


def p_value(results, test, group="all"):
    return results["tests"].set_index(["group", "test"]).loc[(group, test), "p_value"]


def messages(notes, kind):
    return "\n".join(note.message for note in notes.entries if note.kind == kind)


def with_shares(firms, beta, seed=0, noise=0.02):
    """The same inputs under another technology, centred on equal shares."""
    random = np.random.default_rng(seed)
    logs = np.log(firms[list(INPUTS)].to_numpy())
    logs = logs - logs.mean(axis=0)
    errors = random.normal(0, noise, logs.shape)
    shares = 1 / 3 + logs @ beta + errors - errors.mean(axis=1, keepdims=True)
    frontier = logs.mean(axis=1) + 0.5 * ((logs @ beta) * logs).sum(axis=1)
    output = np.exp(frontier + random.normal(0, 0.2, len(logs)))
    return firms.assign(output=output, **dict(zip(PAYMENTS.values(), shares.T, strict=True)))


def even_beta(own):
    """Regular at equal shares while `own` is below 2/9, with Allen elasticities 1/(1 - 4.5 own)."""
    return own * (1.5 * np.eye(3) - 0.5)


def with_odd_sector(own, count=900):
    """Firms whose `AGR` sector has a technology of its own."""
    firms = simulate_firms(count, seed=5)
    odd = firms["sector"] == "AGR"
    return pd.concat([with_shares(firms[odd], even_beta(own), noise=0.005), firms[~odd]])


def productivity_series(years=40, seed=0, noise=0.01):
    """TFP with elasticities of 0.08 to the R&D share and 0.15 to openness."""
    random = np.random.default_rng(seed)
    rd_share, openness = np.exp(random.normal(0, 0.06, (2, years)).cumsum(axis=1) - np.c_[[4, 0]])
    shocks = random.normal(0, noise, years + 1)
    tfp = 120 * rd_share**0.08 * openness**0.15 * np.exp(shocks[1:] + 0.5 * shocks[:-1])
    columns = {"tfp": tfp, "rd_share": rd_share, "openness": openness}
    return pd.DataFrame({"year": 1980 + np.arange(years), **columns})
