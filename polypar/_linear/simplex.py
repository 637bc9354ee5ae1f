"""The exact simplex method on a pointed cone {x : rows x >= 0}.

The cone is cut to a polytope by a row that is positive all over it, so the cone's extreme rays
are the vertices and no objective is unbounded.
"""

from collections.abc import Sequence

from .._kernel import Rows, Tableau
from .._numbers import Row
from .spaces import row_sum


class ConeSimplex:
    """A position on the cone, moved by pivots. Call `reach_feasible` first."""

    def __init__(self, rows: Sequence[Row], independent: Sequence[int]) -> None:
        """`independent` names as many independent rows as there are columns."""
        self.rows = rows
        self.scale = row_sum([rows[i] for i in independent])
        self.tableau = Tableau(Rows(len(self.scale), [*rows, self.scale]), len(rows))
        self._start = independent[1:]
        self.tableau.extend([len(rows), *self._start])
        self._vertex = self.tableau.cobasis.index(len(rows))
        self._edges = [j for j in range(len(self.scale)) if j != self._vertex]

    @property
    def cobasis(self) -> list[int]:
        return [row for row in self.tableau.cobasis if row != len(self.rows)]

    @property
    def ray(self) -> Row:
        return self.tableau.vectors()[self._vertex]

    def tight_rows(self) -> list[int]:
        return self.tableau.rows_with_sign(self._vertex, 0)

    def reach_feasible(self) -> bool:
        """Move to an extreme ray by the lexicographic dual simplex method. False if none."""
        while (violated := self.tableau.lowest_row(self._vertex)) >= 0:
            rates = self.tableau.row(violated)
            rising = [j for j in self._edges if rates[j] > 0]
            if not rising:
                return False
            for row in self._start:
                if len(rising) == 1:
                    break
                rising = least_ratios(rising, self.tableau.row(row), rates)
            self.tableau.exchange(violated, rising[0])
        return True

    def descend(self, cost: Row, floor: int) -> int:
        """Lower the cost until it is least or its sign is at most `floor`. Returns its sign."""
        self.tableau.anchor()
        pivots = 0
        while True:
            costs = self.tableau.express(cost)
            sign = (costs[self._vertex] > 0) - (costs[self._vertex] < 0)
            downhill = [j for j in self._edges if costs[j] < 0]
            if sign <= floor or not downhill:
                return sign
            column = entering_column(downhill, costs, pivots)
            self.tableau.exchange(self.tableau.leaving_row(self._vertex, column), column)
            pivots += 1

    def can_be_positive(self, form: Row) -> bool:
        return self.descend(tuple([-entry for entry in form]), floor=-1) < 0

    def hidden_equations(self) -> list[int]:
        """The rows that are zero on the whole cone."""
        suspects = self.tight_rows()
        if len(suspects) == len(self._edges):
            return []
        while suspects and self.can_be_positive(row_sum([self.rows[i] for i in suspects])):
            suspects = sorted(set(suspects).intersection(self.tight_rows()))
        return suspects


def entering_column(downhill: Sequence[int], costs: Sequence[int], pivots: int) -> int:
    """Dantzig's rule at first; then a scrambled choice, which Klee and Minty cannot mislead."""
    if pivots < 2 * len(costs):
        return min(downhill, key=costs.__getitem__)
    return downhill[(pivots * pivots * 0x9E3779B97F4A7C15 >> 40) % len(downhill)]


def least_ratios(
    indices: Sequence[int], numerators: Sequence[int], denominators: Sequence[int]
) -> list[int]:
    """The indices at which numerator / denominator is least. Denominators are positive."""
    best = [indices[0]]
    for j in indices[1:]:
        difference = numerators[j] * denominators[best[0]] - numerators[best[0]] * denominators[j]
        if difference < 0:
            best = [j]
        elif difference == 0:
            best.append(j)
    return best
