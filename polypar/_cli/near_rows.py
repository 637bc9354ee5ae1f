"""Rows that rounding has split: saying so, and `--merge`."""

from collections.abc import Callable
from dataclasses import replace

from .._description import Description
from .._engine.gather import gather
from .._engine.known import KnownRows
from .._engine.master import Team
from .._engine.search import Search
from .messages import say

ROWS_TO_COMPARE = 2000
NEARLY_IDENTICAL = 1e-6
# Rounding leaves a gap: hardly more rows join at a far looser tolerance. Among rows that are close
# by chance, a thousand times as many do.
_LOOSE = 1e-3
_MOST_GROWTH = 1.25


def mention_near_rows(sample: Description) -> None:
    if (count := len(sample.rows)) < 2:
        return
    from .._rounding import rows_to_keep

    groups = len(rows_to_keep(sample, NEARLY_IDENTICAL))
    joined = count - groups
    if joined and count - len(rows_to_keep(sample, _LOOSE)) <= _MOST_GROWTH * joined:
        some = "the" if count < ROWS_TO_COMPARE else "the first"
        say(
            f"{some} {count:,} rows are exact for the numbers as written, but some are "
            f"nearly identical, and they form {groups:,} groups. If the input was rounded, see "
            f"--merge {NEARLY_IDENTICAL:g} and --rationalize TOL"
        )


def merging(plan: Callable[[], Search], tolerance: float, team: Team) -> Search:
    from .._rounding import merged

    result, master = gather(search := plan(), team)
    fewer = merged(result, tolerance)
    joined, known = len(result.rows) - len(fewer.rows), KnownRows.of(fewer, search, master.ledger)
    remark = f"not exact: {joined} rows were merged into others within {tolerance:g}"
    facts = {
        key: value for key, value in known.extra.items() if key not in ("kept", "equality_sets")
    }
    heading = replace(known.heading, remark=remark if joined else known.heading.remark)
    return replace(known, heading=heading, extra={**facts, "merged": joined})
