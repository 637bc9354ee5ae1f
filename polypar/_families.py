"""Standard families of polyhedra. A name and its arguments fix the rows, seeds included."""

import math
import random
from collections.abc import Callable, Sequence
from fractions import Fraction
from inspect import signature
from itertools import combinations, product

from ._description import Description, Kind
from ._errors import InputError
from ._numbers import unit

Entries = Sequence[int | Fraction]


def _describe(kind: Kind, rows: Sequence[Entries], equations: int = 0) -> Description:
    ratios = ([entry.as_integer_ratio() for entry in row] for row in rows)
    return Description.from_ratios(kind, len(rows[0]), ratios, range(equations))


def _both_ways(bound: int, normals: Sequence[Entries]) -> list[Entries]:
    return [[bound, *(sign * x for x in normal)] for normal in normals for sign in (1, -1)]


def _normalised(vector: list[float]) -> list[float]:
    length = math.sqrt(sum(x * x for x in vector))
    return [x / length for x in vector]


def _random_direction(source: random.Random, dimension: int) -> list[float]:
    return _normalised([source.gauss(0, 1) for _ in range(dimension)])


def _rounded(vector: list[float], digits: int) -> list[int]:
    return [round(10**digits * x) for x in vector]


def _on_sphere(count: int, dimension: int, digits: int, seed: int) -> list[list[int]]:
    source = random.Random(seed)
    return [_rounded(_random_direction(source, dimension), digits) for _ in range(count)]


def _doubly_stochastic(size: int) -> list[Entries]:
    cells = range(size * size)
    across = [[-1, *(int(cell // size == k) for cell in cells)] for k in range(size)]
    down = [[-1, *(int(cell % size == k) for cell in cells)] for k in range(size)]
    return [*across, *down, *(unit(size * size + 1, cell + 1) for cell in cells)]


def cube(dimension: int) -> Description:
    """The cube [-1, 1]^d."""
    return _describe("H", _both_ways(1, [unit(dimension, k) for k in range(dimension)]))


def cross(dimension: int) -> Description:
    """The cross-polytope: 2^d inequalities, 2d vertices."""
    return _describe("H", list(product((1,), *[(1, -1)] * dimension)))


def kleeminty(dimension: int) -> Description:
    """Klee and Minty's deformed cube."""
    lower = [unit(dimension + 1, k + 1) for k in range(dimension)]
    upper = [
        [5**k, *(-(2 << (k - j)) for j in range(1, k)), *unit(dimension - k + 1, 0, -1)]
        for k in range(1, dimension + 1)
    ]
    return _describe("H", [*lower, *upper])


def permutahedron(size: int) -> Description:
    """The hull of the permutations of 1..n, as inequalities."""
    subsets = [s for k in (size, *range(1, size)) for s in combinations(range(size), k)]
    rows = [[-math.comb(len(s) + 1, 2), *(int(j in s) for j in range(size))] for s in subsets]
    return _describe("H", rows, equations=1)


def cyclic(points: int, dimension: int) -> Description:
    """Points on the moment curve, whose hull has the most facets possible."""
    powers = range(dimension + 1)
    return _describe("V", [[(t + 1) ** power for power in powers] for t in range(points)])


def tangent(planes: int, dimension: int, digits: int, seed: int) -> Description:
    """Random planes around the unit sphere."""
    normals = _on_sphere(planes, dimension, digits, seed)
    return _describe("H", [[10**digits, *normal] for normal in normals])


def sphere(points: int, dimension: int, digits: int, seed: int) -> Description:
    """Random integer points near the sphere of radius 10^digits."""
    return _describe("V", [[1, *point] for point in _on_sphere(points, dimension, digits, seed)])


def birkhoff(size: int) -> Description:
    """The doubly stochastic matrices: n! degenerate vertices."""
    return _describe("H", _doubly_stochastic(size), equations=2 * size)


def metric(nodes: int) -> Description:
    """The metric polytope: triangle and perimeter inequalities on a complete graph."""
    column = {pair: k for k, pair in enumerate(combinations(range(nodes), 2), 1)}
    rows = []
    for triangle in combinations(range(nodes), 3):
        sides = [column[pair] for pair in combinations(triangle, 2)]
        for negated in (*([side] for side in sides), sides):
            row = [2 if negated is sides else 0] + [0] * len(column)
            for side in sides:
                row[side] = -1 if side in negated else 1
            rows.append(row)
    return _describe("H", rows)


def cut(nodes: int) -> Description:
    """The cuts of a complete graph, as points."""
    colourings = product((0,), *[(0, 1)] * (nodes - 1))
    return _describe("V", [[1, *(a ^ b for a, b in combinations(c, 2))] for c in colourings])


def rotatedcube(dimension: int, digits: int, seed: int) -> Description:
    """A cube under a random rotation, rounded."""
    source = random.Random(seed)
    axes: list[list[float]] = []
    for _ in range(dimension):
        vector = _random_direction(source, dimension)
        for axis in axes:
            along = sum(a * x for a, x in zip(axis, vector))
            vector = [x - along * a for a, x in zip(axis, vector)]
        axes.append(_normalised(vector))
    return _describe("H", _both_ways(10**digits, [_rounded(axis, digits) for axis in axes]))


def sorting(size: int) -> Description:
    """x = M (1..n) for doubly stochastic M. The shadow on x is the permutahedron."""
    weights, blank = range(1, size + 1), [0] * size
    links = [
        [0, *unit(size, k, -1), *blank * k, *weights, *blank * (size - k - 1)] for k in range(size)
    ]
    lifted = [[row[0], *blank, *row[1:]] for row in _doubly_stochastic(size)]
    return _describe("H", [*links, *lifted], equations=3 * size)


def controllable(masses: int, horizon: int) -> Description:
    """First states, then inputs, that keep a damped chain of masses in a box."""
    width, step = 2 * masses + horizon, Fraction(1, 2)
    wall: Entries = [0] * width
    places: list[Entries] = [unit(width, k) for k in range(masses)]
    speeds: list[Entries] = [unit(width, masses + k) for k in range(masses)]
    rows = _both_ways(4, places + speeds)
    for time in range(horizon):
        push, chain = unit(width, 2 * masses + time), [wall, *places, wall]
        places = [[x + step * v for x, v in zip(*pair)] for pair in zip(places, speeds)]
        speeds = [
            [
                v + step * (left - 2 * x + right - Fraction(v, 5) + (force if k == 0 else 0))
                for v, left, x, right, force in zip(speeds[k], *chain[k : k + 3], push)
            ]
            for k in range(masses)
        ]
        rows += _both_ways(1, [push]) + _both_ways(4, places + speeds)
    return _describe("H", rows)


FAMILIES: dict[str, Callable[..., Description]] = {
    family.__name__: family
    for family in (
        cube, cross, kleeminty, permutahedron, cyclic, tangent, sphere, birkhoff, metric, cut,
        rotatedcube, sorting, controllable,
    )
}  # fmt: skip
_LEAST = {"nodes": 3, "digits": 0, "horizon": 0, "seed": -math.inf}


def usage(name: str) -> str:
    return " ".join([name, *map(str.upper, signature(FAMILIES[name]).parameters)])


def build(name: str, arguments: Sequence[int]) -> Description:
    if name not in FAMILIES:
        raise InputError(f"unknown family {name!r}; choose from {', '.join(FAMILIES)}")
    parameters = signature(FAMILIES[name]).parameters
    if len(arguments) != len(parameters):
        raise InputError(f"the family is written '{usage(name)}'")
    for parameter, value in zip(parameters, arguments):
        if value < (least := _LEAST.get(parameter, 1)):
            raise InputError(f"{name}: {parameter} must be at least {least}, not {value}")
    return FAMILIES[name](*arguments)
