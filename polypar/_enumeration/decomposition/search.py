"""The search, and its workers' side."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..._description import Heading, Kind
from ..._engine.search import Explorer, Ledger, Search, Turn
from ..._kernel import LinearMap, Rows, Tableau
from ..._linear.spaces import spanning_rows, transposed
from ..._symmetry.group import Group, Permutation
from ..conversion import ResultRows
from .faces import faces_of
from .ledger import Expand, OrbitLedger, Task, Write

NAME = "adjacency-decomposition"
_NODES_IN_A_STEP = 2048  # of an orbit's walk: a few milliseconds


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
        self._basis = spanning_rows(rows)
        (tableau := Tableau(rows, 0)).install(self._basis)
        vectors = tableau.vectors().take([*map(tableau.cobasis.index, self._basis)]).tolist()
        self._from_values_at_basis = LinearMap(Rows(rows.columns, transposed(vectors)))

    def row(self, facet: int) -> Rows:
        """No row for the facet at infinity."""
        return self._result_rows(self._normal(facet))

    def images(self, facet: int, stack: bytes | None) -> Iterator[tuple[Rows, bytes]]:
        """In blocks, each with the stack that is then left."""
        slacks, group = self._whole.values(self._normal(facet)), self._whole.group
        stack = stack or array("H", [0, 0, *range(group.degree)]).tobytes()
        while stack:
            values, stack = group.chain.walk_orbit(slacks, self._basis, stack, _NODES_IN_A_STEP)
            yield self._result_rows(self._from_values_at_basis(values).coprime()), stack

    def _normal(self, facet: int) -> Rows:
        return Rows(len(self._basis), [self._whole.span.normal(facet)])


class _Worker:
    def __init__(self, search: Decomposition) -> None:
        self._as_orbits, self._group = search.as_orbits, Group(len(search.rows), search.generators)
        self._rows = OrbitRows(search.rows, self._group, search.heading.kind, search.embedding)

    def explore(self, job: list[Task], turn: Turn) -> list[Any]:
        outcomes: list[Any] = []
        for task in job:
            outcomes.append(
                self._expand(task) if isinstance(task, Expand) else self._write(task, turn)
            )
            turn.record(None, steps=isinstance(task, Expand))
            if turn.is_over:
                break
        return outcomes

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
