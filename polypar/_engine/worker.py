"""A worker: runs assignments within their budgets and encodes the rows."""

from time import perf_counter

from .._description import Kind
from .._errors import InputError
from .._kernel import Rows
from .messages import Assignment, Block, Budget, Encoding, Outlet, Report, Tally
from .search import Explorer, Search

_MOST_BYTES_HELD = 1 << 20
_LONGEST_UNINTERRUPTED = 0.1


def encode(rows: Rows, kind: Kind, encoding: Encoding) -> list[Block]:
    if encoding == "count" or not len(rows):
        return []
    if encoding == "rows":
        return [rows.coprime() if kind == "H" else rows]
    try:
        return [rows.text(points=kind == "V", floats=encoding == "float")]
    except OverflowError as error:
        raise InputError(f"{error}; leave out --float") from None


def tally_of(rows: Rows) -> Tally:
    return Tally(len(rows), rows.count_directions())


class Worker:
    def __init__(self, number: int, search: Search, outlet: Outlet) -> None:
        self.number = number
        self.search = search
        self.outlet = outlet
        self.dismissed = False
        """Set from any thread to cut the current turn short."""
        self._explore: Explorer | None = None

    def work(self, assignment: Assignment) -> Report:
        if self._explore is None:
            self._explore = self.search.explorer()
        turn = _Turn(self, assignment.budget)
        frontier = self._explore(assignment.job, turn)
        tally = turn.tally._replace(seconds=perf_counter() - turn.start)
        return Report(self.number, frontier, tally, turn.blocks)


class _Turn:
    def __init__(self, worker: Worker, budget: Budget) -> None:
        self.start = perf_counter()
        self.pieces = budget.pieces
        self.steps_left = budget.steps
        self.tally = Tally()
        self.blocks: list[Block] = []
        self._worker = worker
        self._deadline = self.start + budget.seconds
        self._bytes_held = 0

    @property
    def seconds_left(self) -> float:
        return min(self._deadline - perf_counter(), _LONGEST_UNINTERRUPTED)

    @property
    def is_over(self) -> bool:
        return (
            self.steps_left <= 0
            or self._bytes_held >= _MOST_BYTES_HELD
            or self._worker.dismissed
            or perf_counter() >= self._deadline
        )

    def record(self, rows: Rows | None, steps: int) -> None:
        self.steps_left -= steps
        self.tally = self.tally.plus(Tally(steps=steps))
        if rows is None:
            return
        self.tally = self.tally.plus(tally_of(rows))
        for block in encode(rows, self._worker.search.heading.kind, self._worker.outlet.encoding):
            self.blocks.append(block)
            self._bytes_held += len(block) * (8 * rows.columns if isinstance(block, Rows) else 1)
