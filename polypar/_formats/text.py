"""Getting at the lines of a text file or of standard input."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .._errors import InputError

STANDARD_STREAM = "-"


def display_name(path: str) -> str:
    return "standard input" if path == STANDARD_STREAM else path


def line_error(name: str, line: int, cause: object) -> InputError:
    return InputError(f"{name}, line {line}: {cause}")


@contextmanager
def open_lines(path: str) -> Iterator[Iterator[str]]:
    try:
        source = sys.stdin.fileno() if path == STANDARD_STREAM else path
        with open(source, "rb", closefd=path != STANDARD_STREAM) as binary:
            yield io.TextIOWrapper(binary, "utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"cannot read {display_name(path)}: {error.strerror}") from None
