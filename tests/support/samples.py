"""Polyhedra as plain rows, seeded random ones of every kind, and the shared cases."""

import json
import random
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np

import polypar
from support import exact

CASES = Path(__file__).parent.parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())


class Sample(NamedTuple):
    kind: str
    rows: list
    linearity: list
    columns: int

    def polyhedron(self):
        def table(rows):
            return np.array(rows, object).reshape(-1, self.columns)

        rows, linearity = table(self.rows), table(self.linearity)
        if self.kind == "H":
            return polypar.HPolyhedron(-rows[:, 1:], rows[:, 0], -linearity[:, 1:], linearity[:, 0])
        points = table([[Fraction(x, row[0]) for x in row] for row in self.rows if row[0]])
        rays = table([row for row in self.rows if not row[0]])
        return polypar.VPolyhedron(points[:, 1:], rays[:, 1:], linearity[:, 1:])

    def text(self):
        rows = [*self.linearity, *self.rows]
        if self.kind == "V":
            rows = [[Fraction(x, row[0] or 1) for x in row] for row in rows]
        count = len(self.linearity)
        lines = [f"{self.kind}-representation"]
        if count:
            lines.append(" ".join(map(str, ["linearity", count, *range(1, count + 1)])))
        lines += ["begin", f"{len(rows)} {self.columns} rational"]
        return "\n".join([*lines, *(" ".join(map(str, row)) for row in rows), "end", ""])

    def shape(self):
        return exact.shape(self.kind, self.rows, self.linearity)

    def brute_force(self):
        return exact.convert(*self)


def sample_of(polyhedron):
    data, columns = polyhedron.exact, polyhedron.dimension + 1
    if isinstance(polyhedron, polypar.HPolyhedron):
        rows = [(b, *-a) for a, b in zip(data.A, data.b)]
        return Sample("H", rows, [(b, *-a) for a, b in zip(data.A_eq, data.b_eq)], columns)
    rows = [(1, *x) for x in data.points] + [(0, *x) for x in data.rays]
    return Sample("V", rows, [(0, *x) for x in data.lines], columns)


def shape_of(polyhedron):
    return sample_of(polyhedron).shape()


def parse(text):
    """Reads what lrs, cddlib and polypar write, without polypar's reader."""
    head, _, rest = text.rpartition("begin\n")
    body, end, _ = rest.partition("\nend")
    assert end, text
    size, *lines = [line.split() for line in body.splitlines() if line.strip()]
    rows = [tuple(map(Fraction, line)) for line in lines if not line[0].startswith("*")]
    assert size[0] in ("*****", str(len(rows)))
    head = head.replace("*Voronoi Diagram", "V-representation")
    head = head[head.rindex("-representation") - 1 :]
    marked = {int(word) - 1 for word in head.partition("linearity")[2].split("\n")[0].split()[1:]}
    others = [row for i, row in enumerate(rows) if i not in marked]
    return Sample(head[0], others, [rows[i] for i in sorted(marked)], int(size[1]))


def convert(polyhedron, **options):
    is_h = isinstance(polyhedron, polypar.HPolyhedron)
    return (polypar.vertices if is_h else polypar.facets)(polyhedron, **options)


def random_sample(seed, kind=None, most_dimension=4, most_rows=8, size=None):
    """Small entries make it degenerate; each further quirk comes with some probability."""
    rng = random.Random(seed)
    kind = kind or rng.choice("HV")
    dimension = rng.randint(1, most_dimension)
    size = size or rng.choice([1, 1, 2, 3, 50])
    is_cone = rng.random() < 0.15

    def row():
        first = (
            rng.randint(-(rng.random() < 0.1), size) if kind == "H" else rng.choice([0, 1, 1, 1, 2])
        )
        return [0 if is_cone else first, *(rng.randint(-size, size) for _ in range(dimension))]

    def linear_row():
        first, *rest = row()
        return [first if kind == "H" and rng.random() < 0.5 else 0, *rest]

    rows = [row() for _ in range(rng.choice([rng.randint(0, most_rows), most_rows]))]
    linearity = [linear_row() for _ in range(rng.choice([0, 0, 0, 1, 2]))]
    if rng.random() < 0.2:  # a hidden equation or line
        a, b = linear_row(), linear_row()
        rows += (
            [a, [-x for x in a]] if rng.random() < 0.5 else [a, b, [-x - y for x, y in zip(a, b)]]
        )
    if rows and rng.random() < 0.3:  # repeated
        rows.append([2 * x for x in rng.choice(rows)])
    if rng.random() < 0.15:  # a zero normal
        rows.append([rng.randint(0, 1), *[0] * dimension])
    if rng.random() < 0.2:  # a line (H) or a flat set (V), askew to the axes
        for each in rows + linearity:
            each[-1] = each[1] * (dimension > 1)
    if rng.random() < 0.3:  # the origin outside
        shift = [rng.randint(-5, 5) for _ in range(dimension)]
        for each in rows + linearity:
            if kind == "H":
                each[0] += exact.dot(each[1:], shift)
            else:
                each[1:] = [x + each[0] * s for x, s in zip(each[1:], shift)]
    rng.shuffle(rows)
    return Sample(kind, rows, linearity, dimension + 1)
