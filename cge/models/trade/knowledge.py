"""Knowledge as a factor: its income, split from the database's, and its place in production."""

from dataclasses import replace
from typing import Any

import numpy as np

from ....data.arrays import Array, Mask, divide, shares
from ....data.gtap import Gtap
from ....data.gtap.database import FACTOR_VALUES
from ....data.labels import fold
from ....errors import InputError, refuse
from ...blocks.knowledge import INPUTS, PAIRS, knowledge_in_capital, non_separable
from ...ledger import Ledger
from ...links import Technology
from .options import Options
from .parameters import Knowledge, Parameters

KNOWLEDGE = INPUTS[0]
_SPLITS = {
    "capital": "Knowledge takes the part of capital's income that the estimates give it.",
    "fitted": "Labour's and capital's income was divided again by the estimated shares.",
}


def with_knowledge(
    data: Gtap, labour: Mask, capital: Mask, fitted: Array, options: Options, ledger: Ledger
) -> Gtap:
    """Knowledge becomes the last factor, taxed like capital. Value added and tax rates stay."""
    if KNOWLEDGE in map(fold, data.factors):
        raise InputError(
            "[economy] file: the database has a factor named knowledge already. Rename it, or "
            "remove [firms] and [elasticities]."
        )
    before = data.factor_cost @ labour, data.factor_cost @ capital
    knowledge, *after = _split(*before, fitted, options.split)
    scale = np.ones_like(data.factor_cost)
    for factors, old, new in zip((labour, capital), before, after, strict=True):
        scale[..., factors] = divide(new, old)[..., None]
    values: dict[str, Any] = {}
    for name in FACTOR_VALUES:
        flows = getattr(data, name)
        taxed = knowledge * divide(flows @ capital, before[1], empty=1.0)
        values[name] = np.concatenate([flows * scale, taxed[..., None]], axis=-1)
    mobility = np.pad(data.transformation_elasticity, ((0, 0), (0, 1)))
    factors_after = (*data.factors, KNOWLEDGE)
    split = replace(data, factors=factors_after, transformation_elasticity=mobility, **values)
    _refuse_losses(data, split, capital, options)
    for name, old, new in zip(INPUTS, (0 * knowledge, *before), (knowledge, *after), strict=True):
        if (old != new).any():
            message = f"{_SPLITS[options.split]} These are the world's payments to {name}."
            ledger.adjusted(name, message, float(old.sum()), float(new.sum()))
    return split


def _split(labour: Array, capital: Array, fitted: Array, how: str) -> tuple[Array, Array, Array]:
    """Payments to knowledge, labour and capital. A factor that a sector lacks stays absent."""
    if how == "capital":
        knowledge = knowledge_in_capital(fitted) * capital
        return knowledge, labour, capital - knowledge
    present = np.stack([labour + capital, labour, capital], axis=-1) > 0
    payments = shares(fitted * present) * (labour + capital)[..., None]
    return payments[..., 0], payments[..., 1], payments[..., 2]


def _refuse_losses(before: Gtap, after: Gtap, capital: Mask, options: Options) -> None:
    old = before.factor_income.sum(1) @ capital
    new = after.factor_income.sum(1)[:, :-1] @ capital
    other = next(name for name in _SPLITS if name != options.split)
    refuse(
        f"[options] split: knowledge leaves capital in {region} an income of {left:,.6g}, less "
        f'than its depreciation of {worn:,.6g}. Try `split = "{other}"`, or estimates with a '
        "smaller share of knowledge."
        for region, had, left, worn in zip(
            before.regions, old, new, before.depreciation, strict=True
        )
        if left <= worn < had
    )


def knowledge_nest(p: Parameters, labour: Mask, estimated: Technology, ledger: Ledger) -> Knowledge:
    """The composite of variable knowledge, labour and capital, with the estimated elasticities."""
    data = p.data
    groups = np.array([np.equal(data.factors, KNOWLEDGE), labour, p.capital])
    cells = [f"{sector} in {region}" for region in data.regions for sector in data.sectors]
    nest = non_separable(p.factor_shares @ groups.T, estimated.elasticities, cells, ledger)
    ledger.linked(
        "Estimates",
        "The estimated shares set knowledge's income in each sector and region, and the Allen "
        "elasticities the substitution among knowledge, labour and capital.",
    )
    _list_parameters(data, shares(data.factor_cost @ groups.T), nest.elasticities, ledger)
    return Knowledge(groups, nest)


def _list_parameters(data: Gtap, cost_shares: Array, elasticities: Array, ledger: Ledger) -> None:
    axes = {"region": data.regions, "item": data.sectors}
    for at, name in enumerate(INPUTS):
        about = f"Share of {name} in the cost of knowledge, labour and capital."
        ledger.parameter(f"{name}_share", cost_shares[..., at], "estimate", about, **axes)
    for at, pair in enumerate(PAIRS):
        about = "Allen elasticity among knowledge (K), labour (L) and capital (C)."
        ledger.parameter(f"allen_{pair}", elasticities[..., at], "estimate", about, **axes)
