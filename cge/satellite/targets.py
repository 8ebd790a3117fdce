"""The five Lisbon targets, shared out among countries (Rojas-Romagosa 2010, section 5.3.1)."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ...data.arrays import Array, divide
from ...errors import InputError
from .countries import L1, L2, M2, Countries, R
from .options import Parameters
from .reform import Reform, status_quo


@dataclass(frozen=True)
class Efforts:
    """What each target asks of each country."""

    countries: Countries
    parameters: Parameters

    def reform(self, targets: Collection[int]) -> Reform:
        """The targets in full from year 1."""
        reform = status_quo(self.countries, self.parameters)
        if 1 in targets:
            reform.steps[..., L1] = self.early_leavers()
        if 2 in targets:
            reform.steps[..., L2] = self.secondary_completion(arriving=reform.steps[0, :, L1])
        if 3 in targets:
            reform.school_quality[:] += self.literacy()
        if 4 in targets:
            reform.training_time[:] += self.lifelong_learning()
        if 5 in targets:
            reform.steps[..., M2] = self.science_graduates()
        return reform

    def early_leavers(self) -> Array:
        """Target 1: the share of a cohort that moves from L1 to L2."""
        leavers = self.countries.graduation[:, L1]
        return np.minimum(self._shared(self.parameters.early_leaver_cut * leavers), leavers)

    def secondary_completion(self, arriving: Array) -> Array:
        """Target 2: the share that moves from L2, with those `arriving` from L1, to M1."""
        rates = self.countries.graduation
        low = rates[:, L1] + rates[:, L2]
        needed = np.maximum(self._level(low) - self.parameters.low_skill_target, 0)
        return np.minimum(self._spread(needed, low), rates[:, L2] + arriving)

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
        rates = self.countries.graduation
        return np.minimum(self._shared(self.parameters.science_rise * rates[:, R]), rates[:, M2])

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
