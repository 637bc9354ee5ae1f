"""Whether a list of a pointed cone's extreme rays is closed under adjacency, and so is whole."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from .algebra import Cone, Vector, inner, kernel, primitive, rank, spanning


def missing_neighbour(
    cone: Cone, tight_sets: Sequence[frozenset[int]]
) -> tuple[int, Vector] | None:
    """A listed ray, and a neighbour of it that is not. Rays are given by their tight rows."""
    size = len(cone.basis)
    simple_edges = Counter(
        tight - {row} for tight in tight_sets if len(tight) == size - 1 for row in tight
    )
    rays_on: dict[int, set[int]] = {}
    for ray, tight in enumerate(tight_sets):
        for row in tight:
            rays_on.setdefault(row, set()).add(ray)
    for ray, tight in enumerate(tight_sets if size > 1 else ()):
        for edge in (
            [tight - {row} for row in tight] if len(tight) == size - 1 else _edges(cone, tight)
        ):
            if simple_edges[edge] == 2:
                continue
            holders = sorted((rays_on[row] for row in edge), key=len)
            if len(set.intersection(*holders) if holders else tight_sets) < 2:
                return ray, _other_end(cone, tight, edge)
    return None


def _edges(cone: Cone, tight: frozenset[int]) -> list[frozenset[int]]:
    """The rows that stay tight along each edge from a degenerate ray: Motzkin's method, plainly."""
    numbers = sorted(tight, key=cone.rows.__getitem__)
    axes = spanning(list(zip(*(cone.rows[number] for number in numbers))))
    rows = {number: tuple([cone.rows[number][k] for k in axes]) for number in numbers}
    first = [numbers[k] for k in spanning(list(rows.values()))]
    rays = {}
    for own in first:
        [ray] = kernel([rows[number] for number in first if number != own], len(axes))
        rays[frozenset(first) - {own}] = (
            ray if inner(rows[own], ray) > 0 else tuple([-x for x in ray])
        )
    for number in numbers:
        if number in first:
            continue
        values = {zeros: inner(rows[number], ray) for zeros, ray in rays.items()}
        kept = {
            zeros | {number} if not values[zeros] else zeros: ray
            for zeros, ray in rays.items()
            if values[zeros] >= 0
        }
        for below in [zeros for zeros in rays if values[zeros] < 0]:
            near = {
                zeros: common
                for zeros in rays
                if zeros != below and len(common := zeros & below) >= len(axes) - 2
            }
            for above, common in near.items():
                if values[above] > 0 and sum(common <= other for other in near.values()) == 1:
                    joined = [
                        values[above] * x - values[below] * y
                        for x, y in zip(rays[below], rays[above])
                    ]
                    kept[common | {number}] = primitive(joined)
        rays = kept
    return list(rays)


def _other_end(cone: Cone, tight: frozenset[int], edge: frozenset[int]) -> Vector:
    size = len(cone.basis)
    [ray] = kernel([cone.rows[row] for row in tight], size)
    ray = ray if inner(cone.scale, ray) > 0 else tuple([-x for x in ray])
    away = next(v for v in kernel([cone.rows[row] for row in edge], size) if rank([v, ray]) == 2)
    if inner(cone.rows[min(tight - edge)], away) < 0:
        away = tuple([-x for x in away])
    step = max(Fraction(-inner(row, away), inner(row, ray)) for row in cone.rows if inner(row, ray))
    return cone.lifted([step.denominator * x + step.numerator * y for x, y in zip(away, ray)])
