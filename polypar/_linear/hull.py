"""Small exact hulls, by the kernel's double description step."""

from array import array
from collections.abc import Iterator, Sequence
from math import comb

from .._kernel import ConeBuilder, Rows, Tableau
from .._numbers import Row


def most_vertices(rows: int, dimension: int) -> int:
    """McMullen's upper bound."""
    half = dimension // 2
    return comb(rows - (dimension - half), half) + comb(rows - half - 1, dimension - half - 1)


def simplicial_start(rows: Sequence[Row]) -> tuple[ConeBuilder, list[int]]:
    """The cone of the first rows that span them all, and those rows. Labels are row numbers."""
    tableau = Tableau(Rows(len(rows[0]), rows), 0)
    used = tableau.install(range(len(rows)))
    incidence = array("i")
    for own in tableau.cobasis:
        incidence.extend([len(used) - 1, *(row for row in used if row != own)])
    return ConeBuilder(tableau.vectors().coprime(), incidence.tobytes()), used


def build_cone(rows: Sequence[Row], keep_redundant: bool = False) -> ConeBuilder:
    """The pointed cone {x : rows x >= 0}."""
    cone, used = simplicial_start(rows)
    for label in sorted(set(range(len(rows))).difference(used)):
        cone.cut(rows[label], label, keep_redundant)
    return cone


def labels_by_ray(cone: ConeBuilder) -> Iterator[Sequence[int]]:
    flat, start = array("i", cone.incidence()), 0
    while start < len(flat):
        end = start + 1 + flat[start]
        yield flat[start + 1 : end]
        start = end


def facet_groups(rows: Sequence[Row]) -> list[list[int]]:
    """For each facet of a pointed, full-dimensional cone, the rows that define it."""
    rows_on = list(labels_by_ray(build_cone(rows, keep_redundant=True)))
    found: list[list[int]] = [[] for _ in rows]
    for ray, labels in enumerate(rows_on):
        for label in labels:
            found[label].append(ray)
    rays_on = [frozenset(rays) for rays in found]
    groups: dict[frozenset[int], list[int]] = {}
    for label, rays in enumerate(rays_on):
        groups.setdefault(rays, []).append(label)

    def is_facet(rays: frozenset[int]) -> bool:
        if not rays:
            return len(groups) == 1
        # A larger face would hold each of these rays, so the rows on one are all there is to try.
        rivals = min(map(rows_on.__getitem__, rays), key=len)
        return not any(rays < rays_on[label] for label in rivals)

    return [group for rays, group in groups.items() if is_facet(rays)]
