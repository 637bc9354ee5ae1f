"""Getting at the bytes and lines of a file, however it was compressed or encoded."""

import codecs
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import BinaryIO

from .._errors import InputError
from .._limits import MOST_LINE_LENGTH, most_unpacked_bytes
from .descriptors import named_descriptor

STANDARD_STREAM = "-"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 are mostly in comments, where any reading will do."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("polypar.legacy", _as_windows_text)


def display_name(path: str) -> str:
    return "standard input" if path == STANDARD_STREAM else path


def line_error(name: str, line: int, cause: object) -> InputError:
    return InputError(f"{name}, line {line}: {cause}")


@contextmanager
def open_bytes(path: str) -> Iterator[tuple[BinaryIO, bytes]]:
    """The content, out of gzip if need be, and its first bytes."""
    name = display_name(path)
    try:
        source = _own_descriptor_or_path(path)
        with open(source, "rb", closefd=source == path) as stored:
            start = stored.read(128)
            if start.startswith(b"\x1f\x8b"):
                content = _unpacked(start + stored.read(), name)
                start = content.read(128)
                yield io.BufferedReader(_Rejoined(start, content)), start
            else:
                yield io.BufferedReader(_Rejoined(start, stored), 1 << 16), start
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror or error}") from None


def _own_descriptor_or_path(path: str) -> int | str:
    if path == STANDARD_STREAM:
        return sys.stdin.fileno()
    descriptor = named_descriptor(path)
    # A file is opened afresh, from its start. A socket cannot be.
    return (
        descriptor.number if descriptor and descriptor.is_own and not os.path.isfile(path) else path
    )


class _Rejoined(io.RawIOBase):
    """A stream with the bytes put back that were read to recognise it. A pipe cannot seek."""

    def __init__(self, start: bytes, rest: io.BufferedIOBase) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        return self._start.readinto(buffer) or self._rest.readinto(buffer)


def _unpacked(packed: bytes, name: str) -> io.BufferedIOBase:
    """One quick pass first, so that damage or a huge size is found before anything is parsed."""
    import gzip
    import zlib

    content, most = gzip.GzipFile(fileobj=io.BytesIO(packed)), most_unpacked_bytes(len(packed))
    try:
        while content.read(1 << 20):
            if content.tell() > most:
                raise too_compressed(name, most)
    except (EOFError, OSError, zlib.error):
        raise InputError(f"{name} is a damaged or cut-off gzip file") from None
    content.seek(0)
    return content


def too_compressed(name: str, most: int) -> InputError:
    return InputError(f"{name} unpacks to more than {most >> 20:,} MB, the limit for its size")


def lines_of(content: BinaryIO, start: bytes, name: str) -> Iterator[str]:
    text = io.TextIOWrapper(content, _encoding(start), errors="polypar.legacy")
    for number, line in enumerate(iter(partial(text.readline, MOST_LINE_LENGTH), ""), 1):
        if len(line) == MOST_LINE_LENGTH:
            raise line_error(
                name, number, f"it is longer than the limit, {MOST_LINE_LENGTH:,} characters"
            )
        if "\0" in line:
            raise line_error(
                name, number, "there is a NUL byte: this is not text, or it is damaged"
            )
        if not line.isascii():
            line = line.translate(_INVISIBLE)
        yield line.replace("\x1a", "")  # the end-of-file mark of old editors


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for offset, encoding in (1, "utf-16-le"), (0, "utf-16-be"):
        if len(start) > 3 and start[offset::2].count(0) > 0.4 * len(start):
            return encoding
    return "utf-8"
