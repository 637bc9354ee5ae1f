"""The command line's grammar."""

import argparse
import math
from collections.abc import Sequence
from typing import NoReturn

from .._enumeration.methods import METHODS
from .._errors import InputError
from .._formats.text import STANDARD_STREAM
from .._version import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def _count(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 1 << 62:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number")


def _add_input(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "input", nargs="?", default=STANDARD_STREAM, metavar="FILE", help="default: standard input"
    )


def _add_output(command: argparse.ArgumentParser) -> None:
    command.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def _add_search(command: argparse.ArgumentParser, methods: Sequence[str]) -> None:
    _add_input(command)
    _add_output(command)
    add = command.add_argument
    add("--method", choices=methods, default="auto")
    add("--count", action="store_true", help="write no rows; print the summary")
    add("--float", action="store_true", help="print correctly rounded doubles")
    add("--checkpoint", metavar="PATH", help="save here, and carry on from here if it exists")
    _add_conditions(command)


def _add_workers(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--workers", type=_count, metavar="N", help="without MPI: cores to use (default: all)")


def _add_conditions(command: argparse.ArgumentParser) -> None:
    """The flags that may change when a run is resumed."""
    _add_workers(command)
    add = command.add_argument
    add("--summary", metavar="FILE", help="write the summary, a JSON object, as well as the rows")
    add("--checkpoint-every", type=_positive, metavar="SECONDS", help="default: 300")
    add("--time-limit", type=_positive, metavar="SECONDS", help="save and stop after this long")
    add("--budget", type=_count, metavar="STEPS", help="end each job after this many steps")
    add("--budget-seconds", type=_positive, metavar="S", help="fix a job's time (default: adapt)")
    add("-q", "--quiet", action="store_true", help="show no progress")


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="polypar",
        description="Exact polyhedral computation, alone or under mpirun or srun.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"polypar {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    _add_search(command("vertices", "inequalities to vertices, rays and lines"), METHODS)
    _add_search(command("facets", "points, rays and lines to facets and equations"), METHODS)

    resume = command("resume", "carry on a stopped run, with any number of workers")
    resume.add_argument("checkpoint", metavar="CHECKPOINT")
    _add_conditions(resume)

    estimate = command("estimate", "predict the rows, bases, time and size of a reverse search")
    _add_input(estimate)
    _add_output(estimate)
    _add_workers(estimate)
    estimate.add_argument("--seconds", type=_positive, default=1.5, help="time to spend probing")
    estimate.add_argument("--seed", type=int, default=0)

    command("info", "show versions, the MPI library and the instruction set")

    generate = command("generate", "write a member of a standard family")
    generate.add_argument("family", metavar="FAMILY")
    generate.add_argument("numbers", nargs="*", type=int, metavar="NUMBER")
    _add_output(generate)
    if "generate" in arguments:
        generate.formatter_class = argparse.RawDescriptionHelpFormatter
        generate.epilog = _family_list()
    return parser.parse_args(arguments)


def _family_list() -> str:
    from .._families import FAMILIES, usage

    lines = [f"  {usage(name)}\n      {family.__doc__}" for name, family in FAMILIES.items()]
    return "\n".join(["families:", *lines])
