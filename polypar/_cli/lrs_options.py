"""`polypar run`: what lrs would do with a file, as far as its options have a meaning here."""

from contextlib import closing
from dataclasses import replace

from .._description import Description
from .._engine.gather import gather, stream
from .._engine.known import KnownRows
from .._engine.master import Team
from .._engine.search import Search
from .._enumeration.methods import conversion_search
from .._errors import InputError
from .._formats.document import Document, Option
from .._formats.text import display_name, line_error
from .._kernel import Rows
from .._numbers import Row
from .._projection.maps import coordinate_map, mapped_generators
from .inputs import read_file, warn_of_options
from .searching import Context, run_search
from .side_files import number_lines, table_of

_TASKS = ("project", "eliminate", "redund", "minrep", "voronoi")


def run_file(context: Context) -> int:
    options, team = context.options, context.team
    document, name = read_file(options, options.input), display_name(options.input)
    given, named = document.description, {option.name: option for option in document.options}
    task = next((option for option in document.options if option.name in _TASKS), None)
    applied = {
        "countonly",
        "maxoutput",
        task.name if task else "volume",
        *["incidence"] * (not task),
    }
    whole = (
        f"'{task.name}'" if task else "all vertices and rays" if given.kind == "H" else "all facets"
    )
    if (
        task
        and task.name == "redund"
        and task.arguments not in ([], ["0", "0"], ["1", str(len(given.rows))])
    ):
        applied, whole = applied - {"redund"}, "'redund 0 0', on all rows"
    warn_of_options(document, options.input, whole, applied)
    asked = {key: option for key, option in named.items() if key in applied}
    most = _numbers(asked["maxoutput"], name, 1)[0] if "maxoutput" in asked else 0
    if "countonly" in asked:
        options.count, options.output = True, None
    if options.checkpoint and (most or "incidence" in asked):
        raise InputError("--checkpoint does not go with 'maxoutput' or 'incidence'")

    def plan() -> Search:
        search, remarks = _search(document, task, name, team), []
        if most:
            search = _first_rows(search, most, team)
        if "volume" in asked:
            from .._enumeration.volume import volume_search

            master = gather(volume_search(given, "auto", team), team)[1]
            remarks.append(f"Volume={master.search.facts(master.ledger)['volume']}")
        if "incidence" in asked:
            result, master = gather(search, team)
            search = KnownRows.of(result, search, master.ledger)
            lines = number_lines(table_of("incidence", given, result)).decode().splitlines()
            remarks += [
                "the input rows that are tight at each row:",
                *(f"{k}: {line}" for k, line in enumerate(lines, 1)),
            ]
        remark = "\n".join(filter(None, [search.heading.remark, *remarks]))
        return replace(search, heading=replace(search.heading, remark=remark))  # type: ignore[type-var]

    return run_search(
        context,
        (*given.content(), [(key, option.arguments) for key, option in asked.items()]),
        plan,
    )


def option_map(document: Document, name: str) -> list[Row] | None:
    """The map that the file's `project` or `eliminate` asks for."""
    for option in document.options:
        if option.name in ("project", "eliminate"):
            count, *variables = _numbers(option, name, None)
            try:
                if count != len(variables):
                    raise InputError(f"'{option.name}' takes a count and then that many variables")
                role = "keep" if option.name == "project" else "eliminate"
                return coordinate_map(document.description.columns - 1, variables, role, 1)
            except InputError as error:
                raise line_error(name, option.line, error) from None
    return None


def _numbers(option: Option, name: str, count: int | None) -> list[int]:
    words = option.arguments
    if (
        not words
        or count not in (None, len(words))
        or not all(w.isdecimal() and len(w) < 19 for w in words)
    ):
        raise line_error(
            name,
            option.line,
            f"'{option.name}' takes {'a whole number' if count else 'whole numbers'}",
        )
    return list(map(int, words))


def _search(document: Document, task: Option | None, name: str, team: Team) -> Search:
    from .._enumeration.reduction import reduction_search
    from .._enumeration.voronoi import voronoi_search
    from .._projection.methods import projection_search

    given: Description = document.description
    if task is None:
        return conversion_search(given, "auto")
    if task.name == "voronoi":
        if given.kind != "V":
            raise line_error(name, task.line, "'voronoi' needs points")
        return voronoi_search(given, "auto")
    if task.name in ("redund", "minrep") or not (transform := option_map(document, name)):
        return reduction_search(given, range(1, len(given.rows) + 1))
    if given.kind == "V":  # as in lrs, points stay points
        return reduction_search(mapped_generators(given, transform), None)
    return projection_search(given, transform, "auto", team)


def _first_rows(search: Search, most: int, team: Team) -> Search:
    rows = Rows(search.heading.columns)
    with closing(stream(search, team)) as blocks:
        for block in blocks:
            rows.extend(block)
            if len(rows) > most:
                heading = replace(
                    search.heading, remark=f"not complete: stopped at 'maxoutput {most}'"
                )
                return KnownRows(heading, rows.span(0, most), {"complete": False})
    return KnownRows(search.heading, rows)
