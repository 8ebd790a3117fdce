"""Which countries are reported, and which the model takes, alone or merged."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...data.arrays import Array, Labels, Mask
from ...data.labels import fold, locate
from ...errors import InputError
from .options import SkillsOptions


@dataclass(frozen=True)
class Regions:
    """Named sets of countries: `members` has a row of 0 and 1 for each name."""

    names: Labels
    members: Array

    @property
    def covered(self) -> Mask:
        """The countries that belong to any of them."""
        return np.array(self.members.any(0))


def reported_regions(table: pd.DataFrame, options: SkillsOptions) -> Regions:
    """The chosen countries, then the whole table under its label."""
    names = tuple(table["region"])
    chosen = _chosen(names, options)
    countries = Regions(tuple(names[row] for row in chosen), np.eye(len(names))[chosen])
    if not options.label:
        return countries
    if fold(options.label) in map(fold, names):
        raise InputError(
            f"skills.label: '{options.label}' is a country of the table. Choose another name."
        )
    everyone = np.ones(len(names))
    return Regions((*countries.names, options.label), np.vstack([countries.members, everyone]))


def model_regions(table: pd.DataFrame, options: SkillsOptions) -> Regions:
    """The chosen countries, merged by the map of regions."""
    chosen = _chosen(tuple(table["region"]), options)
    mapped = table["model_region"].to_numpy()[chosen]
    names = tuple(dict.fromkeys(mapped))
    members = np.zeros((len(names), len(table)))
    members[:, chosen] = [mapped == name for name in names]
    return Regions(names, members)


def _chosen(names: Labels, options: SkillsOptions) -> list[int]:
    if options.region is None:
        return list(range(len(names)))
    return [locate(options.region, names, "country", "skills.region")]
