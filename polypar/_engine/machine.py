"""The cores and the memory that this process may use, in a container or a batch job too."""

import math
import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

GROUP_LIST = "/proc/self/cgroup"
GROUP_ROOT = "/sys/fs/cgroup"


def available_cores() -> int:
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return min([cores, *_cores_in_quotas(), *_cores_from_slurm()])


@cache
def available_memory() -> int:
    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    limits += [resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)]
    for group in _control_groups("memory"):
        limits += _numbers_in(group, "memory.max") + _numbers_in(group, "memory.limit_in_bytes")
    with suppress(KeyError, ValueError):
        limits.append(int(os.environ["SLURM_MEM_PER_NODE"]) << 20)
    with suppress(KeyError, ValueError):
        limits.append(
            int(os.environ["SLURM_MEM_PER_CPU"]) * int(os.environ["SLURM_CPUS_ON_NODE"]) << 20
        )
    return min(limit for limit in limits if limit > 0)  # 0 and -1 mean no limit


@cache
def _cores_in_quotas() -> list[int]:
    """A quota is so much processor time in each period, as after `docker run --cpus`."""
    quotas = [
        _numbers_in(group, "cpu.max")
        or _numbers_in(group, "cpu.cfs_quota_us") + _numbers_in(group, "cpu.cfs_period_us")
        for group in _control_groups("cpu")
    ]
    return [math.ceil(each[0] / each[1]) for each in quotas if len(each) == 2 and min(each) > 0]


def _cores_from_slurm() -> list[int]:
    """Not every cluster binds a job to its cores. A batch script has all on its node."""
    names = ["SLURM_CPUS_ON_NODE"]
    if "SLURM_STEP_NUM_TASKS" in os.environ:
        names.append("SLURM_CPUS_PER_TASK")
    values = [os.environ.get(name, "") for name in names]
    return [int(value) for value in values if value.isdecimal() and int(value)]


def _control_groups(controller: str) -> Iterator[str]:
    """The directories of this process's group and of those above it, in version 1 or 2."""
    with suppress(OSError), open(GROUP_LIST) as groups:
        for line in groups:
            _, controllers, path = line.strip().split(":", 2)
            if not controllers or controller in controllers.split(","):
                root, steps = os.path.join(GROUP_ROOT, controllers and controller), path.split("/")
                yield from (os.path.join(root, *steps[: end + 1]) for end in range(len(steps)))


def _numbers_in(group: str, name: str) -> list[int]:
    """Empty if the file is missing or says "max"."""
    try:
        with open(os.path.join(group, name)) as file:
            return [int(word) for word in file.read().split()]
    except (OSError, ValueError):
        return []
