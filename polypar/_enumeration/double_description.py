"""The double description method: cut a cone by one row after another, keeping its extreme rays.

The master keeps the rays. Nearly all of the time goes into finding which pairs across a cut are
adjacent, so a job is a range of one step's pair search. Steps too short to share, the master
does itself. The last jobs hand the finished rays out to be printed.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import Any, NamedTuple

from .._description import Heading
from .._engine.fallback import OutOfRoom
from .._engine.jobs import Span, split_range
from .._engine.memory import megabytes, memory_allowed
from .._engine.search import Explorer, Ledger, Search, Turn
from .._engine.shared import Shared
from .._kernel import ConeBuilder, PairSearch, Rows
from .._linear.hull import simplicial_start
from .._linear.spaces import independent_rows
from .._numbers import Row
from .conversion import Conversion, ResultRows

NAME = "double-description"
_SECONDS_NOT_WORTH_SHARING = 0.002  # the shortest job's budget
_SECONDS_BETWEEN_JOBS = 0.05  # then the master looks at the clock and at signals
_ROWS_IN_A_PRINT_JOB = 2048  # a few milliseconds of printing
_COPIES_HELD = 2.5  # allows for arrays that grow, a step's trees and a checkpoint's snapshot


class _Job(NamedTuple):
    span: Span
    payload: Shared[PairSearch] | Rows | None = None
    """Rays to print, or a step's search if this worker does not have it yet."""


@dataclass(frozen=True)
class DoubleDescription(Search):
    heading: Heading
    rows: Rows
    """In the order of insertion, starting with a full set of independent ones."""
    embedding: Rows | None
    start: tuple[Any, ...] | None = None
    """A ledger's state to begin from."""

    budget_share = 0.15  # every step ends with all workers waiting for the last

    def ledger(self, state: Any = None) -> Ledger:
        if (state := state or self.start) is not None:
            rays, incidence, *rest = state
            return _Steps(self.rows, ConeBuilder(rays, incidence), *rest)
        cone, used = simplicial_start(self.rows.span(0, self.rows.columns).tolist())
        return _Steps(self.rows, cone, len(used), None, b"")

    def explorer(self) -> Explorer:
        result_rows = ResultRows(self.heading.kind, self.embedding)
        held: list[PairSearch] = []

        def explore(job: _Job, turn: Turn) -> tuple[list[Span], bytes]:
            (first, last), found = job.span, list[bytes]()
            if isinstance(job.payload, Rows):
                turn.record(result_rows(job.payload), steps=last - first)
                return [], b""
            held[:] = held if job.payload is None else [job.payload.value]
            while first < last and not (found and turn.is_over):
                end = min(last, first + turn.steps_left)
                pairs, reached = held[0].find(first, end, turn.seconds_left)
                turn.record(None, steps=reached - first)
                found.append(pairs)
                first = reached
            if not found:
                turn.record(None, steps=1)
            return split_range(first, last, turn.pieces), b"".join(found)

        return explore


class _Steps(Ledger):
    """`_spans` are of the current step's search, or of the rays once all rows are in."""

    def __init__(
        self, rows: Rows, cone: ConeBuilder, position: int, spans: list[Span] | None, pairs: bytes
    ) -> None:
        self._rows, self._cone, self._position = rows, cone, position
        self._search: Shared[PairSearch] | None = None
        self._has_search: set[int] = set()
        self._pairs: list[bytes] = []
        self._rays = cone.rays() if position == len(rows) and spans is not None else None
        self._spans = list(spans or ())
        self._running = 0
        self._most_bytes = memory_allowed()
        if spans is None:
            self._spans = [(0, 0)]  # an empty job, after which the master goes on
        elif self._rays is None:
            cone.split(rows[position])
            self._search = Shared(cone.pair_search())
            self._join(pairs)

    def __len__(self) -> int:
        return len(self._spans)

    def take(self, worker: int) -> _Job:
        span = self._spans.pop()
        self._running += 1
        if self._rays is not None:
            return _Job(span, self._rays.span(*span))
        is_new = worker not in self._has_search
        self._has_search.add(worker)
        return _Job(span, self._search if is_new else None)

    def commit(self, job: _Job, frontier: tuple[list[Span], bytes]) -> None:
        spans, pairs = frontier
        self._running -= 1
        self._spans += spans
        self._join(pairs)
        if not self._spans and not self._running and self._rays is None:
            self._go_on()

    def state(self, running: Sequence[_Job]) -> Any:
        spans = [*self._spans, *(job.span for job in running)]
        pairs = self._cone.renumbered(b"".join(self._pairs))
        is_between_steps = spans == [(0, 0)]
        return (
            self._cone.rays(),
            self._cone.incidence(),
            self._position,
            None if is_between_steps else spans,
            pairs,
        )

    def status(self) -> str:
        return f"{len(self._cone):,} rays after {self._position:,} of {len(self._rows):,} cuts"

    def can_be_dropped(self) -> bool:
        return self._rays is None

    def _go_on(self) -> None:
        deadline = perf_counter() + _SECONDS_BETWEEN_JOBS
        while True:
            if self._search is not None:
                self._cone.finish(self._position)
                self._search, self._pairs = None, []
                self._position += 1
            if self._position == len(self._rows):
                return self._begin_printing()
            if perf_counter() > deadline:
                self._spans = [(0, 0)]
                return None
            negative, _, _ = self._cone.split(self._rows[self._position])
            if not negative:
                self._position += 1
                continue
            search, reached = self._cone.pair_search(), 0
            self._search, self._has_search = Shared(search), set()
            if len(search) < _ROWS_IN_A_PRINT_JOB:
                pairs, reached = search.find(0, len(search), _SECONDS_NOT_WORTH_SHARING)
                self._join(pairs)
            if spans := split_range(reached, len(search), 16):
                self._spans = spans
                return None

    def _begin_printing(self) -> None:
        self._rays = self._cone.rays()
        self._spans = split_range(0, len(self._rays), 1 + len(self._rays) // _ROWS_IN_A_PRINT_JOB)

    def _join(self, pairs: bytes) -> None:
        """Make the pairs' new rays now, while the workers are still looking for other pairs."""
        if not pairs:
            return
        self._cone.join(pairs, self._position)
        self._pairs.append(pairs)
        if _COPIES_HELD * self._cone.bytes > self._most_bytes:
            cause = (
                f"the double description would outgrow {megabytes(self._most_bytes)} "
                f"at row {self._position + 1} of {len(self._rows)}"
            )
            raise OutOfRoom(
                f"{cause}; raise max_memory, or use method='reverse-search'",
                for_command=f"{cause}; raise --max-memory, or use --method reverse-search",
            )


def double_description(
    problem: Conversion, rows: Sequence[Row], reason: str = ""
) -> DoubleDescription:
    """`rows` are the cone's, in the order of insertion."""
    start = independent_rows(rows)
    rest = [rows[index] for index in sorted(set(range(len(rows))).difference(start))]
    ordered = Rows(problem.cone.dimension, [*(rows[index] for index in start), *rest])
    return DoubleDescription(problem.heading(NAME, reason), ordered, problem.cone.embedding())
