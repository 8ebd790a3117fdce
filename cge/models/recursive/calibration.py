"""Calibration to the base year's accounts, and the baseline that follows from them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....data.arrays import Array, Labels, shares
from ....data.gtap import Gtap
from ....data.labels import fold, named
from ....data.options import ByLabel, by_label
from ....data.world import World, world_from_gtap
from ....errors import InputError, refuse
from ...blocks.settings import by_sector
from ...engine import Solver, total
from ...interface import Inputs
from ...ledger import Ledger, Source, source_of
from ...links import Estimates
from .accounts import model_accounts, three_factors
from .baseline import solve_baseline
from .listing import list_parameters, note_skills, warn_of_idle_options
from .options import Options
from .parameters import CAPITAL, Baseline, Labour, Parameters
from .system import benchmark, system
from .workforce import baseline_labour, group_name, matched_wages

ARMINGTON = {"ago": 2.5, "eng": 2.8, "ltm": 3.3, "mlm": 3.3, "mhm": 3.7, "htm": 4.4}
ARMINGTON |= dict.fromkeys(("tra", "ocs", "osr"), 1.9)
"""Assumed for the paper's sectors, near GTAP's values."""
OTHER_ARMINGTON = 2.5


def calibrate(inputs: Inputs, options: Options, ledger: Ledger) -> Parameters:
    economy, workforce = inputs.economy, inputs.workforce
    world: World = world_from_gtap(economy, ledger) if isinstance(economy, Gtap) else economy
    costs = three_factors(world, workforce.high if workforce else ())
    if workforce and options.match_wage_share:
        costs = matched_wages(costs, workforce, world.regions, not world.regional_skills, ledger)
    labour = baseline_labour(workforce, world.regions, total(costs, 1)[:, :CAPITAL], options)
    growth = _growth(labour, world.regions, options)
    armington, import_sources = _trade_elasticities(world, options, ledger)
    p = Parameters(
        options=options,
        regions=world.regions,
        sectors=world.sectors,
        group=group_name(workforce, world.regions),
        base=model_accounts(world, costs, growth, options, ledger),
        labour=labour,
        growth=growth,
        rd_substitution=_rd_substitution(world, inputs.estimates, options, ledger),
        armington=armington,
        import_sources=import_sources,
        baseline=Baseline({}, np.empty(0), np.empty(0)),
    )
    refuse(_too_few_researchers(p))
    warn_of_idle_options(p, inputs, ledger)
    note_skills(p, inputs, ledger)
    list_parameters(p, ledger)
    return replace(p, baseline=solve_baseline(p))


def _growth(labour: Labour, regions: Labels, options: Options) -> Array:
    """The trend, compounded with the first year's growth of heads."""
    growth = (1 + options.technical_progress) * total(shares(labour.workers) * labour.heads[1]) - 1
    if (shrinking := growth <= -min(options.depreciation, options.rd_depreciation)).any():
        raise InputError(
            f"[options]: {named(regions, shrinking)} would shrink faster than stocks "
            "depreciate. Raise `technical_progress`, `labour_growth` or the rates of depreciation."
        )
    return growth


def _trade_elasticities(world: World, options: Options, ledger: Ledger) -> tuple[Array, Array]:
    has_own = world.from_gtap

    def chosen(key: str, otherwise: Array, source: Source, about: str) -> Array:
        given: ByLabel | None = getattr(options, key)
        values = np.full(world.home.shape, otherwise)
        if given is not None:
            place = f"[options] {key}"
            values = np.array([by_label(given, world.sectors, place, row) for row in values])
        axes = {"region": world.regions if has_own else None, "item": world.sectors}
        source = source if given is None else "study"
        ledger.parameter(key, values if has_own else values[0], source, about, **axes)
        return values

    usual = np.array([ARMINGTON.get(fold(sector), OTHER_ARMINGTON) for sector in world.sectors])
    armington = chosen(
        "armington",
        world.armington_elasticity if has_own else usual,
        "data" if has_own else "assumed",
        "Elasticity between home and imported goods",
    )
    own_sources = has_own and options.armington is None
    return armington, chosen(
        "import_sources",
        world.source_elasticity if own_sources else 2 * armington,
        "data" if own_sources else "assumed",
        "Elasticity among sources of imports",
    )


def _rd_substitution(
    world: World, estimates: Estimates | None, options: Options, ledger: Ledger
) -> Array:
    name, about = "rd_substitution", "Elasticity between the R&D stock and the other factors"
    if estimates is None:
        values = by_sector(options, name, world.sectors)
        ledger.parameter(name, values, source_of(options, name), about, item=world.sectors)
        return np.full(world.home.shape, values)
    technology = estimates.technology(world.sectors, world.regions, ledger)
    values = total(shares(technology.shares[..., 1:]) * technology.elasticities[..., :2])
    refuse(
        f"Estimates: knowledge is no substitute for labour and capital in {sector}, so no subsidy "
        "could raise R&D there. Pool that group of firms, or leave the estimates out."
        for sector in np.array(world.sectors)[(values <= 0).any(0)]
    )
    ledger.parameter(name, values, "estimate", about, region=world.regions, item=world.sectors)
    ledger.linked(
        "Estimates",
        "The elasticity between the R&D stock and the other factors is the mean of the estimated "
        "KL and KC, weighted by the estimated shares of labour and capital. LC is not used, and "
        "the stock's share of costs comes from R&D spending.",
    )
    return values


def _too_few_researchers(p: Parameters) -> Iterator[str]:
    room = Solver(system(p)).at(benchmark(p)).v.room_in_pool
    if p.options.rd_worker_constraint and (short := named(p.regions, room < 0)):
        yield (
            f"[skills]: in {short}, the base year's R&D employs more high-skill workers than the "
            "group R holds. Check `share_R` and [economy] rd_intensity, lower [options] "
            "rd_skill_share, or set `rd_worker_constraint = false`."
        )
