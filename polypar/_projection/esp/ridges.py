"""The ridge oracle (section 5): the facets of a facet."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..._linear.hull import facet_groups
from ..._linear.inner_hull import InnerHull
from ..._linear.simplex import Simplex
from ..._linear.support import Support
from ..._numbers import Row, members, unit
from ..shadow import Shadow, shadow_of_face
from .facet import Facet

HIGHEST_HULL_DIMENSION = 8
AllFacets = Callable[[Shadow], Iterable[tuple[int, Row]]]


class Ridge(NamedTuple):
    rows: list[int]
    """What its equality set adds to the facet's: the paper's Q(i)."""
    form: Row | None = None
    """Zero on the ridge and positive in the facet, in the facet's coordinates. None where any of
    its rows will do."""


def ridges(facet: Facet, all_facets: AllFacets) -> list[Ridge]:
    if not facet.image_columns:
        return []
    if facet.fibre_columns:
        return _by_projecting(facet, all_facets)
    return _by_a_small_hull(facet)


def _by_a_small_hull(facet: Facet) -> list[Ridge]:
    """Case 1: the preimage is no larger than the facet. One hull replaces an LP for each row."""
    loose, columns = facet.loose_rows, facet.image_columns
    if len(columns) == 1:
        return [Ridge(loose)]
    if simple := facet.tableau.simple_facets(loose, columns):
        return [Ridge([row]) for row in simple]
    groups = facet_groups(facet.tableau.block(loose, columns).coprime().tolist())
    return [Ridge([loose[i] for i in group]) for group in groups]


def _by_projecting(facet: Facet, all_facets: AllFacets) -> list[Ridge]:
    """Case 2: the facet is itself a shadow, of one dimension less."""
    loose, columns = facet.loose_rows, [*facet.image_columns, *facet.fibre_columns]
    rows = facet.tableau.block(loose, columns).coprime().tolist()
    image = [unit(len(columns), k) for k in range(len(facet.image_columns))]
    if len(image) <= HIGHEST_HULL_DIMENSION:
        found = _facets_of_inner_hull(rows, image)
    else:
        found = ((members(tight), form) for tight, form in all_facets(shadow_of_face(rows, image)))
    return [Ridge([loose[i] for i in tight], form) for tight, form in found]


def _facets_of_inner_hull(rows: list[Row], image: list[Row]) -> Iterator[tuple[list[int], Row]]:
    """Ends the recursion. For a segment this is section 5.2.1's two LPs, and it stays cheaper
    than recursing for as long as a facet has few vertices."""
    support = Support(Simplex.on_cone(rows), image)
    hull = InnerHull(support.spanning_points())
    while form := hull.fresh_facet():
        if point := support.beyond(form):
            hull.add(point)
        else:
            yield support.equality_set() if len(image) > 1 else list(range(len(rows))), form
