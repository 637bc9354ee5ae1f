"""What the commands that run a search share: targets, checkpoints, progress and statuses."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial

from .._engine.budget import Pacing
from .._engine.master import Team
from .._engine.memory import memory_limit
from .._engine.search import Search
from .._engine.signals import StopSignals
from .._errors import WriteError
from .._formats.text import STANDARD_STREAM
from .._runs.run import Conditions, Outcome, run, summary_line
from . import status
from .messages import say
from .near_rows import ROWS_TO_COMPARE, mention_near_rows, merging
from .progress import Progress
from .targets import target_of


@dataclass(frozen=True)
class Context:
    options: Namespace
    team: Team
    signals: StopSignals
    start: float


def run_search(
    context: Context,
    question: tuple[object, ...],
    plan: Callable[[], Search],
    has_rows: bool = True,
) -> int:
    """`question` is the input and all else that decides the answer, as plain data."""
    options = context.options
    target = target_of(options, has_rows)
    if options.merge and has_rows:
        plan = partial(merging, plan, options.merge, context.team)

    def start(conditions: Conditions) -> Outcome:
        if not options.checkpoint:
            return run(plan(), target, conditions)
        from .._runs.checkpointed import start_or_resume

        asked = (options.command, *question)
        every = options.checkpoint_every
        return start_or_resume(options.checkpoint, asked, plan, target, conditions, every)

    return supervise(context, start)


def supervise(context: Context, start: Callable[[Conditions], Outcome]) -> int:
    checkpoint, progress = context.options.checkpoint, Progress()
    how = f"carry on with 'polypar resume {checkpoint}'"
    try:
        with memory_limit(context.options.max_memory), closing(progress):
            summary, is_finished, target, sample, remark = start(_conditions(context, progress))
            if "reason" in summary and not context.options.quiet:
                progress.name_method(summary["method"], summary["reason"])
    except WriteError as error:
        if not (checkpoint and os.path.exists(checkpoint)):
            raise
        say(f"{error}; once that is mended, {how}")
        return status.RESUMABLE
    if target.encoding == "count" and target.summary != STANDARD_STREAM:
        sys.stdout.write(summary_line(summary))
        sys.stdout.flush()
    if is_finished:
        if remark:
            say(remark.partition("\n")[0][:300])
        mention_near_rows(sample)
        return status.FINISHED
    received = context.signals.received
    cause = signal.Signals(received).name if received else "the time limit"
    say(f"stopped by {cause}; {how if checkpoint else 'without --checkpoint, nothing was saved'}")
    return status.after_stop(received, resumable=bool(checkpoint))


def _conditions(context: Context, progress: Progress) -> Conditions:
    options = context.options
    rows_on_screen = sys.stdout.isatty() and not (
        options.checkpoint or options.output or options.count
    )
    watch = progress if not (options.quiet or rows_on_screen) else lambda master: None
    sample_size = ROWS_TO_COMPARE * (options.has_decimals and not getattr(options, "merge", None))
    pacing = Pacing(options.budget, options.budget_seconds)
    return Conditions(
        context.team, pacing, options.time_limit, context.signals, watch, sample_size, context.start
    )
