"""Checks that parts still hold what a checkpoint says, on all workers at once.

A long run's parts can be terabytes, which one rank would take hours to read.
"""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .._description import Heading
from .._engine.jobs import Collector
from .._engine.master import Team
from .._engine.search import Explorer, Ledger, Search, Turn
from .._engine.stages import gather
from .._formats.parts import PartMark, crc32_of
from .._kernel import Rows

_BYTES_IN_A_STEP = 8 << 20  # a few hundredths of a second from a disk

_Job = tuple[PartMark, int, int]
"""A part, how many of its bytes have been read, and their CRC-32."""


@dataclass(frozen=True)
class _PartCheck(Search):
    heading: Heading
    directory: str
    marks: list[PartMark]

    def ledger(self, state: Any = None) -> Ledger:
        return Collector([(mark, 0, 0) for mark in self.marks])

    def explorer(self) -> Explorer:
        return self._explore

    def attachments(self, ledger: Collector) -> dict[str, Any]:
        return {"changed": ledger.found}

    def _explore(self, job: _Job, turn: Turn) -> tuple[list[_Job], list[str]]:
        mark, position, crc32 = job
        path = os.path.join(self.directory, mark.name)
        while True:
            end = min(position + _BYTES_IN_A_STEP, mark.length)
            found = crc32_of(path, position, end, crc32)
            turn.record(None, steps=1)
            if found is None or end == mark.length:
                is_intact = found == mark.crc32 and mark.name == os.path.basename(mark.name)
                return [], [] if is_intact else [path]
            position, crc32 = end, found
            if turn.is_over:
                return [(mark, position, crc32)], []


def changed_parts(directory: str, marks: Iterable[PartMark], team: Team) -> list[str]:
    """The paths of those that are missing or have changed."""
    heading = Heading("V", Rows(1), "checking the parts", has_rows=False)
    return sorted(gather(_PartCheck(heading, directory, list(marks)), team).attached["changed"])
