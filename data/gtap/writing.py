"""Writing a database as a GTAP folder in the v7 layout."""

from pathlib import Path

import numpy as np

from ..arrays import Array, Labels
from .database import AXES, INVESTMENT, Gtap
from .folder import FILE_NAMES
from .har_writing import Content, Labelled, har_bytes
from .headers import (
    BY_GOOD,
    BY_USER,
    DATA,
    MOBILITIES,
    PARAMETERS,
    PURCHASE_HEADERS,
    SETS,
    Headers,
    axis_order,
)

_SET_NAMES = {"sector": "COMM", "activity": "ACTS", "factor": "ENDW", "margin": "MARG"}


def write_gtap(gtap: Gtap, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, headers in gtap_headers(gtap).items():
        (folder / name).write_bytes(har_bytes(headers))


def gtap_headers(gtap: Gtap) -> dict[str, dict[str, Content]]:
    """The headers of each of the three files."""
    sets: dict[str, Content] = {header: getattr(gtap, x) for x, header in SETS["v7"].items()}
    return {
        FILE_NAMES["sets"][0]: sets | {"ACTS": gtap.activities},
        FILE_NAMES["data"][0]: _purchases(gtap) | _arrays(gtap, DATA["v7"]) | _make(gtap),
        FILE_NAMES["parameters"][0]: _arrays(gtap, PARAMETERS["v7"]) | _closure(gtap),
    }


def _arrays(gtap: Gtap, headers: Headers) -> dict[str, Content]:
    found: dict[str, Content] = {}
    for name, header in headers.items():
        values = getattr(gtap, name).transpose(np.argsort(axis_order(header, AXES[name])))
        found[header.name] = _labelled(gtap, values, header.axes)
    return found


def _purchases(gtap: Gtap) -> dict[str, Content]:
    found: dict[str, Content] = {}
    for name, (firms, *final) in PURCHASE_HEADERS["v7"].items():
        values = getattr(gtap, name).T
        found[firms] = _labelled(gtap, values[:, :INVESTMENT], BY_USER)
        found |= {x: _labelled(gtap, values[:, at], BY_GOOD) for at, x in enumerate(final, -3)}
    return found


def _make(gtap: Gtap) -> dict[str, Content]:
    diagonal = np.eye(len(gtap.sectors))[..., None]
    outputs = {"MAKB": gtap.sales, "MAKS": gtap.costs}
    return {name: _labelled(gtap, diagonal * x.T, BY_USER) for name, x in outputs.items()}


def _closure(gtap: Gtap) -> dict[str, Content]:
    mobile = np.isin(gtap.factors, gtap.mobile_factors)
    sluggish = ~mobile & gtap.transformation_elasticity.any(0)
    flags = np.column_stack([mobile, sluggish, ~mobile & ~sluggish]).astype(float)
    sets = [("ENDW", gtap.factors), ("ENDT", MOBILITIES)]
    return {"EFLG": Labelled(flags, sets), "RDLT": int(gtap.equal_returns)}


def _labelled(gtap: Gtap, values: Array, axes: Labels) -> Labelled:
    labels = [gtap.activities if axis == "activity" else gtap.labels(axis) for axis in axes]
    names = [_SET_NAMES.get(axis, "REG") for axis in axes]
    return Labelled(values, list(zip(names, labels, strict=True)))
