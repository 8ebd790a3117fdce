"""The regional household, which divides income among private spending, government and saving.

Private demand has constant differences of elasticities (CDE), so the cost of private utility moves
with its level, and the shares of income move too.
"""

import numpy as np

from ....data.arrays import Array
from ...engine import Variables, total
from .parameters import Parameters


def log_outlay(v: Variables, p: Parameters) -> Array:
    """The argument of the CDE for each good: utility to its expansion power, times real price."""
    expansion = p.data.cde_expansion * np.log(v.private_utility)[..., None]
    return expansion + np.log(v.consumer_price / v.private_spending[..., None])


def private_expenditure(v: Variables, p: Parameters) -> Array:
    """The CDE's implicit expenditure function, which gives private utility."""
    power = np.where(p.data.cde_substitution == 0, 1e-100, p.data.cde_substitution)
    return total(p.budget_shares / power * np.expm1(power * v.log_outlay))


def budget_weight(v: Variables, p: Parameters) -> Array:
    """Each good's budget share moves with this, over its mean."""
    return np.exp(p.data.cde_substitution * v.log_outlay)


def mean_budget_weight(v: Variables, p: Parameters) -> Array:
    """At benchmark budget shares."""
    return total(p.budget_shares * v.budget_weight)


def consumption(v: Variables, p: Parameters) -> Array:
    """Private demand for each good."""
    spent = v.budget_weight * (v.private_spending / v.mean_budget_weight)[..., None]
    return spent / v.consumer_price


def cost_of_utility(v: Variables, p: Parameters) -> Array:
    """The elasticity of private spending to private utility, over its benchmark value."""
    expansion = total(p.budget_shares * p.data.cde_expansion * v.budget_weight)
    return expansion / (v.mean_budget_weight * p.spending_elasticity)


def saving_taste(v: Variables, p: Parameters) -> Array:
    """The weight of saving in utility, which moves only under a fixed trade balance."""
    return 1 + v.saving_shift


def claims(v: Variables, p: Parameters) -> Array:
    """The sum to which the three shares of income are scaled."""
    private, government, saving = p.income_shares
    claimed: Array = private / v.cost_of_utility + government + saving * v.saving_taste
    return claimed


def private_budget(v: Variables, p: Parameters) -> Array:
    """The dearer private utility is at the margin, the less of income goes to it."""
    return np.log(v.income / (v.claims * v.cost_of_utility * v.private_spending))


def government_spending(v: Variables, p: Parameters) -> Array:
    """The government's share of income."""
    return v.income / v.claims


def saving(v: Variables, p: Parameters) -> Array:
    """Saving's share of income."""
    return v.saving_taste * v.income / v.claims


def log_utility(v: Variables, p: Parameters) -> Array:
    """Cobb-Douglas over the three, before allowing for the price of saving, a path's index."""
    private, government, saved = p.utility_weights
    utility: Array = (
        private * np.log(v.private_utility)
        + government * np.log(v.government_spending / v.government_price)
        + saved * v.saving_taste * np.log(v.saving)
    )
    return utility
