"""Which rows of a cone are facets, by Clarkson's method.

Each row is tested by an LP over the facets found so far, not over all rows. Where it fails the
test, the way from an interior point to the LP's optimum crosses a new facet first.
"""

from collections.abc import Sequence

from .._kernel import LinearMap, Rows, least_ratios
from .._numbers import Row
from .simplex import Simplex
from .spaces import independent_rows, row_sum


class Clarkson:
    """For distinct, coprime rows of a pointed cone on which `interior` makes them all positive."""

    def __init__(self, rows: Sequence[Row], interior: Row) -> None:
        self._rows = rows
        self._packed = Rows(len(interior), rows)
        self._depths = self._values_at(interior)
        self._facets: set[int] = set()
        # Valid rows that touch the cone only at its apex bound the LPs and imply no facet.
        basis = [rows[i] for i in independent_rows(rows)]
        self._scale = row_sum(basis)
        self._known = [row_sum([self._scale, row]) for row in basis]
        self._simplex = Simplex.on_cone(self._known, range(len(basis)))

    def is_facet(self, index: int) -> bool:
        if len(self._scale) == 1:
            return True
        while index not in self._facets:
            if self._simplex.descend(self._rows[index], floor=-1) >= 0:
                return False
            self._learn(self._first_crossed(self._simplex.ray))
        return True

    def _values_at(self, point: Row) -> Rows:
        return LinearMap(Rows(len(point), [point]))(self._packed)

    def _first_crossed(self, target: Row) -> int:
        """Ties go as if the target were moved a little, which makes the winner a facet."""
        tied = least_ratios(self._values_at(target), self._depths)
        for column in range(len(target)):
            if len(tied) > 1:
                above = Rows(1, [(self._rows[i][column],) for i in tied])
                tied = [
                    tied[k] for k in least_ratios(above, Rows(1, [self._depths[i] for i in tied]))
                ]
        return tied[0]

    def _learn(self, facet: int) -> None:
        self._facets.add(facet)
        self._known.append(self._rows[facet])
        self._simplex = Simplex(self._known, self._scale, start=self._simplex.cobasis)
        self._simplex.reach_feasible()
