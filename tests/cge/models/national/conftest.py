import numpy as np
import pytest

from endogrowth.data.country import Sam

KINDS = {
    "activity": ("farm", "mill", "shop", "plot"),
    "commodity": ("crops", "goods", "services", "oil"),
    "margin": ("trade",),
    "labour": ("unskilled", "skilled"),
    "capital": ("capital",),
    "land": ("land",),
    "enterprise": ("firms",),
    "household": ("poor", "rich"),
    **{kind: (kind,) for kind in ("government", "activity_tax", "sales_tax", "tariff")},
    **{kind: (kind,) for kind in ("export_tax", "factor_tax", "direct_tax")},
    **{kind: (kind,) for kind in ("investment", "stocks", "world")},
}
PAYMENTS = {
    "farm": {
        "crops": 5,
        "goods": 8,
        "unskilled": 20,
        "skilled": 3,
        "capital": 6,
        "land": 9,
        "activity_tax": -1,
    },
    "mill": {
        "crops": 15,
        "goods": 20,
        "oil": 9,
        "unskilled": 14,
        "skilled": 16,
        "capital": 25,
        "sales_tax": 2,
    },
    "shop": {
        "goods": 10,
        "services": 12,
        "unskilled": 12,
        "skilled": 40,
        "capital": 30,
        "factor_tax": 4,
    },
    "plot": {"unskilled": 3, "land": 1},
    "crops": {"farm": 44, "mill": 3, "trade": 4, "world": 6, "tariff": 1, "export_tax": 0.5},
    "goods": {"mill": 98, "trade": 9, "world": 40, "tariff": 4, "sales_tax": 10},
    "services": {"shop": 108, "farm": 2, "sales_tax": 3},
    "oil": {"world": 25, "trade": 1, "sales_tax": 2},
    "trade": {"services": 14},
    "unskilled": {"poor": 40, "rich": 9},
    "skilled": {"poor": 10, "rich": 46, "factor_tax": 3, "world": 1},
    "capital": {"firms": 48, "government": 4, "world": 5, "factor_tax": 2, "investment": 2},
    "land": {"poor": 4, "rich": 6},
    "firms": {
        "poor": 2,
        "rich": 22,
        "direct_tax": 8,
        "investment": 14,
        "world": 3,
        "government": 1,
    },
    "poor": {
        "crops": 15,
        "goods": 20,
        "services": 14,
        "oil": 4,
        "farm": 4,
        "plot": 4,
        "direct_tax": 2,
        "sales_tax": 1,
    },
    "rich": {
        "crops": 9,
        "goods": 28,
        "services": 30,
        "oil": 5,
        "direct_tax": 9,
        "poor": 2,
        "world": 1,
    },
    "government": {"services": 38, "goods": 4, "poor": 7, "firms": 2, "sales_tax": 0.5, "world": 1},
    "investment": {"goods": 30, "services": 1, "stocks": -1, "sales_tax": 1},
    "stocks": {"crops": 1, "goods": -2},
    "world": {
        "crops": 13.5,
        "goods": 43,
        "services": 4,
        "oil": 10,
        "poor": 3,
        "rich": 4,
        "skilled": 1,
        "government": 2,
    },
}


@pytest.fixture(scope="session")
def sam():
    """A small SAM with every tax, margins, home consumption, re-exports, remittances, a deficit."""
    accounts = tuple(name for names in KINDS.values() for name in names)
    kinds = tuple(kind for kind, names in KINDS.items() for _ in names)
    at, flows = accounts.index, np.zeros((len(accounts), len(accounts)))
    for payer, payments in PAYMENTS.items():
        for receiver, amount in payments.items():
            flows[at(receiver), at(payer)] = amount
    taxes = [kind for kind in KINDS if kind.endswith("_tax") or kind == "tariff"]
    savers = ("poor", "rich", "government", "world")
    for payers, receiver in ((taxes, "government"), (savers, "investment")):
        for payer in map(at, payers):
            flows[at(receiver), payer] += flows[payer].sum() - flows[:, payer].sum()
    np.testing.assert_allclose(flows.sum(0), flows.sum(1))
    return Sam(accounts, kinds, flows)
