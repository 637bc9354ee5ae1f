"""Fourier-Motzkin elimination, one variable at a time.

Between two full removals of redundant rows, each row carries its ancestors, by which Chernikov's
and Imbert's rules discard most pairs unseen. The rules hold only while no row has been dropped
by other means, so every full removal starts the ancestries afresh.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from .._description import Heading
from .._engine.jobs import JobStack
from .._engine.search import Explorer, Ledger, Search, Turn
from .._kernel import Rows, Tableau
from .._linear.redundancy import Clarkson
from .._linear.spaces import in_basis
from .._numbers import Row, bit_set, coprime
from .shadow import Projection, Shadow, shadow_of_face

NAME = "fourier-motzkin"
_GROWTH_BEFORE_REMOVAL = 1.3  # the next elimination roughly squares whatever is left in
_MOST_ROWS_TO_COMPARE = 5000  # comparing all pairs of more takes longer than their LPs


@dataclass(frozen=True)
class Stage:
    """Distinct rows in u and the variables left, of which the first `tested` have been tested."""

    rows: Rows
    interior: Row
    tested: int = 0
    facets: tuple[int, ...] = ()


@dataclass(frozen=True)
class FourierMotzkin(Search):
    """One job at a time, which is the current Stage."""

    heading: Heading
    projection: Projection

    def ledger(self, state: Any = None) -> Ledger:
        return JobStack(
            [_substituted(self.projection.shadow.without_equations())] if state is None else state
        )

    def explorer(self) -> Explorer:
        kept = len(self.projection.shadow.image)
        testers: dict[int, Clarkson] = {}

        def explore(stage: Stage, turn: Turn) -> list[Stage]:
            columns, facets = stage.rows.columns, list(stage.facets)
            if columns not in testers:
                testers.clear()
                testers[columns] = Clarkson(stage.rows, stage.interior)
            for index in range(stage.tested, len(stage.rows)):
                if index > stage.tested and turn.is_over:
                    return [replace(stage, tested=index, facets=tuple(facets))]
                if testers[columns].is_facet(index):
                    facets.append(index)
                turn.record(None, steps=1)
            rows = [stage.rows[index] for index in facets]
            if columns > kept:
                return [_eliminate(rows, stage.interior, kept)]
            turn.record(self.projection.inequalities(rows), steps=0)
            return []

        return explore


def _substituted(shadow: Shadow) -> Stage:
    """Solve u = image z for as many variables as it has rows."""
    tableau = Tableau(Rows(len(shadow.interior), shadow.image), 0)
    tableau.install(range(len(shadow.image)))
    vectors = list(zip(tableau.cobasis, tableau.vectors()))
    basis = [vector for row, vector in sorted(vectors) if row >= 0]
    basis += [coprime(vector) for row, vector in vectors if row < 0]
    rows = [coprime(row) for row in in_basis(shadow.rows, basis)]
    return Stage(Rows(len(basis), rows), shadow_of_face(rows, []).interior)


Ancestry = tuple[int, int]
"""As bit sets: the rows that a row was summed from, and the variables that appear in them."""


def _eliminate(rows: list[Row], interior: Row, kept: int) -> Stage:
    """Eliminate variables until none is left or the rows have multiplied."""
    variables, gone = set(range(kept, len(interior))), 0
    family = {
        (1 << i, bit_set([k for k in variables if row[k]])): row for i, row in enumerate(rows)
    }
    while variables and len(family) <= _GROWTH_BEFORE_REMOVAL * len(rows):
        variable = min(sorted(variables), key=lambda k: _growth(list(family.values()), k))
        variables.remove(variable)
        gone |= 1 << variable
        family = _minimal(dict(_combinations(family, variable, gone)))
    columns = [*range(kept), *sorted(variables)]
    remaining = dict.fromkeys(
        tuple([row[k] for k in columns]) for row in family.values() if any(row)
    )
    return Stage(Rows(len(columns), remaining), tuple([interior[k] for k in columns]))


def _growth(rows: list[Row], variable: int) -> int:
    lower, upper = sum(row[variable] > 0 for row in rows), sum(row[variable] < 0 for row in rows)
    return lower * upper - lower - upper


def _combinations(
    family: dict[Ancestry, Row], variable: int, gone: int
) -> Iterator[tuple[Ancestry, Row]]:
    yield from (item for item in family.items() if not item[1][variable])
    uppers = [item for item in family.items() if item[1][variable] < 0]
    for (ancestors, touched), lower in family.items():
        for (more_ancestors, more_touched), upper in uppers if lower[variable] > 0 else ():
            ancestry = ancestors | more_ancestors, touched | more_touched
            # Chernikov: at most one more ancestor than there are variables gone. Imbert: count
            # only the variables that the ancestors contain.
            if ancestry[0].bit_count() <= 1 + (ancestry[1] & gone).bit_count():
                a, b = -upper[variable], lower[variable]
                yield ancestry, coprime([a * x + b * y for x, y in zip(lower, upper)])


def _minimal(family: dict[Ancestry, Row]) -> dict[Ancestry, Row]:
    """Chernikov's second rule: a row whose ancestors include all of another's is redundant."""
    if len(family) > _MOST_ROWS_TO_COMPARE:
        return family
    minimal: dict[Ancestry, Row] = {}
    for ancestry in sorted(family, key=lambda each: each[0].bit_count()):
        if not any(other & ancestry[0] == other for other, _ in minimal):
            minimal[ancestry] = family[ancestry]
    return minimal
