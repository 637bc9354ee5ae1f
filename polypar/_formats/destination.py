"""Where output goes. A file appears under its name only once it is whole."""

import fcntl
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .._errors import InputError, WriteError
from .text import STANDARD_STREAM

_BYTES_BEFORE_WRITEBACK = 16 << 20


@contextmanager
def writing(name: str) -> Iterator[None]:
    """Give an operating system's refusal, such as a full disk, a message of ours."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteError(f"cannot write {name}: {error.strerror}") from None


def write_all(descriptor: int, data: bytes) -> None:
    view = memoryview(data)
    while view:
        try:
            view = view[os.write(descriptor, view) :]
        except BlockingIOError:
            import select

            select.select([], [descriptor], [])


def start_writeback(descriptor: int, start: int) -> None:
    """Have the disk take a file's end now, without waiting, so that the next sync is short."""
    if hasattr(os, "posix_fadvise"):
        os.posix_fadvise(descriptor, start, 0, os.POSIX_FADV_DONTNEED)


def sync_path(path: str) -> None:
    descriptor = os.open(path or ".", os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


class Stream:
    """An open descriptor: standard output, a pipe or a device. It is written as it stands."""

    def __init__(self, descriptor: int, name: str) -> None:
        self.name = name
        self._descriptor = descriptor
        self.can_rewrite = stat.S_ISREG(os.fstat(descriptor).st_mode)

    def write(self, data: bytes) -> None:
        with writing(self.name):
            write_all(self._descriptor, data)

    def position(self) -> int:
        return os.lseek(self._descriptor, 0, os.SEEK_CUR)

    def rewrite(self, data: bytes, position: int) -> None:
        flags = fcntl.fcntl(self._descriptor, fcntl.F_GETFL)
        with writing(self.name):
            # After a shell's `>>`, even pwrite would append.
            fcntl.fcntl(self._descriptor, fcntl.F_SETFL, flags & ~os.O_APPEND)
            os.pwrite(self._descriptor, data, position)
            fcntl.fcntl(self._descriptor, fcntl.F_SETFL, flags)

    def commit(self, sync: bool = False) -> None:
        """Everything has been written."""

    def close(self) -> None:
        os.close(self._descriptor)


class StagedFile(Stream):
    """Written under another name, and renamed by `commit`. Closing first discards it."""

    def __init__(self, path: str, staging: str | None = None) -> None:
        """A `staging` file is the caller's: it is carried on if it exists, and never discarded."""
        self._target = os.path.realpath(path)
        self._is_temporary = staging is None
        self._unsent = 0
        self.staging = staging or f"{self._target}.{os.urandom(4).hex()}.partial"
        flags = os.O_WRONLY | os.O_CREAT | (os.O_EXCL if self._is_temporary else 0)
        super().__init__(_open(self.staging, flags, path), path)
        with suppress(OSError):
            os.fchmod(self._descriptor, stat.S_IMODE(os.stat(self._target).st_mode) | stat.S_IWUSR)

    def write(self, data: bytes) -> None:
        super().write(data)
        self._unsent += len(data)
        if not self._is_temporary and self._unsent > _BYTES_BEFORE_WRITEBACK:
            start_writeback(self._descriptor, self.position() - self._unsent)
            self._unsent = 0

    def keep_only(self, length: int) -> None:
        with writing(self.name):
            os.ftruncate(self._descriptor, length)
            os.lseek(self._descriptor, length, os.SEEK_SET)

    def commit(self, sync: bool = False) -> None:
        with writing(self.name):
            if sync:
                os.fsync(self._descriptor)
            os.replace(self.staging, self._target)
            if sync:
                sync_path(os.path.dirname(self._target))

    def close(self) -> None:
        super().close()
        if self._is_temporary:
            with suppress(FileNotFoundError):
                os.unlink(self.staging)


def open_destination(path: str) -> Stream:
    if path in (STANDARD_STREAM, "/dev/stdout"):
        sys.stdout.flush()
        return Stream(os.dup(1), "standard output")
    if os.path.exists(path) and not (os.path.isfile(path) and os.access(path, os.W_OK)):
        return Stream(_open(path, os.O_WRONLY, path), path)
    return StagedFile(path)


def write_whole(path: str, data: bytes, sync: bool = False) -> None:
    destination = open_destination(path)
    try:
        destination.write(data)
        destination.commit(sync)
    finally:
        destination.close()


def _open(path: str, flags: int, name: str) -> int:
    try:
        return os.open(path, flags, 0o666)
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}") from None
