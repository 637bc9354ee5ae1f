"""From a command's files and flags to its request. Those that project are in projecting.py."""

from argparse import Namespace

from .._description import Description
from .._errors import InputError
from .._formats.permutations import read_group
from .._plans.enumeration import Approximate, Arrange, Convert, Reduce, Voronoi
from .._plans.request import Request
from .._plans.structure import FindEdges, MeasureVolume
from .inputs import read_input


def convert(options: Namespace) -> Request:
    given = read_input(options, "H" if options.command == "vertices" else "V")
    if options.orbits and (options.merge or options.adjacency):
        raise InputError("--merge and --adjacency need all rows, so they do not go with --orbits")
    group = None if options.group is None else read_group(options.group, given.count)
    return _with_tables(options, Convert(given, options.method, options.orbits, group), given)


def reduce(options: Namespace) -> Request:
    return reduction_of(read_input(options))


def reduction_of(given: Description) -> Request:
    return Reduce(given, list(range(1, len(given.rows) + 1)))


def arrangement(options: Namespace) -> Request:
    given = read_input(options, "H")
    return _with_tables(options, Arrange(given), given)


def voronoi(options: Namespace) -> Request:
    given = read_input(options, "V")
    return _with_tables(options, Voronoi(given, options.method), given)


def approximate(options: Namespace) -> Request:
    return Approximate(read_input(options, "H"), options.eps, options.method)


def volume(options: Namespace) -> Request:
    return MeasureVolume(read_input(options), options.method, options.float)


def edges(options: Namespace) -> Request:
    given = read_input(options)
    if given.kind == "V" and options.vertex_file:
        raise InputError("--vertices is for inequalities; these edges name the input's own rows")
    return FindEdges(given, lists_vertices=not options.vertex_file, floats=options.float)


def _with_tables(options: Namespace, request: Request, given: Description) -> Request:
    names = [name for name in ("incidence", "adjacency", "edges") if getattr(options, name, None)]
    if not names:
        return request
    if options.merge:
        raise InputError(
            "--merge changes the rows, so it does not go with --incidence, --adjacency or --edges"
        )
    from .._plans.finishing import AddTables

    return AddTables(request, given, names)
