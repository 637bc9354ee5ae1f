"""The tasks of a decomposition, and what the master knows of one face."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class Expand(NamedTuple):
    """Find the facets next to one, directly or across some `ridges` from the bank."""

    face: int
    facet: int | None
    """None asks for a first facet."""
    ridges: list[int] | None = None


class Examine(NamedTuple):
    """Find the facets through some points that the `bypassed` ones could hide. See bypass.py."""

    face: int
    bypassed: tuple[int, ...]
    points: int


class Write(NamedTuple):
    facet: int
    stack: bytes | None
    """What is left of its orbit's walk, or None for all of it."""


Task = Expand | Examine | Write


class Problem:
    """Finding the orbits of one face's facets."""

    def __init__(
        self,
        face: int,
        done: Sequence[int] = (),
        waiting: Sequence[int] = (),
        bypassed: Sequence[int] = (),
        sets_seen: Sequence[int] = (),
        sets_open: Sequence[int] = (),
        most_points_refused: int = 0,
    ) -> None:
        self.face, self.done = face, dict.fromkeys(done)
        self.unfinished = dict.fromkeys(waiting, 1)
        """For each facet, the tasks that remain. Bypassed ones stay here to the end."""
        self.bypassed = tuple(bypassed)
        self.sets_seen, self.sets_open = set(sets_seen), set(sets_open)
        self.most_points_refused = most_points_refused
        """A bypass of facets with this many points was given up."""
        self.priority: tuple[int, ...] = ()
        self.parents: list[tuple[Problem, int]] = []
        """The problems that wait for this one, each with its own image of this face."""
        self.children: list[Problem] = []
        self.set_aside: list[Expand | Examine] = [
            *(Expand(face, each) for each in (waiting if done or waiting else [None])),
            *(Examine(face, self.bypassed, each) for each in sets_open),
        ]
        """Tasks that no problem needs at present."""
        self.measures: dict[int, tuple[int, int]] = {}

    def state(self) -> tuple[Any, ...]:
        bypass = list(self.bypassed), list(self.sets_seen), list(self.sets_open)
        return self.face, list(self.done), list(self.unfinished), *bypass, self.most_points_refused

    @property
    def is_solved(self) -> bool:
        return bool(self.done) and not self.unfinished

    def is_needed(self) -> bool:
        return not self.is_solved and (
            not self.priority
            or any(own not in up.bypassed and up.is_needed() for up, own in self.parents)
        )

    def wants(self, task: Expand | Examine) -> bool:
        if isinstance(task, Examine):
            return task.bypassed == self.bypassed and task.points in self.sets_open
        return task.facet not in self.bypassed

    def bypass(self, facets: Sequence[int]) -> None:
        """Begin afresh, from the empty set of points."""
        self.bypassed = tuple(facets)
        self.sets_seen, self.sets_open = ({0}, {0}) if facets else (set(), set())

    def finish(self) -> None:
        self.done.update(dict.fromkeys(self.unfinished))
        self.unfinished, self.measures = {}, {}
        self.parents, self.children, self.set_aside = [], [], []
        self.bypass(())
