"""The two halves of ray shooting: the LP that finds points of a shadow, and their hull."""

from collections.abc import Sequence

from .._numbers import Row, coprime, dot, negated
from .hull import build_cone
from .simplex import Simplex
from .spaces import null_space


class Support:
    """LPs over the image of a simplex's polyhedron, each solved from where the last ended."""

    def __init__(self, simplex: Simplex, image: Sequence[Row]) -> None:
        self._simplex = simplex
        self._image = image
        self._columns = list(zip(*image))
        simplex.reach_feasible()

    def lowest(self, form: Row, breaks_ties: bool = False) -> Row:
        """A point of the shadow at which the form is least, or a ray along which it falls.

        With `breaks_ties`, the point does not depend on the LPs that were solved before.
        """
        self._cost = tuple([dot(form, column) for column in self._columns])
        self._simplex.descend(self._cost)
        if breaks_ties and not self._simplex.is_unbounded:
            self._simplex.break_ties(self._cost, self._image[1:])
        return self._point()

    def equality_set(self) -> list[int]:
        """The rows that are zero at every optimum of the last LP."""
        return self._simplex.optimal_face(self._cost)

    def spanning_points(self) -> list[Row]:
        points = [self._point()]
        while len(points) < len(self._image):
            form = next(iter(null_space(points, len(self._image)).values()))
            point = self.lowest(form)
            points.append(point if dot(form, point) else self.lowest(negated(form)))
        return points

    def _point(self) -> Row:
        ray = self._simplex.ray
        return coprime([dot(row, ray) for row in self._image])


class InnerHull:
    def __init__(self, points: Sequence[Row]) -> None:
        self.points = dict.fromkeys(points)
        self._dual = build_cone(points)

    def add(self, point: Row) -> None:
        if point not in self.points:
            self._dual.cut(point, len(self.points))
            self.points[point] = None

    def fresh_facet(self) -> Row | None:
        """One that no earlier call returned, the newest first."""
        found = self._dual.take_fresh()
        return found[0] if found else None

    def facets(self) -> list[Row]:
        return self._dual.rays().tolist()
