"""Writing header array files, in the format that `har.py` reads."""

import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ..arrays import Array, Labels
from .har import BLANK

_RANK = 7
_LABEL_WIDTH = 12
_SPARSE_BELOW = 0.4


@dataclass(frozen=True)
class Labelled:
    """Real numbers, with the name and the labels of each axis's set."""

    values: Array
    sets: Sequence[tuple[str, Labels]] = ()


Content: TypeAlias = Labels | Labelled | int


def har_bytes(headers: Mapping[str, Content]) -> bytes:
    return b"".join(
        _integers(len(record)) + record + _integers(len(record))
        for name, content in headers.items()
        for record in (_text(name, 4), *(BLANK + part for part in _records(name, content)))
    )


def _records(name: str, content: Content) -> Iterable[bytes]:
    if isinstance(content, Labelled):
        return _reals(name, content)
    if isinstance(content, int):
        return _opening("2IFULL", name, 1, 1), _integers(*[1] * 7, content)
    width = max([_LABEL_WIDTH, *map(len, content)])
    return _opening("1CFULL", name, len(content), width), _strings(content, width)


def _reals(name: str, content: Labelled) -> Iterator[bytes]:
    shape = content.values.shape + (1,) * (_RANK - content.values.ndim)
    flat = content.values.astype("<f4").ravel(order="F")
    filled = np.flatnonzero(flat).astype("<i4")
    sparse = filled.size < _SPARSE_BELOW * flat.size
    yield _opening("RESPSE" if sparse else "REFULL", name, *shape)
    yield from _sets(name, content.sets)
    if sparse:
        yield _integers(filled.size, 4, 4) + _text("", 80)
        positions = (filled + 1).astype("<i4")
        yield _integers(1, filled.size, filled.size) + positions.tobytes() + flat[filled].tobytes()
    else:
        yield _integers(3, _RANK, *shape)
        yield _integers(2, *(bound for length in shape for bound in (1, length)))
        yield _integers(1) + flat.tobytes()


def _sets(name: str, sets: Sequence[tuple[str, Labels]]) -> Iterator[bytes]:
    distinct = dict(sets)
    opening = _integers(len(distinct), 1, len(sets)) + _text(name, _LABEL_WIDTH) + _integers(1)
    names = b"".join(_text(set_name, _LABEL_WIDTH) for set_name, _ in sets)
    yield opening + names + b"k" * len(sets) + _integers(*[0] * (len(sets) + 1))
    for labels in distinct.values():
        yield _strings(labels, _LABEL_WIDTH)


def _opening(kind: str, description: str, *dimensions: int) -> bytes:
    return _text(kind, 6) + _text(description, 70) + _integers(len(dimensions), *dimensions)


def _strings(labels: Labels, width: int) -> bytes:
    return _integers(1, len(labels), len(labels)) + b"".join(_text(x, width) for x in labels)


def _text(text: str, width: int) -> bytes:
    return text[:width].ljust(width).encode("latin-1")


def _integers(*numbers: int) -> bytes:
    return struct.pack(f"<{len(numbers)}i", *numbers)
