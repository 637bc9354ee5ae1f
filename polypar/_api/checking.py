"""Checking results, and coping with rounded data."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeVar

from .._engine.master import Team
from .._enumeration.methods import converted
from .._float_settings import with_default_floats
from .._formats.arrays import ArrayLike
from .polyhedron import HPolyhedron, VPolyhedron, unwrap, wrap
from .projection import transform_of
from .running import Communicator, positive_number, whole_number, with_team

if TYPE_CHECKING:
    from .._verification.verdict import Verdict

Either = TypeVar("Either", HPolyhedron, VPolyhedron)


@with_default_floats
def verify(
    given: HPolyhedron | VPolyhedron,
    result: HPolyhedron | VPolyhedron,
    *,
    keep: Iterable[int] | None = None,
    eliminate: Iterable[int] | None = None,
    E: ArrayLike = None,
    f: ArrayLike = None,
    sample: int | None = None,
    workers: int | None = None,
    comm: Communicator = None,
) -> "Verdict":
    """Check exactly that `result` is a minimal description of `given`, or of its shadow.

    The verdict is true or false, and has a `message`. With `sample`, that many random LPs look for
    missing rows in place of a proof that there are none.

    >>> square = polypar.generate("cube", 2)
    >>> verify(square, VPolyhedron([[1, 1], [1, -1], [-1, 1]])).message
    'wrong: the row 1 -1 -1 is missing, next to row 2 (1 1 -1)'
    """
    from .._verification import verdict

    def lead(team: Team) -> "Verdict":
        first, choices = unwrap(given, "verify"), (keep, eliminate, E, f)
        transform = (
            None if all(choice is None for choice in choices) else transform_of(first, *choices)
        )
        count = None if sample is None else whole_number(sample, "sample", least=1)
        return verdict.verify(
            first,
            unwrap(result, "verify"),
            transform,
            count,
            lambda each: converted(each, team),
            result._is_from_lrs,
        )

    return with_team(lead, workers, comm)


@with_default_floats
def rationalize(P: Either, tolerance: float) -> Either:
    """P with each number that is not whole replaced by the simplest fraction within `tolerance`.

    >>> rationalize(VPolyhedron([[0.333333333]]), 1e-8).exact.points.tolist()
    [[Fraction(1, 3)]]
    """
    from .._rounding import rationalized

    result: Either = wrap(
        rationalized(unwrap(P, "rationalize"), positive_number(tolerance, "tolerance"))
    )
    return result


@with_default_floats
def merge(P: Either, tolerance: float) -> Either:
    """P with one row left of each group that agree to `tolerance`, relative to P's size."""
    from .._rounding import merged

    result: Either = wrap(merged(unwrap(P, "merge"), positive_number(tolerance, "tolerance")))
    return result
