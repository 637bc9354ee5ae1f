"""One search, with another behind it in case it outgrows memory or time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from time import perf_counter
from typing import Any

from .._description import Heading
from .._errors import PolyparError
from .._kernel import Rows
from .search import Explorer, Job, Ledger, Search, Turn
from .tree import LEAST_EFFORT, TreeSearch

_OUTGREW = "outgrew the memory allowed"
_FIRST_PATIENCE = 1.0  # seconds that the first search gets before the second is considered
_PROBING_SHARE = 0.04  # of the time spent so far, which doubles between probings
_LONGEST_PROBING_SECONDS = 0.6  # the workers wait meanwhile, and so does Ctrl-C
_MARGIN = 4  # small samples of a deep tree mostly fall short of its size


class OutOfRoom(PolyparError):
    """Raised by a ledger, before it has let out any row."""


@dataclass(frozen=True)
class Fallback(Search):
    """Jobs and states carry the number of the search that they belong to."""

    heading: Heading
    first: Search
    second: TreeSearch

    budget_share = 0.15  # to suit a first search that goes in steps

    def ledger(self, state: Any = None) -> Ledger:
        return _Switch(self, *(state or (0, None, 0.0, _FIRST_PATIENCE, "")))

    def explorer(self) -> Explorer:
        explorers: dict[int, Explorer] = {}

        def explore(job: tuple[int, Job], turn: Turn) -> tuple[Any, float]:
            stage, start = job[0], perf_counter()
            if stage not in explorers:
                explorers.clear()
                explorers[stage] = (self.first, self.second)[stage].explorer()
            return explorers[stage](job[1], turn), perf_counter() - start

        return explore

    def facts(self, ledger: "_Switch") -> dict[str, Any]:
        if not ledger.cause:
            return {}
        return {
            "method": self.second.heading.method,
            "reason": f"{self.first.heading.method} {ledger.cause}",
        }


class _Switch(Ledger):
    def __init__(
        self, search: Fallback, stage: int, state: Any, spent: float, patience: float, cause: str
    ) -> None:
        self.cause, self._patience = cause, patience
        self._search, self._stage, self._spent = search, stage, spent
        try:
            self._ledger = (search.first, search.second)[stage].ledger(state)
        except OutOfRoom:  # resumed with less memory
            self._switch(_OUTGREW)

    def __len__(self) -> int:
        return len(self._ledger)

    def status(self) -> str:
        return self._ledger.status()

    def take(self, worker: int) -> tuple[int, Job]:
        return self._stage, self._ledger.take(worker)

    def commit(self, job: tuple[int, Job], frontier: tuple[Any, float]) -> Rows | None:
        if job[0] != self._stage:
            return None
        if self._stage:
            return self._ledger.commit(job[1], frontier[0])
        start = perf_counter()
        try:
            rows = self._ledger.commit(job[1], frontier[0])
        except OutOfRoom:
            self._switch(_OUTGREW)
            return None
        self._spent += frontier[1] + perf_counter() - start
        if self._spent > self._patience and self._ledger.can_be_dropped():
            effort = min(_PROBING_SHARE * self._spent, _LONGEST_PROBING_SECONDS)
            expected = _MARGIN * self._seconds_for_second(effort)
            if expected < self._spent:
                self._switch("took longer than the other method should")
            self._patience = max(2 * self._spent, expected if expected < math.inf else 0)
        return rows

    def state(self, running: Sequence[tuple[int, Job]]) -> Any:
        own = [job for stage, job in running if stage == self._stage]
        return self._stage, self._ledger.state(own), self._spent, self._patience, self.cause

    def _seconds_for_second(self, effort: float) -> float:
        """How long the second search should take: the most that any sample suggests."""
        from .estimate import Prober

        tree, deadline = self._search.second, perf_counter() + effort
        prober, breadth, steps = Prober(tree), 16, list[float]()
        pace = prober.seconds_per_step(effort / 8)
        if (count := tree.census(0)) and (size := count(LEAST_EFFORT, deadline - effort / 2)):
            steps.append(size.steps)
        while size := prober.probe([tree.root()], breadth, deadline):
            steps.append(size.steps)
            breadth *= 2
        return pace * max(steps, default=math.inf)

    def _switch(self, cause: str) -> None:
        self._stage, self._ledger, self.cause = 1, self._search.second.ledger(), cause
