"""The command line's grammar."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from .. import _methods
from .._errors import InputError
from .._formats.text import STANDARD_STREAM
from .._version import __version__
from . import values


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def _add_map(command: argparse.ArgumentParser) -> None:
    choose = command.add_mutually_exclusive_group().add_argument
    choose("--keep", type=values.variables, metavar="LIST", help="variables, from 1, as in 1-3,7")
    choose("--eliminate", type=values.variables, metavar="LIST")
    choose("--map", metavar="FILE", help="a table with a row of E, then perhaps f, for y = Ex + f")


def _add_early_stop(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add(
        "--tolerance",
        type=values.positive,
        metavar="GAP",
        help="approximate the shadow this closely",
    )
    add(
        "--max-iterations",
        type=values.whole,
        metavar="N",
        help="approximate it with this many points",
    )


def _add_project(command: argparse.ArgumentParser) -> None:
    _add_map(command)
    _add_early_stop(command)
    add = command.add_argument
    add("--inner", metavar="FILE", help="write the inner approximation; -o gets the outer")
    add("--vertices", action="store_true", help="the shadow's vertices, in order around a polygon")
    add("--equality-sets", action="store_true", help="put ESP's in the summary, facet by facet")
    _add_search(command, _methods.PROJECT)


def _add_input(command: argparse.ArgumentParser, pair: Sequence[str] = ()) -> None:
    add = command.add_argument
    if pair:
        add("input", metavar=pair[0])
        add("second_input", metavar=pair[1])
    else:
        add(
            "input",
            nargs="?",
            default=STANDARD_STREAM,
            metavar="FILE",
            help="default: standard input",
        )
    add("--kind", type=str.upper, choices=("H", "V"), help="a table holds A | b (H), or points (V)")
    add(
        "--rationalize",
        type=values.positive,
        metavar="TOL",
        help="read the simplest fractions this near",
    )


def _add_rounding(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--float", action="store_true", help="print correctly rounded doubles")
    add("--merge", type=values.positive, metavar="TOL", help="join rows that agree this closely")


def _add_output(command: argparse.ArgumentParser) -> None:
    command.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def _add_search(command: argparse.ArgumentParser, methods: Sequence[str], inputs: int = 1) -> None:
    _add_input(command, ("FIRST", "SECOND") if inputs == 2 else ())
    _add_rounding(command)
    _add_output(command)
    add = command.add_argument
    add("--method", choices=methods, default="auto")
    add("--count", action="store_true", help="write no rows; print the summary")
    add("--checkpoint", metavar="PATH", help="save here, and carry on from here if it exists")
    _add_conditions(command)


def _add_workers(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add(
        "--workers", type=values.count, metavar="N", help="without MPI: cores to use (default: all)"
    )


def _add_conditions(command: argparse.ArgumentParser) -> None:
    """The flags that may change when a run is resumed."""
    _add_workers(command)
    add = command.add_argument
    add("--summary", metavar="FILE", help="write the summary, a JSON object, as well as the rows")
    add("--checkpoint-every", type=values.positive, metavar="SECONDS", help="default: 300")
    add(
        "--time-limit",
        type=values.positive,
        metavar="SECONDS",
        help="save and stop after this long",
    )
    add(
        "--max-memory",
        type=values.size,
        metavar="SIZE",
        help="as in 16G (default: most of what the job may use)",
    )
    add("--budget", type=values.count, metavar="STEPS", help="end each job after this many steps")
    add(
        "--budget-seconds",
        type=values.positive,
        metavar="S",
        help="fix a job's time (default: adapt)",
    )
    add("-q", "--quiet", action="store_true", help="show no progress")


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="polypar",
        description="Exact polyhedral computation, alone or under mpirun or srun.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"polypar {__version__}")
    parser.set_defaults(has_decimals=False)  # set when an input is read
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    for name, purpose, methods in (
        ("vertices", "inequalities to vertices, rays and lines", _methods.VERTICES),
        ("facets", "points, rays and lines to facets and equations", _methods.FACETS),
        ("arrangement", "the vertices of the hyperplanes in an H-file", ("auto", "criss-cross")),
        ("voronoi", "the Voronoi vertices and rays of the points in a V-file", _methods.VERTICES),
    ):
        add = (enumeration := command(name, purpose)).add_argument
        _add_search(enumeration, methods)
        if name == "voronoi":
            add(
                "--sites",
                "--incidence",
                dest="incidence",
                metavar="FILE",
                help="each row's nearest sites",
            )
        else:
            add("--incidence", metavar="FILE", help="the input rows that are tight at each row")
        if name in ("vertices", "facets"):
            add("--adjacency", metavar="FILE", help="each row's neighbours")

    _add_search(
        command("reduce", "drop redundant rows and make hidden equations explicit"), ["auto"]
    )
    _add_search(command("volume", "the exact volume"), _methods.VOLUME)
    _add_search(edges := command("edges", "the vertex graph, as pairs of row numbers"), ["auto"])
    edges.add_argument(
        "--vertices",
        dest="vertex_file",
        metavar="FILE",
        help="for an H-file: write its vertices here",
    )
    approximate = command("approximate", "few points whose hull lies between P and (1 + E) P")
    approximate.add_argument("--eps", type=values.positive, required=True, metavar="E")
    _add_search(approximate, _methods.APPROXIMATE)
    for name in "incidence", "adjacency":
        table = command(name, f"what --{name} writes, for a result that is already there")
        _add_input(table, ("INPUT", "RESULT"))
        _add_output(table)

    _add_project(command("project", "the shadow on some variables, or under an affine map"))
    _add_search(command("minkowski-sum", "the sum of two polyhedra"), _methods.PROJECT, inputs=2)
    _add_search(command("intersection", "the common part of two polyhedra"), ["auto"], inputs=2)

    _add_search(command("run", "what lrs would do with a file and its options"), ["auto"])

    _add_input(verify := command("verify", "check a result against its input"), ("INPUT", "RESULT"))
    _add_map(verify)
    _add_workers(verify)
    verify.add_argument(
        "--sample",
        type=values.count,
        nargs="?",
        const=100,
        metavar="N",
        help="look for missing rows by N random LPs (default: 100)",
    )

    _add_input(plot := command("plot", "draw polyhedra, their shadows, or a diagram"))
    plot.add_argument("more_inputs", nargs="*", metavar="MORE", help="files to draw with it")
    plot.add_argument("-o", "--output", required=True, metavar="FILE", help=".png, .svg or .pdf")
    plot.add_argument(
        "--keep", type=values.variables, metavar="LIST", help="default above 3 dimensions: 1,2"
    )
    plot.add_argument("--as", dest="diagram", choices=("arrangement", "voronoi"))
    _add_early_stop(plot)

    _add_input(convert := command("convert", "write the same rows in another format"))
    _add_output(convert)
    _add_rounding(convert)

    resume = command("resume", "carry on a stopped run, with any number of workers")
    resume.add_argument("checkpoint", metavar="CHECKPOINT")
    _add_conditions(resume)

    estimate = command("estimate", "predict the rows, bases, time and size of a reverse search")
    _add_input(estimate)
    _add_output(estimate)
    _add_workers(estimate)
    estimate.add_argument(
        "--seconds", type=values.positive, default=1.5, help="time to spend probing"
    )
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
