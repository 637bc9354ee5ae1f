"""Help with rounded data: reading simple fractions into it, and joining rows that it has split."""

import math
from collections.abc import Sequence
from fractions import Fraction

from ._description import Description
from ._kernel import Rows
from ._numbers import Ratio

NEARLY_IDENTICAL = 1e-6


def rationalized(given: Description, tolerance: float) -> Description:
    """Each number that is not whole becomes the simplest fraction within `tolerance` of it."""
    reach = Fraction(str(tolerance))

    def simplest(numerator: int, denominator: int) -> Ratio:
        value = Fraction(numerator, denominator)
        if value.denominator > 1:
            size = _simplest_between(abs(value) - reach, abs(value) + reach)
            value = size if value > 0 else -size
        return value.as_integer_ratio()

    return Description.from_ratios(
        given.kind, given.columns, given.entries(simplest), given.linearity
    )


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """By the continued fraction that both ends share.

    >>> _simplest_between(Fraction("3.1415"), Fraction("3.1416"))
    Fraction(333, 106)
    """
    top, bottom, older_top, older_bottom = 1, 0, 0, 1
    while (whole := max(math.ceil(low), 0)) > high:
        whole -= 1
        top, bottom, older_top, older_bottom = (
            whole * top + older_top,
            whole * bottom + older_bottom,
            top,
            bottom,
        )
        low, high = 1 / (high - whole), 1 / (low - whole)
    return Fraction(whole * top + older_top, whole * bottom + older_bottom)


def merged(result: Description, tolerance: float) -> Description:
    """Of each group of nearly identical rows, the one with the shortest integers."""
    rows = result.rows.coprime().tolist()
    groups = near_groups(result, tolerance)
    kept = sorted(
        min(group, key=lambda index: (max(map(abs, rows[index])), rows[index])) for group in groups
    )
    linearity = frozenset(place for place, index in enumerate(kept) if index in result.linearity)
    return Description(
        result.kind, Rows(result.columns, [rows[index] for index in kept]), linearity
    )


def near_groups(result: Description, tolerance: float) -> list[list[int]]:
    """Rows linked by differences of at most `tolerance` in every entry, once normals and rays have
    length 1, and offsets and coordinates are in units of the result's size."""
    keys = _comparable(result)
    # Near rows are near along any one direction, so each needs comparing with only a few.
    weights = [math.sin(1 + k * k) for k in range(result.columns)]
    window = tolerance * sum(map(abs, weights))
    places = {
        i: sum(map(float.__mul__, weights, key))
        for i, key in enumerate(keys)
        if i not in result.linearity
    }
    order = sorted((i for i in places if math.isfinite(places[i])), key=places.__getitem__)
    groups = [[index] for index in range(len(keys))]
    for position, i in enumerate(order):
        for j in map(order.__getitem__, range(position + 1, len(order))):
            if places[j] - places[i] > window:
                break
            if groups[i] is not groups[j] and all(
                abs(x - y) <= tolerance for x, y in zip(keys[i], keys[j])
            ):
                small, large = sorted((groups[i], groups[j]), key=len)
                large += small
                for index in small:
                    groups[index] = large
    return [group for index, group in enumerate(groups) if group[0] == index]


def _comparable(result: Description) -> list[Sequence[float]]:
    table, is_h = result.doubles(), result.kind == "H"
    table = [
        row if row[0] and not is_h else [x / (math.hypot(*row[1:]) or 1) for x in row]
        for row in table
    ]
    if is_h:
        size = max((abs(row[0]) for row in table), default=0) or 1
        return [[row[0] / size, *row[1:]] for row in table]
    axes = list(zip(*(row[1:] for row in table if row[0])))
    size = max((max(axis) - min(axis) for axis in axes), default=0) or 1
    return [[1e3, *(x / size for x in row[1:])] if row[0] else row for row in table]
