"""A database's three files, its sets, and its headers along those sets."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...errors import InputError, refuse
from ..arrays import Array, Labels
from ..labels import fold, listing
from ..limits import MOST_CELLS, MOST_REGIONS, MOST_SECTORS, check_size
from ..notes import Notes
from .database import Layout, labels_field
from .har import Har, read_har
from .headers import MOBILITIES, SETS, Header

MOST_FACTORS = 100
FILE_NAMES = {
    "data": ("basedata.har", "gsddat.har", "gsdfdat.har", "gdat.har"),
    "sets": ("sets.har", "gsdset.har", "gsdfset.har", "gset.har"),
    "parameters": ("default.prm", "gsdpar.har", "gsdfpar.har", "gpar.har"),
}
_LABEL_WIDTH = 12


@dataclass(frozen=True)
class Folder:
    layout: Layout
    data: Har
    sets: Har
    parameters: Har
    labels: dict[str, Labels]
    notes: Notes

    def along(self, axis: str) -> Labels:
        if axis == "mobility":
            return MOBILITIES
        return self.labels["activities" if axis == "activity" else labels_field(axis)]

    def read(self, file: Har, header: Header) -> Array:
        """A header's values, with each axis in the order of its set."""
        wanted = [self.along(axis) for axis in header.axes]
        shape = [len(labels) for labels in wanted]
        if header.default is not None and header.name not in file:
            message = f"{file.place(header.name)} is absent, so it is {header.default:g}."
            self.notes.assumed("GTAP", message)
            return np.full(shape, header.default)
        values = file.numbers(header.name, *shape)
        for axis, (own, labels) in enumerate(zip(file.labels(header.name), wanted, strict=False)):
            order = self._order(own, labels, file.name)
            values = values if order is None else values.take(order, axis)
        return values

    def _order(self, own: Labels, labels: Labels, file: str) -> list[int] | None:
        """Where each of a set's `labels` is among a header's `own`, if the order differs."""
        found, wanted = ([fold(x[:_LABEL_WIDTH]) for x in each] for each in (own, labels))
        if not found or found == wanted:
            return None
        if sorted(found) == sorted(set(wanted)):
            return [found.index(label) for label in wanted]
        strange = listing(x for x, key in zip(own, found, strict=True) if key not in wanted)
        self.notes.warn(
            "GTAP",
            f"{file} has labels that its sets lack ({strange}), so they are matched by position. "
            "Check that all the files come from the same aggregation.",
        )
        return None


def open_folder(path: Path, notes: Notes) -> Folder:
    data, sets, parameters = map(read_har, _files(path))
    layout: Layout = "v7" if "VDFB" in data or "VDFP" in data else "v6.2"
    if layout == "v6.2" and "VDFM" not in data and "VDFA" not in data:
        raise InputError(
            f"{data.name}: header VDFB (v7 layout) or VDFM (v6.2) is missing. Name a folder "
            "with a GTAP database, as GTAPAgg writes it; if this is one, copy the file again."
        )
    labels = {name: sets.strings(header) for name, header in SETS[layout].items()}
    labels["activities"] = sets.strings("ACTS") if layout == "v7" else (*labels["sectors"], "CGDS")
    _check_sizes(labels, sets)
    refuse(_set_faults(labels, sets, layout))
    spelling = {fold(sector): sector for sector in labels["sectors"]}
    labels["margins"] = tuple(spelling[fold(margin)] for margin in labels["margins"])
    return Folder(layout, data, sets, parameters, labels, notes)


def _files(path: Path) -> list[Path]:
    """The data, sets and parameters. If `path` is a file, it holds the data."""
    folder = path if path.is_dir() else path.parent
    if not path.exists():
        raise InputError(f"{path}: there is no such file or folder. Check [economy] file.")
    present = {each.name.lower(): each for each in folder.iterdir() if each.is_file()}
    found = {
        role: next((present[name] for name in names if name in present), None)
        for role, names in FILE_NAMES.items()
    }
    if path.is_file() and path not in found.values():
        found["data"] = path
    refuse(
        f"{folder}: {FILE_NAMES[role][0]} is missing. Add the database's {role} under that name."
        for role, file in found.items()
        if file is None
    )
    return [file for file in found.values() if file]


def _check_sizes(labels: dict[str, Labels], sets: Har) -> None:
    regions, sectors, margins = (len(labels[name]) for name in ("regions", "sectors", "margins"))
    remedy = "Aggregate it first, with GTAPAgg."
    check_size(sets.name, regions, MOST_REGIONS, "regions", remedy)
    check_size(sets.name, sectors, MOST_SECTORS, "sectors", remedy)
    check_size(sets.name, len(labels["factors"]), MOST_FACTORS, "factors", remedy)
    check_size(sets.name, regions**2 * sectors * margins, MOST_CELLS, "cells of freight", remedy)


def _set_faults(labels: dict[str, Labels], sets: Har, layout: Layout) -> Iterator[str]:
    for name, header in SETS[layout].items():
        counts = Counter(map(fold, labels[name]))
        if "" in counts or (not counts and name != "margins"):
            yield f"{sets.place(header)} leaves {name} unnamed. Give each a label."
        if repeated := [label for label in labels[name] if counts[fold(label)] > 1]:
            yield f"{sets.place(header)} repeats {listing(repeated)}. Give each its own label."
    sectors = set(map(fold, labels["sectors"]))
    if strange := [margin for margin in labels["margins"] if fold(margin) not in sectors]:
        yield f"{sets.place('MARG')} names {listing(strange)}, which is no good. Correct it."
    if layout == "v7" and len(labels["activities"]) != len(labels["sectors"]):
        yield (
            f"{sets.name}: the make matrix MAKB has {len(labels['activities'])} activities for "
            f"{len(labels['sectors'])} goods, and only a diagonal one is supported. "
            "Aggregate activities and goods alike in GTAPAgg."
        )
