"""One function for each command. Each returns the exit status."""

import json
import os
from argparse import Namespace
from collections.abc import Callable
from contextlib import ExitStack, closing
from time import perf_counter

from .._description import Description, Kind
from .._engine.budget import Pacing
from .._engine.gather import summarise
from .._engine.master import Master, Team
from .._engine.messages import Outlet
from .._enumeration.methods import conversion_search
from .._errors import InputError
from .._formats.destination import open_destination
from .._formats.files import read_document, write_description
from .._formats.row_stream import RowStream
from .._formats.text import STANDARD_STREAM, display_name
from . import status
from .messages import say


def read_input(options: Namespace, kind: Kind) -> Description:
    name = display_name(options.file)
    document = read_document(options.file)
    if document.description.kind != kind:
        holds, other = ("points", "facets") if kind == "H" else ("inequalities", "vertices")
        raise InputError(f"{name} holds {holds}; did you mean 'polypar {other}'?")
    for option in document.options:
        say(
            f"{name}, line {option.line}: ignoring '{option.name}'; computing all {options.command}"
        )
    return document.description


def refuse_clashes(paths: dict[str, str | None]) -> None:
    roles: dict[str, str] = {}
    for role, path in paths.items():
        if (
            not path
            or path == STANDARD_STREAM
            or (os.path.exists(path) and not os.path.isfile(path))
        ):
            continue
        if (other := roles.setdefault(os.path.realpath(path), role)) != role:
            raise InputError(f"{path} is both the {other} and the {role}")


def convert(options: Namespace, team: Team) -> int:
    start = perf_counter()
    refuse_clashes({"input": options.file, "output": options.output, "summary": options.summary})
    if options.count and options.output:
        raise InputError("--count writes no rows; leave out -o, or use --summary FILE with it")
    given = read_input(options, "H" if options.command == "vertices" else "V")
    search = conversion_search(given, options.method)
    outlet = Outlet("count" if options.count else "float" if options.float else "exact")
    with ExitStack() as stack:
        summaries = [options.summary] * bool(options.summary) + [STANDARD_STREAM] * options.count
        summary_files = [stack.enter_context(closing(open_destination(p))) for p in summaries]
        destination = stack.enter_context(
            closing(open_destination(options.output or STANDARD_STREAM))
        )
        rows = RowStream(destination, search.heading, options.float)
        if not options.count:
            rows.start()
        with closing(team.crew(search, outlet)) as crew:
            master = Master(
                search,
                crew,
                outlet,
                destination.write,  # type: ignore[arg-type]
                Pacing(options.budget, options.budget_seconds),
            )
            while not master.is_finished:
                master.advance()
        if not options.count:
            rows.finish(master.tally.rows)
        summary = summarise(search.heading, master.tally, team.size, perf_counter() - start, True)
        for file in summary_files:
            file.write(json.dumps(summary).encode() + b"\n")
            file.commit()
    return status.FINISHED


def generate(options: Namespace, team: Team) -> int:
    from .._families import build

    write_description(options.output or STANDARD_STREAM, build(options.family, options.numbers))
    return status.FINISHED


COMMANDS: dict[str, Callable[[Namespace, Team], int]] = {
    "vertices": convert,
    "facets": convert,
    "generate": generate,
}
