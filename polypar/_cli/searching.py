"""What the commands that run a search share: targets, checkpoints, progress and statuses."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial

from .._description import Description
from .._engine.budget import Pacing
from .._engine.gather import gather
from .._engine.master import Team
from .._engine.memory import memory_limit
from .._engine.messages import Encoding
from .._engine.search import KnownRows, Search
from .._engine.signals import StopSignals
from .._errors import InputError, WriteError
from .._formats.files import BINARY, suffix_of
from .._formats.text import STANDARD_STREAM
from .._runs.run import Conditions, Outcome, Target, run, summary_line
from .._runs.saving import needs_whole_result
from . import status
from .messages import say
from .progress import Progress

_ROWS_TO_COMPARE = 2000


@dataclass(frozen=True)
class Context:
    options: Namespace
    team: Team
    signals: StopSignals
    start: float


def refuse_clashes(options: Namespace) -> None:
    roles: dict[str, str] = {}
    inputs = ("input", "second_input", "map")
    for path in getattr(options, "more_inputs", ()):
        roles[os.path.realpath(path)] = "input"
    for role in (
        *inputs,
        "output",
        "inner",
        "incidence",
        "adjacency",
        "vertex_file",
        "summary",
        "checkpoint",
    ):
        path = getattr(options, role, None)
        if path in (None, STANDARD_STREAM) or _is_device(str(path)):
            continue
        if (
            other := roles.setdefault(os.path.realpath(str(path)), role)
        ) != role and role not in inputs:
            raise InputError(f"{path} is both the {other.replace('_', ' ')} and the {role}")


def target_of(options: Namespace, has_rows: bool) -> Target:
    output = options.output
    if options.count and output:
        raise InputError("--count writes no rows; leave out -o, or use --summary FILE with it")
    if options.checkpoint_every and not options.checkpoint:
        raise InputError("--checkpoint-every needs --checkpoint PATH")
    is_stream = output in (None, STANDARD_STREAM, "/dev/stdout") or _is_device(output)
    if options.checkpoint and is_stream and has_rows and not options.count:
        raise InputError("--checkpoint needs -o FILE, -o DIRECTORY/ or --count")
    if output and os.path.isdir(output):
        output = os.path.join(output, "")
    if options.checkpoint and (
        options.merge or (output and has_rows and needs_whole_result(output))
    ):
        raise InputError(
            "--checkpoint streams exact rows to .ine or .ext; then use 'polypar convert'"
        )
    if output and has_rows and suffix_of(output) in BINARY and not (options.float or options.quiet):
        say(f"{output} will hold doubles; .ext, .ine, .csv and .json are exact")
    encoding: Encoding = "float" if options.float else "exact"
    if options.count or not has_rows:
        encoding = "count" if options.count else "answer"
    return Target(encoding, output, options.summary)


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
        plan = partial(_merging, plan, options.merge, context.team)

    def start(conditions: Conditions) -> Outcome:
        if not options.checkpoint:
            return run(plan(), target, conditions)
        from .._runs.checkpointed import start_or_resume

        asked = (options.command, *question)
        every = options.checkpoint_every
        return start_or_resume(options.checkpoint, asked, plan, target, conditions, every)

    return supervise(context, start)


def supervise(context: Context, start: Callable[[Conditions], Outcome]) -> int:
    checkpoint = context.options.checkpoint
    how = f"carry on with 'polypar resume {checkpoint}'"
    try:
        with memory_limit(context.options.max_memory), _conditions(context) as conditions:
            summary, is_finished, target, sample = start(conditions)
    except WriteError as error:
        if not (checkpoint and os.path.exists(checkpoint)):
            raise
        say(f"{error}; once that is mended, {how}")
        return status.RESUMABLE
    if target.encoding == "count" and target.summary != STANDARD_STREAM:
        sys.stdout.write(summary_line(summary))
        sys.stdout.flush()
    if is_finished:
        _mention_near_rows(sample)
        return status.FINISHED
    received = context.signals.received
    cause = signal.Signals(received).name if received else "the time limit"
    say(f"stopped by {cause}; {how if checkpoint else 'without --checkpoint, nothing was saved'}")
    return status.after_stop(received, resumable=bool(checkpoint))


@contextmanager
def _conditions(context: Context) -> Iterator[Conditions]:
    options, progress = context.options, Progress()
    rows_on_screen = sys.stdout.isatty() and not (
        options.checkpoint or options.output or options.count
    )
    watch = progress if not (options.quiet or rows_on_screen) else lambda master: None

    def announce(search: Search) -> None:
        heading = search.heading
        if heading.reason and not options.quiet:
            say(f"using {heading.method}: {heading.reason}")
        if heading.remark:
            say(heading.remark.partition("\n")[0][:300])

    sample_size = _ROWS_TO_COMPARE * (options.has_decimals and not getattr(options, "merge", None))
    pacing = Pacing(options.budget, options.budget_seconds)
    try:
        yield Conditions(
            context.team,
            pacing,
            options.time_limit,
            context.signals,
            announce,
            watch,
            sample_size,
            context.start,
        )
    finally:
        progress.close()


def _mention_near_rows(sample: Description) -> None:
    if len(sample.rows) < 2:
        return
    from .._rounding import NEARLY_IDENTICAL, near_groups

    if (groups := len(near_groups(sample, NEARLY_IDENTICAL))) < len(sample.rows):
        some = "the" if len(sample.rows) < _ROWS_TO_COMPARE else "the first"
        say(
            f"{some} {len(sample.rows):,} rows are exact for the numbers as written, but some are "
            f"nearly identical, and they form {groups:,} groups. If the input was rounded, see "
            f"--merge {NEARLY_IDENTICAL:g} and --rationalize TOL"
        )


def _merging(plan: Callable[[], Search], tolerance: float, team: Team) -> Search:
    from .._rounding import merged

    result, master = gather(search := plan(), team)
    fewer = merged(result, tolerance)
    joined, known = len(result.rows) - len(fewer.rows), KnownRows.of(fewer, search, master.ledger)
    remark = f"not exact: {joined} rows were merged into others within {tolerance:g}" * bool(joined)
    facts = {
        key: value for key, value in known.extra.items() if key not in ("kept", "equality_sets")
    }
    heading = replace(known.heading, remark=remark or known.heading.remark)
    return replace(known, heading=heading, extra={**facts, "merged": joined})


def _is_device(path: str) -> bool:
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
