"""A cdd file written while its rows are still being found."""

from .._description import Heading
from .cdd_writer import FOOTER, header
from .destination import Stream


class RowStream:
    """Until `finish`, the file has stars for its count and no 'end', so it cannot pass as whole."""

    def __init__(self, destination: Stream, heading: Heading, floats: bool) -> None:
        self._destination = destination
        self._heading = heading
        self._floats = floats
        self._header_position = 0

    def header(self, found: int | None = None) -> bytes:
        heading = self._heading
        count = None if found is None else found + len(heading.first_rows())
        linearity, pad = range(len(heading.linearity)), self._destination.can_rewrite
        return header(heading.kind, heading.columns, linearity, count, self._floats, pad)

    def start(self) -> None:
        first_rows = self._heading.first_rows().text(self._heading.kind == "V", self._floats)
        opening = self.header() + first_rows
        self._destination.write(opening)
        if self._destination.can_rewrite:
            self._header_position = self._destination.position() - len(opening)

    def finish(self, found: int, sync: bool = False) -> None:
        if self._destination.can_rewrite:
            self._destination.rewrite(self.header(found), self._header_position)
        self._destination.write(FOOTER)
        self._destination.commit(sync)
