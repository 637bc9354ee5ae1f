"""Rows that rounding has split: saying so."""

from .._description import Description
from .messages import say

ROWS_TO_COMPARE = 2000  # a few hundredths of a second
NEARLY_IDENTICAL = 1e-6  # what rounding to seven or more digits leaves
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
