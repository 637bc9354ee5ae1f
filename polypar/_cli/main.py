"""The entry point: join the ranks if there are any, run a command, and turn errors to statuses."""

import os
import signal
import sys
from collections.abc import Sequence
from time import monotonic

from .._engine.local import LocalTeam
from .._engine.master import Team
from .._engine.signals import Stopped, StopSignals
from .._engine.worker import ONE_BLAS_THREAD
from .._errors import InputError, PolyparError
from . import launcher, status
from .arguments import parse
from .commands import COMMANDS
from .messages import say
from .searching import Context
from .targets import refuse_clashes


def main(arguments: Sequence[str] | None = None) -> int:
    start, signals = monotonic(), StopSignals()
    signals.install()
    os.environ.update(ONE_BLAS_THREAD)
    arguments = sys.argv[1:] if arguments is None else arguments
    launch = launcher.detect()
    if launch is None or launch.size == 1:
        return _lead(arguments, launch and LocalTeam(1), signals, start)
    return _run_as_rank(arguments, launch, signals, start)


def _run_as_rank(
    arguments: Sequence[str], launch: launcher.Launch, signals: StopSignals, start: float
) -> int:
    from .._engine.rank_worker import serve
    from .._engine.ranks import RankTeam

    try:
        comm = launcher.join(launch)
    except InputError as error:
        if not launch.rank:
            say(error)
        return status.BAD_INPUT
    signals.install()  # again, since MPICH takes SIGUSR1 for itself when it starts
    if comm.rank:
        return serve(comm, signals)
    team = RankTeam(comm, signals)
    try:
        outcome = _lead(arguments, team, signals, start)
    except BaseException:
        import traceback

        traceback.print_exc()
        comm.Abort(status.FAILED)
    team.dismiss(outcome)
    return outcome


def _lead(arguments: Sequence[str], team: Team | None, signals: StopSignals, start: float) -> int:
    has_checkpoint = False
    try:
        options = parse(arguments)
        refuse_clashes(options)
        has_checkpoint = bool(getattr(options, "checkpoint", None))
        team = team or LocalTeam(getattr(options, "workers", None))
        # SIGUSR1 is an early warning: finishing the set-up lets it be saved.
        with signals.deferring([signal.SIGUSR1] * has_checkpoint):
            return COMMANDS[options.command](Context(options, team, signals, start))
    except SystemExit as leaving:  # --help and --version
        return int(leaving.code or 0)
    except PolyparError as error:
        say(error)
        return status.BAD_INPUT if isinstance(error, InputError) else status.FAILED
    except MemoryError:
        say("out of memory")
        return status.FAILED
    except Stopped:
        return status.after_stop(signals.received, has_checkpoint)
    except BrokenPipeError:  # as after `| head`: the reader has what it wanted
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python complains as it exits
        return status.FINISHED
