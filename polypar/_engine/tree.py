"""Searches of a tree, for which the master keeps nothing but open subtrees."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

from .jobs import JobStack
from .search import Ledger, Search


class Size(NamedTuple):
    steps: float
    rows: float
    bytes: float


Count = Callable[[int, float], Size | None]
"""Guesses a tree's size, given an effort and a deadline."""
LEAST_EFFORT = 32  # with less, counts come out too high


class TreeSearch(Search):
    """A search whose jobs are stacks of subtrees: nodes as bytes, joined, the deepest last."""

    @abstractmethod
    def root(self) -> bytes: ...

    @abstractmethod
    def nodes(self, job: bytes) -> list[bytes]: ...

    def census(self, seed: int) -> Count | None:
        """A way to guess the tree's size without descending it, if there is one."""
        return None

    def ledger(self, state: Any = None) -> Ledger:
        return JobStack([self.root()] if state is None else state)

    def deal(self, stack: bytes, pieces: int) -> list[bytes]:
        """Split a stack so that each job has its share of the shallow, larger subtrees."""
        nodes = self.nodes(stack)
        return [b"".join(nodes[first::pieces]) for first in range(min(pieces, len(nodes)))]
