"""Inputs with few bases for each output row, where reverse search is the method to beat."""

import sys
from time import perf_counter

import numpy

import polypar

from .answers import cdd_rows, digest, require_same
from .bench import Bench, Run, installed, print_head, print_mean, print_row, ratio

TREE_SET = (
    "cube-20", "kleeminty-20", "permutahedron-9", "tangent-60-10-2-1", "tangent-80-8-16-1",
    "cyclic-30-15",
)  # fmt: skip


def against_lrs(bench: Bench) -> None:
    if not installed("lrs"):
        return
    print_head("Input", "Rows", "polypar, s", "lrs, s", "Ratio", "polypar, MB", "lrs, MB")
    ratios = []
    for name in bench.chosen(TREE_SET):
        given, their_result = bench.input(name), bench.scratch / "lrs.out"
        ours, result = bench.convert(given)
        theirs = bench.time("lrs", given, their_result)
        answer = digest(cdd_rows(result))
        if theirs.finished:
            require_same(name, answer, digest(cdd_rows(their_result)))
        ratios.append(theirs.seconds / ours.seconds)
        sizes = round(ours.megabytes), round(theirs.megabytes)
        print_row(name, f"{answer.rows:,}", ours, theirs, ratio(theirs, ours), *sizes)
    print_mean("lrs / polypar", ratios)


def against_qhull(bench: Bench) -> None:
    """Qhull's time is that of the call alone, with no start-up and no output."""
    from scipy.spatial import HalfspaceIntersection

    print_head("Input", "polypar --float, s", "Qhull in floats, s", "polypar / Qhull")
    for name in bench.chosen(name for name in TREE_SET if name.startswith("tangent")):
        ours, result = bench.convert(given := bench.input(name), "--float")
        P, start = polypar.read(given), perf_counter()
        found = HalfspaceIntersection(numpy.c_[P.A, -P.b], numpy.zeros(P.dimension))
        theirs = Run(perf_counter() - start)
        require_same(name, digest(cdd_rows(result)).rows, len(found.intersections))
        print_row(name, ours, theirs, ratio(ours, theirs))


def memory(bench: Bench) -> None:
    print_head("Input", "Peak MB")
    for name in bench.chosen(["cube-20", "cube-23"]):
        run, result = bench.convert(bench.input(name))
        require_same(name, sum(1 for _ in cdd_rows(result)), 2 ** int(name[5:]))
        print_row(name, f"{run.megabytes:.1f}")


def startup(bench: Bench) -> None:
    ours = bench.time("polypar", "vertices", bench.input("cube-3"), repeats=15)
    numpy = bench.time(sys.executable, "-c", "import numpy", repeats=15)
    print_head("`polypar vertices` on a 3-cube, s", "`import numpy`, s", "Ratio")
    print_row(ours, numpy, ratio(ours, numpy))
