import argparse

from benchmarks.bench import print_head, print_row

from .costs import measure
from .crew import simulate
from .tree import RecordedTree


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/simulate")
    trees = ["kleeminty-17", "tangent-50-10-2-1", "cyclic-26-13"]
    parser.add_argument("trees", nargs="*", default=trees, metavar="INPUT", help=" ".join(trees))
    parser.add_argument("--ranks", type=int, nargs="+", default=[64, 256, 1024, 4096])
    parser.add_argument("--seconds", type=float, default=3600, help="the run's ideal length")
    options = parser.parse_args()

    costs = measure()
    print("Measured, in microseconds:", {k: round(v * 1e6) for k, v in costs._asdict().items()})
    print(f"The master saturates at {1 / (costs.master + 2 * costs.message):,.0f} jobs a second.\n")
    print_head("Tree", "Ranks", "Simulated efficiency", "Jobs", "Master busy")
    for name in options.trees:
        tree = RecordedTree(name)
        for ranks in options.ranks:
            crew = simulate(tree, ranks, options.seconds, costs)
            efficiency, busy = options.seconds / crew.now, crew.master_seconds / crew.now
            print_row(name, f"{ranks:,}", f"{efficiency:.1%}", f"{crew.jobs:,}", f"{busy:.1%}")


main()
