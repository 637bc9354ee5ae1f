"""Incidence and adjacency, written beside a result: line i is about its row i."""

from collections.abc import Callable, Sequence

from .._description import Description
from .._engine.gather import gather
from .._engine.known import KnownRows
from .._engine.search import Search
from .._errors import InputError
from .._formats.destination import write_whole
from .searching import Context


def table_of(name: str, given: Description, result: Description) -> list[list[int]]:
    from .._enumeration.incidence import adjacent_pairs, incidence, neighbour_lists

    if name == "adjacency":
        return neighbour_lists(adjacent_pairs(given, result), len(result.with_apex().rows))
    if given.kind == result.kind == "V" and given.columns == result.columns:
        from .._enumeration.voronoi import sites_of

        return sites_of(given, result)
    return incidence(given, result)


def number_lines(table: Sequence[Sequence[int]]) -> bytes:
    return "".join(" ".join([str(index + 1) for index in row]) + "\n" for row in table).encode()


def with_side_files(
    context: Context, given: Description, plan: Callable[[], Search]
) -> Callable[[], Search]:
    """These need the whole result in memory, so it is gathered first and written afterwards."""
    options = context.options
    paths = {
        name: path for name in ("incidence", "adjacency") if (path := getattr(options, name, None))
    }
    if not paths:
        return plan
    if options.merge:
        raise InputError(
            "--merge changes the rows, so it does not go with --incidence or --adjacency"
        )
    if options.checkpoint:
        name = next(iter(paths))
        raise InputError(
            f"--{name} cannot be checkpointed; run 'polypar {name} INPUT RESULT' afterwards"
        )

    def plan_and_write() -> Search:
        search = plan()
        result, master = gather(search, context.team)
        for name, path in paths.items():
            write_whole(path, number_lines(table_of(name, given, result)))
        return KnownRows.of(result, search, master.ledger)

    return plan_and_write
