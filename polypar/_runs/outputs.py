"""What a run asks of the place where its rows go."""

from typing import Any

from .._description import Heading
from .._engine.messages import Block, Encoding, RowHandling
from .._kernel import Rows


class Output:
    """By itself it drops the rows, as for --count."""

    may_block = False
    """Whether a reader can hold up `write` for as long as it likes."""

    def __init__(self, heading: Heading, encoding: Encoding) -> None:
        self.handling = RowHandling(encoding)
        self._heading = heading
        self._floats = encoding == "float"

    def open(self, written: Any, is_whole: bool) -> None:
        """Start afresh, or from an earlier `mark`.

        With `is_whole`, the search is over and the output may already have been finished.
        """

    def write(self, block: Block) -> None: ...

    def mark(self) -> Any:
        """How far it has got, as plain data for a checkpoint."""

    def sync(self) -> None:
        """Make all that was written durable. Another thread may be writing more."""

    def finish(self, found: int) -> None: ...

    def close(self) -> None: ...

    def _first_rows(self) -> bytes:
        return self._heading.first_rows().text(self._heading.kind == "V", self._floats)


class MemoryOutput(Output):
    """Keeps the rows, and so a checkpoint holds them too."""

    def __init__(self, heading: Heading, encoding: Encoding) -> None:
        super().__init__(heading, encoding)
        self.handling = RowHandling("rows")
        self.blocks: list[Rows] = []

    def open(self, written: Any, is_whole: bool) -> None:
        self.blocks = list(written or ())

    def write(self, block: Block) -> None:
        assert isinstance(block, Rows)
        self.blocks.append(block)

    def mark(self) -> list[Rows]:
        return list(self.blocks)
