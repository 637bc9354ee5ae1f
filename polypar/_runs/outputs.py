"""What a run asks of the place where its rows go.

An output is opened afresh or from what a checkpoint says was written. `mark` is a quick note of
how far it has got. `secure`, which may run in another thread, makes that much durable and
returns what the checkpoint should say.
"""

from typing import Any

from .._description import Heading
from .._engine.messages import Block, Encoding, Outlet


class Output:
    """By itself it drops the rows, as for --count."""

    may_block = False
    """Whether a reader can hold up `write` for as long as it likes."""

    def __init__(self, heading: Heading, encoding: Encoding) -> None:
        self.outlet = Outlet(encoding)
        self._heading = heading
        self._floats = encoding == "float"

    def check_unused(self) -> None:
        """Refuse to start afresh over what another run has left."""

    def open(self, written: Any, is_whole: bool) -> None:
        """With `is_whole`, the search is over and the output may already have been finished."""

    def write(self, block: Block) -> None: ...

    def mark(self) -> Any: ...

    def secure(self, mark: Any) -> Any: ...

    def finish(self, found: int) -> None: ...

    def close(self) -> None: ...

    def _first_rows(self) -> bytes:
        return self._heading.first_rows().text(self._heading.kind == "V", self._floats)
