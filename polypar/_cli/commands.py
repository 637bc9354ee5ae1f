"""One function for each command. Each returns the exit status."""

import json
from argparse import Namespace
from collections.abc import Callable

from .._description import Description, Kind
from .._enumeration.methods import conversion_search
from .._errors import InputError
from .._formats.destination import write_whole
from .._formats.files import read_document, write_description
from .._formats.text import STANDARD_STREAM, display_name
from . import status
from .messages import say
from .searching import Context, run_search, supervise


def read_input(options: Namespace, kind: Kind | None = None) -> Description:
    name = display_name(options.input)
    document = read_document(options.input)
    if kind not in (None, document.description.kind):
        holds, other = ("points", "facets") if kind == "H" else ("inequalities", "vertices")
        raise InputError(f"{name} holds {holds}; did you mean 'polypar {other}'?")
    for option in document.options:
        say(
            f"{name}, line {option.line}: ignoring '{option.name}'; computing all {options.command}"
        )
    return document.description


def convert(context: Context) -> int:
    options = context.options
    given = read_input(options, "H" if options.command == "vertices" else "V")
    return run_search(context, given.content(), lambda: conversion_search(given, options.method))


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
    write_description(options.output or STANDARD_STREAM, build(options.family, options.numbers))
    return status.FINISHED


def info(context: Context) -> int:
    from .info import facts

    print("\n".join(f"{name}: {value}" for name, value in facts(context.team).items()), flush=True)
    return status.FINISHED


COMMANDS: dict[str, Callable[[Context], int]] = {
    "vertices": convert,
    "facets": convert,
    "resume": resume,
    "estimate": estimate,
    "generate": generate,
    "info": info,
}
