import struct
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from endogrowth.data.examples.stylise_gtap import stylised_gtap
from endogrowth.data.gtap import read_gtap
from endogrowth.data.gtap.har import BLANK, parse_har
from endogrowth.data.gtap.har_writing import Labelled, har_bytes
from endogrowth.data.gtap.writing import gtap_headers
from endogrowth.data.notes import Notes
from endogrowth.errors import InputError

FILES = {name: har_bytes(headers) for name, headers in gtap_headers(stylised_gtap()).items()}
VALUES = np.arange(6.0).reshape(2, 3)


def integers(*numbers):
    return struct.pack(f"<{len(numbers)}i", *numbers)


def fortran(*records):
    return b"".join(integers(len(record)) + record + integers(len(record)) for record in records)


def header(name, kind, dimensions, *records):
    opening = kind + b" " * 70 + integers(len(dimensions), *dimensions)
    return [name, *(BLANK + record for record in (opening, *records))]


def floats(values):
    return np.asarray(values, "<f4").tobytes(order="F")


def test_what_is_written_is_read():
    sets = [("ROW", ("a", "b")), ("COL", ("x", "Côte", "z"))]
    sparse = np.where(VALUES == 5, VALUES, 0)
    headers = {"SET": ("a", "a long label of many words"), "NONE": (), "INT": 7}
    headers |= {"FULL": Labelled(VALUES, sets), "FEW": Labelled(sparse, sets)}
    har = parse_har(har_bytes(headers), "file")
    assert (har.strings("SET"), har.strings("NONE")) == (headers["SET"], ())
    assert har.numbers("INT") == 7
    assert har.labels("FEW") == (("a", "b"), ("x", "Côte", "z"))
    np.testing.assert_array_equal(har.numbers("FULL", 2, 3), VALUES)
    np.testing.assert_array_equal(har.numbers("FEW", 2, 3), sparse)


def test_an_array_in_several_blocks_is_put_together():
    rest = [1] * 10
    unlabelled = header(
        b"RL  ",
        b"RLFULL",
        [2, 3, 1, 1, 1, 1, 1],
        integers(5, 7, 2, 3, 1, 1, 1, 1, 1),
        *(integers(4, 1, 2, 1, 2, *rest), integers(3) + floats(VALUES[:, :2])),
        *(integers(2, 1, 2, 3, 3, *rest), integers(1) + floats(VALUES[:, 2])),
    )
    rows = (integers(2 - row, 2, 3, row + 1, row + 1, 1, 3) + floats(VALUES[row]) for row in (0, 1))
    har = parse_har(fortran(*unlabelled, *header(b"2R  ", b"2RFULL", [2, 3], *rows)), "file")
    for name in ("RL", "2R"):
        np.testing.assert_array_equal(har.numbers(name, 2, 3), VALUES)


def test_short_frames_are_read_whatever_the_length():
    def framed(record):
        extra = sum(len(record) >= 2**bits for bits in (6, 14))
        prefix = (len(record) << 2 | extra).to_bytes(1 + extra, "little")
        return prefix + record + bytes(1 + sum(len(prefix + record) >= 2**b for b in (6, 14)))

    values = np.arange(5000.0)
    records = header(
        b"BIG ", b"2RFULL", [5000, 1], integers(1, 5000, 1, 1, 5000, 1, 1) + floats(values)
    )
    har = parse_har(b"\xfd" + b"".join(map(framed, records)), "file")
    np.testing.assert_array_equal(har.numbers("BIG", 5000), values)


@pytest.mark.parametrize("data", [b"", b"region,value\n", b"\xfd", b"\xff" * 64, bytes(64)])
def test_other_files_are_refused(data):
    with pytest.raises(InputError, match=r"x\.har: the file is not a HAR file"):
        parse_har(data, "x.har")


def test_a_header_that_claims_a_huge_array_allocates_nothing():
    claim = header(b"HUGE", b"RLSPSE", [10**5, 10**5, 1, 1, 1, 1, 1], integers(0, 4, 4))
    har = parse_har(fortran(*claim), "file")
    with pytest.raises(InputError, match="HUGE is 100000 by 100000, but the sets make it 3 by 3"):
        har.numbers("HUGE", 3, 3)
    with pytest.raises(InputError, match="over the limit"):
        har.numbers("HUGE", 10**5, 10**5)


@st.composite
def damaged(draw):
    name = draw(st.sampled_from(sorted(FILES)))
    data, random = FILES[name], np.random.default_rng(draw(st.integers(0, 2**32)))
    words = st.sampled_from([0, 1, -1, 7, 2**31 - 1, -(2**31), 10**8]).map(integers)
    for patch in draw(st.lists(words | st.binary(max_size=8), min_size=1, max_size=3)):
        at = random.integers(len(data) + 1)
        lost = draw(st.sampled_from([len(patch)] * 8 + [0, 40, len(data)]))
        data = data[:at] + patch + data[at + lost :]
    return name, data


@pytest.mark.filterwarnings("error")
@settings(max_examples=250)
@given(damaged())
def test_damaged_bytes_give_our_own_error_or_a_balanced_database(tmp_path_factory, damage):
    folder = tmp_path_factory.getbasetemp() / "damaged"
    folder.mkdir(exist_ok=True)
    for name, data in (FILES | dict([damage])).items():
        (folder / name).write_bytes(data)
    tracemalloc.start()
    try:
        gtap = read_gtap(folder, None, None, Notes())
        np.testing.assert_allclose(gtap.imported.sum(1), gtap.duty_paid.sum(0), rtol=1e-12)
    except InputError as error:
        assert str(folder) in str(error)
    finally:
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert peak < 20e6
