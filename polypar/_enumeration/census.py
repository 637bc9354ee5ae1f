"""The size of a reverse search, from random walks on ever smaller faces of its polytope.

The share of a walk's steps at which one row is cobasic is the share of all cobases that lie on that
facet. The walk then keeps to the facet, and so on down to an edge, which has two. Unlike a probe of
the tree, this cannot miss a large subtree that hangs from a few nodes.
"""

from time import perf_counter

from .._engine.tree import Size
from .._kernel import RandomWalk, Rows

_STEPS_BETWEEN_CLOCK_READS = 64
_MOST_STEPS_TO_RETURN = 5000  # to a facet. Beyond this, facets are too small to measure.
# Of a face's steps. Choosing a row by the steps that measure it would flatter it.
_SHARE_TO_CHOOSE = 0.25


class _GivenUp(Exception):
    pass


class Census:
    def __init__(self, matrix: Rows, embedding: Rows | None, points: bool, seed: int) -> None:
        self._walk = RandomWalk(matrix, embedding, seed % 2**64)
        self._dimension, self._points = matrix.columns - 1, points
        self._deadline = 0.0

    def count(self, sweeps: int, deadline: float) -> Size | None:
        """A sweep is a step for each dimension of a face. None if it is late, or gets lost."""
        self._deadline = deadline
        try:
            return self._count(sweeps) if self._dimension > 1 else None
        except _GivenUp:
            return None

    def _count(self, sweeps: int) -> Size:
        bases, rows_per_basis, held, lengths = 2.0, 1.0, list[int](), []
        for dimension in range(self._dimension, 1, -1):
            steps = sweeps * dimension
            *counts, _ = self._wander(1 + int(_SHARE_TO_CHOOSE * steps), held)
            row = counts.index(max(counts))
            counts = self._wander(steps, held)
            if not held:
                rows_per_basis = counts[-1] / steps
            lengths.append(len(self._walk.vertex().text(self._points)))
            self._return_to(row, held)
            bases *= (steps + 1) / (counts[row] + 1)
            held.append(row)
        rows = bases * rows_per_basis
        return Size(bases, rows, rows * sum(lengths) / len(lengths))

    def _return_to(self, row: int, held: list[int]) -> None:
        for _ in range(_MOST_STEPS_TO_RETURN):
            if row in self._walk.cobasis:
                return
            self._wander(1, held)
        raise _GivenUp

    def _wander(self, steps: int, held: list[int]) -> list[int]:
        parts = []
        for done in range(0, steps, _STEPS_BETWEEN_CLOCK_READS):
            if perf_counter() > self._deadline:
                raise _GivenUp
            parts.append(self._walk.wander(min(steps - done, _STEPS_BETWEEN_CLOCK_READS), held))
        return [sum(column) for column in zip(*parts)]
