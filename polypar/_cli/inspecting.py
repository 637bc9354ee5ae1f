"""The commands that look at polyhedra: check them, tabulate them, draw them or convert them."""

from typing import Any

from .._description import Kind
from .._engine.stages import Stages
from .._enumeration.methods import converted
from .._errors import InputError
from .._formats.destination import write_whole
from .._formats.files import read_document
from .._formats.number_lines import number_lines
from .._formats.permutations import group_text, read_group
from .._formats.text import STANDARD_STREAM, display_name
from .._plans.finishing import table_of
from .._projection.maps import coordinate_map
from .._runs.saving import save
from . import status
from .inputs import read_file, read_input
from .projecting import chosen_map, listed_variables
from .searching import Context


def verify(context: Context) -> int:
    from .._verification.verdict import verify as check

    options = context.options
    document = read_file(options, options.input)
    transform, given = chosen_map(options, document), document.description
    options.kind = options.rationalize = None
    usual: Kind = "V" if given.kind == "H" and not transform else "H"
    result = read_document(options.second_input, usual)
    rows = result.description
    if options.orbits or options.group:
        from .._enumeration.orbits import with_whole_orbits

        if transform or not options.orbits:
            raise InputError("--group needs --orbits, and neither is for a projection")
        group = None if options.group is None else read_group(options.group, given.count)
        rows = with_whole_orbits(given, rows, Stages(context.team), group)
    verdict = check(
        given,
        rows,
        transform,
        options.sample,
        lambda each: converted(each, Stages(context.team)),
        result.is_from_lrs,
    )
    print(f"{display_name(options.second_input)} is {verdict.message}", flush=True)
    return status.FINISHED if verdict else status.FAILED


def symmetry(context: Context) -> int:
    from .._enumeration.orbits import symmetries_of

    found = symmetries_of(read_input(context.options), Stages(context.team))
    write_whole(context.options.output or STANDARD_STREAM, group_text(*found))
    return status.FINISHED


def table(context: Context) -> int:
    """`incidence` and `adjacency`, for a result that is already written."""
    options = context.options
    given = read_input(options)
    result = read_document(options.second_input, "V" if given.kind == "H" else "H").description
    lists = table_of(options.command, given, result, Stages(context.team))
    write_whole(options.output or STANDARD_STREAM, number_lines(lists))
    return status.FINISHED


def plot(context: Context) -> int:
    from .._api.diagrams import arrangement, voronoi
    from .._api.pictures import plot as draw
    from .._api.plotting import axis_names_of
    from .._api.polyhedron import wrap
    from .._api.projection import project
    from .._pictures.drawing import check_picture_name

    options = context.options
    check_picture_name(options.output)
    paths, diagram = [options.input, *options.more_inputs], options.diagram
    kind: Kind | None = diagram and ("H" if diagram == "arrangement" else "V")
    drawn: list[Any] = [wrap(read_input(options, kind, path)) for path in paths]
    keep, given_names = None, drawn[0].names
    limits = {name: getattr(options, name) for name in ("tolerance", "max_iterations", "area")}
    if options.keep:
        variables = listed_variables(options.keep, drawn[0]._description, "--keep")
        keep = [
            row.index(1) - 1
            for row in coordinate_map(drawn[0].dimension, variables, "--keep", 1)[1:]
        ]
    is_rough = any(limit is not None for limit in limits.values())
    if (diagram or is_rough) and (len(drawn) > 1 or (diagram and is_rough)):
        raise InputError("a diagram or an approximation is drawn from one file, and on its own")
    if diagram:
        drawn = [(arrangement if diagram == "arrangement" else voronoi)(drawn[0])]
    if is_rough:
        keep = keep or list(range(drawn[0].dimension if drawn[0].dimension <= 3 else 2))
        drawn = [project(drawn[0], keep=keep, **limits)]
    names = axis_names_of(given_names, keep or ())
    draw(
        drawn,
        options.output,
        keep=None if is_rough else keep,
        labels=paths if len(paths) > 1 else None,
        axis_names=names,
    )
    return status.FINISHED


def convert(context: Context) -> int:
    options = context.options
    given = read_input(options)
    if options.merge:
        from .._rounding import merged

        given = merged(given, options.merge).with_names(given.names)
    save(options.output or STANDARD_STREAM, given, options.float, "", options.to)
    return status.FINISHED
