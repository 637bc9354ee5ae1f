"""One function for each command. Each returns the exit status."""

import json
from collections.abc import Callable
from importlib import import_module

from .._enumeration.methods import conversion_search
from .._formats.destination import write_whole
from .._formats.text import STANDARD_STREAM
from .._runs.saving import save
from . import status
from .inputs import read_input
from .messages import say
from .searching import Context, run_search, supervise
from .side_files import with_side_files


def enumerate_rows(context: Context) -> int:
    options = context.options
    given = read_input(options, "H" if options.command == "vertices" else "V")
    plan = with_side_files(
        context, given, lambda: conversion_search(given, options.method, context.team)
    )
    return run_search(context, given.content(), plan)


def reduce(context: Context) -> int:
    from .._enumeration.reduction import reduction_search

    given = read_input(context.options)
    return run_search(
        context, given.content(), lambda: reduction_search(given, range(1, len(given.rows) + 1))
    )


def resume(context: Context) -> int:
    from .._runs import checkpointed

    options = context.options
    return supervise(
        context,
        lambda conditions: checkpointed.resume(
            options.checkpoint, conditions, options.checkpoint_every, options.summary
        ),
    )


def estimate(context: Context) -> int:
    from .._runs.forecast import forecast

    options = context.options
    search = conversion_search(read_input(options), "reverse-search")
    found = forecast(search, context.team.size, options.seconds, options.seed)
    write_whole(options.output or STANDARD_STREAM, json.dumps(found).encode() + b"\n")
    if not found["reliable"]:
        say("the estimate is unsure; a larger --seconds narrows it")
    return status.FINISHED


def generate(context: Context) -> int:
    from .._families import build

    options = context.options
    save(options.output or STANDARD_STREAM, build(options.family, options.numbers))
    return status.FINISHED


def info(context: Context) -> int:
    from .info import facts

    print("\n".join(f"{name}: {value}" for name, value in facts(context.team).items()), flush=True)
    return status.FINISHED


def _from_module(module: str, name: str) -> Callable[[Context], int]:
    """Imported when it is called, so that the other commands start sooner."""
    return lambda context: int(getattr(import_module(module, __package__), name)(context))


COMMANDS: dict[str, Callable[[Context], int]] = {
    "vertices": enumerate_rows,
    "facets": enumerate_rows,
    "project": _from_module(".projecting", "project"),
    "minkowski-sum": _from_module(".projecting", "combine"),
    "intersection": _from_module(".projecting", "combine"),
    "reduce": reduce,
    **{
        name: _from_module(".structure", name)
        for name in ("arrangement", "voronoi", "approximate", "edges", "volume")
    },
    "incidence": _from_module(".structure", "table"),
    "adjacency": _from_module(".structure", "table"),
    **{name: _from_module(".inspecting", name) for name in ("verify", "plot", "convert")},
    "run": _from_module(".lrs_options", "run_file"),
    "resume": resume,
    "estimate": estimate,
    "generate": generate,
    "info": info,
}
