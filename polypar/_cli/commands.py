"""One function for each command. Each returns the exit status."""

import json
from collections.abc import Callable
from importlib import import_module
from typing import Any

from .._engine.stages import Stages
from .._formats.destination import write_whole
from .._formats.text import STANDARD_STREAM
from .._plans.enumeration import Convert
from .._runs import starting
from .._runs.saving import save
from . import status
from .inputs import read_input
from .messages import say
from .searching import Context, run_request, supervise

Command = Callable[[Context], int]


def resume(context: Context) -> int:
    options = context.options
    return supervise(
        context,
        lambda conditions: starting.resume(
            options.checkpoint, conditions, options.checkpoint_every, options.summary
        ),
    )


def estimate(context: Context) -> int:
    from .._runs.forecast import forecast

    options = context.options
    search = Convert(read_input(options), "reverse-search").plan(Stages(context.team))
    found = forecast(search, context.team.size, options.seconds, options.seed)
    write_whole(options.output or STANDARD_STREAM, json.dumps(found).encode() + b"\n")
    if found["probing_seconds"] > 1.5 * options.seconds + 0.5:
        say(f"the samples disagreed or were slow, so this took {found['probing_seconds']} s")
    if found["rows"]["estimate"] is None:
        say("the estimate is too unsure to give a figure; try a larger --seconds")
    elif not found["reliable"]:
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


def _late(module: str, name: str) -> Callable[[Any], Any]:
    """A function that is imported when it is called, so that the other commands start sooner."""
    return lambda argument: getattr(import_module(module, __package__), name)(argument)


def _planned(module: str, name: str) -> Command:
    """A command that runs the request which the named function reads."""
    return lambda context: run_request(context, _late(module, name))


COMMANDS: dict[str, Command] = {
    "vertices": _planned(".requests", "convert"),
    "facets": _planned(".requests", "convert"),
    "project": _planned(".projecting", "project"),
    "minkowski-sum": _planned(".projecting", "minkowski_sum"),
    "intersection": _planned(".projecting", "intersection"),
    "reduce": _planned(".requests", "reduce"),
    "arrangement": _planned(".requests", "arrangement"),
    "voronoi": _planned(".requests", "voronoi"),
    "approximate": _planned(".requests", "approximate"),
    "edges": _planned(".requests", "edges"),
    "volume": _planned(".requests", "volume"),
    "run": _planned(".lrs_options", "request_of_file"),
    "incidence": _late(".inspecting", "table"),
    "adjacency": _late(".inspecting", "table"),
    "verify": _late(".inspecting", "verify"),
    "symmetry": _late(".inspecting", "symmetry"),
    "plot": _late(".inspecting", "plot"),
    "convert": _late(".inspecting", "convert"),
    "resume": resume,
    "estimate": estimate,
    "generate": generate,
    "info": info,
}
