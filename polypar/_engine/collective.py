"""A Python call that all ranks of a communicator make together."""

from collections.abc import Callable, Generator, Iterator
from typing import TYPE_CHECKING, TypeVar

from .master import Team
from .rank_worker import portable, serve
from .ranks import RankTeam

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

T = TypeVar("T")


def call_collectively(comm: "Intracomm", lead: Callable[[Team], T]) -> T:
    """Run `lead` on rank 0 with the other ranks as workers. All get its result or its error."""
    from mpi4py.util import pkl5  # carries more than 2 GiB

    results = list(iterate_collectively(comm, lambda team: iter([lead(team)])))
    result: T = pkl5.Intracomm(comm).bcast(results[0] if results else None)
    return result


def iterate_collectively(
    comm: "Intracomm", lead: Callable[[Team], Iterator[T]]
) -> Generator[T, None, None]:
    """Yield from `lead` on rank 0, and nothing on the other ranks. All get its error."""
    private = comm.Dup()
    if private.rank:
        serve(private)
        failure = private.bcast(None)
        private.Free()
        if failure:
            raise failure
        return
    team, failure = RankTeam(private), None
    try:
        yield from lead(team)
    except GeneratorExit:
        raise
    except BaseException as error:
        failure = portable(error, 0)
        raise
    finally:
        team.dismiss()
        private.bcast(failure)
        private.Free()
