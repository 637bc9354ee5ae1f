import argparse

from benchmarks.bench import print_head, print_row

from .costs import measure
from .crew import simulate
from .decomposition import RecordedTasks
from .graph import RecordedGraph
from .tree import RecordedTree

_MODELS = {"": RecordedTree, "esp": RecordedGraph, "orbits": RecordedTasks}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/simulate")
    inputs = ["kleeminty-17", "tangent-50-10-2-1", "cyclic-26-13", "esp:zonotope-110"]
    described = "as in cube-17 for reverse search, esp:tangent-45-15-6-1 or orbits:metric-7"
    parser.add_argument("inputs", nargs="*", default=inputs, metavar="INPUT", help=described)
    parser.add_argument("--ranks", type=int, nargs="+", default=[64, 256, 1024, 4096])
    parser.add_argument(
        "--seconds",
        type=float,
        default=3600,
        help="the run's ideal length; 0 for steps at their measured cost",
    )
    options = parser.parse_args()

    costs = measure()
    print("Measured, in microseconds:", {k: round(v * 1e6) for k, v in costs._asdict().items()})
    print(f"The master saturates at {1 / (costs.master + 2 * costs.message):,.0f} jobs a second.\n")
    print_head("Input", "Ranks", "Simulated efficiency", "Steps", "Jobs", "Master busy")
    for name in options.inputs:
        model = _MODELS[name.rpartition(":")[0]](name.rpartition(":")[2])
        for ranks in options.ranks:
            ideal = options.seconds or model.seconds / ranks
            crew = simulate(model, ranks, ideal, costs)
            efficiency, busy = f"{ideal / crew.now:.1%}", f"{crew.master_seconds / crew.now:.1%}"
            print_row(name, f"{ranks:,}", efficiency, f"{crew.steps:,}", f"{crew.jobs:,}", busy)
        if isinstance(model, RecordedGraph):
            step, pivot = (f"{1000 * each:.2f} ms" for each in model.costs)
            print(f"A step measures {step}, and each further pivot {pivot}.")


main()
