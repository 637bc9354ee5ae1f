"""How much memory a search may fill."""

import os
import resource
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache

from .._errors import InputError

_chosen: ContextVar[int | None] = ContextVar("max_memory", default=None)
_UNITS = {"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}
_SHARE = 0.8


def parse_size(size: object) -> int:
    """
    >>> parse_size("1.5G"), parse_size("200 MB"), parse_size(4096)
    (1610612736, 209715200, 4096)
    """
    text = str(size).upper().removesuffix("B").removesuffix("I")
    unit = text[-1:] if text[-1:] in _UNITS else ""
    with suppress(ValueError, OverflowError):
        if (count := int(float(text.removesuffix(unit)) * _UNITS[unit])) > 0:
            return count
    raise InputError(f"{size!r} is not an amount of memory, such as 500M or 16G")


def megabytes(count: int) -> str:
    return f"{count / 2**20:,.1f} MB"


@contextmanager
def memory_limit(size: int | None) -> Iterator[None]:
    """For the searches that this thread leads. It belongs to a run, not to a stored search."""
    token = _chosen.set(size)
    try:
        yield
    finally:
        _chosen.reset(token)


def memory_allowed() -> int:
    return _chosen.get() or _memory_available()


@cache
def _memory_available() -> int:
    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"), *_control_group_limits()]
    limits += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    with suppress(KeyError, ValueError):
        limits.append(int(os.environ["SLURM_MEM_PER_NODE"]) << 20)
    with suppress(KeyError, ValueError):
        limits.append(
            int(os.environ["SLURM_MEM_PER_CPU"]) * int(os.environ["SLURM_CPUS_ON_NODE"]) << 20
        )
    return int(_SHARE * min(limit for limit in limits if limit > 0))


def _control_group_limits() -> Iterator[int]:
    """Of this process's group and those above it, in either version of the interface."""
    with suppress(OSError), open("/proc/self/cgroup") as groups:
        for line in groups:
            _, controllers, path = line.strip().split(":", 2)
            root, name = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")
            steps = path.split("/") if controllers in ("", "memory") else []
            for depth in range(len(steps)):
                limit_file = os.path.join("/sys/fs/cgroup", root, *steps[: depth + 1], name)
                with suppress(OSError, ValueError), open(limit_file) as limit:
                    yield int(limit.read())
