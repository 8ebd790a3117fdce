"""Reading GEMPACK's header array (HAR) files.

A file is a run of records, and a header is a four-byte record with its name followed by the
records that describe it. Numbers are little-endian and arrays run first index fastest.
"""

import math
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np

from ...errors import InputError
from ..arrays import Array, Labels
from ..limits import MOST_BYTES, MOST_CELLS, check_size

BLANK = b"    "
_SHORT_FRAMES = 0xFD
_REMEDY = "Copy the file again, or export it again from GTAPAgg or ViewHAR."

Records: TypeAlias = Iterator[memoryview]


@dataclass(frozen=True)
class Har:
    """A file's headers, each decoded only when it is asked for."""

    name: str
    headers: dict[str, list[memoryview]]

    def __contains__(self, header: str) -> bool:
        return header in self.headers

    def strings(self, header: str) -> Labels:
        with self._decoding(header) as (kind, dimensions, records):
            if not kind.startswith("1C"):
                raise InputError(f"{self.place(header)} should hold labels. {_REMEDY}")
            count, width = dimensions
            return _strings(records, width, count)

    def shape(self, header: str) -> tuple[int, ...]:
        """The lengths of a header's axes, without the ones that pad them at the end."""
        with self._decoding(header) as (_, dimensions, _):
            return _unpadded(dimensions)

    def labels(self, header: str) -> tuple[Labels, ...]:
        """The labels that a header gives each of its axes, where it gives any."""
        with self._decoding(header) as (kind, _, records):
            return _axis_labels(records) if kind.startswith("RE") else ()

    def numbers(self, header: str, *shape: int) -> Array:
        """A header's values, which must have this shape. That bounds what is allocated."""
        with self._decoding(header) as (kind, dimensions, records):
            if kind[:2] not in ("RE", "RL", "2R", "2I"):
                raise InputError(f"{self.place(header)} should hold numbers. {_REMEDY}")
            self._require_shape(header, dimensions, shape)
            values = _values(kind, dimensions, records).reshape(shape)
        if not np.isfinite(values).all():
            raise InputError(f"{self.place(header)} holds values that are not numbers. {_REMEDY}")
        return values

    def place(self, header: str) -> str:
        return f"{self.name}: header {header}"

    def _require_shape(self, header: str, found: tuple[int, ...], shape: tuple[int, ...]) -> None:
        if _unpadded(found) != _unpadded(shape):
            raise InputError(
                f"{self.place(header)} is {_by(_unpadded(found))}, but the sets make it "
                f"{_by(shape)}. Take all the files from the same aggregation."
            )
        check_size(self.place(header), math.prod(shape), MOST_CELLS, "cells")

    @contextmanager
    def _decoding(self, header: str) -> Iterator[tuple[str, tuple[int, ...], Records]]:
        """A header's type, dimensions and further records. Any misfit in them is damage."""
        if header not in self.headers:
            raise InputError(f"{self.place(header)} is missing. {_REMEDY}")
        records = iter(self.headers[header])
        try:
            first = next(records)
            (rank,) = _integers(first, 76, 1)
            yield _text(first[:6]), _integers(first, 80, rank), records
        except (ValueError, IndexError, StopIteration, struct.error) as error:
            raise InputError(f"{self.place(header)} is cut short or damaged. {_REMEDY}") from error


def read_har(path: Path) -> Har:
    try:
        check_size(str(path), path.stat().st_size, MOST_BYTES, "bytes")
        return parse_har(path.read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the file's name and rights.") from error


def parse_har(data: bytes, name: str) -> Har:
    headers: dict[str, list[memoryview]] = {}
    header = None
    frames = _short_frames if data[:1] == bytes([_SHORT_FRAMES]) else _fortran_frames
    try:
        for record in frames(memoryview(data)):
            if len(record) == 4 and record != BLANK:
                header = _text(record).upper()
                headers[header] = []
            else:
                _expect(header is not None and record[:4] == BLANK)
                headers[str(header)].append(record[4:])
        _expect(header is not None)
    except (ValueError, struct.error) as error:
        fault = f"is cut short or damaged at header {header}" if header else "is not a HAR file"
        raise InputError(f"{name}: the file {fault}. {_REMEDY}") from error
    return Har(name, headers)


def _fortran_frames(data: memoryview) -> Records:
    """Each record lies between two copies of its length."""
    at = 0
    while at < len(data):
        (length,) = _integers(data, at, 1)
        end = at + 4 + length
        _expect(length >= 0 and _integers(data, end, 1) == (length,))
        yield data[at + 4 : end]
        at = end + 4


def _short_frames(data: memoryview) -> Records:
    """Lahey's framing: the low two bits of a record's prefix count the prefix's further bytes."""
    at = 1
    while at < len(data):
        start = at + 1 + (data[at] & 3)
        end = start + (int.from_bytes(data[at:start], "little") >> 2)
        at = end + 1 + sum(end - at >= 2**bits for bits in (6, 14, 22))
        _expect(at <= len(data))
        yield data[start:end]


def _values(kind: str, dimensions: tuple[int, ...], records: Records) -> Array:
    if kind.startswith("RE"):
        _axis_labels(records)
    if kind.endswith("SPSE"):
        return _sparse(dimensions, records)
    if kind.startswith("2"):
        number = "<i4" if kind.startswith("2I") else "<f4"
        return _filled(dimensions, number, ((_integers(r, 12, 4), r[28:]) for r in records))
    next(records)
    blocks = zip(records, records, strict=True)
    return _filled(dimensions, "<f4", ((_integers(b, 4, 14), v[4:]) for b, v in blocks))


def _filled(
    dimensions: tuple[int, ...], number: str, blocks: Iterator[tuple[tuple[int, ...], memoryview]]
) -> Array:
    """An array from blocks, each with its first and last position along every axis."""
    values, filled = np.zeros(dimensions), 0
    for bounds, data in blocks:
        pairs = zip(bounds[::2], bounds[1::2], strict=True)
        block = values[tuple(slice(first - 1, last) for first, last in pairs)]
        block[...] = _widened(data, number).reshape(block.shape, order="F")
        filled += block.size
    _expect(filled == values.size)
    return values


def _sparse(dimensions: tuple[int, ...], records: Records) -> Array:
    (left,) = _integers(next(records), 0, 1)
    values = np.zeros(math.prod(dimensions))
    for record in records:
        (count,) = _integers(record, 8, 1)
        positions = np.frombuffer(record[12 : 12 + 4 * count], "<i4")
        _expect(len(record) == 12 + 8 * count and bool((positions > 0).all()))
        values[positions - 1] = _widened(record[12 + 4 * count :], "<f4")
        left -= count
    _expect(left == 0)
    return values.reshape(dimensions, order="F")


def _axis_labels(records: Records) -> tuple[Labels, ...]:
    """Labels are stored once for each distinct set whose status is `k`, for known."""
    record = next(records)
    (used,) = _integers(record, 8, 1)
    _expect(0 <= used <= 7)
    names = [_text(record[28 + 12 * axis :][:12]) for axis in range(used)]
    known = [record[28 + 12 * used + axis] == ord("k") for axis in range(used)]
    stored = dict.fromkeys(name for name, is_known in zip(names, known, strict=True) if is_known)
    sets = {name: _strings(records, 12) for name in stored}
    return tuple(sets.get(name, ()) for name in names)


def _strings(records: Records, width: int, count: int | None = None) -> Labels:
    found: list[str] = []
    while count is None or len(found) < count:
        record = next(records)
        _, count, here = _integers(record, 0, 3)
        _expect(width > 0 and len(record) == 12 + here * width)
        found += (_text(record[at : at + width]) for at in range(12, len(record), width))
    _expect(len(found) == count)
    return tuple(found)


def _widened(data: memoryview, number: str) -> Array:
    with np.errstate(invalid="ignore"):
        return np.frombuffer(data, number).astype(float)


def _integers(record: memoryview, at: int, count: int) -> tuple[int, ...]:
    return struct.unpack_from(f"<{count}i", record, at)


def _text(data: memoryview) -> str:
    return bytes(data).decode("latin-1").strip(" \0")


def _unpadded(shape: tuple[int, ...]) -> tuple[int, ...]:
    return shape[: max((at + 1 for at, length in enumerate(shape) if length != 1), default=0)]


def _by(shape: tuple[int, ...]) -> str:
    return " by ".join(map(str, shape)) or "one number"


def _expect(sound: bool) -> None:
    if not sound:
        raise ValueError("the bytes do not follow the format")
