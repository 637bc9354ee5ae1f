"""The summary of a run: its counts, and how it was computed."""

import json
from typing import Any

from .._counters import counts_so_far
from .._description import Heading
from .._engine.known import KnownRows
from .._engine.master import Master
from .._engine.messages import Tally
from .._engine.worker import tally_of
from .state import RunState

Summary = dict[str, Any]
_LP_COUNTS = {
    "glpk": "GLPK LPs", "float": "float LPs", "exact": "exact LPs",
    "failed_proofs": "failed proofs",
}  # fmt: skip


def summary_of(master: Master, seconds: float) -> Summary:
    search = master.search
    summary = _summary(search.heading, master.tally, master.is_finished, master.crew.size, seconds)
    return {**summary, **search.facts(master.ledger)}


def summary_of_known(result: KnownRows, workers: int, seconds: float) -> Summary:
    summary = _summary(result.heading, tally_of(result.rows), True, workers, seconds)
    return {**summary, **result.known_facts}


def summary_before_rows(state: RunState, stage: str, workers: int, seconds: float) -> Summary:
    """For a run that stopped before it got to any new row of its answer."""
    if state.request:
        heading = state.request.blank_heading()
        tally = Tally()
    else:
        assert state.stage
        heading, tally = state.stage.search.heading, Tally(*state.stage.tally)
    return {**_summary(heading, tally, False, workers, seconds), "stage": stage or "preparing"}


def summary_line(summary: Summary) -> str:
    return json.dumps(summary) + "\n"


def _summary(
    heading: Heading, tally: Tally, is_complete: bool, workers: int, seconds: float
) -> Summary:
    done = counts_so_far()
    if heading.kind == "V":
        points = tally.rows - tally.directions
        counts = {"vertices": points, "rays": tally.directions, "lines": len(heading.linearity)}
    else:
        counts = {"facets": tally.rows, "equations": len(heading.linearity)}
    return {
        **(counts if heading.has_rows else {}),
        "empty": heading.empty,
        "complete": is_complete,
        "method": heading.method,
        "workers": workers,
        "seconds": round(seconds, 3),
        "steps": tally.steps,
        "lps": {key: done.get(name, 0) for key, name in _LP_COUNTS.items()},
        **({"exact_side_tests": done["exact side tests"]} if "exact side tests" in done else {}),
        **({"reason": heading.reason} if heading.reason else {}),
    }
