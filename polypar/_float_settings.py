"""Keeps a caller's rounding mode and flush-to-zero away from polypar's own arithmetic.

Error bounds assume the default settings, and so do Python's reading and printing of floats. Every
way into the package goes through here, and leaves the caller's settings as they were.
"""

from collections.abc import Callable, Generator, Iterator
from functools import partial, wraps
from typing import ParamSpec, TypeVar

from ._kernel import call_with_default_floats

P = ParamSpec("P")
T = TypeVar("T")


def with_default_floats(function: Callable[P, T]) -> Callable[P, T]:
    @wraps(function)
    def guarded(*arguments: P.args, **options: P.kwargs) -> T:
        return call_with_default_floats(partial(function, *arguments, **options))

    return guarded


def iterated_with_default_floats(items: Iterator[T]) -> Generator[T, None, None]:
    """The body of the caller's loop runs under the caller's settings."""
    try:
        while True:
            yield call_with_default_floats(items.__next__)
    except StopIteration:
        return
    finally:
        if isinstance(items, Generator):
            call_with_default_floats(items.close)
