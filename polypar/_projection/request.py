"""All that `project` can be asked, shared by the command and the function."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from .._description import Description
from .._engine.known import KnownRows
from .._engine.master import Team
from .._engine.search import Search
from .._enumeration.methods import converted
from .._errors import InputError
from .._numbers import Row
from .methods import empty_shadow, prepared
from .polygon import in_order
from .ray_shooting import NAME


class Approximation(NamedTuple):
    outer: Search
    inner: Description


def approximation_search(
    given: Description,
    transform: Sequence[Row],
    method: str,
    team: Team,
    tolerance: float | None,
    most_iterations: int | None,
) -> Approximation:
    from .approximation import approximate

    if method not in ("auto", NAME):
        raise InputError(f"only {NAME} can stop at a tolerance or an iteration limit, not {method}")
    projection = prepared(given, transform, team)
    if projection is None:
        search = empty_shadow(transform, NAME)
        return Approximation(search, search.heading.describe([]))
    found = approximate(projection, tolerance, most_iterations)
    heading = projection.heading(NAME)
    facts: dict[str, Any] = {
        "gap": found.gap if found.gap < math.inf else None,
        "iterations": found.iterations,
    }
    if not found.is_exact:
        facts["complete"] = False
        heading = replace(
            heading, remark=f"not complete: an outer approximation, gap {found.gap:.6g}"
        )
    return Approximation(KnownRows(heading, found.outer, facts), heading.describe([found.inner]))


def vertices_search(shadow: Description, source: Search, team: Team) -> Search:
    """The vertices of what `source` found, in order around a polygon."""
    ordered = in_order(converted(shadow, team))
    rows, lines = ordered.rows, len(ordered.linearity)
    heading = replace(source.heading, kind="V", linearity=rows.span(0, lines))
    return KnownRows(
        heading, rows.span(lines, len(rows)), source.extra if isinstance(source, KnownRows) else {}
    )
