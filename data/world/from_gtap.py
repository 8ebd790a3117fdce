"""A GTAP database as a world table, with its own skills, tariffs and trade elasticities."""

from dataclasses import replace

import numpy as np

from ...errors import InputError
from ..arrays import Array, divide, shares
from ..gtap import GOVERNMENT, HOUSEHOLDS, INVESTMENT, Gtap, factor_roles
from ..labels import listing
from ..notes import Notes
from .companions import Cells, Grouping, WorldFiles, grouping
from .reading import differs_by_region, factor_costs
from .repairs import repaired
from .table import FACTORS, Flows, World


def world_from_gtap(
    gtap: Gtap,
    notes: Notes,
    files: WorldFiles | None = None,
    countries: tuple[Gtap, dict[str, str]] | None = None,
) -> World:
    """`countries` is the database before its regions were added up, and their map, so that the
    `files` may name either."""
    files, (fine, regions) = files or WorldFiles(), countries or (gtap, None)
    by_region, by_sector = grouping(fine.regions, regions, "regions"), gtap.sectors
    cells = Cells(by_region, Grouping(by_sector, by_sector), fine.factor_cost.sum(-1))
    flows, roles = repaired(_flows(gtap), "GTAP", notes), factor_roles(gtap.factors)
    notes.adjusted(
        "GTAP",
        "Tariffs are kept, as rates on the value before freight. Freight is imported by those who "
        "buy the goods. Taxes on firms and exports join value added, and those on final buyers "
        "are left out of GDP.",
    )
    mix = np.where(
        gtap.factor_cost.any(-1, keepdims=True), gtap.factor_cost, gtap.factor_cost.sum(0)
    )
    world = World(
        **vars(flows),
        industries=gtap.sectors,
        industry_sectors=gtap.sectors,
        factors=gtap.factors,
        labour=roles.labour,
        high_skilled=roles.high_skilled,
        regional_skills=True,
        recipes=divide(flows.intermediates, flows.output[..., None]),
        factor_costs=np.maximum(flows.value_added, 0)[..., None] * shares(mix),
        rd_intensity=cells.regional_mean(cells.shares(files, "rd_intensity", notes)),
        armington_elasticity=gtap.armington_elasticity,
        source_elasticity=gtap.source_elasticity,
    )
    return _with_skills(world, cells, files, notes)


def _flows(gtap: Gtap) -> Flows:
    margins = np.eye(len(gtap.sectors))[gtap.margin_positions]
    freight = gtap.freight.sum(0) @ margins
    carriage = np.einsum("rbg,rgm->rbgm", shares(gtap.imported, 1), freight)
    purchases = gtap.domestic + gtap.imported - carriage.sum(3) + carriage.sum(2)
    carried = shares(gtap.transport_sales, 0)[:, None] * freight.sum(1)
    return Flows(
        regions=gtap.regions,
        sectors=gtap.sectors,
        intermediates=purchases[:, :INVESTMENT],
        consumption=purchases[:, GOVERNMENT] + purchases[:, HOUSEHOLDS],
        investment=purchases[:, INVESTMENT],
        home=gtap.domestic.sum(1),
        trade=gtap.fob + carried,
        tariffs=gtap.duty_paid - gtap.cif,
    )


def _with_skills(world: World, cells: Cells, files: WorldFiles, notes: Notes) -> World:
    """Split labour by `skill_intensity`, if the database does not split it."""
    if not world.labour:
        raise InputError(
            f"GTAP: none of the factors {listing(world.factors)} is known as labour. "
            "Name them SkLab and UnSkLab when aggregating the database."
        )
    if 0 < len(world.high_skilled) < len(world.labour):
        if files.skill_intensity:
            raise InputError("[economy] skill_intensity: the database has its own. Remove the key.")
        return world
    skilled = cells.shares(files, "skill_intensity", notes)
    labour: Array = shares(world.factor_costs) @ np.isin(world.factors, world.labour)
    return replace(
        world,
        factors=FACTORS,
        labour=FACTORS[:2],
        high_skilled=FACTORS[1:2],
        regional_skills=differs_by_region(skilled, cells),
        factor_costs=factor_costs(world, labour, cells.mean(skilled)),
    )
