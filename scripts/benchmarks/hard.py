"""Highly symmetric, degenerate polytopes: as given, in disguise, and up to symmetry."""

import json

import numpy as np

import polypar

from . import normaliz
from .answers import cdd_rows, linearity_count, require_same
from .bench import Bench, direction, installed, print_head, print_row

HARD_SET = {
    "cp6": 32, "cut-7": 116764, "bell-4-3": 12480, "metric-7": 275840, "shannon-5": 117984,
    "ordering-7": 87472, "salesman-8": 194187,
}  # fmt: skip
ORBITS = {"cut-8": (147, 217093472), "bell-4-4": (175, 36391264)}
_NORMALIZ_SECONDS = 60


def sheared(P):
    """By a unimodular matrix, with the rows shuffled."""
    rng, size = np.random.default_rng(1), P.dimension
    M = np.triu(rng.integers(-1, 2, (size, size)), 1) + np.eye(size)
    if isinstance(P, polypar.VPolyhedron):
        return polypar.VPolyhedron(rng.permutation(P.points) @ M)
    order = rng.permutation(len(P.b))
    return polypar.HPolyhedron(P.A[order] @ M, P.b[order])


def against_normaliz(bench: Bench) -> None:
    print_head("Input", "Rows", "2 workers, s", "Sheared and shuffled, s", "Normaliz, s")
    has_peer, disguise = installed("normaliz"), bench.scratch / "sheared.txt"
    impatient = Bench(bench.scratch, bench.data, bench.only, min(bench.limit, _NORMALIZ_SECONDS))
    for name in bench.chosen(HARD_SET):
        polypar.write(disguise, sheared(polypar.read(given := bench.input(name))))
        runs = []
        for path in given, disguise:
            run, result = bench.convert(path, workers=2, repeats=1)
            runs.append(run)
            if run.finished:
                distinct = len(set(map(tuple, cdd_rows(result))))
                require_same(name, distinct - linearity_count(result), HARD_SET[name])
        print_row(
            name,
            f"{HARD_SET[name]:,}",
            *runs,
            normaliz.run(impatient, given)[0] if has_peer else "",
        )


def up_to_symmetry(bench: Bench) -> None:
    print_head("Input", "Orbits", "Facets", "2 workers, s")
    for name in bench.chosen(ORBITS):
        given, summary = bench.input(name), bench.scratch / "summary"
        flags = "--orbits", "--count", "--workers", 2, "--summary", summary
        if (run := bench.once("polypar", direction(given), given, *flags)).finished:
            found = json.loads(summary.read_text())
            require_same(name, (found["orbits"], found["facets"]), ORBITS[name])
        print_row(name, *(f"{count:,}" for count in ORBITS[name]), run)
