"""Inputs on which reverse search alone would lose: degenerate ones, and those with many rows."""

import json
import random
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter

import polypar

from . import normaliz
from .answers import cdd_rows, digest, require_same
from .bench import Bench, direction, installed, print_head, print_mean, print_row, ratio
from .tree import TREE_SET

DEGENERATE_SET = {
    "mit": 4862, "fq48": 119184, "bv7": 5040, "birkhoff-7": 5040, "cut-7": 116764,
    "metric-6": 544, "cross-10": 20,
}  # fmt: skip
_WITHOUT_SYMMETRY = "--method", "double-description"  # the suite "hard" has `auto`
SPHERES = ("sphere-2000-4-6-1", "sphere-100000-3-9-1")


def against_normaliz(bench: Bench) -> None:
    if not installed("normaliz"):
        return
    print_head("Input", "Rows", "polypar, s", "Normaliz, s", "Ratio", "polypar, MB", "Normaliz, MB")
    ratios = []
    for name in bench.chosen(DEGENERATE_SET):
        ours, result = bench.convert(given := bench.input(name), *_WITHOUT_SYMMETRY)
        theirs, rows = normaliz.run(bench, given)
        answer = digest(cdd_rows(result))
        require_same(name, answer.rows, DEGENERATE_SET[name])
        if theirs.finished:
            require_same(name, answer, digest(rows))
        if theirs.seconds > 1:
            ratios.append(theirs.seconds / ours.seconds)
        sizes = round(ours.megabytes), round(theirs.megabytes) or ""
        print_row(name, f"{answer.rows:,}", ours, theirs, ratio(theirs, ours), *sizes)
    print_mean("Normaliz / polypar, where Normaliz takes over 1 s", ratios)


def two_cores(bench: Bench) -> None:
    print_head("Input", "1 worker, s", "2 workers, s", "Speed-up")
    for name in bench.chosen(["bv7", "cut-7"]):
        given, times, answers = bench.input(name), {1: [], 2: []}, set()
        # In turns, so that a drift in the machine's speed falls on both alike.
        for workers in (1, 2) * (5 if name == "bv7" else 1):
            run, result = bench.convert(given, *_WITHOUT_SYMMETRY, workers=workers, repeats=1)
            times[workers].append(run.seconds)
            answers.add(digest(cdd_rows(result)))
        require_same(name, len(answers), 1)
        one, two = map(median, times.values())
        print_row(name, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}")


def seconds_in_process(call: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = perf_counter()
        call()
        times.append(perf_counter() - start)
    return median(times)


def spheres(bench: Bench) -> None:
    from scipy.spatial import ConvexHull

    print_head("Input", "Facets", "polypar from an array, s", "Qhull in floats, s", "Ratio")
    for name in bench.chosen([SPHERES[0], "sphere-10000-3-9-1", SPHERES[1]]):
        points = polypar.read(bench.input(name)).points  # type: ignore[union-attr]
        facets = polypar.facets(polypar.VPolyhedron(points), workers=1).b
        require_same(name, len(facets), len(ConvexHull(points).simplices))
        ours = seconds_in_process(
            lambda points=points: polypar.facets(polypar.VPolyhedron(points), workers=1)
        )
        theirs = seconds_in_process(lambda points=points: ConvexHull(points))
        print_row(name, f"{len(facets):,}", f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.1f}")


def against_redund(bench: Bench) -> None:
    """500 planes around a sphere, shuffled among 4,500 that lie twice as far out."""
    if not installed("redund"):
        return
    normals = polypar.generate("tangent", 5000, 8, 3, 1).A  # type: ignore[union-attr]
    bounds = [1000] * 500 + [2000] * 4500
    random.Random(1).shuffle(bounds)
    polypar.write(given := bench.scratch / "loose.ine", polypar.HPolyhedron(normals, bounds))
    result, their_result = bench.scratch / "a", bench.scratch / "b"
    ours = bench.time("polypar", "reduce", given, "-o", result, "--workers", 1)
    theirs = bench.time("redund", given, their_result)
    rows = digest(cdd_rows(result))
    if theirs.finished:
        require_same(
            "reduce",
            set(map(tuple, polypar.read(result).exact.A)),
            set(map(tuple, polypar.read(their_result).exact.A)),
        )
    print_head("Rows", "Kept", "polypar, s", "redund, s", "Ratio")
    print_row("5,000 in 8 dimensions", rows.rows, ours, theirs, ratio(theirs, ours))


def _product(bench: Bench) -> Path:
    """metric-5, which is degenerate, times a simple polytope."""
    from scipy.linalg import block_diag

    first, second = polypar.generate("metric", 5), polypar.generate("tangent", 25, 6, 2, 1)
    both = polypar.HPolyhedron(block_diag(first.A, second.A), [*first.b, *second.b])
    polypar.write(path := bench.scratch / "product.ine", both)
    return path


def choices(bench: Bench) -> None:
    """A forced method is stopped once it has taken longer than `auto`."""
    methods = "reverse-search", "double-description", "adjacency-decomposition", "hull"
    print_head("Input", "Chosen", "auto, s", *methods)
    for name in bench.chosen([*TREE_SET, *DEGENERATE_SET, *SPHERES, "a-product"]):
        given = _product(bench) if name == "a-product" else bench.input(name)
        result, summary = bench.scratch / "polypar.out", bench.scratch / "summary"
        command = ["polypar", direction(given), given, "-o", result, "--workers", 1]
        auto = bench.once(*command, "--summary", summary)
        answer, forced = digest(cdd_rows(result)), []
        for method in methods:
            if method == "hull" and polypar.read(given).dimension > 8:
                forced.append("")
                continue
            forced.append(run := bench.once(*command, "--method", method, limit=auto.seconds + 0.5))
            if run.finished:
                require_same(name, answer, digest(cdd_rows(result)))
        print_row(name, json.loads(summary.read_text())["method"], auto, *forced)
