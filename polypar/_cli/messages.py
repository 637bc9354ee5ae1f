"""Words for the user. They go to standard error, since standard output carries results only."""

import sys


def say(message: object) -> None:
    sys.stderr.write(f"polypar: {message}\n")
    sys.stderr.flush()
