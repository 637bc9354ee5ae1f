"""Forecasting a run, and resuming one."""

import os
from typing import Any

from .._engine.master import Team
from .._enumeration.methods import conversion_search
from .._float_settings import with_default_floats
from .polyhedron import HPolyhedron, VPolyhedron, unwrap
from .running import Communicator, checked_method, positive_number, whole_number, with_team


@with_default_floats
def estimate(
    P: HPolyhedron | VPolyhedron,
    *,
    seconds: float = 1.5,
    seed: int = 0,
    method: str = "auto",
    workers: int | None = None,
    comm: Communicator = None,
) -> dict[str, Any]:
    """Predict, in about `seconds`, what converting P by reverse search gives and costs.

    `rows`, `bases`, `seconds` and `bytes` each map to an `estimate`, a `low` and a `high`.
    `reliable` says whether the counts' bounds are within a factor of 2 of their estimates.

    >>> estimate(polypar.generate("cube", 5))["rows"]
    {'estimate': 32, 'low': 32, 'high': 32}
    """
    from .._runs.forecast import forecast

    def lead(team: Team) -> dict[str, Any]:
        checked_method(method, ("auto", "reverse-search"))
        search = conversion_search(unwrap(P, "estimate"), "reverse-search")
        return forecast(
            search, team.size, positive_number(seconds, "seconds"), whole_number(seed, "seed")
        )

    return with_team(lead, workers, comm)


@with_default_floats
def resume(
    checkpoint: str | os.PathLike[str],
    *,
    time_limit: float | None = None,
    workers: int | None = None,
    comm: Communicator = None,
) -> dict[str, Any]:
    """Carry on a stopped command-line run, writing where it wrote, and return its summary.

    After `time_limit` seconds it saves and returns with `complete` false. Raises InputError for
    a checkpoint that is damaged, in use, or whose output has changed.
    """
    from .._runs import checkpointed
    from .._runs.run import Conditions

    def lead(team: Team) -> dict[str, Any]:
        limit = None if time_limit is None else positive_number(time_limit, "time_limit")
        return checkpointed.resume(
            os.fspath(checkpoint), Conditions(team, time_limit=limit)
        ).summary

    return with_team(lead, workers, comm)
