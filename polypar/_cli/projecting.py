"""The requests of `project`, `minkowski-sum` and `intersection`."""

from argparse import Namespace
from collections.abc import Iterator

from .._description import Description
from .._errors import InputError
from .._formats.document import Document
from .._formats.files import read_matrix
from .._formats.text import display_name
from .._numbers import Row
from .._plans.projection import Add, Intersect, Project
from .._projection.maps import affine_map, coordinate_map, variable_number
from .inputs import read_file, read_input, warn_of_options
from .lrs_options import option_map


def project(options: Namespace) -> Project:
    document = read_file(options, options.input)
    given, transform = document.description, chosen_map(options, document)
    if not transform:
        raise InputError("say what to project on, with --keep, --eliminate or --map")
    applied = () if options.map or options.keep or options.eliminate else ("project", "eliminate")
    warn_of_options(document, options.input, "the shadow that the command asks for", applied)
    limits = options.tolerance, options.max_iterations, options.area
    _refuse_conflicts(options, given, is_approximate=limits != (None, None, None))
    if options.equality_sets:
        numbers = [i + 1 for i in range(len(given.rows)) if i not in given.linearity]
        return Project(given, transform, "esp", numbers)
    return Project(given, transform, options.method, None, options.vertices, *limits)


def minkowski_sum(options: Namespace) -> Add:
    return Add(read_input(options), read_input(options, path=options.second_input), options.method)


def intersection(options: Namespace) -> Intersect:
    return Intersect(read_input(options), read_input(options, path=options.second_input))


def _refuse_conflicts(options: Namespace, given: Description, is_approximate: bool) -> None:
    if options.inner and not is_approximate:
        raise InputError("--inner needs --tolerance, --area or --max-iterations")
    if options.equality_sets:
        if (
            options.method not in ("auto", "esp")
            or is_approximate
            or options.vertices
            or given.kind == "V"
        ):
            raise InputError("--equality-sets needs inequalities, --method esp, and no --vertices")
        if not (options.summary or options.count):
            raise InputError("--equality-sets go into the summary; add --summary FILE")


def chosen_map(options: Namespace, document: Document) -> list[Row] | None:
    """By the flags, or else by the file's own option."""
    dimension = document.description.columns - 1
    if options.map:
        rows = read_matrix(options.map)
        if len(rows[0]) not in (dimension, dimension + 1):
            raise InputError(
                f"{options.map} is {len(rows)} x {len(rows[0])}, but a map of {dimension} "
                f"variables has rows of {dimension} numbers (E), or of {dimension + 1} (E, then f)"
            )
        offsets = [row[dimension] if len(row) > dimension else (0, 1) for row in rows]
        return affine_map([row[:dimension] for row in rows], offsets)
    if options.keep is None and options.eliminate is None:
        return option_map(document, display_name(options.input))
    name, ranges = ("--keep", options.keep) if options.keep else ("--eliminate", options.eliminate)
    return coordinate_map(dimension, listed_variables(ranges, document.description, name), name, 1)


def listed_variables(parts: list[range | str], given: Description, flag: str) -> Iterator[int]:
    """From 1."""
    for part in parts:
        yield from [1 + variable_number(part, given.names, flag)] if isinstance(part, str) else part
