"""The factorisation of a stacked system, by backward elimination over its periods."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...data.arrays import Array, Positions
from .linear import DENSE_SIZE, Factorise, Inverse, dense_lu, lu


@dataclass(frozen=True)
class _Entries:
    """Some of the Jacobian's entries in order of period, by row and column within the period."""

    periods: Positions
    rows: Positions
    columns: Positions
    slopes: Array

    def each(self, count: int) -> Iterator[tuple[Positions, Positions, Array]]:
        """Each period's entries, from the last period to the first."""
        edges = np.searchsorted(self.periods, np.arange(count + 1))
        for period in reversed(range(count)):
            span = slice(edges[period], edges[period + 1])
            yield self.rows[span], self.columns[span], self.slopes[span]


def by_period(block: int) -> Factorise:
    """Given what it inherits, the last period can be solved; then so can the one before it.

    Only the few columns that appear with a lag are carried from one period to the next.
    """

    def factorise(matrix: sparse.csr_array) -> Inverse:
        count = matrix.shape[0] // block
        behind, now, ahead = _split(matrix, block)
        lagged, lag_at = np.unique(behind.columns, return_inverse=True)
        forward, row_at = np.unique(ahead.rows, return_inverse=True)
        led, lead_at = np.unique(ahead.columns, return_inverse=True)
        leads = np.zeros((count, forward.size, led.size))
        leads[ahead.periods, row_at, lead_at] = ahead.slopes
        responses = np.zeros((count + 1, block, lagged.size))
        responses[behind.periods, behind.rows, lag_at] = behind.slopes
        inverses: dict[int, Inverse] = {}
        for period, entries in zip(reversed(range(count)), now.each(count), strict=True):
            feedback = leads[period] @ responses[period + 1, led]
            inverses[period] = _own_block(block, entries, forward, lagged, feedback)
            if lagged.size:
                responses[period] = inverses[period](responses[period])

        def inverse(right: Array) -> Array:
            step = np.vstack([right.reshape(count, block), np.zeros(block)])
            for period in reversed(range(count)):
                step[period, forward] -= leads[period] @ step[period + 1, led]
                step[period] = inverses[period](step[period])
            for period in range(1, count):
                step[period] -= responses[period] @ step[period - 1, lagged]
            return step[:count].ravel()

        return inverse

    return factorise


def _split(matrix: sparse.csr_array, block: int) -> list[_Entries]:
    """The entries whose column lies in the period before their row's, the same, and the next."""
    entries = matrix.tocoo()
    periods, rows = np.divmod(entries.row, block)
    their_periods, columns = np.divmod(entries.col, block)
    distance = their_periods - periods
    if np.abs(distance).max() > 1:
        raise ValueError("an equation reaches over two periods: `define` the variable in between")
    masks = (distance == shift for shift in (-1, 0, 1))
    return [_Entries(periods[m], rows[m], columns[m], entries.data[m]) for m in masks]


def _own_block(
    block: int,
    entries: tuple[Positions, Positions, Array],
    forward: Positions,
    lagged: Positions,
    feedback: Array,
) -> Inverse:
    """Factorise one period, less the future's `feedback` from its states on its forward rows."""
    rows, columns, slopes = entries
    if block < DENSE_SIZE:
        dense = np.zeros((block, block), order="F")
        dense[rows, columns] = slopes
        dense[forward[:, None], lagged] -= feedback
        return dense_lu(dense)
    rows = np.concatenate([rows, forward.repeat(lagged.size)])
    columns = np.concatenate([columns, np.tile(lagged, forward.size)])
    slopes = np.concatenate([slopes, -feedback.ravel()])
    return lu(sparse.csc_array((slopes, (rows, columns)), shape=(block, block)))
