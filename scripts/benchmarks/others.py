"""Arrangements, approximations and volume."""

import re
from fractions import Fraction
from itertools import combinations
from math import comb
from time import perf_counter

import flint

import polypar

from .answers import cdd_rows, digest, require_same
from .bench import Bench, installed, print_head, print_row, ratio
from .degenerate import seconds_in_process


def arrangement(bench: Bench) -> None:
    """Both write every vertex exactly, to a file."""
    given, result, their_result = (
        bench.input("tangent-60-4-6-1"),
        bench.scratch / "a",
        bench.scratch / "b",
    )
    ours = bench.time("polypar", "arrangement", given, "-o", result, "--workers", 1)
    answer, rows = digest(cdd_rows(result)), polypar.read(given)._description.rows.tolist()
    planes, start, solving = [(list(row[1:]), [-row[0]]) for row in rows], perf_counter(), 0.0
    with their_result.open("w") as file:
        for chosen in combinations(planes, 4):
            before = perf_counter()
            A, b = zip(*chosen)
            point = flint.fmpz_mat(A).solve(flint.fmpz_mat(b))
            solving += perf_counter() - before
            print(1, *point.entries(), file=file)
    theirs = perf_counter() - start
    require_same(
        "arrangement", (answer, answer.rows), (digest(cdd_rows(their_result)), comb(60, 4))
    )
    bench.once("mpirun", "-n", 4, "polypar", "arrangement", given, "-o", result)
    require_same("4 ranks", answer, digest(cdd_rows(result)))
    counting = bench.time("polypar", "arrangement", given, "--count", "--workers", 1)
    print_head(
        "60 hyperplanes in dimension 4", "polypar, s", "python-flint on every 4-subset, s", "Ratio"
    )
    print_row("Rows to a file", ours, f"{theirs:.2f}", f"{theirs / ours.seconds:.1f}")
    print_row("No output", counting, f"{solving:.2f}", f"{solving / counting.seconds:.1f}")


def approximation(bench: Bench) -> None:
    given, result = bench.input("tangent-10000-3-9-1"), bench.scratch / "a"
    rough = bench.time("polypar", "approximate", given, "--eps", 0.01, "-o", result)
    exact, exact_result = bench.convert(given)
    # Each call gets a polyhedron of its own, as one remembers its vertices.
    fresh = [polypar.read(given) for _ in range(6)].pop
    inside = [
        seconds_in_process(call, repeats=3)
        for call in (lambda: polypar.approximate(fresh(), 0.01), lambda: polypar.vertices(fresh()))
    ]
    print_head("10,000 planes in 3-D", "Points", "Command, s", "From Python, s")
    print_row("eps = 0.01", f"{digest(cdd_rows(result)).rows:,}", rough, f"{inside[0]:.2f}")
    print_row("exact", f"{digest(cdd_rows(exact_result)).rows:,}", exact, f"{inside[1]:.2f}")


def volume(bench: Bench) -> None:
    if not installed("lrs"):
        return
    given, result, their_result = (
        bench.input("cyclic-26-13"),
        bench.scratch / "a",
        bench.scratch / "b",
    )
    ours = bench.time("polypar", "volume", given, "-o", result, "--workers", 1)
    (asked := bench.scratch / "volume.ext").write_text(given.read_text() + "volume\ncountonly\n")
    theirs = bench.time("lrs", asked, their_result, repeats=1)
    [value] = re.findall(r"Volume= *(\S+)", their_result.read_text())
    require_same("volume", Fraction(result.read_text()), Fraction(value))
    print_head("Input", "polypar, s", "lrs, s", "Ratio")
    print_row("cyclic-26-13", ours, theirs, ratio(theirs, ours))
