"""Reading a GTAP folder in either layout into one balanced, aggregated record."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import numpy as np

from ...errors import InputError, refuse
from ..arrays import Array, Labels, shares
from ..labels import fold, listing
from ..notes import Notes
from .aggregation import aggregate
from .balancing import Make, rebalance
from .database import AXES, FACTOR_VALUES, Gtap
from .folder import Folder, open_folder
from .har import Har
from .headers import (
    BY_GOOD,
    BY_USER,
    DATA,
    MOBILITIES,
    MOBILITY_SETS,
    PARAMETERS,
    PURCHASE_HEADERS,
    Header,
    axis_order,
)

_NEGLIGIBLE_BYPRODUCT = 1e-7


def is_gtap(path: Path) -> bool:
    return path.is_dir() or path.suffix.lower() in (".har", ".prm")


def read_gtap(
    folder: Path,
    sectors: Mapping[str, str] | None,
    regions: Mapping[str, str] | None,
    notes: Notes,
) -> Gtap:
    """The database in `folder`, rebalanced, then aggregated by maps of code to aggregate."""
    files = open_folder(Path(folder), notes)
    gtap = _record(files)
    notes.found(
        "GTAP",
        f"A database in the {gtap.layout} layout, with {len(gtap.regions)} regions, "
        f"{len(gtap.sectors)} sectors and {len(gtap.factors)} factors.",
    )
    gtap = rebalance(gtap, _make(files), str(folder), notes)
    return aggregate(gtap, sectors, regions, notes)


def _record(files: Folder) -> Gtap:
    arrays = _arrays(files)
    mobility = _mobility(files)
    labels = files.labels
    if files.layout == "v6.2":
        arrays = _without_investment_activity(arrays, files)
    arrays["transformation_elasticity"] = arrays["transformation_elasticity"] * (mobility == 1)
    return Gtap(
        layout=files.layout,
        regions=labels["regions"],
        sectors=labels["sectors"],
        activities=labels["activities"][: len(labels["sectors"])],
        factors=labels["factors"],
        margins=labels["margins"],
        mobile_factors=tuple(np.array(labels["factors"], object)[mobility == 0]),
        equal_returns=bool(files.parameters.numbers("RDLT")),
        **{name: np.ascontiguousarray(values) for name, values in arrays.items()},
    )


def _arrays(files: Folder) -> dict[str, Array]:
    """Every array that the layout stores, or one error for all the headers at fault."""
    readers: dict[str, Callable[[], Array]] = {
        name: partial(_purchases, files, headers)
        for name, headers in PURCHASE_HEADERS[files.layout].items()
    }
    for file, headers in ((files.data, DATA), (files.parameters, PARAMETERS)):
        for name, header in headers[files.layout].items():
            readers[name] = partial(_array, files, file, header, AXES[name])
    arrays, faults = {}, []
    for name, reader in readers.items():
        try:
            arrays[name] = reader()
        except InputError as error:
            faults.append(str(error))
    refuse(faults)
    return arrays


def _array(files: Folder, file: Har, header: Header, axes: Labels) -> Array:
    """A header on the record's axes. A v6.2 elasticity is the same in every region."""
    if len(header.axes) > 1 or axes[0] != "region" or header.axes == ("region",):
        return files.read(file, header).transpose(axis_order(header, axes))
    if header.name in file and len(file.shape(header.name)) == 2:
        return files.read(file, Header(header.name, (*header.axes, "region"))).T
    return np.tile(files.read(file, header), (len(files.along("region")), 1))


def _purchases(files: Folder, headers: Labels) -> Array:
    firms = files.read(files.data, Header(headers[0], BY_USER))
    final = [files.read(files.data, Header(name, BY_GOOD))[:, None] for name in headers[1:]]
    return np.concatenate([firms, *final], axis=1).T


def _without_investment_activity(arrays: dict[str, Array], files: Folder) -> dict[str, Array]:
    """From v6.2, where investment is an activity and income tax is the same in all sectors."""
    if arrays["factor_cost"][:, -1].any():
        raise InputError(
            f"{files.data.place('EVFA')} pays factors in the investment column CGDS, which the "
            "model has no place for. Move those payments to the sectors that make capital goods."
        )
    income = shares(arrays["factor_pay"], 1) * arrays["factor_income"][:, None]
    arrays = arrays | {"factor_income": income}
    top = arrays["production_elasticity"]
    by_activity = (*FACTOR_VALUES, "production_elasticity", "value_added_elasticity")
    return arrays | {
        **{name: arrays[name][:, :-1] for name in by_activity},
        "intermediate_elasticity": top[:, :-1],
        "investment_elasticity": top[:, -1],
        "government_elasticity": np.ones(len(top)),
        "margin_elasticity": np.ones(len(files.along("margin"))),
    }


def _mobility(files: Folder) -> Array:
    """Each factor's position in `MOBILITIES`."""
    if files.layout == "v6.2":
        return np.where(files.read(files.parameters, Header("SLUG", ("factor",))), 1.0, 0.0)
    place, flags = _mobility_flags(files)
    unclear = [x for x, row in zip(files.along("factor"), flags, strict=True) if row.sum() != 1]
    if unclear:
        raise InputError(
            f"{place} must make {listing(unclear)} one of {listing(MOBILITIES)}. Correct it."
        )
    return flags @ np.arange(len(MOBILITIES), dtype=float)


def _mobility_flags(files: Folder) -> tuple[str, Array]:
    if "EFLG" in files.parameters:
        flags = files.read(files.parameters, Header("EFLG", ("factor", "mobility")))
        return files.parameters.place("EFLG"), (flags != 0).astype(float)
    members = [
        set(map(fold, files.sets.strings(name))) if name in files.sets else set()
        for name in MOBILITY_SETS
    ]
    flags = np.array([[fold(x) in kind for kind in members] for x in files.along("factor")], float)
    return f"{files.parameters.place('EFLG')} or the sets {listing(MOBILITY_SETS)}", flags


def _make(files: Folder) -> Make | None:
    """Output as the make matrices of v7 state it. They must be diagonal."""
    if files.layout == "v6.2":
        return None
    basic, supply = (files.read(files.data, Header(name, BY_USER)) for name in ("MAKB", "MAKS"))
    byproducts = np.abs(basic) * (1 - np.eye(len(basic)))[..., None]
    for good, activity, region in np.argwhere(byproducts > _NEGLIGIBLE_BYPRODUCT * basic.sum(0)):
        if byproducts[good, activity, region]:
            raise InputError(
                f"{files.data.place('MAKB')}: the make matrix is not diagonal, since "
                f"{files.along('activity')[activity]} makes {files.along('sector')[good]} in "
                f"{files.along('region')[region]}. Aggregate activities and goods alike in GTAPAgg."
            )
    return Make(sales=basic.diagonal(), costs=supply.diagonal())
