"""Every command at a size n and at 10 n, to show what grows faster than its job."""

import math
import random
import resource
from pathlib import Path

import polypar

from .bench import Bench, Run, print_head, print_row

# A word in capitals is an input of n rows. At 10 n, each command takes a few seconds at most.
COMMANDS = [
    ("vertices PLANES", 1000),
    ("facets POINTS", 1000),
    ("facets POINTS --merge 1e-9", 1000),
    ("project PRISM --keep 1,2", 200),
    ("project POLYGON --keep 1,2 --vertices", 600),
    ("project PRISM --keep 1,2 --tolerance 1e-3", 300),
    ("minkowski-sum CORNERS CORNERS", 20),
    ("intersection POLYGON POLYGON", 200),
    ("reduce PLANES", 200),
    ("arrangement PLANES", 10),
    ("voronoi SITES --sites SIDE", 1000),
    ("approximate PLANES --eps 0.01", 1000),
    ("edges POINTS", 8),
    ("volume POINTS", 1000),
    ("volume PLANES", 500),
    ("incidence POLYGON CORNERS", 1000),
    ("adjacency POLYGON CORNERS", 1000),
    ("run PLANES", 200),
    ("verify POLYGON CORNERS", 150),
    ("verify POLYGON POLYGON", 30),
    ("plot POINTS -o PICTURE", 300),
    ("plot SITES --as voronoi -o PICTURE", 300),
    ("convert POINTS -o TABLE", 10_000),
    ("convert SITES --merge 1e-3", 5000),
    ("convert SITES --rationalize 1e-6", 1000),
    ("convert POINTS -o MESH", 500),
    ("estimate PLANES --seconds 0.2", 1000),
    ("generate sphere COUNT 3 6 1", 10_000),
]
_OUTPUTS = {"SIDE": "side.txt", "PICTURE": "picture.png", "TABLE": "table.csv", "MESH": "mesh.off"}
_WITHOUT_WORKERS = ("incidence", "adjacency", "plot", "convert", "generate")


def ten_times(bench: Bench) -> None:
    print_head("Command", "n", "CPU s at n", "at 10 n", "MB at n", "at 10 n")
    for command, count in COMMANDS:
        if bench.only in command:
            small, large = (_measured(bench, command, n) for n in (count, 10 * count))
            memory = [f"{run.megabytes:.0f}" if run.finished else "" for run in (small, large)]
            print_row(command, count, small, large, *memory)


def _measured(bench: Bench, command: str, count: int) -> Run:
    words = [_argument(bench, word, count) if word.isupper() else word for word in command.split()]
    workers = [] if words[0] in _WITHOUT_WORKERS else ["--workers", 1]
    before = _seconds_of_children()
    run = bench.once("polypar", *words, *workers)
    return run._replace(seconds=_seconds_of_children() - before) if run.finished else run


def _seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _argument(bench: Bench, word: str, count: int) -> Path | int:
    if word == "COUNT":
        return count
    path = bench.scratch / _OUTPUTS.get(word, f"{word}-{count}.txt")
    if word not in _OUTPUTS and not path.exists():
        polypar.write(path, _polyhedron(word, count))
    return path


def _polyhedron(name: str, count: int) -> polypar.HPolyhedron | polypar.VPolyhedron:
    if name in ("PLANES", "POINTS"):
        return polypar.generate("tangent" if name == "PLANES" else "sphere", count, 3, 6, 1)
    if name == "SITES":
        source = random.Random(1)
        return polypar.VPolyhedron([[source.random(), source.random()] for _ in range(count)])
    angles = [2 * math.pi * k / count for k in range(count)]
    normals = [[round(1e9 * math.cos(angle)), round(1e9 * math.sin(angle))] for angle in angles]
    if name == "PRISM":
        normals = [*([*normal, 0] for normal in normals), [0, 0, 1], [0, 0, -1]]
    solid = polypar.HPolyhedron(normals, [10**9] * len(normals))
    return polypar.vertices(solid) if name == "CORNERS" else solid
