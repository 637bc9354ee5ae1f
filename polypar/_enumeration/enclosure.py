"""Making sure that the hull of some points contains a polytope, and adding points where not."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy

from .._description import Description, Heading
from .._engine.jobs import Collector, explore_range
from .._engine.search import Explorer, Ledger, Search
from .._engine.stages import Stages
from .._kernel import Rows
from .._linear.signs import sign_blocks
from .._linear.simplex import Simplex
from .._linear.support import Support
from .._numbers import Row, coprime, dot, unit
from .frame import Frame
from .incidence import incidence
from .methods import converted


@dataclass(frozen=True)
class FacetCheck(Search):
    """Attaches "beyond": each facet that cuts into the polytope, with the vertex that it cuts most.

    A job is a range of the facets.
    """

    heading: Heading
    facets: Rows
    polytope: Rows

    holds_gil = True

    def ledger(self, state: Any = None) -> Ledger:
        return Collector(*(state or ([(0, len(self.facets))],)))

    def explorer(self) -> Explorer:
        axes = [unit(self.facets.columns, k) for k in range(self.facets.columns)]
        support = Support(Simplex(self.polytope.tolist(), axes[0]), axes)

        def test(index: int) -> tuple[Row, Row] | None:
            point = support.lowest(facet := self.facets[index], breaks_ties=True)
            return (facet, point) if dot(facet, point) < 0 else None

        return explore_range(test)

    def attachments(self, ledger: Collector) -> dict[str, Any]:
        return {"beyond": sorted(ledger.found)}


def enclosing(
    points: list[Row], polytope: Rows, used: list[int], frame: Frame, stages: Stages
) -> tuple[list[Row], int]:
    """The hull's corners once it is sure to contain the polytope, and how many points that took.

    Its rows `used` bound a simpler one around it. Only a facet that cuts into that needs an LP.
    Raises ArithmeticError where doubles have failed.
    """
    columns, points, count = polytope.columns, list(points), len(points)
    around = converted(Description("H", Rows(columns, [polytope[i] for i in used])), stages)
    cleared: set[Row] = set()
    while True:
        hull = converted(given := Description("V", Rows(columns, points)), stages)
        if hull.linearity or around.linearity:
            raise ArithmeticError
        suspects = _cutting_into(around.rows, [row for row in hull.rows if row not in cleared])
        heading = Heading("V", Rows(columns), "lp", has_rows=False)
        build = partial(FacetCheck, heading, suspects, polytope)
        beyond = stages.run("checking the facets", build, suspects).attached["beyond"]
        if not beyond:
            on_hull = {index for each in incidence(given, hull, stages) for index in each}
            return [coprime(points[index]) for index in sorted(on_hull)], len(points) - count
        cleared.update(hull.rows)
        points += _repairs(beyond, frame)


def _cutting_into(corners: Rows, facets: list[Row]) -> Rows:
    suspects = [
        facets[start + index]
        for start, signs in sign_blocks(Rows(corners.columns, facets), corners)
        for index in numpy.flatnonzero((signs < 0).any(axis=1))
    ]
    return Rows(corners.columns, sorted(suspects))


def _repairs(beyond: list[tuple[Row, Row]], frame: Frame) -> list[Row]:
    """Points on the decimal grid, so that each of the facets has one beyond it."""
    added: list[Row] = []
    for facet, vertex in beyond:
        if all(dot(facet, point) >= 0 for point in added):
            added.append(frame.on_grid(frame.offsets([vertex])[0] * (1 + frame.eps / 2)))
            if dot(facet, added[-1]) >= 0:
                raise ArithmeticError
    return added
