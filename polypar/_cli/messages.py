"""Words for the user. They go to standard error, since standard output carries results only."""

import sys

from .._errors import PolyparError


def say(message: object) -> None:
    if isinstance(message, PolyparError):
        message = message.for_command or message
    sys.stderr.write(f"polypar: {message}\n")
    sys.stderr.flush()
