"""Rows into one file or stream: as they come, resumably, or all at the end."""

import os
from contextlib import suppress
from time import monotonic
from typing import Any

from .._description import Description, Heading
from .._engine.messages import Block, Encoding, RowHandling
from .._errors import InputError, PolyparError, WriteError
from .._formats.cdd_writer import FOOTER, result_header
from .._formats.descriptors import is_stream
from .._formats.destination import open_destination
from .._formats.files import check_fits, gzipped
from .._formats.parts import checksum, crc32_of
from .._formats.staging import FileKept, StagedFile
from .._formats.stream import Stream
from .outputs import MemoryOutput, Output
from .saving import save

_SECONDS_WORTH_RESCUING = (
    30  # a shorter run is better repeated than given a file that nobody asked for
)


def staging_of(path: str) -> str:
    """Where a run with a checkpoint writes until it is finished."""
    return os.path.realpath(path) + ".partial"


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
        try:
            if self._file.can_rewrite:
                self._file.rewrite(self._header(found), self._header_position)
            self.write(FOOTER)
        except WriteError as error:
            if kept := self._file.keep():
                raise WriteError(
                    f"{error}. All rows are in {kept}, which lacks its 'end'"
                ) from None
            raise
        self._file.commit(sync=self.handling.durable)

    def close(self) -> None:
        if self._file:
            self._file.close()


class ResumableFileOutput(FileOutput):
    """Grows as FILE.partial. The checksum leaves out the header, which changes at the end."""

    def __init__(self, heading: Heading, encoding: Encoding, path: str) -> None:
        super().__init__(heading, encoding, path)
        self.handling = RowHandling(encoding, durable=True)
        self._staging = staging_of(path)
        self._rows_start = self._length = len(self._header(None))
        self._crc32 = 0

    def open(self, written: Any, is_whole: bool) -> None:
        if written:
            self._length, self._crc32 = written
            was_renamed = is_whole and not os.path.exists(self._staging)
            self._verify(self._path if was_renamed else self._staging)
            if was_renamed:
                return
        self._file = file = StagedFile(self._path, self._staging)
        file.truncate(self._length if written else 0)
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

    def sync(self) -> None:
        if isinstance(self._file, StagedFile):
            self._file.sync()

    def finish(self, found: int) -> None:
        if self._file:
            super().finish(found)


class WholeOutput(MemoryOutput):
    """A format that is written at the end, from rows kept in memory."""

    def __init__(self, heading: Heading, encoding: Encoding, path: str, form: str | None) -> None:
        super().__init__(heading, encoding)
        self._path, self._form, self._start = path, form, monotonic()

    def open(self, written: Any, is_whole: bool) -> None:
        check_fits(self._path, self._heading.kind, len(self._heading.linearity), 0, self._form)
        super().open(written, is_whole)

    def finish(self, found: int) -> None:
        result = self._heading.describe(self.blocks)
        try:
            save(self._path, result, self._floats, self._heading.remark, self._form)
        except (InputError, WriteError) as error:
            is_lost_work = (
                isinstance(error, WriteError) or monotonic() - self._start > _SECONDS_WORTH_RESCUING
            )
            if (
                is_lost_work
                and not isinstance(error, FileKept)
                and (rescue := _rescue(result, self._path))
            ):
                raise type(error)(f"{error}. The result is in {rescue}") from None
            raise


def _rescue(result: Description, path: str) -> str | None:
    """Write it exactly, beside `path` or else among the temporary files. Returns where."""
    from tempfile import gettempdir

    beside = f"{path}.{os.urandom(2).hex()}.ext"
    elsewhere = os.path.join(gettempdir(), os.path.basename(beside))
    for place in [elsewhere] if is_stream(path) else [beside, elsewhere]:
        with suppress(PolyparError):
            save(place, result)
            return place
    return None
