"""The checkpoint file: a line with the version, a line with a SHA-256, and a body of JSON."""

import fcntl
import hashlib
import json
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .._description import Heading
from .._errors import InputError
from .._formats.descriptors import named_descriptor
from .._formats.staging import StagedFile
from .messages import Encoding
from .search import Search
from .storable import from_json, to_json

_MAGIC = b"polypar checkpoint "
_VERSION = 1


@dataclass(frozen=True)
class Checkpoint:
    """All that a run needs to go on: the input is not read again, nor the set-up repeated."""

    fingerprint: str
    """A hash of the input and of what was asked of it."""
    search: Search
    encoding: Encoding
    output: str | None
    summary: str | None
    """Both paths are relative to the checkpoint's directory, so the three can move together."""
    every: float
    ledger: Any = None
    tally: tuple[Any, ...] = ()
    written: Any = None
    """What the output holds, in its own terms."""
    seconds: float = 0


def fingerprint(*values: object) -> str:
    return hashlib.sha256(json.dumps(to_json(values)).encode()).hexdigest()


class CheckpointFile:
    """Held by one run at a time. The system drops the lock when its process dies."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._real = os.path.realpath(path)
        try:
            self._lock = os.open(self._real + ".lock", os.O_WRONLY | os.O_CREAT, 0o666)
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from None
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self.close()
            raise InputError(f"{path} is in use by another run") from None
        except OSError as error:
            self.close()
            raise InputError(
                f"cannot lock {path}: {error.strerror}; put it on a file system with locks"
            ) from None

    def exists(self) -> bool:
        return os.path.exists(self.path)

    def close(self) -> None:
        os.close(self._lock)

    def relative(self, path: str | None) -> str | None:
        """From the checkpoint's directory. A last slash stays, as it marks a directory of parts."""
        if path is None or path == "-":
            return path
        if descriptor := named_descriptor(path):
            # The run that resumes may have any other descriptor open for a purpose of its own.
            return "/dev/stderr" if descriptor == (2, True) else "-"
        inside = os.path.relpath(os.path.realpath(path), os.path.dirname(self._real))
        return os.path.join(".", inside) + "/" * path.endswith("/")

    def resolved(self, path: str | None) -> str | None:
        if path is None or path == "-":
            return path
        whole = os.path.join(os.path.dirname(self._real), path)
        return os.path.normpath(whole) + "/" * path.endswith("/")

    def save(self, checkpoint: Checkpoint) -> None:
        body = json.dumps(to_json(checkpoint), separators=(",", ":")).encode()
        file = StagedFile(self.path, staging=self._real + ".new")
        try:
            file.truncate(0)
            file.write(
                b"%s%d\n%s\n" % (_MAGIC, _VERSION, hashlib.sha256(body).hexdigest().encode())
            )
            file.write(body)
            file.commit(sync=True)
        finally:
            file.close()

    def load(self, classes: Iterable[type]) -> Checkpoint:
        try:
            with open(self.path, "rb") as file:
                first, digest = file.readline(100), file.readline(100)
                body = file.read() if first.startswith(_MAGIC) else None
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {error.strerror}") from None
        if body is None:
            raise InputError(f"{self.path} is not a polypar checkpoint, or its start is damaged")
        if hashlib.sha256(body).hexdigest().encode() != digest.strip():
            raise InputError(f"{self.path} is damaged: its checksum does not match")
        known = {cls.__name__: cls for cls in (Checkpoint, Heading, *classes)}
        try:
            if int(first[len(_MAGIC) :]) == _VERSION:
                checkpoint: Checkpoint = from_json(json.loads(body), known)
                return checkpoint
        except (KeyError, TypeError, ValueError):
            pass
        raise InputError(f"{self.path} was written by a newer polypar; upgrade to resume it")
