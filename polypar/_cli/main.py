"""The entry point: join the ranks if there are any, run a command, and turn errors to statuses."""

import os
import sys
from collections.abc import Sequence

from .._engine.local import LocalTeam
from .._engine.master import Team
from .._errors import InputError, PolyparError
from . import launcher, status
from .arguments import parse
from .commands import COMMANDS
from .messages import say


def main(arguments: Sequence[str] | None = None) -> int:
    # polypar fills the cores itself, so a threaded BLAS would only compete with it.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    arguments = sys.argv[1:] if arguments is None else arguments
    launch = launcher.detect()
    if launch is None:
        return _lead(arguments, None)
    if launch.size == 1:
        return _lead(arguments, LocalTeam(1))
    return _run_as_rank(arguments, launch)


def _run_as_rank(arguments: Sequence[str], launch: launcher.Launch) -> int:
    from .._engine.ranks import RankTeam, serve

    try:
        comm = launcher.join(launch)
    except InputError as error:
        if not launch.rank:
            say(error)
        return status.BAD_INPUT
    if comm.rank:
        return serve(comm)
    team = RankTeam(comm)
    try:
        outcome = _lead(arguments, team)
    except BaseException:
        import traceback

        traceback.print_exc()
        comm.Abort(status.FAILED)
    team.dismiss(outcome)
    return outcome


def _lead(arguments: Sequence[str], team: Team | None) -> int:
    try:
        options = parse(arguments)
        team = team or LocalTeam(getattr(options, "workers", None))
        return COMMANDS[options.command](options, team)
    except SystemExit as leaving:  # --help and --version
        return int(leaving.code or 0)
    except PolyparError as error:
        say(error)
        return status.BAD_INPUT if isinstance(error, InputError) else status.FAILED
    except MemoryError:
        say("out of memory")
        return status.FAILED
    except KeyboardInterrupt:
        return status.INTERRUPTED
    except BrokenPipeError:  # as after `| head`: the reader has what it wanted
        return status.FINISHED
