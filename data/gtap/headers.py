"""Where each array of a database lies in the files of each layout."""

from dataclasses import dataclass
from typing import TypeAlias

from ..arrays import Labels
from .database import Layout


@dataclass(frozen=True)
class Header:
    """A header's name and its axes in the file. With a `default`, a file may leave it out."""

    name: str
    axes: Labels
    default: float | None = None


Headers: TypeAlias = dict[str, Header]

SETS: dict[Layout, dict[str, str]] = {
    "v6.2": {"regions": "H1", "sectors": "H2", "factors": "H6", "margins": "MARG"},
    "v7": {"regions": "REG", "sectors": "COMM", "factors": "ENDW", "margins": "MARG"},
}

BY_GOOD = ("sector", "region")
BY_ACTIVITY = ("activity", "region")
BY_FACTOR = ("factor", "activity", "region")
BY_USER = ("sector", "activity", "region")
_BY_ROUTE = ("sector", "source", "destination")

PURCHASE_HEADERS: dict[Layout, dict[str, Labels]] = {
    "v6.2": {
        "domestic": ("VDFM", "VDGM", "VDPM"),
        "domestic_paid": ("VDFA", "VDGA", "VDPA"),
        "imported": ("VIFM", "VIGM", "VIPM"),
        "imported_paid": ("VIFA", "VIGA", "VIPA"),
    },
    "v7": {
        "domestic": ("VDFB", "VDIB", "VDGB", "VDPB"),
        "domestic_paid": ("VDFP", "VDIP", "VDGP", "VDPP"),
        "imported": ("VMFB", "VMIB", "VMGB", "VMPB"),
        "imported_paid": ("VMFP", "VMIP", "VMGP", "VMPP"),
    },
}
"""Firms, then the final buyers. In v6.2 investment is the last of the activities."""

_COMMON_DATA: Headers = {
    "freight": Header("VTWR", ("margin", *_BY_ROUTE)),
    "margin_sales": Header("VST", ("margin", "region")),
    "saving": Header("SAVE", ("region",)),
    "depreciation": Header("VDEP", ("region",)),
    "capital_stock": Header("VKB", ("region",)),
    "utility_scale": Header("DPSM", ("region",), 1.0),
}
DATA: dict[Layout, Headers] = {
    "v6.2": {
        "factor_cost": Header("EVFA", BY_FACTOR),
        "factor_pay": Header("VFM", BY_FACTOR),
        "factor_income": Header("EVOA", ("factor", "region")),
        "exports": Header("VXMD", _BY_ROUTE),
        "fob": Header("VXWD", _BY_ROUTE),
        "cif": Header("VIWS", _BY_ROUTE),
        "duty_paid": Header("VIMS", _BY_ROUTE),
        **_COMMON_DATA,
    },
    "v7": {
        "factor_cost": Header("EVFP", BY_FACTOR),
        "factor_pay": Header("EVFB", BY_FACTOR),
        "factor_income": Header("EVOS", BY_FACTOR),
        "exports": Header("VXSB", _BY_ROUTE),
        "fob": Header("VFOB", _BY_ROUTE),
        "cif": Header("VCIF", _BY_ROUTE),
        "duty_paid": Header("VMSB", _BY_ROUTE),
        **_COMMON_DATA,
    },
}

_COMMON_PARAMETERS: Headers = {
    "cde_expansion": Header("INCP", BY_GOOD),
    "cde_substitution": Header("SUBP", BY_GOOD),
    "return_flexibility": Header("RFLX", ("region",)),
}
PARAMETERS: dict[Layout, Headers] = {
    "v6.2": {
        "armington_elasticity": Header("ESBD", ("sector",)),
        "source_elasticity": Header("ESBM", ("sector",)),
        "production_elasticity": Header("ESBT", ("activity",)),
        "value_added_elasticity": Header("ESBV", ("activity",)),
        "transformation_elasticity": Header("ETRE", ("factor",)),
        **_COMMON_PARAMETERS,
    },
    "v7": {
        "armington_elasticity": Header("ESBD", BY_GOOD),
        "source_elasticity": Header("ESBM", BY_GOOD),
        "production_elasticity": Header("ESBT", BY_ACTIVITY),
        "value_added_elasticity": Header("ESBV", BY_ACTIVITY),
        "transformation_elasticity": Header("ETRE", ("factor", "region")),
        "intermediate_elasticity": Header("ESBC", BY_ACTIVITY, 0.0),
        "investment_elasticity": Header("ESBI", ("region",), 0.0),
        "government_elasticity": Header("ESBG", ("region",), 1.0),
        "margin_elasticity": Header("ESBS", ("margin",), 1.0),
        **_COMMON_PARAMETERS,
    },
}

MOBILITIES = ("mobile", "sluggish", "fixed")
MOBILITY_SETS = ("ENDM", "ENDS", "ENDF")


def header_of(name: str, layout: Layout) -> str:
    """The header or headers that hold one of the record's arrays, for messages."""
    if name in PURCHASE_HEADERS[layout]:
        return "/".join(PURCHASE_HEADERS[layout][name])
    header = (DATA[layout] | PARAMETERS[layout]).get(name)
    return header.name if header else "ESBT"


def axis_order(header: Header, axes: Labels) -> list[int]:
    """The transposition from a header's axes to those of the record's `axes` that it has."""
    renamed = ["sector" if axis == "activity" else axis for axis in header.axes]
    return [renamed.index(axis) for axis in axes if axis in renamed]
