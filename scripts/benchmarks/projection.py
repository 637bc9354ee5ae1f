"""The projection set, and the four scenarios of the ESP paper."""

import json
import subprocess
import sys
from math import comb
from pathlib import Path

from . import normaliz
from .answers import cdd_rows, digest, require_same
from .bench import Bench, Run, installed, print_head, print_mean, print_row, ratio

# Variables kept, and facets. Rotated cubes have 2 C(d, k - 1).
PROJECTION_SET = {
    "rotatedcube-20-6-1": (4, 2 * comb(20, 3)),
    "rotatedcube-30-6-1": (4, 2 * comb(30, 3)),
    "tangent-30-10-6-1": (4, 1228),
    "tangent-45-15-6-1": (4, 5948),
    "tangent-60-20-6-1": (3, 2264),
    "tangent-150-50-6-1": (2, 369),
    "controllable-2-6": (4, 338),
    "controllable-2-10": (4, 1388),
    "sorting-6": (6, 62),
}
_FLOAT_HULL_LIMIT = 60
_LEG_SECONDS = {"rotatedcube-40-6-1": 5, "rotatedcube-70-6-1": 120}
_SCENARIOS = {
    "(a) 10 to 4 dimensions, n rows": (4, {n: ("tangent", n, 10, 6, 1) for n in (20, 40, 70, 100)}),
    "(b) n to 4 dimensions, 3n rows": (
        4,
        {n: ("tangent", 3 * n, n, 6, 1) for n in (5, 10, 20, 30)},
    ),
    "(c) a rotated n-cube to 4": (4, {n: ("rotatedcube", n, 6, 1) for n in (5, 10, 20, 40, 70)}),
    "(d) n to 2 dimensions, 3n rows": (
        2,
        {n: ("tangent", 3 * n, n, 6, 1) for n in (5, 10, 20, 35, 50)},
    ),
}


def _project(
    bench: Bench, name: str, keep: int, *flags: object, repeats: int = 3
) -> tuple[Run, Path]:
    result = bench.scratch / "polypar.out"
    command = ["polypar", "project", bench.input(name), "--keep", f"1-{keep}", "-o", result]
    return bench.time(*command, "--workers", 1, *flags, repeats=repeats), result


def against_peers(bench: Bench) -> None:
    """float_hull.py, a floating-point hull grown with GLPK and Qhull, comes from --float-hull."""
    print_head("Input", "Keep", "Facets", "Method", "polypar, s", "float_hull.py, s", "Ratio")
    ratios, summary_at = [], bench.scratch / "summary"
    for name in bench.chosen(PROJECTION_SET):
        keep, facets = PROJECTION_SET[name]
        ours, result = _project(bench, name, keep, "--summary", summary_at)
        summary = json.loads(summary_at.read_text())
        require_same(name, summary["facets"], facets)
        compared = ["", ""]
        if bench.float_hull and not summary["equations"]:
            theirs = bench.once(
                sys.executable,
                bench.float_hull,
                keep,
                *name.split("-"),
                limit=_FLOAT_HULL_LIMIT,
                may_fail=True,
            )
            compared = [str(theirs), ratio(theirs, ours)]
            if theirs.seconds > 1:
                ratios.append(theirs.seconds / ours.seconds)
        print_row(name, keep, f"{facets:,}", summary["method"], ours, *compared)
    print_mean("float_hull.py / polypar", ratios)
    for name in bench.chosen(["controllable-2-6"] if installed("normaliz") else []):
        ours, result = _project(bench, name, 4)
        theirs, rows = normaliz.run(bench, bench.input(name), keep=4)
        require_same(name, digest(cdd_rows(result)), digest(rows))
        print(f"\n{name}: Normaliz {theirs} s, polypar {ours} s, ratio {ratio(theirs, ours)}")


def esp_on_two_cores(bench: Bench) -> None:
    print_head("Input", "1 worker, s", "2 workers, s", "Speed-up")
    for name in bench.chosen(["rotatedcube-40-6-1"]):
        runs, answers = [], set()
        for workers in 1, 2:
            run, result = _project(
                bench, name, 4, "--method", "esp", "--workers", workers, repeats=1
            )
            runs.append(run)
            answers.add(digest(cdd_rows(result)))
        require_same(name, len(answers), 1)
        print_row(name, *runs, f"{runs[0].seconds / runs[1].seconds:.2f}")


def in_legs(bench: Bench) -> None:
    """Stopped and resumed on all cores, to compare what a facet costs early and late."""
    print_head("Input", "Facets so far", "Seconds so far", "ms a facet in this leg")
    for name in bench.chosen(_LEG_SECONDS):
        command = ["polypar", "project", bench.input(name), "--keep", "1-4", "--method", "esp"]
        command += [
            "--count",
            "--checkpoint",
            bench.scratch / name,
            "--time-limit",
            _LEG_SECONDS[name],
        ]
        before = {"facets": 0, "seconds": 0, "complete": False}
        while not before["complete"]:
            now = json.loads(subprocess.run(list(map(str, command)), capture_output=True).stdout)
            each = 1000 * (now["seconds"] - before["seconds"]) / (now["facets"] - before["facets"])
            print_row(name, f"{now['facets']:,}", round(now["seconds"]), f"{each:.2f}")
            before = now
        require_same(name, before["facets"], 2 * comb(int(name.split("-")[1]), 3))


def scenarios(bench: Bench) -> None:
    """Time per facet, over as many facets as each method finds in a few seconds."""
    from matplotlib.figure import Figure

    figure = Figure((9, 6.5), layout="constrained")
    for axes, (title, (keep, inputs)) in zip(figure.subplots(2, 2).flat, _SCENARIOS.items()):
        for method in "esp", "ray-shooting", "fourier-motzkin", "vertices":
            points = {}
            for size, family in inputs.items():
                if not (seconds := _seconds_per_facet(bench, family, keep, method)):
                    break
                points[size] = 1000 * seconds
            axes.semilogy(list(points), list(points.values()), "o-", label=method)
            print(
                f"- {title}, {method}, ms a facet:", {n: round(ms, 2) for n, ms in points.items()}
            )
        axes.set(title=title, xlabel="n", ylabel="ms a facet")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.savefig("esp-scenarios.png", dpi=90)
    print("\nWrote esp-scenarios.png")


def _seconds_per_facet(
    bench: Bench, family: tuple[object, ...], keep: int, method: str
) -> float | None:
    """Only ESP's cost is even along the way, so the others count only if they finish."""
    given, summary_at = bench.input("-".join(map(str, family))), bench.scratch / "summary"
    command = ["polypar", "project", given, "--keep", f"1-{keep}", "--method", method, "--count"]
    command += ["--workers", 1, "--summary", summary_at]
    if method == "esp":
        subprocess.run([*map(str, command), "--time-limit", "4"], capture_output=True)
    elif not bench.once(*command, limit=3).finished:
        return None
    summary = json.loads(summary_at.read_text())
    return float(summary["seconds"] / summary["facets"]) if summary["facets"] else None
