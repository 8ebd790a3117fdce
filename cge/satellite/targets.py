"""The five Lisbon targets, shared out among countries (Rojas-Romagosa 2010, section 5.3.1)."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...data.arrays import Array, divide
from ...errors import InputError
from .countries import L1, L2, LOW, M2, Countries, R
from .options import Parameters
from .reform import Reform, status_quo

SOURCES = {1: L1, 2: L2, 5: M2}
"""The targets that move pupils one group up, and the group that each draws on."""


class Size(NamedTuple):
    """A target's change in each country, and as much of it as is possible."""

    asked: Array
    given: Array


@dataclass(frozen=True)
class Efforts:
    """What each target asks of each country."""

    countries: Countries
    parameters: Parameters

    def reform(self, targets: Collection[int]) -> Reform:
        """The targets in full from year 1."""
        given = {target: size.given for target, size in self.sizes(targets).items()}
        reform = status_quo(self.countries, self.parameters)
        for target, group in SOURCES.items():
            reform.steps[..., group] = given.get(target, 0)
        reform.school_quality[:] += given.get(3, 0)
        reform.training_time[:] += given.get(4, 0)
        return reform

    def sizes(self, targets: Collection[int]) -> dict[int, Size]:
        """No target moves more pupils than a group has, counting those who arrive from below."""
        rules = {
            1: self.early_leavers,
            2: self.secondary_completion,
            3: self.literacy,
            4: self.lifelong_learning,
            5: self.science_graduates,
        }
        pupils, sizes = self.countries.graduation.copy(), {}
        for target in sorted(targets):
            asked = given = rules[target]()
            if target in SOURCES:
                given = np.minimum(asked, pupils[:, SOURCES[target]])
                pupils[:, SOURCES[target] + 1] += given
            sizes[target] = Size(asked, given)
        return sizes

    def early_leavers(self) -> Array:
        """Target 1: the share of a cohort that moves from L1 to L2."""
        return self._shared(self.parameters.early_leaver_cut * self.countries.graduation[:, L1])

    def secondary_completion(self) -> Array:
        """Target 2: the share that moves from L2 to M1."""
        low = self.countries.graduation[:, LOW].sum(-1)
        return self._spread(np.maximum(self._level(low) - self.parameters.low_skill_target, 0), low)

    def literacy(self) -> Array:
        """Target 3: the rise in the quality of new workers."""
        distance = _required(self.countries.low_achievers, "low_achievers", target=3)
        return self._spread(self.parameters.score_return * self.parameters.score_rise, distance)

    def lifelong_learning(self) -> Array:
        """Target 4: the rise in the share of working time spent learning."""
        training = _required(self.countries.training, "training", target=4)
        needed = np.maximum(self.parameters.training_target - self._level(training), 0)
        distance = np.maximum(self.parameters.training_limit - training, 0)
        return self.parameters.course_time * self._spread(needed, distance)

    def science_graduates(self) -> Array:
        """Target 5: the share that moves from M2 to R."""
        return self._shared(self.parameters.science_rise * self.countries.graduation[:, R])

    def _level(self, values: Array) -> Array:
        """What a target is measured against: the mean of all countries, or each one's own."""
        national = self.parameters.country_rule == "national"
        return values if national else self.countries.mean(values)

    def _spread(self, needed: Array | float, distance: Array) -> Array:
        """Close the same fraction of every distance, so that the mean change is as `needed`."""
        return self._shared(needed * divide(distance, self._level(distance)))

    def _shared(self, changes: Array) -> Array:
        equal = self.parameters.country_rule == "equal"
        return self.countries.mean(changes) if equal else changes


def _required(values: Array, column: str, target: int) -> Array:
    if np.isnan(values).any():
        raise InputError(
            f"skills.targets: target {target} needs the column '{column}' in the skills table. "
            "Add the column, or drop the target."
        )
    return values
