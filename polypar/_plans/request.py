"""What every request has."""

from abc import ABC, abstractmethod

from .._description import Description, Heading, Kind
from .._engine.search import Search
from .._engine.stages import Stages
from .._kernel import Rows


class Request(ABC):
    """An operation with its checked arguments, as a frozen dataclass that a checkpoint can hold.

    Plans import their algorithms when they are called, so that every command starts quickly.
    """

    @abstractmethod
    def plan(self, stages: Stages) -> Search:
        """Run the early stages, and return the search whose rows are the answer."""

    @abstractmethod
    def question(self) -> tuple[object, ...]:
        """All that decides the answer, as plain data.

        A checkpoint is known by its hash, so for the same request it must never change.
        """

    @abstractmethod
    def result_kind(self) -> Kind | None:
        """None if the answer is not rows."""

    def variable_names(self) -> tuple[str, ...] | None:
        """Of the result's variables. Most operations keep those of their first input."""
        given: Description | None = getattr(self, "given", None) or getattr(self, "first", None)
        return given.names if given else None

    def blank_heading(self) -> Heading:
        """All that can be said of the result before the plan has run."""
        kind = self.result_kind()
        return Heading(kind or "V", Rows(1), getattr(self, "method", "auto"), has_rows=bool(kind))
