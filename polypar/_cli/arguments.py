"""The command line's grammar: which command takes which flags."""

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from typing import NoReturn

from .. import _methods
from .._errors import InputError
from .._version import __version__
from . import flags, values
from .purposes import PURPOSES

Commands = dict[str, ArgumentParser]


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def parse(arguments: Sequence[str]) -> Namespace:
    parser, commands = grammar()
    if "generate" in arguments:  # otherwise spare the import
        commands["generate"].epilog = f"{_family_list()}\n\n{commands['generate'].epilog}"
    return parser.parse_args(arguments)


def grammar() -> tuple[ArgumentParser, Commands]:
    parser = _Parser(
        prog="polypar",
        description="Exact polyhedral computation, alone or under mpirun or srun.",
        epilog="'polypar COMMAND --help' has a command's flags and an example.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"polypar {__version__}")
    parser.set_defaults(has_decimals=False)  # set when an input is read
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands: Commands = {
        name: subparsers.add_parser(
            name,
            help=summary,
            description=summary,
            epilog=f"example:\n  polypar {name} {example}".rstrip(),
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        for name, (summary, example) in PURPOSES.items()
    }
    for add_flags in _enumerating, _projecting, _inspecting, _preparing:
        add_flags(commands)
    return parser, commands


def _enumerating(commands: Commands) -> None:
    for name, methods in {
        "vertices": _methods.VERTICES,
        "facets": _methods.FACETS,
        "arrangement": _methods.ARRANGEMENT,
        "voronoi": _methods.VORONOI,
        "approximate": _methods.APPROXIMATE,
        "volume": _methods.VOLUME,
        **dict.fromkeys(("reduce", "edges", "run"), ("auto",)),
    }.items():
        flags.add_search(commands[name], methods)
    for name in "vertices", "facets", "arrangement":
        flags.value(commands[name], "--incidence FILE", "the input rows that are tight at each row")
    for name in "vertices", "facets":
        flags.value(commands[name], "--adjacency FILE", "each row's neighbours")
        flags.switch(commands[name], "--orbits", "write one row of each orbit of the symmetries")
        flags.add_group(commands[name])
    commands["voronoi"].add_argument(
        "--sites", "--incidence", dest="incidence", metavar="FILE", help="each row's nearest sites"
    )
    flags.value(
        commands["voronoi"], "--edges FILE", "two rows on each line, then the sites between"
    )
    commands["edges"].add_argument(
        "--vertices", dest="vertex_file", metavar="FILE", help="write an H-file's vertices here"
    )
    commands["approximate"].add_argument(
        "--eps", type=values.positive, required=True, metavar="E", help="the relative error allowed"
    )


def _projecting(commands: Commands) -> None:
    flags.add_map(project := commands["project"])
    flags.add_early_stop(project)
    flags.value(project, "--inner FILE", "write the inner approximation; -o gets the outer")
    flags.switch(project, "--vertices", "the shadow's vertices, in order around a polygon")
    flags.switch(project, "--equality-sets", "put ESP's in the summary, facet by facet")
    flags.add_search(project, _methods.PROJECT)
    flags.add_search(commands["minkowski-sum"], _methods.PROJECT, ("FIRST", "SECOND"))
    flags.add_search(commands["intersection"], ("auto",), ("FIRST", "SECOND"))


def _inspecting(commands: Commands) -> None:
    for name in "incidence", "adjacency":
        flags.add_input(commands[name], ("INPUT", "RESULT"))
        flags.add_output(commands[name])

    flags.add_input(verify := commands["verify"], ("INPUT", "RESULT"))
    flags.add_map(verify)
    flags.add_workers(verify)
    flags.switch(verify, "--orbits", "the result has one row of each orbit")
    flags.add_group(verify)
    purpose = "look for missing rows by N random LPs (default: 100)"
    verify.add_argument(
        "--sample", type=values.count, nargs="?", const=100, metavar="N", help=purpose
    )

    flags.add_input(symmetry := commands["symmetry"])
    flags.add_output(symmetry)
    flags.add_workers(symmetry)

    flags.add_input(plot := commands["plot"])
    add = plot.add_argument
    add("more_inputs", nargs="*", metavar="MORE", help="files to draw with it")
    add("-o", "--output", required=True, metavar="FILE", help=".png, .svg or .pdf")
    add("--as", dest="diagram", choices=("arrangement", "voronoi"), help="draw the file's diagram")
    flags.value(plot, "--keep LIST", "default above 3 dimensions: 1,2", values.variables)
    flags.add_early_stop(plot)

    flags.add_input(convert := commands["convert"])
    flags.add_output(convert)
    flags.add_rounding(convert)


def _preparing(commands: Commands) -> None:
    commands["resume"].add_argument("checkpoint", metavar="CHECKPOINT")
    flags.add_conditions(commands["resume"])

    flags.add_input(estimate := commands["estimate"])
    flags.add_output(estimate)
    flags.add_workers(estimate)
    flags.value(estimate, "--seconds S", "time to spend probing (default: 1.5)", values.positive)
    flags.value(estimate, "--seed N", "for the random probes", int)
    estimate.set_defaults(seconds=1.5, seed=0)

    commands["generate"].add_argument("family", metavar="FAMILY")
    commands["generate"].add_argument("numbers", nargs="*", type=int, metavar="NUMBER")
    flags.add_output(commands["generate"])


def _family_list() -> str:
    from .._families import FAMILIES, usage

    lines = [f"  {usage(name)}\n      {family.__doc__}" for name, family in FAMILIES.items()]
    return "\n".join(["families:", *lines])
