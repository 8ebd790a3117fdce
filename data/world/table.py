"""The accounts of many regions, with each region's purchases added up over their origins."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias, get_type_hints

import numpy as np

from ..arrays import Array, Labels

FACTORS = ("low_skill", "high_skill", "capital")
"""The factors of a table that has none of its own."""

BySector: TypeAlias = Annotated[Array, "region", "sector"]
ByRoute: TypeAlias = Annotated[Array, "source", "destination", "sector"]


@dataclass(frozen=True, kw_only=True)
class Flows:
    """Values in the data's currency. Each sector makes one good and bears that good's label.

    Buyers pay for `home` sales, and for `trade` with its `tariffs`. Other taxes on firms are part
    of value added.
    """

    regions: Labels
    sectors: Labels
    intermediates: Annotated[Array, "region", "buyer", "sector"]
    consumption: BySector
    investment: BySector
    home: BySector
    trade: ByRoute
    tariffs: ByRoute

    @property
    def output(self) -> Array:
        return np.asarray(self.home + self.trade.sum(1))

    @property
    def imports(self) -> Array:
        """With their tariffs."""
        return np.asarray((self.trade + self.tariffs).sum(0))

    @property
    def value_added(self) -> Array:
        return np.asarray(self.output - self.intermediates.sum(-1))

    @property
    def gdp(self) -> Array:
        return np.asarray(self.value_added.sum(-1) + self.tariffs.sum((0, 2)))


@dataclass(frozen=True, kw_only=True)
class World(Flows):
    """Balanced flows, with what a model needs beside them.

    `industries` are the table's sectors before aggregation; each lies in one of
    `industry_sectors` and buys its `recipes` for a unit of output. Factors that are not `labour`
    are capital. Skill intensities differ between regions only if `regional_skills`. `rd_intensity`
    is a fraction of GDP. The elasticities are NaN where the data have none.
    """

    industries: Labels
    industry_sectors: Labels
    factors: Labels
    labour: Labels
    high_skilled: Labels
    regional_skills: bool
    recipes: Annotated[Array, "region", "industry", "sector"]
    factor_costs: Annotated[Array, "region", "sector", "factor"]
    rd_intensity: Annotated[Array, "region"]
    armington_elasticity: BySector
    source_elasticity: BySector

    @property
    def from_gtap(self) -> bool:
        """Only a GTAP database brings trade elasticities of its own."""
        return bool(np.isfinite(self.armington_elasticity).all())


AXES: dict[str, Labels] = {
    name: hint.__metadata__
    for name, hint in get_type_hints(World, include_extras=True).items()
    if hint not in (Labels, bool)
}
"""The axes of each array."""
