"""The factorisation of a stacked system, by backward elimination over its periods.

Given what it inherits, the last period can be solved; then so can the one before it. Only the few
columns that appear with a lag are carried from one period to the next.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from ...data.arrays import Array, Positions
from .linear import DENSE_SIZE, Factorise, Inverse, dense_lu, lu

_SHARING_SIZE = 100
"""With fewer rows, factorising a period costs little more than comparing it with another."""
_ALIKE = 0.03
"""Periods are alike if no slope differs by more than this share of the largest in its row."""
_SETTLED = 1e-3
"""The future's feedback has settled when one more period changes it by less than this share."""
_USABLE = 0.1
"""How much of a right-hand side the shared factors may leave unsolved."""


def by_period(block: int) -> Factorise:
    """Large periods that are alike share their factors, unless a trial shows that to be poor."""

    def factorise(matrix: sparse.csr_array) -> Inverse:
        stack, ones = _Stack(matrix, block), np.ones(matrix.shape[0])
        if block >= _SHARING_SIZE:
            inverse = stack.inverse(sharing=True)
            if np.linalg.norm(matrix @ inverse(ones) - ones) < _USABLE * np.linalg.norm(ones):
                return inverse
            del inverse  # free these factors before making the others
        return stack.inverse(sharing=False)

    return factorise


@dataclass(frozen=True)
class _Entries:
    """One period's rows. Columns count from its own first, so last period's are negative."""

    rows: Positions
    columns: Positions
    slopes: Array

    def are_like(self, other: "_Entries") -> bool:
        if not np.array_equal(self.columns, other.columns):
            return False
        starts = np.flatnonzero(np.diff(self.rows, prepend=-1))
        gaps = np.maximum.reduceat(np.abs(self.slopes - other.slopes), starts)
        return bool((gaps <= _ALIKE * np.maximum.reduceat(np.abs(self.slopes), starts)).all())


@dataclass(frozen=True)
class _Period:
    """A factorised period: its `leads` on the next, its `response` to what it inherits, and the
    future's `feedback` from its states on its forward rows."""

    entries: _Entries
    inverse: Inverse
    leads: Array
    response: Array
    feedback: Array


class _Stack:
    """The Jacobian by period, with the columns that are lagged or led and the rows that lead."""

    def __init__(self, matrix: sparse.csr_array, block: int) -> None:
        firsts, lengths = np.arange(0, matrix.shape[0], block), np.diff(matrix.indptr)
        edges = matrix.indptr[::block]
        rows = np.tile(np.arange(block), firsts.size).repeat(lengths)
        columns = matrix.indices - firsts.repeat(np.diff(edges))
        if columns.min() < -block or columns.max() >= 2 * block:
            raise ValueError("an equation reaches over two periods: `define` what lies between")
        spans = (slice(*span) for span in pairwise(edges))
        self.entries = [_Entries(rows[span], columns[span], matrix.data[span]) for span in spans]
        self.block, ahead = block, columns >= block
        self.lagged = np.unique(columns[columns < 0]) + block
        self.forward, self.led = np.unique(rows[ahead]), np.unique(columns[ahead]) - block
        # The lagged and the led columns side by side, and a spare place for all the others.
        outer = np.concatenate([self.lagged - block, self.led + block])
        self._places = np.full(3 * block, outer.size)
        self._places[outer] = np.arange(outer.size)

    def inverse(self, sharing: bool) -> Inverse:
        backward: list[_Period] = []
        response = np.zeros((self.block, self.lagged.size))
        for entries in reversed(self.entries):
            shares = sharing and backward and self._serves(backward[-1], entries)
            backward.append(backward[-1] if shares else self._factorised(entries, response))
            response = backward[-1].response
        forward, led, lagged = self.forward, self.led, self.lagged

        def inverse(right: Array) -> Array:
            step = right.reshape(len(backward), -1).copy()
            after = before = np.zeros(step.shape[1])
            for period, now in zip(backward, step[::-1], strict=True):
                now[forward] -= period.leads.dot(after[led])
                now[:] = after = period.inverse(now)
            for period, now in zip(reversed(backward), step, strict=True):
                now -= period.response.dot(before[lagged])
                before = now
            return step.ravel()

        return inverse

    def _serves(self, later: _Period, entries: _Entries) -> bool:
        """Whether a later period's factors will do for these entries."""
        drift = np.linalg.norm(later.leads @ later.response[self.led] - later.feedback)
        return drift <= _SETTLED * np.linalg.norm(later.feedback) and entries.are_like(
            later.entries
        )

    def _factorised(self, entries: _Entries, next_response: Array) -> _Period:
        outer = np.zeros((self.block, self.lagged.size + self.led.size + 1))
        outer[entries.rows, self._places[entries.columns]] = entries.slopes
        lags, leads = outer[:, : self.lagged.size], outer[self.forward, self.lagged.size : -1]
        feedback = leads @ next_response[self.led]
        inverse = self._own_block(entries, feedback)
        return _Period(entries, inverse, leads, inverse(lags) if lags.size else lags, feedback)

    def _own_block(self, entries: _Entries, feedback: Array) -> Inverse:
        """Factorise a period's own columns, less the future's feedback."""
        shape, forward, lagged = (self.block, self.block), self.forward, self.lagged
        own = (entries.columns >= 0) & (entries.columns < self.block)
        rows, columns, slopes = entries.rows[own], entries.columns[own], entries.slopes[own]
        if self.block < DENSE_SIZE:
            dense = np.zeros(shape, order="F")
            dense[rows, columns] = slopes
            dense[forward[:, None], lagged] -= feedback
            return dense_lu(dense)
        rows = np.concatenate([rows, forward.repeat(lagged.size)])
        columns = np.concatenate([columns, np.tile(lagged, forward.size)])
        slopes = np.concatenate([slopes, -feedback.ravel()])
        return lu(sparse.coo_array((slopes, (rows, columns)), shape=shape))
