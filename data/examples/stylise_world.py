"""A stylised world input-output table of any size, with its companions. It is no real world.

Its magnitudes are assumed, in millions of an unnamed currency. At the default size its regions are
the countries of `files/skills.csv` and a rest of the world.
`python -m endogrowth.data.examples.stylise_world` writes `files/world` again.
"""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Array, Labels, Positions, shares
from ..economy import EconomyFiles, read_economy
from ..notes import Notes
from ..world import World, WorldFiles

FILES = Path(__file__).parent / "files"
KINDS = ("Primary", "Industry", "High-tech", "Business", "Public")
FINAL_USES = {"HFCE": 0.58, "GGFC": 0.2, "GFCF": 0.22}

# By kind of sector; the rows of the first two are the buyers.
INPUT_SHARES = np.array(
    [
        [0.14, 0.16, 0.02, 0.13, 0.02],
        [0.09, 0.34, 0.04, 0.16, 0.02],
        [0.01, 0.16, 0.27, 0.18, 0.02],
        [0.01, 0.08, 0.03, 0.26, 0.04],
        [0.01, 0.07, 0.03, 0.15, 0.06],
    ]
)
FINAL_SHARES = np.array([[4, 27, 4, 45, 20], [0, 3, 2, 5, 90], [1, 60, 18, 18, 3]]) / 100
IMPORT_SHARES = np.array([0.3, 0.3, 0.55, 0.08, 0.02])
LABOUR_SHARES = np.array([0.3, 0.55, 0.55, 0.5, 0.62])
SKILL_INTENSITIES = np.array([0.35, 0.55, 0.7, 0.72, 0.8])


@dataclass(frozen=True)
class Sketch:
    """What all the flows follow: each sector's kind, and each region's size and advancement."""

    regions: Labels
    sectors: Labels
    kinds: Positions
    size: Array
    advancement: Array
    random: np.random.Generator

    def near(self, typical: ArrayLike, *shape: int) -> Array:
        return np.asarray(np.multiply(typical, self.random.uniform(0.85, 1.15, shape)))

    def codes(self, items: Labels) -> list[str]:
        return [f"{region}_{item}" for region in self.regions for item in items]


def stylised_world(regions: int = 7, sectors: int = 5, seed: int = 1) -> World:
    """The table, as it is read from the files that `write_world` makes."""
    with TemporaryDirectory() as folder:
        world = read_economy(write_world(Path(folder), regions, sectors, seed), Notes())
    assert isinstance(world, World)
    return world


def write_world(folder: Path, regions: int = 7, sectors: int = 5, seed: int = 1) -> EconomyFiles:
    """Write the table and its three companions, and return the `[economy]` that names them."""
    sketch = _sketch(regions, sectors, np.random.default_rng(seed))
    folder.mkdir(parents=True, exist_ok=True)
    _table(sketch).to_csv(folder / "table.csv", index_label="row", lineterminator="\n")
    for name, table in _companions(sketch).items():
        table.round(4).to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")
    companions = {name: folder / f"{name}.csv" for name in WorldFiles.model_fields}
    return EconomyFiles.model_validate({"file": folder / "table.csv", **companions})


def _sketch(regions: int, sectors: int, random: np.random.Generator) -> Sketch:
    """With fewer than five sectors, the first kinds are left out."""
    kinds = np.linspace(max(5 - sectors, 0), 4, sectors).round().astype(np.intp)
    names = tuple(KINDS[kind] + str(at + 1) * (sectors > 5) for at, kind in enumerate(kinds))
    countries = pd.read_csv(FILES / "skills.csv")
    chosen = countries.iloc[np.arange(regions - 1) % len(countries)]
    numbered = regions - 1 > len(countries)
    labels = [name + str(at + 1) * numbered for at, name in enumerate(chosen["region"])]
    size = np.append(chosen["gdp"], 3 * chosen["gdp"].sum()).astype(float)
    advancement = np.append(chosen["share_R"] / countries["share_R"].max(), 0.7)
    return Sketch((*labels, "RoW"), names, kinds, size, advancement, random)


def _table(sketch: Sketch) -> pd.DataFrame:
    """Draw final demand and every share, then find the outputs that meet that demand."""
    kinds, regions, sectors = sketch.kinds, len(sketch.regions), len(sketch.sectors)
    per_good, origins = 1 / np.bincount(kinds)[kinds], _origins(sketch)
    inputs = sketch.near(INPUT_SHARES[kinds][:, kinds] * per_good, regions, sectors, sectors)
    baskets = shares(sketch.near(FINAL_SHARES[:, kinds] * per_good, regions, 3, sectors))
    spending = baskets * np.outer(sketch.size, list(FINAL_USES.values()))[..., None]
    coefficients, final = (
        np.einsum("sdg,dbg->sgdb", origins, bought).reshape(regions * sectors, -1)
        for bought in (inputs, spending)
    )
    output = np.linalg.solve(np.eye(len(final)) - coefficients, final.sum(1))
    accounts = sketch.codes(sketch.sectors)
    cells = np.hstack([coefficients * output, final]).round().astype(int)
    table = pd.DataFrame(cells, accounts, [*accounts, *sketch.codes(tuple(FINAL_USES))])
    return table.assign(OUT=cells.sum(1))


def _origins(sketch: Sketch) -> Array:
    """Each source's share in a destination's purchases. Large regions import less, and one route
    in ten is closed, but for those to and from the rest of the world."""
    regions, sectors = len(sketch.regions), len(sketch.sectors)
    is_open = sketch.random.random((regions, regions, sectors)) > 0.1
    is_open[-1] = is_open[:, -1] = True
    home, weight = np.eye(regions)[..., None], shares(sketch.size)
    sources = shares(sketch.near(weight[:, None, None], *is_open.shape) * is_open * (1 - home), 0)
    imported = sketch.near(np.outer(1 - weight, IMPORT_SHARES[sketch.kinds]), regions, sectors)
    return np.asarray(sources * imported + home * (1 - imported))


def _companions(sketch: Sketch) -> dict[str, pd.DataFrame]:
    cells = pd.MultiIndex.from_product([sketch.regions, sketch.sectors], names=["region", "sector"])
    labour = sketch.near(LABOUR_SHARES[sketch.kinds], len(sketch.regions), len(sketch.sectors))
    research = sketch.near(0.028 * sketch.advancement, len(sketch.regions))
    return {
        "labour_shares": cells.to_frame(index=False).assign(labour_share=labour.ravel()),
        "skill_intensity": pd.DataFrame(
            {"sector": sketch.sectors, "skilled_share": SKILL_INTENSITIES[sketch.kinds]}
        ),
        "rd_intensity": pd.DataFrame({"region": sketch.regions, "rd_intensity": research}),
    }


if __name__ == "__main__":
    write_world(FILES / "world")
