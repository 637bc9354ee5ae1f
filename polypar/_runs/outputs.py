"""Where a run's rows go: nowhere, one file, or a directory of parts.

An output is opened afresh or from what a checkpoint says was written. `mark` is a quick note of
how far it has got. `secure`, which may run in another thread, makes that much durable and
returns what the checkpoint should say.
"""

import os
from contextlib import suppress
from time import monotonic
from typing import Any

from .._description import Heading
from .._engine.messages import Block, Encoding, Outlet
from .._errors import InputError
from .._formats.cdd_writer import FOOTER, result_header
from .._formats.destination import StagedFile, Stream, open_destination, sync_path, writing
from .._formats.files import check_fits, gzipped
from .._formats.parts import (
    MANIFEST,
    PART_PREFIX,
    PartMark,
    PartWriter,
    changed_part,
    checksum,
    crc32_of,
    write_manifest,
)
from .._formats.text import STANDARD_STREAM
from .._kernel import Rows
from .saving import needs_whole_result, save

_SECONDS_WORTH_RESCUING = 30


class Output:
    """Counts only."""

    may_block = False
    """Whether a reader can hold up `write` for as long as it likes."""

    def __init__(self, heading: Heading, encoding: Encoding) -> None:
        self.outlet = Outlet(encoding)
        self._heading = heading
        self._floats = encoding == "float"

    def check_unused(self) -> None:
        """Refuse to start afresh over what another run has left."""

    def open(self, written: Any, is_whole: bool) -> None:
        """With `is_whole`, the search is over and the output may already have been finished."""

    def write(self, block: Block) -> None: ...

    def mark(self) -> Any: ...

    def secure(self, mark: Any) -> Any: ...

    def finish(self, found: int) -> None: ...

    def close(self) -> None: ...

    def _first_rows(self) -> bytes:
        return self._heading.first_rows().text(self._heading.kind == "V", self._floats)


class FileOutput(Output):
    """Until `finish`, the file has stars for its count and no 'end', so it cannot pass as whole."""

    def __init__(self, heading: Heading, encoding: Encoding, path: str) -> None:
        super().__init__(heading, encoding)
        self._path = path
        self._file: Stream | None = None
        self._header_position = 0
        self._is_gzip = path.lower().endswith(".gz")

    def open(self, written: Any, is_whole: bool) -> None:
        self._start(open_destination(self._path))

    def _start(self, file: Stream) -> None:
        self._file, self.may_block = file, not file.can_rewrite
        header = self._header(None, file.can_rewrite)
        file.write(header)
        if file.can_rewrite:
            self._header_position = file.position() - len(header)
        self.write(self._first_rows())

    def _header(self, found: int | None, pad: bool = True) -> bytes:
        header = result_header(self._heading, found, self._floats, pad)
        return gzipped(header, level=0) if self._is_gzip else header

    def write(self, block: Block) -> None:
        assert isinstance(block, bytes)
        self._append(gzipped(block) if self._is_gzip else block)

    def _append(self, data: bytes) -> None:
        assert self._file
        self._file.write(data)

    def finish(self, found: int) -> None:
        assert self._file
        if self._file.can_rewrite:
            self._file.rewrite(self._header(found), self._header_position)
        self.write(FOOTER)
        self._file.commit(sync=self.outlet.durable)

    def close(self) -> None:
        if self._file:
            self._file.close()


class ResumableFileOutput(FileOutput):
    """Grows as FILE.partial. The checksum leaves out the header, which changes at the end."""

    def __init__(self, heading: Heading, encoding: Encoding, path: str) -> None:
        super().__init__(heading, encoding, path)
        self.outlet = Outlet(encoding, durable=True)
        self._staging = os.path.realpath(path) + ".partial"
        self._rows_start = self._length = len(self._header(None))
        self._crc32 = 0

    def check_unused(self) -> None:
        if os.path.lexists(self._staging):
            raise InputError(f"{self._staging} belongs to a stopped run; resume that, or delete it")

    def open(self, written: Any, is_whole: bool) -> None:
        if written:
            self._length, self._crc32 = written
            was_renamed = is_whole and not os.path.exists(self._staging)
            self._verify(self._path if was_renamed else self._staging)
            if was_renamed:
                return
        self._file = file = StagedFile(self._path, self._staging)
        file.keep_only(self._length if written else 0)
        if written:
            file.rewrite(self._header(None), 0)
        else:
            self._start(file)

    def _verify(self, path: str) -> None:
        if not os.path.exists(path):
            raise InputError(f"{path}, which the checkpoint has written to, is missing")
        if crc32_of(path, self._rows_start, self._length) != self._crc32:
            raise InputError(f"{path} has changed since the checkpoint was saved")

    def _append(self, data: bytes) -> None:
        super()._append(data)
        self._length += len(data)
        self._crc32 = checksum(data, self._crc32)

    def mark(self) -> list[int]:
        return [self._length, self._crc32]

    def secure(self, mark: list[int]) -> list[int]:
        if self._file:
            with writing(self._staging):
                sync_path(self._staging)
                sync_path(os.path.dirname(self._staging))
        return mark

    def finish(self, found: int) -> None:
        if self._file:
            super().finish(found)


class PartsOutput(Output):
    """Every run writes under new names, so a worker that outlived its master can harm nothing."""

    def __init__(self, heading: Heading, encoding: Encoding, path: str, durable: bool) -> None:
        super().__init__(heading, encoding)
        self._directory = os.path.realpath(path)
        prefix = os.path.join(self._directory, f"{PART_PREFIX}{os.urandom(4).hex()}-")
        self.outlet = Outlet(encoding, prefix, durable)
        self._own = PartWriter(prefix + "master")
        self._marks: dict[str, PartMark] = {}
        self._discard_on_close = False

    def check_unused(self) -> None:
        if os.path.exists(self._directory) and (
            not os.path.isdir(self._directory) or os.listdir(self._directory)
        ):
            raise InputError(
                f"{self._directory} is in the way: parts need a new or empty directory"
            )

    def open(self, written: Any, is_whole: bool) -> None:
        self._marks = {mark[0]: PartMark(*mark) for mark in written or ()}
        if changed := changed_part(self._directory, self._marks.values()):
            raise InputError(f"{changed} is missing, or has changed since the checkpoint was saved")
        with writing(self._directory):
            os.makedirs(self._directory, exist_ok=True)
            self._trim()
        self._discard_on_close = not self.outlet.durable
        if not self._marks and (first_rows := self._first_rows()):
            self.write(first_rows)

    def _trim(self) -> None:
        """Drop what was written but never committed."""
        for entry in os.scandir(self._directory):
            if entry.name in self._marks:
                if entry.stat().st_size > self._marks[entry.name].length:
                    os.truncate(entry.path, self._marks[entry.name].length)
            elif entry.name.startswith((PART_PREFIX, MANIFEST + ".")):
                os.unlink(entry.path)

    def write(self, block: Block) -> None:
        if isinstance(block, bytes):
            self._own.write(block)
            block = self._own.mark
        assert isinstance(block, PartMark)
        if block.length:
            self._marks[block.name] = block

    def mark(self) -> list[PartMark]:
        return list(self._marks.values())

    def secure(self, mark: list[PartMark]) -> list[PartMark]:
        self._own.sync()
        with writing(self._directory):
            sync_path(self._directory)
        return mark

    def finish(self, found: int) -> None:
        header = result_header(self._heading, found, self._floats, pad=False)
        write_manifest(self._directory, header, self._marks.values(), self.outlet.durable)
        self._discard_on_close = False

    def close(self) -> None:
        if self._discard_on_close:
            self._marks.clear()
            with suppress(OSError):
                self._trim()


class WholeOutput(Output):
    """A format that is written at the end, from rows kept in memory."""

    def __init__(self, heading: Heading, encoding: Encoding, path: str) -> None:
        super().__init__(heading, encoding)
        self.outlet = Outlet("rows")
        self._path, self._start = path, monotonic()
        self._blocks: list[Rows] = []

    def open(self, written: Any, is_whole: bool) -> None:
        check_fits(self._path, self._heading.kind, len(self._heading.linearity), rays=0)
        if not os.path.exists(self._path) or os.path.isfile(self._path):
            open_destination(self._path).close()  # a refusal should come before the work

    def write(self, block: Block) -> None:
        assert isinstance(block, Rows)
        self._blocks.append(block)

    def finish(self, found: int) -> None:
        result = self._heading.describe(self._blocks)
        try:
            save(self._path, result, self._floats, self._heading.remark)
        except InputError as error:
            if monotonic() - self._start < _SECONDS_WORTH_RESCUING:
                raise
            save(rescue := f"{self._path}.{os.urandom(2).hex()}.ext", result)
            raise InputError(f"{error}. The result is in {rescue}") from None


def choose_output(heading: Heading, encoding: Encoding, path: str | None, durable: bool) -> Output:
    if encoding in ("count", "answer"):
        return Output(heading, encoding)
    if path and path.endswith("/"):
        return PartsOutput(heading, encoding, path, durable)
    if path and needs_whole_result(path):
        return WholeOutput(heading, encoding, path)
    if path and durable:
        return ResumableFileOutput(heading, encoding, path)
    return FileOutput(heading, encoding, path or STANDARD_STREAM)
