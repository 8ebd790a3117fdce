"""Small SAMs for tests: one written out, and any number at random."""

from itertools import pairwise

import numpy as np
import pandas as pd

from endogrowth.data.accounts.balancing import gaps, nearest_balanced
from endogrowth.data.country import Sam
from endogrowth.data.economy import EconomyFiles, read_economy, summarise
from endogrowth.data.notes import Notes

SMALL = {
    "afarm": {"cfarm": 10, "cmill": 20, "lab": 40, "cap": 25, "atax": 5},
    "amill": {"cfarm": 30, "cmill": 50, "lab": 60, "cap": 55, "atax": 5},
    "cfarm": {"afarm": 100, "row": 20, "mtax": 2, "stax": 8},
    "cmill": {"amill": 200, "row": 60, "mtax": 6, "stax": 14},
    "lab": {"hhd": 100},
    "cap": {"hhd": 20, "ent": 60},
    "ent": {"hhd": 30, "dtax": 10, "s-i": 20},
    "hhd": {"cfarm": 60, "cmill": 80, "dtax": 10, "s-i": 15},
    "gov": {"cmill": 45, "hhd": 10, "s-i": 5},
    "atax": {"gov": 10},
    "mtax": {"gov": 8},
    "stax": {"gov": 22},
    "dtax": {"gov": 20},
    "s-i": {"cfarm": 5, "cmill": 45},
    "row": {"cfarm": 25, "cmill": 40, "hhd": 5, "s-i": 10},
}
"""What each account pays to each other. GDP is 220."""

# Each kind's payments in an economy with a GDP of about 100.
_MACRO = {
    "activity": {"commodity": 95, "labour": 50, "capital": 38, "activity_tax": 2},
    "commodity": {"activity": 183, "margin": 12, "sales_tax": 8, "tariff": 2, "world": 35},
    "margin": {"commodity": 12},
    "labour": {"household": 50, "world": 1},
    "capital": {"household": 8, "enterprise": 28, "factor_tax": 1, "world": 1},
    "household": {"commodity": 62, "activity": 2, "direct_tax": 6, "investment": 10, "world": 1},
    "enterprise": {"household": 15, "direct_tax": 3, "investment": 9, "government": 1},
    "government": {"commodity": 16, "household": 5, "investment": 3},
    "activity_tax": {"government": 2},
    "sales_tax": {"government": 8},
    "tariff": {"government": 2},
    "factor_tax": {"government": 1},
    "direct_tax": {"government": 9},
    "investment": {"commodity": 24, "stocks": 1},
    "stocks": {"commodity": 1},
    "world": {"commodity": 30, "labour": 1, "household": 3, "government": 1, "investment": 3},
}


def random_sam(seed, sectors=None):
    """A balanced SAM with secondary products, margins, home consumption and some empty cells."""
    random = np.random.default_rng(seed)
    sectors = sectors or int(random.integers(2, 9))
    counts = {"activity": sectors, "commodity": sectors}
    counts |= {kind: int(random.integers(1, 4)) for kind in ("labour", "household")}
    accounts = [(kind, n) for kind in _MACRO for n in range(counts.get(kind, 1))]
    kinds = np.array([kind for kind, _ in accounts])
    flows = np.zeros((len(kinds), len(kinds)))
    for payer, payments in _MACRO.items():
        for receiver, amount in payments.items():
            block = np.ix_(kinds == receiver, kinds == payer)
            weights = random.uniform(0.2, 1, flows[block].shape)
            if receiver == "activity" and payer == "commodity":
                weights = np.eye(sectors) + 0.1 * weights * (weights > 0.85)
            elif receiver == "commodity":
                weights[1:] *= weights[1:] > 0.3
            flows[block] = amount * weights / weights.sum()
    labels = [f"{kind}_{n}" if kind in counts else kind for kind, n in accounts]
    return Sam(tuple(labels), tuple(kinds.tolist()), nearest_balanced(flows))


def frame(payments=SMALL):
    """Payments by payer and receiver, or a `Sam`, as a square table in which columns pay rows."""
    if isinstance(payments, Sam):
        return pd.DataFrame(payments.flows.copy(), payments.accounts, payments.accounts)
    labels = list(payments)
    return pd.DataFrame(payments).reindex(labels).fillna(0.0).astype(float)


def routed(table, amount, *route):
    """The table with an amount more paid along a route of accounts, which may be new."""
    labels = list(dict.fromkeys([*table.index, *route]))
    table = table.reindex(index=labels, columns=labels, fill_value=0.0)
    for payer, receiver in pairwise(route):
        table.loc[receiver, payer] += amount
    return table


def rerouted(table, amount, old, new):
    return routed(routed(table, -amount, *old.split()), amount, *new.split())


def save_map(path, pairs, header="code,aggregate"):
    path.write_text("\n".join([header, *(",".join(pair) for pair in pairs.items())]) + "\n")
    return path


def read(folder, table, notes=None, **keys):
    """Save a table as a user would, and read it back as an economy."""
    table.to_csv(folder / "sam.csv")
    section = EconomyFiles(file=folder / "sam.csv", **keys)
    return read_economy(section, notes or Notes(), folder / "out")


def cell(sam, payer, receiver):
    return frame(sam).loc[receiver, payer]


def gdp(economy):
    """GDP, after checking that both sides agree."""
    spent, earned = summarise(economy)["gdp"].query("item == 'total'")["value"]
    np.testing.assert_allclose(spent, earned, rtol=1e-12)
    return spent


def balanced(sam):
    return np.abs(gaps(sam.flows)).max() < 2e-14


def said(notes):
    return "\n".join(note.message for note in notes.entries)
