"""Firms simulated from the translog that Lakatos publishes. No real firm is in them.

The coefficients are those of the paper's Table 2, and input ratios centre near the medians of its
Table 1. Everything else is assumed. `python -m endogrowth.data.examples.simulate_firms` writes
`files/firms.csv` again.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from ..arrays import Array

INPUTS = ("knowledge", "labour", "capital")
INTERCEPT = 1.70
ALPHA = np.array([0.24, 0.42, 0.34])
BETA = np.array([[0.03, 0.04, -0.07], [0.04, 0.02, -0.06], [-0.07, -0.06, 0.13]])

# Each label's share of the firms, and its shift in the logs of knowledge and labour over capital.
SECTORS = {"AGR": (0.12, -0.35, -0.15), "MANUF": (0.48, -0.1, -0.05), "SERV": (0.40, 0.3, 0.15)}
INCOMES = {"HIC": (0.5, 0.3, 0.1), "MIC": (0.3, -0.15, -0.05), "LIC": (0.2, -0.35, -0.15)}
CENTRE = np.array([-1.15, -0.2])
REACH = np.array([2.8, 1.9])
"""How far log ratios can lie from their group's. Within this, every true share is positive."""

OUTPUT_NOISE = 0.35
SHARE_PRECISION = 60
PAID_OUT = 0.4


def simulate_firms(count: int = 6000, seed: int = 1) -> pd.DataFrame:
    """Firms with one technology, whose payments scatter around its true cost shares."""
    random = np.random.default_rng(seed)
    sectors, by_sector = _assign(SECTORS, count, random)
    incomes, by_income = _assign(INCOMES, count, random)
    ratios = CENTRE + by_sector + by_income + REACH * (2 * random.beta(3, 3, (count, 2)) - 1)
    logs = np.column_stack([ratios, np.zeros(count)]) + random.normal(4.2, 1.6, (count, 1))
    frontier = INTERCEPT + logs @ ALPHA + 0.5 * ((logs @ BETA) * logs).sum(axis=1)
    output = np.exp(frontier + random.normal(0, OUTPUT_NOISE, count))
    payments = PAID_OUT * output[:, None] * _scatter(ALPHA + logs @ BETA, random)
    labels = {"firm": np.arange(1, count + 1), "sector": sectors, "income": incomes}
    inputs = dict(zip(INPUTS, np.exp(logs).T, strict=True))
    paid = {f"{name}_payments": column for name, column in zip(INPUTS, payments.T, strict=True)}
    return pd.DataFrame({**labels, "output": output, **inputs, **paid})


def _assign(
    kinds: dict[str, tuple[float, float, float]], count: int, random: np.random.Generator
) -> tuple[list[str], Array]:
    names, figures = list(kinds), np.array(list(kinds.values()))
    chosen = random.choice(len(kinds), count, p=figures[:, 0])
    return [names[position] for position in chosen], figures[chosen, 1:]


def _scatter(shares: Array, random: np.random.Generator) -> Array:
    """Dirichlet draws: positive, summing to one, and with exactly these means."""
    weights = random.gamma(SHARE_PRECISION * shares)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def firms_csv() -> str:
    """The bundled file, with four significant digits."""
    firms = simulate_firms()
    numbers = firms.select_dtypes(float).map(_four_digits)
    return firms.assign(**dict(numbers)).to_csv(index=False, lineterminator="\n")


def _four_digits(value: float) -> str:
    return np.format_float_positional(value, 4, fractional=False, trim="-")


if __name__ == "__main__":
    (Path(__file__).parent / "files" / "firms.csv").write_bytes(firms_csv().encode())
