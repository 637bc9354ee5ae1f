"""What the public functions share: choosing a team, and running a search to a polyhedron."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from math import inf
from numbers import Real
from operator import index
from time import perf_counter
from typing import Any, TypeVar

from .._engine.gather import gather, summarise
from .._engine.local import LocalTeam
from .._engine.master import Team
from .._engine.memory import memory_limit, parse_size
from .._engine.search import Search
from .._errors import InputError
from .polyhedron import wrap

T = TypeVar("T")
Communicator = Any
Memory = int | str | None


def with_team(lead: Callable[[Team], T], workers: int | None, comm: Communicator) -> T:
    if comm is None:
        return lead(_local_team(workers))
    from .._engine.collective import call_collectively

    return call_collectively(comm, lead)


def iterate_with_team(
    lead: Callable[[Team], Iterator[T]], workers: int | None, comm: Communicator
) -> Iterator[T]:
    if comm is None:
        return lead(_local_team(workers))
    from .._engine.collective import iterate_collectively

    return iterate_collectively(comm, lead)


def limited_to(max_memory: Memory) -> AbstractContextManager[None]:
    return memory_limit(None if max_memory is None else parse_size(max_memory))


def result_of(search: Search, team: Team, start: float) -> Any:
    description, master = gather(search, team)
    return wrap(description, summarise(master, perf_counter() - start))


def search_result(
    plan: Callable[[Team], Search],
    workers: int | None,
    comm: Communicator,
    max_memory: Memory = None,
) -> Any:
    def lead(team: Team) -> Any:
        start = perf_counter()
        with limited_to(max_memory):
            return result_of(plan(team), team, start)

    return with_team(lead, workers, comm)


def checked_method(method: str, choices: Sequence[str]) -> str:
    if method not in choices:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(choices)}")
    return method


def whole_number(value: Any, name: str, least: int | None = None) -> int:
    try:
        number = index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}") from None
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number


def positive_number(value: Any, name: str) -> float:
    if not isinstance(value, Real) or not value > 0 or value == inf:  # type: ignore[operator]
        raise InputError(f"{name} must be a positive number, not {value!r}")
    with suppress(OverflowError):
        if 0 < float(value) < inf:
            return float(value)
    raise InputError(f"{name} is beyond the range of doubles, about 1e-323 to 1e308")


def _local_team(workers: int | None) -> Team:
    return LocalTeam(None if workers is None else whole_number(workers, "workers", least=1))
