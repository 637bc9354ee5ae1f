"""Normaliz as a peer: its input format, and its answers in ours."""

import re
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import polypar

from .bench import Bench, Run


def run(bench: Bench, given: Path, keep: int | None = None) -> tuple[Run, Iterator[list[object]]]:
    """On the homogenised cone, with one thread. The rows are read only if they are iterated."""
    description = polypar.read(given)._description
    rows, linearity = description.split()
    columns, is_h = description.columns, description.kind == "H"
    blocks = {"cone": rows}
    if is_h:
        blocks = {"inequalities": [*rows, (1,) + (0,) * (columns - 1)], "equations": linearity}
    lines = [f"amb_space {columns}"]
    for name, block in blocks.items():
        if block:
            lines += [f"{name} {len(block)}", *(" ".join(map(str, row)) for row in block)]
    if keep:
        lines += ["projection_coordinates", " ".join(str(int(k <= keep)) for k in range(columns))]
    wants_vertices = is_h and not keep
    lines.append(
        "ProjectCone" if keep else "ExtremeRays" if wants_vertices else "SupportHyperplanes"
    )
    (path := bench.scratch / "normaliz.in").write_text("\n".join(lines) + "\n")
    return bench.time("normaliz", "-x=1", path), _rows(
        path.with_suffix(".ProjectCone.out" if keep else ".out"), wants_vertices
    )


def _rows(path: Path, are_vertices: bool) -> Iterator[list[object]]:
    with path.open() as file:
        title = "extreme rays:" if are_vertices else "support hyperplanes:"
        found = (re.fullmatch(rf"(\d+) {title}", line.strip()) for line in file)
        count = int(next(filter(None, found))[1])
        for _ in range(count):
            row = [int(word) for word in next(file).split()]
            if any(row[1:]) or are_vertices:
                yield [Fraction(x, row[0]) if are_vertices and row[0] else x for x in row]
