"""The search, and its workers' side."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from ..._description import Heading, Kind
from ..._engine.search import Explorer, Ledger, Search, Turn
from ..._kernel import Rows
from ..._symmetry.group import Group, Permutation
from ..conversion import ResultRows
from .faces import faces_of
from .ledger import OrbitLedger
from .problems import Examine, Expand, Task, Write

if TYPE_CHECKING:
    from .bypass import Relaxations

NAME = "adjacency-decomposition"
_BYPASSES_KEPT = 4


@dataclass(frozen=True)
class Decomposition(Search):
    """Each orbit is written as soon as it is found: whole, or as one row."""

    heading: Heading
    rows: Rows
    """The generators permute them by linear maps."""
    generators: list[Permutation]
    embedding: Rows | None
    as_orbits: bool

    holds_gil = True

    def ledger(self, state: Any = None) -> Ledger:
        face_at = faces_of(self.rows, Group(len(self.rows), self.generators))
        return OrbitLedger(face_at, *(state or ([((1 << len(self.rows)) - 1, [], [])],)))

    def explorer(self) -> Explorer:
        return _Worker(self).explore

    def facts(self, ledger: OrbitLedger) -> dict[str, Any]:
        facts: dict[str, Any] = {"group_order": ledger.group_order}
        if self.as_orbits:
            sizes = [size for size, _ in ledger.sizes]
            rays = sum(size for size, is_direction in ledger.sizes if is_direction)
            counts = {"vertices": sum(sizes) - rays, "rays": rays}
            facts |= counts if self.heading.kind == "V" else {"facets": sum(sizes)}
            facts |= {"orbits": len(sizes), "orbit_sizes": sizes}
        return facts


class OrbitRows:
    """Takes a facet of the whole cone to its row of the result, or to those of its orbit."""

    def __init__(self, rows: Rows, group: Group, kind: Kind, embedding: Rows | None) -> None:
        self.face_at = faces_of(rows, group)
        self._whole = self.face_at((1 << len(rows)) - 1)
        self._result_rows = ResultRows(kind, embedding)

    def row(self, facet: int) -> Rows:
        """No row for the facet at infinity."""
        return self._result_rows(self._whole.normal(facet))

    def images(self, facet: int, stack: bytes | None) -> Iterator[tuple[Rows, bytes]]:
        """In blocks, each with the stack that is then left."""
        for normals, left in self._whole.orbit(facet, stack):
            yield self._result_rows(normals), left


class _Worker:
    def __init__(self, search: Decomposition) -> None:
        self._as_orbits, self._group = search.as_orbits, Group(len(search.rows), search.generators)
        self._rows = OrbitRows(search.rows, self._group, search.heading.kind, search.embedding)
        self._relaxations = lru_cache(_BYPASSES_KEPT)(self._new_relaxations)

    def explore(self, job: list[Task], turn: Turn) -> list[Any]:
        outcomes: list[Any] = []
        for task in job:
            if isinstance(task, Expand):
                outcomes.append(self._expand(task))
            elif isinstance(task, Examine):
                outcomes.append(self._relaxations(task.face, task.bypassed).examine(task.points))
            else:
                outcomes.append(self._write(task, turn))
            turn.record(None, steps=not isinstance(task, Write))
            if turn.is_over:
                break
        return outcomes

    def _new_relaxations(self, face: int, bypassed: tuple[int, ...]) -> "Relaxations":
        from .bypass import Relaxations

        return Relaxations(self._rows.face_at(face), bypassed)

    def _expand(self, task: Expand) -> set[int] | None:
        face = self._rows.face_at(task.face)
        return (
            {face.first_facet()} if task.facet is None else face.neighbours(task.facet, task.ridges)
        )

    def _write(self, task: Write, turn: Turn) -> list[bytes] | tuple[Rows, int]:
        """The stacks that are left; or else the orbit's one row and its size."""
        if self._as_orbits:
            return self._rows.row(task.facet), self._group.orbit_size(task.facet)
        if self._group.order == 1:
            turn.record(self._rows.row(task.facet), steps=0)
            return []
        for rows, left in self._rows.images(task.facet, task.stack):
            turn.record(rows, steps=1)
            if turn.is_over:
                size, pieces = 2 * (self._group.degree + 2), turn.pieces
                nodes = [left[first : first + size] for first in range(0, len(left), size)]
                return [b"".join(nodes[k::pieces]) for k in range(min(pieces, len(nodes)))]
        return []
