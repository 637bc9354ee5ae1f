"""What a checkpoint holds."""

from dataclasses import dataclass, field
from typing import Any

from .._engine.known import KnownRows
from .._engine.search import Search
from .._plans.request import Request
from .target import Target

DEFAULT_SECONDS_BETWEEN_SAVES = 300.0


@dataclass(frozen=True)
class StageState:
    """A search, and how far it has got."""

    search: Search
    key: str | None = None
    """Where an early stage's result will go among the finished ones. None for the last stage."""
    name: str = ""
    enough_rows: int | None = None
    """An early stage ends once it has found this many."""
    ledger: Any = None
    tally: tuple[Any, ...] = ()
    written: Any = None
    """What the output holds, in its own terms."""


@dataclass(frozen=True)
class RunState:
    """All that a run needs to go on without its input files."""

    fingerprint: str
    """A hash of the input and of what was asked of it."""
    target: Target
    every: float = DEFAULT_SECONDS_BETWEEN_SAVES
    seconds: float = 0
    request: Request | None = None
    """Dropped, with the finished stages, once the last stage has begun."""
    finished: dict[str, KnownRows] = field(default_factory=dict)
    """By a hash of each stage's name and inputs. So a release whose plan differs finds only the
    stages that it has in common, and computes the others."""
    stage: StageState | None = None
    counts: dict[str, int] = field(default_factory=dict)
