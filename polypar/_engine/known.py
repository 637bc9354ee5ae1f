"""A result that is already computed, as a search, so that it is written like any other."""

from dataclasses import dataclass, field
from typing import Any

from .._description import Description, Heading
from .._kernel import Rows
from .jobs import JobStack
from .search import Explorer, Job, Ledger, Search


@dataclass(frozen=True)
class KnownRows(Search):
    """The rows are written in their order."""

    heading: Heading
    rows: Rows
    extra: dict[str, Any] = field(default_factory=dict)
    """For the summary."""
    text: bytes = b""

    @classmethod
    def of(cls, result: Description, source: Search, ledger: Ledger) -> "KnownRows":
        """What `source` found, to be written as if it were finding it."""
        found = result.rows.span(len(source.heading.first_rows()), len(result.rows))
        return cls(source.heading, found, source.facts(ledger))

    def ledger(self, state: Any = None) -> Ledger:
        return _Listing(self.rows, [None] if state is None else state)

    def explorer(self) -> Explorer:
        return lambda job, turn: []

    def facts(self, ledger: Any) -> dict[str, Any]:
        return self.extra

    def answer(self, ledger: Any) -> bytes:
        return self.text


class _Listing(JobStack):
    def __init__(self, rows: Rows, jobs: list[None]) -> None:
        super().__init__(jobs)
        self._rows = rows

    def commit(self, job: Job, frontier: Any) -> Rows:
        return self._rows
