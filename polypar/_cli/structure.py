"""The commands for arrangements, Voronoi diagrams, approximations, edges, incidence and volume."""

from .._description import Heading
from .._engine.known import KnownRows
from .._engine.search import Search
from .._enumeration.methods import converted
from .._errors import InputError
from .._formats.destination import write_whole
from .._formats.files import read_document
from .._formats.text import STANDARD_STREAM
from .._kernel import Rows
from .._runs.saving import save
from . import status
from .inputs import read_input
from .searching import Context, run_search
from .side_files import number_lines, table_of, with_side_files


def arrangement(context: Context) -> int:
    from .._enumeration.arrangement import arrangement_search

    given = read_input(context.options, "H")
    return run_search(
        context, given.content(), with_side_files(context, given, lambda: arrangement_search(given))
    )


def voronoi(context: Context) -> int:
    from .._enumeration.voronoi import voronoi_search

    options = context.options
    given = read_input(options, "V")
    plan = with_side_files(context, given, lambda: voronoi_search(given, options.method))
    return run_search(context, given.content(), plan)


def approximate(context: Context) -> int:
    from .._enumeration.approximate import approximation_search

    options = context.options
    given = read_input(options, "H")
    return run_search(
        context,
        (*given.content(), options.eps),
        lambda: approximation_search(given, options.eps, options.method),
    )


def volume(context: Context) -> int:
    from .._enumeration.volume import volume_search

    options = context.options
    given = read_input(options)
    return run_search(
        context,
        (*given.content(), options.float),
        lambda: volume_search(given, options.method, context.team, options.float),
        has_rows=False,
    )


def edges(context: Context) -> int:
    from .._enumeration.edges import edge_search, pair_lines
    from .._enumeration.incidence import adjacent_pairs

    options = context.options
    given = read_input(options)
    if given.kind == "V" and options.vertex_file:
        raise InputError("--vertices is for inequalities; these edges name the input's own rows")

    def plan() -> Search:
        if given.kind == "V":
            return edge_search(given, context.team)
        found = converted(given, context.team)
        pairs, rows, key = adjacent_pairs(given, found), found.rows, b""
        if options.vertex_file:
            save(options.vertex_file, found, options.float)
        else:
            key = b"".join(
                b"# %d: %s" % item
                for item in enumerate(rows.text(True, options.float).splitlines(True), 1)
            )
        heading = Heading(
            "V", Rows(given.columns), "incidence", empty=not len(rows), has_rows=False
        )
        facts = {"vertices": len(rows) - rows.count_directions(), "edges": len(pairs)}
        return KnownRows(heading, Rows(given.columns), facts, key + pair_lines(pairs))

    return run_search(context, given.content(), plan, has_rows=False)


def table(context: Context) -> int:
    """`incidence` and `adjacency`, for a result that is already written."""
    options = context.options
    given = read_input(options)
    result = read_document(options.second_input, "V" if given.kind == "H" else "H").description
    write_whole(
        options.output or STANDARD_STREAM, number_lines(table_of(options.command, given, result))
    )
    return status.FINISHED
