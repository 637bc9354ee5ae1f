"""Linear relations as text, such as `-4/15x2 - x5 >= -1`. Faults are ValueErrors."""

import re
from collections.abc import Callable
from fractions import Fraction

from .._numbers import Ratio, parse_number, shortened

RELATION = re.compile(r"<=|=<|>=|=>|==|=|\u2264|\u2265")
_TERM = re.compile(
    r"\s*(?P<sign>[-+\u2212]?)\s*(?P<number>[0-9.]+(?:\s*/\s*[0-9]+)?)?\s*(?:\*\s*(?=[^\W\d]))?"
    r"(?P<name>[^\W\d][^-+\u2212\s<>=*/]*)?\s*"
)


def finite(word: str) -> Ratio:
    if not (ratio := parse_number(word))[1]:
        raise ValueError(f"{shortened(word)} is not finite")
    return ratio


def relation(text: str, columns: int, column_of: Callable[[str], int]) -> tuple[list[Ratio], bool]:
    """The row (b, a) of b + a.x >= 0, and whether it is an equation."""
    signs = RELATION.findall(text)
    if len(signs) != 1 or re.search(r"[<>~]", RELATION.sub("", text)):
        raise ValueError("a row needs one of <=, >= and =; strict relations have no meaning here")
    terms: dict[int, Fraction] = {}
    direction = -1 if signs[0] in ("<=", "=<", "\u2264") else 1
    for side, factor in zip(RELATION.split(text), (direction, -direction)):
        for column, value in _terms(side, column_of):
            terms[column] = terms.get(column, 0) + factor * value
    row = [terms[k].as_integer_ratio() if k in terms else (0, 1) for k in range(columns)]
    return row, signs[0] in ("=", "==")


def _terms(side: str, column_of: Callable[[str], int]) -> list[tuple[int, Fraction]]:
    found: list[tuple[int, Fraction]] = []
    position = 0
    while position < len(side) or not found:
        term = _TERM.match(side, position)
        if not term or not (term["number"] or term["name"]) or (found and not term["sign"]):
            raise ValueError(
                f"expected a term, as in -2/3x1, at {shortened(side[position:].strip())}"
            )
        value = Fraction(*finite("".join((term["number"] or "1").split())))
        column = column_of(term["name"]) if term["name"] else 0
        found.append((column, value if term["sign"] in "+" else -value))
        position = term.end()
    return found


def numbered_variable(name: str, dimension: int) -> int:
    """x3 or x[3] is column 3."""
    number = re.fullmatch(r"x(?:([0-9]{1,9})|\[([0-9]{1,9})\])", name, re.IGNORECASE)
    if not number or not 1 <= (column := int(number[1] or number[2])) <= dimension:
        raise ValueError(f"{shortened(name)} is not one of the variables x1 to x{dimension}")
    return column
