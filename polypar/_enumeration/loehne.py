"""Löhne's approximate double description in floating point: his Algorithms 1 to 3.

For P = {x : A x <= 1}, it returns points in (1 + eps) P whose hull should contain P.
"""

from collections import Counter
from itertools import chain

import numpy

from .._linear.floats import Array

_POINTS_AT_A_TIME = 256
# The share of eps left for rounding on either side. The paper's 1/4 is more than doubles need,
# and a wider band between the margins means fewer points.
_MARGIN = 1 / 16


class _Approximation:
    """Points, each with its index set I(v), and the row that it violates most."""

    def __init__(self, A: Array, eps: float, evaluates: bool) -> None:
        self.A, self.eps, self.evaluates = A, eps, evaluates
        self.low, self.high = 1 + _MARGIN * eps, 1 + (1 - _MARGIN) * eps
        self.inserted: list[int] = []
        self.points: Array = numpy.empty((0, A.shape[1]))
        self.worst_values: Array = numpy.empty(0)
        self.worst_rows: Array = numpy.empty(0, int)
        self.names: Array = numpy.empty(0, int)
        self._index_sets: list[set[int]] = []
        self._holders: dict[int, set[int]] = {}

    def add(self, points: Array, index_sets: list[set[int]]) -> None:
        if self.evaluates:  # J(v), from the rows themselves, in place of what v inherits
            reached = points @ self.A[self.inserted].T >= self.low
            index_sets = [
                {self.inserted[k] for k in numpy.flatnonzero(row)} | own
                for row, own in zip(reached, index_sets)
            ]
        if self.A.shape[1] > 3:
            kept = self._not_covered(index_sets)
            points, index_sets = points[kept], [index_sets[k] for k in kept]
        for name, indices in enumerate(index_sets, len(self._index_sets)):
            for index in indices:
                self._holders.setdefault(index, set()).add(name)
        names = numpy.arange(len(points)) + len(self._index_sets)
        self._index_sets += index_sets
        self.points, self.names = (
            numpy.concatenate([self.points, points]),
            numpy.concatenate([self.names, names]),
        )
        for start in range(0, len(points), _POINTS_AT_A_TIME):
            values = points[start : start + _POINTS_AT_A_TIME] @ self.A.T
            rows = values.argmax(axis=1)
            self.worst_rows = numpy.concatenate([self.worst_rows, rows])
            self.worst_values = numpy.concatenate(
                [self.worst_values, values[range(len(rows)), rows]]
            )

    def _not_covered(self, index_sets: list[set[int]]) -> list[int]:
        """Line 5 of Algorithm 2. A point whose indices another has too covers no further vertex
        (Proposition 1), and above three dimensions such points multiply at every cut."""
        kept: list[int] = []
        for k in sorted(range(len(index_sets)), key=lambda k: -len(index_sets[k])):
            own = index_sets[k]
            is_held = set.intersection(*(self._holders.get(index, set()) for index in own))
            if not is_held and not any(own <= index_sets[other] for other in kept):
                kept.append(k)
        return kept

    def cut(self, row: int) -> None:
        """Algorithm 1, with Algorithm 3's margins for rounding."""
        values, dimension = self.points @ self.A[row], self.A.shape[1]
        is_out, is_in = values > self.high, values < self.low
        pairs, shared = [], []
        for outer in numpy.flatnonzero(is_out).tolist():
            own = self._index_sets[self.names[outer]]
            counts = Counter(chain.from_iterable(self._holders[index] for index in own))
            partners = [name for name, count in counts.items() if count >= dimension - 1]
            places = numpy.searchsorted(self.names, partners if dimension > 1 else self.names)
            for inner in places[is_in[places]].tolist():
                pairs.append((inner, outer))
                shared.append(own & self._index_sets[self.names[inner]] | {row})
        inners, outers = numpy.array(pairs, int).reshape(-1, 2).T
        shares = (1 + self.eps / 2 - values[inners]) / (values[outers] - values[inners])
        new_points = self.points[inners] + shares[:, None] * (
            self.points[outers] - self.points[inners]
        )

        self.inserted.append(row)
        self._holders[row] = set(self.names[~is_out & ~is_in].tolist())
        for name in self._holders[row]:
            self._index_sets[name].add(row)
        for name in self.names[is_out].tolist():
            for index in self._index_sets[name]:
                self._holders[index].discard(name)
        self.points, self.names = self.points[~is_out], self.names[~is_out]
        self.worst_rows, self.worst_values = self.worst_rows[~is_out], self.worst_values[~is_out]
        self.add(new_points, shared)


def approximate_points(
    A: Array, radius: float, eps: float, evaluates: bool
) -> tuple[Array, list[int]]:
    """The points, and the rows that cut. No coordinate in P exceeds `radius`.

    The row that is violated most goes next. Rows that never cut would come last, and change
    nothing.
    """
    count, dimension = A.shape
    walls = numpy.vstack([-numpy.eye(dimension), numpy.full(dimension, 1 / dimension)]) / radius
    corners = numpy.vstack([2 * dimension * numpy.eye(dimension), numpy.zeros(dimension)]) - 1
    state = _Approximation(numpy.vstack([A, walls]), eps, evaluates)
    state.inserted = list(range(count, count + dimension + 1))
    state.add(
        (1 + eps / 2) * radius * corners, [set(state.inserted) - {wall} for wall in state.inserted]
    )
    while len(state.points) and state.worst_values.max() > state.high:
        worst = state.worst_values.argmax()
        row, state.worst_values[worst] = int(state.worst_rows[worst]), 0
        if row not in state.inserted:  # or rounding has won, as the caller's check will find
            state.cut(row)
    return state.points, state.inserted[dimension + 1 :]
