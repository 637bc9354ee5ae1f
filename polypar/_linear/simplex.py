"""The exact simplex method on {x : rows x >= 0, fixed x = 0, scale x = 1}.

Points are kept as integer vectors, so any positive multiple stands for the same point.
"""

from collections.abc import Sequence
from math import isqrt

from .._kernel import Rows, Tableau
from .._numbers import Row, dot, negated, unit
from . import lp
from .spaces import independent_rows, row_sum

LEAST = -2
"""A floor below every sign: descend all the way."""
PIVOTS_PER_COLUMN_BEFORE_FLOATS = 4
COLUMNS_FOR_A_FLOAT_START = 30
_PIVOTS_AT_A_TIME = 200  # then back to Python, where a signal can be handled


class Simplex:
    """A position that moves by pivots, so each LP starts where the last one ended.

    Call `reach_feasible` first. Costs must be zero along any line in the polyhedron.
    """

    def __init__(
        self, rows: Sequence[Row], scale: Row, fixed: Sequence[Row] = (), start: Sequence[int] = ()
    ) -> None:
        """`scale` and `fixed` are independent. The first cobasis prefers the rows in `start`."""
        self.rows, self.scale, self._fixed = rows, scale, fixed
        self._held = list(range(len(rows), len(rows) + 1 + len(fixed)))
        self.tableau = Tableau(Rows(len(scale), [*rows, scale, *fixed]), len(rows))
        self.tableau.install([*self._held, *start, *range(len(rows))])
        cobasis = self.tableau.cobasis
        self.vertex = cobasis.index(len(rows))
        self.edges = [j for j, row in enumerate(cobasis) if 0 <= row < len(rows)]
        self._end = self.vertex
        self._is_on_a_face = False

    @classmethod
    def on_cone(cls, rows: Sequence[Row], independent: Sequence[int] = ()) -> "Simplex":
        """A pointed cone, cut so that its extreme rays are the vertices of a polytope."""
        independent = independent or independent_rows(rows)
        start, scale = independent[1:], row_sum([rows[i] for i in independent])
        if len(scale) >= COLUMNS_FOR_A_FLOAT_START and len(rows) > 2 * len(scale):
            cost = row_sum([rows[i] for i in start])
            start = lp.propose_cobasis(rows, scale, (), cost) or _in_conflict(rows, scale) or start
        return cls(rows, scale, start=start)

    @property
    def cobasis(self) -> list[int]:
        cobasis = self.tableau.cobasis
        return [cobasis[j] for j in self.edges]

    @property
    def ray(self) -> Row:
        """Where the last descent ended: a vertex, or a direction in which the cost is unbounded."""
        return self.tableau.vectors()[self._end]

    @property
    def is_unbounded(self) -> bool:
        return self._end != self.vertex

    def tight_rows(self) -> list[int]:
        return self.tableau.rows_with_sign(self._end, 0)

    def move_to(self, cobasis: Sequence[int]) -> None:
        """Unless these rows make a feasible vertex, call `reach_feasible` next."""
        self.tableau.install([*self._held, *cobasis])

    def reach_feasible(self) -> bool:
        """Move to a vertex by the lexicographic dual simplex method. False if there is none."""
        start, self._end = self.cobasis, self.vertex
        while (violated := self.tableau.lowest_row(self.vertex)) >= 0:
            rates = self.tableau.row(violated)
            rising = [j for j in self.edges if rates[j] > 0]
            if not rising:
                return False
            for row in start:
                if len(rising) == 1:
                    break
                rising = self.tableau.least_ratios(row, violated, rising, 1)
            self.tableau.exchange(violated, rising[0])
        return True

    def descend(self, cost: Row, floor: int = LEAST) -> int:
        """Lower the cost until it is least or its sign is at most `floor`. Returns its sign.

        A few warm exact pivots beat a cold float LP, so the solver is asked only on a long way.
        """
        patience = PIVOTS_PER_COLUMN_BEFORE_FLOATS * (len(cost) + isqrt(len(self.rows)))
        self.tableau.anchor()
        ended, escape = self.tableau.descend(cost, self.vertex, self.edges, floor, patience)
        if not ended and not self._is_on_a_face:
            self.move_to(lp.propose_cobasis(self.rows, self.scale, self._fixed, cost))
            self.reach_feasible()
            self.tableau.anchor()
        while not ended:
            ended, escape = self.tableau.descend(
                cost, self.vertex, self.edges, floor, _PIVOTS_AT_A_TIME
            )
        self._end = self.vertex if escape < 0 else escape
        return self.tableau.signs(cost)[self._end]

    def can_be_positive(self, form: Row) -> bool:
        return self.descend(negated(form), floor=-1) < 0

    def optimal_face(self, cost: Row) -> list[int]:
        """After a bounded descent: the rows that are zero at every optimum."""
        signs, edges = self.tableau.signs(cost), self.edges
        self.edges, self._is_on_a_face = [j for j in edges if not signs[j]], True
        tight = self.hidden_equations()
        self.edges, self._is_on_a_face = edges, False
        return tight

    def break_ties(self, cost: Row, forms: Sequence[Row]) -> None:
        """After a bounded descent: go to the optimum at which the forms are least, each in turn.

        A form that falls for ever is made greatest instead, or else passed over.
        """
        all_edges, self._is_on_a_face = self.edges, True
        for form in forms:
            signs = self.tableau.signs(cost)
            self.edges = [j for j in self.edges if not signs[j]]
            if not self.edges:
                break
            for cost in form, negated(form), (0,) * len(form):
                self.descend(cost)
                if not self.is_unbounded:
                    break
        self.edges, self._is_on_a_face = all_edges, False

    def hidden_equations(self) -> list[int]:
        """The rows that are zero on the whole polyhedron, or on the face that `edges` span."""
        self._end = self.vertex
        suspects, free = self.tight_rows(), set(self.cobasis)
        if set(suspects) <= set(self.tableau.cobasis):
            return [row for row in suspects if row not in free]
        return self._witnesses(suspects)[0]

    def interior_point(self) -> Row:
        """Short integers on which every row is positive. There must be no hidden equation."""
        self._end = self.vertex
        tight, vectors = self.tight_rows(), self.tableau.vectors()
        if len(tight) == len(self.edges) > 0:  # a simple vertex: step a little along every edge
            point = row_sum([vectors[j] for j in self.edges])
            steps = 1
            while not self._is_inside(inside := row_sum([point, [steps * x for x in self.ray]])):
                steps *= 2 + steps
            point = inside
        else:
            point = row_sum([self.ray, *self._witnesses(tight)[1]])
        length, kept = max(map(abs, point)).bit_length(), 8
        while kept < length:
            rounded = tuple([entry >> (length - kept) for entry in point])
            if self._is_inside(rounded):
                return rounded
            kept *= 2
        return point

    def _is_inside(self, point: Row) -> bool:
        return all(dot(row, point) > 0 for row in self.rows)

    def _witnesses(self, suspects: list[int]) -> tuple[list[int], list[Row]]:
        """The suspects that are always zero, and points that between them clear the others."""
        points = []
        while suspects and self.can_be_positive(row_sum([self.rows[i] for i in suspects])):
            points.append(self.ray)
            suspects = sorted(set(suspects).intersection(self.tight_rows()))
        return suspects, points


def _in_conflict(rows: Sequence[Row], scale: Row) -> list[int]:
    """Where the worst violation is least. From those rows, one exact step shows infeasibility."""
    relaxed = [(*row, max(map(abs, row))) for row in rows]
    return lp.propose_cobasis(relaxed, (*scale, 0), (), unit(len(scale) + 1, len(scale)))


def solve(rows: Sequence[Row], scale: Row, fixed: Sequence[Row], cost: Row) -> Simplex:
    """A feasible LP from nothing. In high dimension, where pivots are dear, floats go first."""
    is_large = len(cost) >= COLUMNS_FOR_A_FLOAT_START
    simplex = Simplex(
        rows, scale, fixed, lp.propose_cobasis(rows, scale, fixed, cost) if is_large else ()
    )
    is_feasible = simplex.reach_feasible()
    assert is_feasible
    simplex.descend(cost)
    return simplex
