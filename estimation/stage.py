"""The estimate stage: ingested tables in, estimates out."""

from collections.abc import Iterator

from ..data.firms.names import Tables
from ..data.notes import Notes
from ..errors import refuse
from .options import EstimationOptions
from .technology import from_published


def estimate(
    tables: Tables, options: EstimationOptions, notes: Notes, *, for_model: bool = True
) -> Tables:
    """Estimate whatever was ingested: firms or published elasticities, and the TFP series.

    `for_model`, firms must yield a technology of knowledge, labour and capital that passes the
    guard. A study without a model reports whatever they yield, and may have no `technology`.
    """
    refuse(_conflicts(tables, options))
    found: Tables = {}
    sector_groups = tables.get("sector_groups")
    # linearmodels and statsmodels take half a second to import, which published values are spared.
    if "firms" in tables:
        from .firms import from_firms

        found |= from_firms(tables["firms"], sector_groups, options, notes, for_model)
    if "published_elasticities" in tables:
        found |= from_published(tables["published_elasticities"], sector_groups, notes)
    if "spillover_series" in tables:
        from .spillovers import from_series

        found |= from_series(tables["spillover_series"], options.hac_lags, notes)
    return found


def _conflicts(tables: Tables, options: EstimationOptions) -> Iterator[str]:
    """Sections that contradict each other, and settings that would have no effect."""
    if "firms" in tables and "published_elasticities" in tables:
        yield "[firms] and [elasticities] both give the technology. Keep one of them."
    for key in options.model_dump(exclude_defaults=True):
        table, section = ("spillover_series", "spillovers") if key == "hac_lags" else ("firms",) * 2
        if table not in tables:
            yield f"[estimation] {key} has no effect without [{section}]. Remove it."
