"""The exceptions that polypar raises."""


class PolyparError(Exception):
    """The root of all of polypar's errors."""


class InputError(PolyparError, ValueError):
    """A file, an array or an argument cannot be used. The message says where and why."""


class WriteError(PolyparError):
    """The system refused to store output, as when a disk is full."""
