"""Print one table of all benchmarks, or of those named: `python -m benchmarks [NAME]...`.

Each module here with a function `rows()` is a benchmark.
"""

import pkgutil
import sys
from importlib import import_module
from pathlib import Path

VERDICTS = {True: "met", False: "MISSED", None: ""}


def main(names: list[str]) -> None:
    found = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    print("| Problem | Measured | Target | |\n|---|---|---|---|")
    for name in names or [name for name in found if not name.startswith("_")]:
        for row in getattr(import_module(f"benchmarks.{name}"), "rows", list)():
            cells = (row.problem, row.measured, row.target, VERDICTS[row.met])
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
