"""Calls that take a fraction of a millisecond, and reading."""

from fractions import Fraction
from time import perf_counter

import numpy

import polypar

from .answers import require_same
from .bench import Bench, print_head, print_row
from .degenerate import seconds_in_process


def small_calls(bench: Bench) -> None:
    """From arrays of 20 random planes in 3-D to a list of vertices, for 200 different inputs."""
    try:
        import cdd
        import cdd.gmp
    except ImportError:
        print("Not installed: pycddlib.")
        return
    normals = numpy.random.default_rng(1).normal(size=(200, 20, 3))
    normals /= numpy.linalg.norm(normals, axis=2, keepdims=True)
    b = numpy.ones(20)

    def ours(A):
        return polypar.vertices(polypar.HPolyhedron(A, b)).points

    def theirs(module, rows):
        matrix = module.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
        return module.copy_generators(module.polyhedron_from_matrix(matrix)).array

    def exact(A):
        return theirs(cdd.gmp, [[Fraction(x) for x in row] for row in numpy.c_[b, -A].tolist()])

    calls = {
        "polypar": ours,
        "pycddlib, exact": exact,
        "pycddlib, floats": lambda A: theirs(cdd, numpy.c_[b, -A].tolist()),
    }
    for A in normals[:20]:
        require_same(
            "small",
            True,
            numpy.allclose(
                sorted(ours(A).tolist()),
                sorted([*map(float, row[1:])] for row in exact(A) if row[0]),
            ),
        )
    print_head("Library", "Microseconds a call", "polypar / it")
    times = {
        name: seconds_in_process(lambda call=call: [*map(call, normals)], 7) / len(normals)
        for name, call in calls.items()
    }
    for name, seconds in times.items():
        print_row(name, round(1e6 * seconds), f"{times['polypar'] / seconds:.2f}")


def reading(bench: Bench) -> None:
    print_head("Format", "100,000 rows, s", "1,000,000 rows, s", "Ratio")
    for suffix in ".ext", ".csv":
        times = []
        for count in 100_000, 1_000_000:
            points = polypar.VPolyhedron(
                numpy.random.default_rng(0).normal(size=(count, 3)).round(6)
            )
            polypar.write(path := bench.scratch / f"points{suffix}", points, floats=True)
            start = perf_counter()
            polypar.read(path)
            times.append(perf_counter() - start)
        print_row(suffix, *(f"{seconds:.2f}" for seconds in times), f"{times[1] / times[0]:.1f}")
