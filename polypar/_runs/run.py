"""One run of a search, from its start or from a checkpoint, to its end or to a stop."""

import json
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from time import monotonic
from typing import TYPE_CHECKING, Any, NamedTuple

from .._description import Description, Heading
from .._engine.budget import Pacing
from .._engine.gather import Summary, summarise
from .._engine.master import Master, Team
from .._engine.messages import Block, Encoding, Tally
from .._engine.search import Search
from .._engine.signals import STOP_SIGNALS, StopSignals
from .._formats.destination import open_destination
from .._formats.stream import Stream
from .._formats.text import STANDARD_STREAM
from .file_output import FileOutput, ResumableFileOutput, WholeOutput
from .outputs import Output
from .parts_output import PartsOutput
from .saving import needs_whole_result

if TYPE_CHECKING:
    from .._engine.checkpoint import Checkpoint, CheckpointFile


@dataclass(frozen=True)
class Target:
    """What to write where. An `output` that ends in a slash is a directory of parts."""

    encoding: Encoding
    output: str | None
    summary: str | None


@dataclass(frozen=True)
class Conditions:
    """What may differ each time that a run is taken up."""

    team: Team
    pacing: Pacing = field(default_factory=Pacing)
    time_limit: float | None = None
    signals: StopSignals = field(default_factory=StopSignals)
    watch: Callable[[Master], None] = lambda master: None
    sample_size: int = 0
    start: float = field(default_factory=monotonic)

    @property
    def seconds(self) -> float:
        return monotonic() - self.start

    @property
    def must_stop(self) -> bool:
        return bool(self.signals.received or (self.time_limit and self.seconds >= self.time_limit))


class Outcome(NamedTuple):
    summary: Summary
    is_finished: bool
    target: Target
    sample: Description
    remark: str


def run(
    search: Search,
    target: Target,
    conditions: Conditions,
    file: "CheckpointFile | None" = None,
    saved: "Checkpoint | None" = None,
) -> Outcome:
    """With a checkpoint `file`, `saved` is what it holds or is about to hold."""
    output = _choose_output(
        search.heading, target.encoding, target.output, bool(file), conditions.team
    )
    state, tally, earlier = (
        (saved.ledger, Tally(*saved.tally), saved.seconds) if saved else (None, None, 0)
    )
    ledger = search.ledger(state)
    with ExitStack() as stack:
        stack.enter_context(conditions.signals.deferring(STOP_SIGNALS))

        def opened(path: str | None) -> Stream | None:
            return stack.enter_context(closing(open_destination(path))) if path else None

        summary_file = opened(target.summary)
        answer_file = (
            opened(target.output or STANDARD_STREAM) if target.encoding == "answer" else None
        )
        if not (file and file.exists()):
            output.check_unused()
            if file and saved:
                file.save(saved)  # first, so that whatever is written next has an owner
        stack.callback(output.close)
        output.open(saved.written if saved else None, is_whole=not len(ledger))
        saver = None
        if file and saved:
            from .saver import Saver

            saver = stack.enter_context(closing(Saver(file, saved, output)))
        outlet = replace(output.outlet, sample_size=conditions.sample_size)

        with closing(conditions.team.crew(search, outlet)) as crew:
            write = _interruptible(output, conditions.signals) if output.may_block else output.write
            master = Master(search, ledger, crew, outlet, write, conditions.pacing, tally)
            # At least one job is done, so that even the shortest time limit gets somewhere.
            steps = master.tally.steps
            while not master.is_finished and not (
                conditions.must_stop and (master.tally.steps > steps or conditions.signals.received)
            ):
                master.advance()
                conditions.watch(master)
                if saver:
                    saver.tick(master, earlier + conditions.seconds)
            if saver:  # a launcher may be about to kill us, so do not wait for the workers to stop
                saver.save_now(master, earlier + conditions.seconds)

        if master.is_finished:
            output.finish(master.tally.rows)
            if answer_file:
                answer_file.write(search.answer(ledger))
                answer_file.commit()
        seconds = earlier + conditions.seconds
        summary = summarise(master, seconds)
        if summary_file:
            summary_file.write(summary_line(summary).encode())
            summary_file.commit()
        sample = Description(search.heading.kind, master.sample)
        return Outcome(summary, master.is_finished, target, sample, search.heading.remark)


def summary_line(summary: dict[str, Any]) -> str:
    return json.dumps(summary) + "\n"


def _interruptible(output: Output, signals: StopSignals) -> Callable[[Block], None]:
    def write(block: Block) -> None:
        with signals.deferring(()):
            output.write(block)

    return write


def _choose_output(
    heading: Heading, encoding: Encoding, path: str | None, durable: bool, team: Team
) -> Output:
    if encoding in ("count", "answer"):
        return Output(heading, encoding)
    if path and path.endswith("/"):
        return PartsOutput(heading, encoding, path, durable, team)
    if path and needs_whole_result(path):
        return WholeOutput(heading, encoding, path)
    if path and durable:
        return ResumableFileOutput(heading, encoding, path)
    return FileOutput(heading, encoding, path or STANDARD_STREAM)
