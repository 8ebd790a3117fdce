"""Reading tables: time and memory at ten times the input, and refusing what is too large."""

import gzip
import resource
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from endogrowth.data import limits
from endogrowth.data.notes import Notes
from endogrowth.data.tables import read_matrix, read_table
from endogrowth.errors import InputError

from .harness import Row, isolated, peak_megabytes

MEMORY_CAP = 2 * 10**9
MOST_GROWTH = 12
MOST_SECONDS = 5

Reader = Callable[[Path], object]


def rows() -> Iterator[Row]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        small, large = (write_firms(folder / f"{n}.csv", n) for n in (50_000, 500_000))
        yield scaling("Firm table, 50,000 and 500,000 rows", read_firms, small, large)
        small, large = (write_sam(folder / f"{n}.csv", n) for n in (500, 1_581))
        yield scaling("SAM, 0.25 and 2.5 million cells", read_sam, small, large)
        for problem, reader, path in oversized(folder):
            (seconds, refused), peak = isolated(refusal, reader, path)
            measured = (
                f"{'refused' if refused else 'NOT refused'} in {seconds:.2f} s, {peak:.0f} MB"
            )
            target = f"refused in {MOST_SECONDS} s under a 2 GB cap"
            yield Row(problem, measured, target, refused and seconds < MOST_SECONDS)


def read_firms(path: Path) -> object:
    return read_table(path, text=["firm", "sector"], numbers=["year", "Y", "K", "L", "C"])


def read_sam(path: Path) -> object:
    return read_matrix(path, square=True, notes=Notes())


def scaling(problem: str, reader: Reader, small: Path, large: Path) -> Row:
    (seconds, memory), _ = isolated(cost, reader, small)
    (more_seconds, more_memory), _ = isolated(cost, reader, large)
    measured = f"{seconds:.2f} and {more_seconds:.2f} s; {memory:.0f} and {more_memory:.0f} MB"
    met = max(more_seconds / seconds, more_memory / memory) <= MOST_GROWTH
    return Row(problem, measured, f"at most {MOST_GROWTH} times as much", met)


def cost(reader: Reader, path: Path) -> tuple[float, float]:
    """Processor seconds, and the megabytes that reading adds to the process's peak."""
    before, start = peak_megabytes(), time.process_time()
    reader(path)
    return time.process_time() - start, peak_megabytes() - before


def refusal(reader: Reader, path: Path) -> tuple[float, bool]:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    start = time.process_time()
    try:
        reader(path)
    except InputError as error:
        return time.process_time() - start, "over the limit" in str(error)
    return time.process_time() - start, False


def write_firms(path: Path, count: int) -> Path:
    random = np.random.default_rng(0)
    firms = pd.DataFrame(random.lognormal(5, 2, (count, 4)).round(2), columns=[*"YKLC"])
    firms.insert(0, "firm", [f"F{number:07}" for number in range(count)])
    firms.insert(1, "year", 2020)
    firms.insert(2, "sector", random.choice(["AGR", "MANUF", "SERV"], count))
    firms.to_csv(path, index=False)
    return path


def write_sam(path: Path, count: int) -> Path:
    random = np.random.default_rng(0)
    flows = random.lognormal(3, 2, (count, count)) * (random.random((count, count)) < 0.1)
    accounts = [f"a{number}" for number in range(count)]
    pd.DataFrame((flows + flows.T).round(3), accounts, accounts).to_csv(path)
    return path


def oversized(folder: Path) -> Iterator[tuple[str, Reader, Path]]:
    header = b"firm,year,sector,Y,K,L,C\n"
    path = folder / "oversized.csv"
    path.write_bytes(header + b"F1,2020,AGR,1,2,3,4\n" * (limits.MOST_ROWS + 1))
    yield "Firm table of 5,000,001 rows", read_firms, path
    for count in (5_001, 10_000):
        with path.open("w") as file:
            file.write("".join(f",a{number}" for number in range(count)) + "\n")
            file.writelines(f"a{number}{',1' * count}\n" for number in range(count))
        yield f"SAM of {count:,} accounts", read_sam, path
    path = folder / "oversized.csv.gz"
    path.write_bytes(gzip.compress(header) + gzip.compress(b"0" * 10**7) * 300)
    yield "Gzipped table that unpacks to 3 GB", read_firms, path
