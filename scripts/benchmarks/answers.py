"""Comparing results as sets of rows, without holding them in memory."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple


class Digest(NamedTuple):
    rows: int
    hashes: int


def digest(rows: Iterable[Iterable[object]]) -> Digest:
    count = total = 0
    for row in rows:
        count += 1
        total += hash(" ".join(map(str, row)))
    return Digest(count, total)


def cdd_rows(path: Path) -> Iterator[list[str]]:
    """lrs and polypar both print lowest terms and coprime integers, so text can be compared."""
    with path.open() as file:
        for line in file:
            words = line.split()
            if words and words[0][0] in "-0123456789" and words[-1] not in ("rational", "real"):
                yield words


def linearity_count(path: Path) -> int:
    """How many of the rows are equations or lines."""
    with path.open() as file:
        return next((int(line.split()[1]) for line in file if line.startswith("linearity")), 0)


def require_same(name: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        sys.exit(f"{name}: the answers differ: {ours} and {theirs}")
