"""Everything that a run writes: its rows or its answer, side files and the summary."""

import os
from typing import Any

from .._description import Heading
from .._engine.known import KnownRows
from .._engine.master import Team
from .._engine.search import Search
from .._errors import InputError
from .._formats.descriptors import is_stream
from .._formats.destination import open_destination, write_whole
from .._formats.number_lines import number_lines
from .._formats.text import STANDARD_STREAM
from .file_output import FileOutput, ResumableFileOutput, WholeOutput, staging_of
from .outputs import MemoryOutput, Output
from .parts_output import PartsOutput
from .saving import needs_whole_result, save
from .summary import Summary, summary_line
from .target import Target


def check_target(target: Target, is_fresh: bool, is_saved: bool) -> None:
    """Refuse now what could otherwise be refused only after the work.

    A run that `is_fresh` has written nothing, so anything that it finds is another run's.
    """
    output = target.output or STANDARD_STREAM
    for path in filter(None, [output, target.summary, *target.side_files.values()]):
        if not path.endswith("/") and not is_stream(path):
            open_destination(path).close()
    if not is_fresh or is_stream(output):
        return
    if output.endswith("/"):
        directory = os.path.realpath(output)
        if os.path.exists(directory) and (not os.path.isdir(directory) or os.listdir(directory)):
            raise InputError(f"{directory} is in the way: parts need a new or empty directory")
    elif is_saved and os.path.lexists(staging := staging_of(output)):
        raise InputError(f"{staging} belongs to a stopped run; resume that, or delete it")


def choose_output(heading: Heading, target: Target, is_saved: bool, team: Team) -> Output:
    encoding, path = target.encoding, target.output
    if encoding in ("count", "answer"):
        return Output(heading, encoding)
    if encoding == "rows":
        return MemoryOutput(heading, encoding)
    if path and path.endswith("/"):
        return PartsOutput(heading, encoding, path, is_saved, team)
    if needs_whole_result(path or STANDARD_STREAM, target.form):
        return WholeOutput(heading, encoding, path or STANDARD_STREAM, target.form)
    if path and is_saved:
        return ResumableFileOutput(heading, encoding, path)
    return FileOutput(heading, encoding, path or STANDARD_STREAM)


def write_extras(target: Target, search: Search, ledger: Any) -> None:
    """Of a finished search: the answer, if it has no rows, and the side files."""
    if target.encoding == "answer":
        write_whole(target.output or STANDARD_STREAM, search.answer(ledger))
    attachments = search.attachments(ledger) if target.side_files else {}
    for name, path in target.side_files.items():
        if isinstance(each := attachments[name], KnownRows):
            save(
                path,
                each.description.with_names(search.heading.names),
                target.floats_in_side_files,
                each.heading.remark,
            )
        else:
            write_whole(path, number_lines(each))


def write_summary(target: Target, summary: Summary) -> None:
    if target.summary:
        write_whole(target.summary, summary_line(summary).encode())
