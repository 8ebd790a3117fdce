"""Which parameters the variance of a result comes from."""

from dataclasses import dataclass

import numpy as np

from ...data.arrays import Array, divide

_DRAWS_A_TERM = 5
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Drivers:
    """Parameters by results. `slopes` are the effects of one standard deviation of a parameter.

    What the `shares` of a result's variance leave short of one is due to parameters acting
    together. A result that does not vary has no shares.
    """

    shares: Array
    slopes: Array


def drivers(points: Array, results: Array, curved: bool) -> Drivers | None:
    """Fit each result as a sum of one curve for each parameter; both have a row for each draw.

    The curves are straight unless `curved` and the draws are many. With fewer than two draws a
    parameter there is no answer.
    """
    count, size = points.shape
    if not size or count < 2 * size:
        return None
    varies = np.ptp(points, axis=0) > 0
    scores = varies * divide(points - points.mean(0), points.std(0))
    degree = 2 if curved and count >= 2 * size * _DRAWS_A_TERM else 1
    terms = scores[..., None] ** np.arange(1, degree + 1)
    terms -= terms.mean(0)
    gaps = np.nan_to_num(results - results.mean(0))
    flat = terms.reshape(count, -1)
    fit = np.linalg.lstsq(flat, gaps)[0]
    weights = fit.reshape(size, degree, -1)
    moments = np.einsum("dpi,dpj->pij", terms, terms) / count
    own = np.einsum("pir,pij,pjr->pr", weights, moments, weights)
    total = own.sum(0) + (gaps - flat @ fit).var(0)
    moves = gaps.std(0) > _ROUNDING * np.maximum(np.abs(results).max(0), 1)
    return Drivers(np.where(moves, divide(own, total), np.nan), weights[:, 0])
