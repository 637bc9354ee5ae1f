"""Checking vertices against inequalities, or facets against points."""

import random
from collections.abc import Sequence
from fractions import Fraction

from .._description import Description, Kind
from .._numbers import format_ratio
from .algebra import Cone, Vector, inner, primitive, products, rank
from .closure import missing_neighbour


class Wrong(Exception):
    """The message names the offending row."""


def shown(kind: Kind, row: Vector) -> str:
    row = primitive(row)
    text = " ".join([format_ratio(entry, (kind == "V" and row[0]) or 1) for entry in row])
    return text if len(text) < 2000 else text[:2000] + "..."


def origin_of(description: Description) -> Vector:
    return (1,) + (0,) * (description.columns - 1)


def cone_of(given: Description) -> Cone:
    """The cone over an H-description's points, or of a V-description's valid inequalities."""
    return Cone(_cone_rows(given), given.split()[1], given.columns)


def _cone_rows(given: Description) -> list[Vector]:
    """The rows outside the linearity. Inequalities are joined by 1 >= 0."""
    rows = given.with_apex().split()[0]
    return [*rows, origin_of(given)] if given.kind == "H" else rows


def is_empty(given: Description) -> bool:
    if given.kind == "V":
        return not len(given.rows)
    return not cone_of(given).below_zero(tuple([-entry for entry in origin_of(given)]))


class Checker:
    """Checks the conversion of a polyhedron that is not empty. Its methods raise Wrong."""

    def __init__(
        self, given: Description, result: Description, may_repeat_rays: bool = False
    ) -> None:
        self._given, self._result = given.with_apex(), result.with_apex()
        self._cone = cone_of(given)
        self._listed = self._result.rows.tolist()
        self._may_repeat_rays = may_repeat_rays
        self._numbers: dict[frozenset[int], int] = {}
        """Each listed ray's place, by its tight rows of the cone."""

    def check_rows(self) -> None:
        """Check that each listed row is valid, extreme and there only once."""
        self._check_validity()
        self._check_linearity()
        numbers = [i for i in range(len(self._listed)) if i not in self._result.linearity]
        if self._result.kind == "H":
            # 1 >= 0 is never a facet, but closure may have to pass through it.
            self._listed.append(origin_of(self._result))
            numbers.append(len(self._listed) - 1)
        originals, size = self._originals(), len(self._cone.basis)
        at_infinity = (
            None
            if self._result.kind == "V"
            else self._tight(next(products(self._listed[-1:], originals)))
        )
        for number, values in zip(numbers, products([self._listed[i] for i in numbers], originals)):
            tight = self._tight(values)
            is_extreme = rank([self._cone.rows[row] for row in tight]) == size - 1
            if tight == at_infinity and (is_extreme or not any(self._listed[number][1:])):
                self._numbers.update({tight: number} if is_extreme else {})
            elif not is_extreme:
                wanted = "a facet" if self._result.kind == "H" else "extreme"
                raise Wrong(f"{self._name(number)} is not {wanted}")
            elif self._numbers.setdefault(tight, number) != number and not (
                self._may_repeat_rays and self._result.kind == "V" and not self._listed[number][0]
            ):
                raise Wrong(f"{self._name(number)} repeats row {self._numbers[tight] + 1}")

    def check_closure(self) -> None:
        if not self._numbers:
            self.check_sample(1)
        if found := missing_neighbour(self._cone, list(self._numbers)):
            beside = self._name(list(self._numbers.values())[found[0]])
            raise Wrong(
                f"the row {shown(self._result.kind, found[1])} is missing, next to {beside}"
            )

    def check_sample(self, count: int) -> None:
        """Each LP ends at a random extreme ray, which has to be listed."""
        source, cone = random.Random(0), self._cone
        for _ in range(count if cone.rows else 0):
            chosen = source.choices(cone.rows, k=2 * len(cone.basis))
            weights = [
                Fraction(source.gauss(0, 1)) * (max(map(max, chosen)) << 20) / max(map(abs, row))
                for row in chosen
            ]
            ray = cone.lowest(
                tuple([inner(list(map(round, weights)), column) for column in zip(*chosen)])
            )
            if ray and self._tight(next(products([ray], cone.rows))) not in self._numbers:
                raise Wrong(f"the row {shown(self._result.kind, cone.lifted(ray))} is missing")

    def _check_validity(self) -> None:
        equations, lines = self._given.linearity, self._result.linearity
        for number, values in enumerate(products(self._listed, self._given.rows.tolist())):
            if (
                min(values, default=0) < 0
                or any(values[k] for k in equations)
                or (number in lines and any(values))
            ):
                row = next(
                    k
                    for k, value in enumerate(values)
                    if value < 0 or (value and (k in equations or number in lines))
                )
                raise Wrong(
                    f"{self._name(number)} is violated by input row {row + 1}"
                    if self._result.kind == "H"
                    else f"{self._name(number)} violates input row {row + 1}"
                )

    def _check_linearity(self) -> None:
        listed: list[Vector] = []
        for number in sorted(self._result.linearity):
            listed.append(self._listed[number])
            if rank(listed) < len(listed):
                raise Wrong(f"{self._name(number)} follows from the linearity rows before it")
        for line in self._cone.lines:
            if rank([*listed, line]) > len(listed):
                what = "line" if self._result.kind == "V" else "equation"
                raise Wrong(f"the {what} {shown('H', line)} is missing")

    def _originals(self) -> list[Vector]:
        """For each row of the cone, an input row that it stands for."""
        rows = _cone_rows(self._given)
        by_image = dict(zip(map(primitive, products(rows, self._cone.basis)), rows))
        return [by_image[row] for row in self._cone.rows]

    @staticmethod
    def _tight(values: Sequence[int]) -> frozenset[int]:
        return frozenset([row for row, value in enumerate(values) if not value])

    def _name(self, number: int) -> str:
        return f"row {number + 1} ({shown(self._result.kind, self._listed[number])})"
