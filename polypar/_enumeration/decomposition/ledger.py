"""The master's side: each problem's orbits, the bank of solved faces, and what to do next."""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from ..._engine.search import Ledger
from ..._kernel import Rows
from .faces import Face

_RIDGE_ORBITS_IN_A_TASK = 32
_MOST_TASKS_IN_A_JOB = 64
_MOST_ORBITS_TO_LEAVE = 30  # of a face. More are seldom small enough, and each must be measured.


class Expand(NamedTuple):
    """Find the facets next to one, directly or across some `ridges` from the bank."""

    face: int
    facet: int | None
    """None asks for a first facet."""
    ridges: list[int] | None = None


class Write(NamedTuple):
    facet: int
    stack: bytes | None
    """What is left of its orbit's walk, or None for all of it."""


Task = Expand | Write


class _Problem:
    """Finding the orbits of one face's facets."""

    def __init__(self, face: int, done: Sequence[int] = (), waiting: Sequence[int] = ()) -> None:
        self.face, self.done = face, dict.fromkeys(done)
        self.unfinished = dict.fromkeys(waiting, 1)
        """For each facet, the tasks that remain."""
        self.priority: tuple[int, ...] = ()
        self.parents: list[tuple[_Problem, int]] = []
        """The problems that wait for this one, each with its own image of this face."""
        self.children: list[_Problem] = []
        self.set_aside = (
            [Expand(face, each) for each in waiting] if done or waiting else [Expand(face, None)]
        )
        """Tasks that no problem needs at present."""
        self.measures: dict[int, tuple[int, int]] = {}

    @property
    def is_solved(self) -> bool:
        return bool(self.done) and not self.unfinished

    def is_needed(self) -> bool:
        return not self.is_solved and (
            not self.priority or any(parent.is_needed() for parent, _ in self.parents)
        )


class OrbitLedger(Ledger):
    """Facets with few points go first, and a facet's own problem takes its place in that order."""

    def __init__(
        self,
        face_at: Callable[[int], Face],
        problems: Sequence[tuple[int, list[int], list[int]]],
        writes: Sequence[tuple[int, bytes | None]] = (),
        sizes: Sequence[tuple[int, bool]] = (),
    ) -> None:
        """The first problem is the whole cone. Each is a face, its facets done, and the others."""
        self.sizes = list(sizes)
        """For each orbit that was written as one row: its size, and whether it is of directions."""
        self._face_at = face_at
        self._bank = {each[0]: _Problem(*each) for each in problems}
        self._top = self._bank[problems[0][0]]
        self._symmetries = face_at(self._top.face).symmetries
        self.group_order = self._symmetries.order
        self._writes = [Write(*each) for each in writes]
        self._heap: list[tuple[tuple[int, ...], int, Expand]] = []
        self._order, self._workers = count(), 1
        self._fewest_points_banked = min(face.bit_count() for face in self._bank)
        self._take_up(self._top, set())

    @property
    def facets(self) -> list[int]:
        """One of each orbit that is known."""
        return [*self._top.done, *self._top.unfinished]

    def expect(self, workers: int) -> None:
        self._workers = workers

    def status(self) -> str:
        done, solved = len(self._top.done), sum(each.is_solved for each in self._bank.values())
        return f"{done:,} of {len(self.facets):,} orbits done, {solved:,} faces in the bank"

    def __len__(self) -> int:
        while self._heap and not self._is_for_a_worker(task := self._heap[0][2]):
            heappop(self._heap)
            self._divert(task)
        return len(self._heap) + len(self._writes)

    def take(self, worker: int) -> list[Task]:
        tasks: list[Task] = []
        most = min(1 + len(self) // (4 * self._workers), _MOST_TASKS_IN_A_JOB)
        while len(tasks) < most and len(self):
            tasks.append(self._writes.pop() if self._writes else heappop(self._heap)[2])
        return tasks

    def commit(self, job: list[Task], frontier: list[Any]) -> Rows | None:
        """The frontier has the outcomes of the first tasks."""
        rows = None
        for task, outcome in zip(job, frontier):
            if isinstance(task, Expand):
                self._record(task, outcome)
            elif isinstance(outcome, list):
                self._writes += [Write(task.facet, stack) for stack in outcome]
            else:
                row, size = outcome
                self.sizes += [(size, not row[0][0])] if len(row) else []
                (rows := rows or Rows(row.columns)).extend(row)
        for task in job[len(frontier) :]:
            self._push(task) if isinstance(task, Expand) else self._writes.append(task)
        return rows

    def state(self, running: Sequence[list[Task]]) -> tuple[Any, ...]:
        problems = [(p.face, list(p.done), list(p.unfinished)) for p in self._bank.values()]
        writes = [task for job in running for task in job if isinstance(task, Write)]
        return problems, [*self._writes, *writes], list(self.sizes)

    def _push(self, task: Expand) -> None:
        priority = (*self._bank[task.face].priority, (task.facet or 0).bit_count())
        heappush(self._heap, (priority, next(self._order), task))

    def _is_for_a_worker(self, task: Expand) -> bool:
        return self._bank[task.face].is_needed() and not self._banked(task)

    def _banked(self, task: Expand) -> _Problem | None:
        if task.ridges or not task.facet or task.facet.bit_count() < self._fewest_points_banked:
            return None
        return self._bank.get(self._symmetries.canonical(task.facet).points)

    def _divert(self, task: Expand) -> None:
        problem = self._bank[task.face]
        if not problem.is_needed():
            problem.set_aside += [] if problem.is_solved else [task]
        elif task.facet and (child := self._banked(task)):
            self._wait_for(child, problem, task.facet)

    def _wait_for(self, child: _Problem, problem: _Problem, facet: int) -> None:
        if child.is_solved:
            return self._cross_ridges(child, problem, facet)
        child.priority = child.priority or (*problem.priority, facet.bit_count())
        child.parents.append((problem, facet))
        problem.children.append(child)
        self._take_up(child, set())

    def _take_up(self, problem: _Problem, seen: set[int]) -> None:
        if problem.face not in seen and not problem.is_solved:
            seen.add(problem.face)
            while problem.set_aside:
                self._push(problem.set_aside.pop())
            for child in problem.children:
                self._take_up(child, seen)

    def _cross_ridges(self, child: _Problem, problem: _Problem, facet: int) -> None:
        ridges, step = list(child.done), _RIDGE_ORBITS_IN_A_TASK
        problem.unfinished[facet] += len(firsts := range(0, len(ridges), step)) - 1
        for first in firsts:
            self._push(Expand(problem.face, facet, ridges[first : first + step]))

    def _record(self, task: Expand, neighbours: Sequence[int] | None) -> None:
        problem = self._bank[task.face]
        if problem.is_solved:
            return
        if neighbours is None:
            assert task.facet
            face = self._symmetries.canonical(task.facet).points
            self._fewest_points_banked = min(self._fewest_points_banked, face.bit_count())
            return self._wait_for(self._bank.setdefault(face, _Problem(face)), problem, task.facet)
        for facet in neighbours:
            if facet not in problem.done and facet not in problem.unfinished:
                problem.unfinished[facet] = 1
                self._push(Expand(problem.face, facet))
                self._writes += [Write(facet, None)] if problem is self._top else []
        if task.facet is not None:
            problem.unfinished[task.facet] -= 1
            if not problem.unfinished[task.facet]:
                del problem.unfinished[task.facet]
                problem.done[task.facet] = None
                self._finish_if_connected(problem)
                self._scout(problem)

    def _scout(self, problem: _Problem) -> None:
        """A first facet tends to be the hardest. Its first ridges lead its parent to easier ones,
        after which it may not be needed at all."""
        for parent, facet in problem.parents if len(problem.done) == 1 else ():
            if not parent.done:
                ridges = sorted([*problem.done, *problem.unfinished], key=int.bit_count)
                parent.unfinished[facet] += 1
                self._push(Expand(parent.face, facet, ridges[:_RIDGE_ORBITS_IN_A_TASK]))

    def _finish_if_connected(self, problem: _Problem) -> None:
        if problem.unfinished and not self._is_rest_connected(problem):
            return
        problem.done.update(dict.fromkeys(problem.unfinished))
        problem.unfinished = {}
        for parent, facet in problem.parents:
            if not parent.is_solved:
                self._cross_ridges(problem, parent, facet)
        problem.parents, problem.children, problem.set_aside, problem.measures = [], [], [], {}

    def _is_rest_connected(self, problem: _Problem) -> bool:
        """Whether the facet graph stays connected without the unfinished facets. If it does, they
        hide no others. It does if they are fewer than the polytope's dimension (Balinski's
        theorem), or if they all have a point in common. A pyramid's base is next to all other
        facets, whose graph is that of the base, so bases and apexes are left out."""
        if len(problem.unfinished) > _MOST_ORBITS_TO_LEAVE:
            return False
        face, total, common = self._face_at(problem.face), 0, problem.face
        for facet in problem.unfinished:
            if facet not in problem.measures:
                on_all = sum(orbit for orbit in face.point_orbits if not orbit & ~facet)
                problem.measures[facet] = face.group.orbit_size(facet), on_all
            size, on_all = problem.measures[facet]
            total += size
            if (apex := problem.face & ~facet).bit_count() == 1:
                common &= ~next(orbit for orbit in face.point_orbits if orbit & apex)
            else:
                common &= on_all
        return bool(common) or total < face.span.matrix.columns - 1
