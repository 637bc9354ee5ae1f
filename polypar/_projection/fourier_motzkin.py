"""Fourier-Motzkin elimination, with all workers removing the redundant rows of each step."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .._description import Heading
from .._engine.jobs import Span, split_range
from .._engine.search import Explorer, Ledger, Search, Turn
from .._kernel import Rows, Tableau
from .._linear.faces import interior_of_cone
from .._linear.redundancy import Clarkson
from .._linear.spaces import in_basis
from .._numbers import Row, coprime
from .elimination import eliminated
from .shadow import Projection, Shadow

NAME = "fourier-motzkin"


@dataclass(frozen=True)
class Stage:
    """Distinct rows in u and the variables left, and the `facets` among those tested."""

    rows: Rows
    interior: Row
    tested: int = 0
    facets: tuple[int, ...] = ()
    untested: list[Span] | None = None
    """None for all rows after the first `tested`."""


class _Test(NamedTuple):
    span: Span
    stage: Stage | None
    """Only with a worker's first job of each stage."""
    news: list[int]
    """The facets found since its last job, which spare it the LPs to find them."""


@dataclass(frozen=True)
class FourierMotzkin(Search):
    """A job tests a range of rows. Once all are tested, the Stage itself is a job: to eliminate."""

    heading: Heading
    projection: Projection

    holds_gil = True

    def ledger(self, state: Any = None) -> Ledger:
        if state is None:
            state = [_substituted(self.projection.shadow.without_equations())]
        return _Stages(*state)

    def explorer(self) -> Explorer:
        kept = len(self.projection.shadow.image)
        tester: Clarkson

        def explore(job: _Test | Stage, turn: Turn) -> Any:
            nonlocal tester
            if isinstance(job, Stage):
                rows = job.rows.take(sorted(job.facets)).tolist()
                if job.rows.columns == kept:
                    return turn.record(self.projection.inequalities(rows), steps=0)
                rows, interior = eliminated(rows, job.interior, kept)
                return Stage(Rows(len(interior), rows), interior)
            if job.stage:
                tester = Clarkson(job.stage.rows, job.stage.interior)
            tester.learn(job.news)
            facets, (first, last) = [], job.span
            for index in range(first, last):
                if tester.is_facet(index):
                    facets.append(index)
                turn.record(None, steps=1)
                if turn.is_over:
                    break
            return split_range(index + 1, last, turn.pieces), facets

        return explore


class _Stages(Ledger):
    """The state is a list of the current stage, and is empty at the end."""

    def __init__(self, stage: Stage | None = None) -> None:
        self._begin(stage)

    def _begin(self, stage: Stage | None) -> None:
        self._stage, self._running = stage, 0
        self._spans: list[Span] = []
        self._told: dict[int, int] = {}
        if stage:
            self._facets = list(stage.facets)
            rest = split_range(stage.tested, len(stage.rows), 1)
            self._spans = rest if stage.untested is None else list(stage.untested)

    def __len__(self) -> int:
        return len(self._spans) or int(self._stage is not None and not self._running)

    def status(self) -> str:
        return (
            f"{len(self._stage.rows):,} rows of {self._stage.rows.columns}" if self._stage else ""
        )

    def take(self, worker: int) -> _Test | Stage:
        assert self._stage
        self._running += 1
        if not self._spans:
            return replace(self._stage, facets=tuple(self._facets))
        told, self._told[worker] = self._told.get(worker), len(self._facets)
        return _Test(self._spans.pop(), self._stage if told is None else None, self._facets[told:])

    def commit(self, job: _Test | Stage, frontier: Any) -> None:
        if isinstance(job, Stage):
            return self._begin(frontier)
        self._running -= 1
        self._spans += frontier[0]
        self._facets += frontier[1]

    def state(self, running: Sequence[_Test | Stage]) -> list[Stage]:
        if not self._stage:
            return []
        untested = self._spans + [job.span for job in running if isinstance(job, _Test)]
        return [replace(self._stage, facets=tuple(self._facets), untested=untested)]


def _substituted(shadow: Shadow) -> Stage:
    """Solve u = image z for as many variables as it has rows."""
    tableau = Tableau(Rows(len(shadow.interior), shadow.image), 0)
    tableau.install(range(len(shadow.image)))
    vectors = list(zip(tableau.cobasis, tableau.vectors()))
    basis = [vector for row, vector in sorted(vectors) if row >= 0]
    basis += [coprime(vector) for row, vector in vectors if row < 0]
    rows = [coprime(row) for row in in_basis(shadow.rows, basis)]
    return Stage(Rows(len(basis), rows), interior_of_cone(rows))
