"""A finished result. It is a search too, so that it can be written like any other."""

from dataclasses import dataclass, field, replace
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
    """Without the heading's linearity."""
    known_facts: dict[str, Any] = field(default_factory=dict)
    known_answer: bytes = b""
    attached: dict[str, Any] = field(default_factory=dict)

    @property
    def description(self) -> Description:
        described = self.heading.describe([self.rows])
        if self.heading.kind == "H" and "generators" in self.attached:
            described.memory.equivalent = Description("V", self.attached["generators"])
        return described

    def with_rows_of(self, other: Description) -> "KnownRows":
        """The same heading and facts for another description, whose linearity comes first."""
        linear = len(other.linearity)
        heading = replace(self.heading, kind=other.kind, linearity=other.rows.span(0, linear))
        rows = other.rows.span(len(heading.first_rows()), len(other.rows))
        attached = {name: each for name, each in self.attached.items() if name != "generators"}
        return replace(self, heading=heading, rows=rows, attached=attached)

    def ledger(self, state: Any = None) -> Ledger:
        return _Listing(self.rows, [None] if state is None else state)

    def explorer(self) -> Explorer:
        return lambda job, turn: []

    def facts(self, ledger: Any) -> dict[str, Any]:
        return self.known_facts

    def answer(self, ledger: Any) -> bytes:
        return self.known_answer

    def attachments(self, ledger: Any) -> dict[str, Any]:
        return self.attached


class _Listing(JobStack):
    def __init__(self, rows: Rows, jobs: list[None]) -> None:
        super().__init__(jobs)
        self._rows = rows

    def commit(self, job: Job, frontier: Any) -> Rows:
        return self._rows


@dataclass(frozen=True)
class WithFacts(Search):
    """Another search's rows, under a heading of its own and with more for the summary."""

    heading: Heading
    search: Search
    known_facts: dict[str, Any]

    def ledger(self, state: Any = None) -> Ledger:
        return self.search.ledger(state)

    def explorer(self) -> Explorer:
        return self.search.explorer()

    def facts(self, ledger: Any) -> dict[str, Any]:
        return self.known_facts
