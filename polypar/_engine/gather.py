"""Running a search for its rows in memory."""

from collections.abc import Generator
from contextlib import closing
from typing import Any

from .._description import Description
from .._kernel import Rows
from .budget import Pacing
from .master import Master, Team
from .messages import Block, Outlet
from .search import Search

Summary = dict[str, Any]


def stream(search: Search, team: Team) -> Generator[Rows, None, Master]:
    """Blocks of rows as they are found. Workers wait while the caller holds one."""
    outlet = Outlet("rows")
    found: list[Block] = []
    with closing(team.crew(search, outlet)) as crew:
        master = Master(search, search.ledger(), crew, outlet, found.append, Pacing())
        while not master.is_finished:
            master.advance()
            yield from (block for block in found if isinstance(block, Rows))
            found.clear()
        return master


def gather(search: Search, team: Team) -> tuple[Description, Master]:
    """The result, and the master that has finished."""
    masters = []

    def blocks() -> Generator[Rows, None, None]:
        masters.append((yield from stream(search, team)))

    return search.heading.describe(blocks()), masters[0]


def summarise(master: Master, seconds: float) -> Summary:
    heading, tally = master.search.heading, master.tally
    if heading.kind == "V":
        points = tally.rows - tally.directions
        counts = {"vertices": points, "rays": tally.directions, "lines": len(heading.linearity)}
    else:
        counts = {"facets": tally.rows, "equations": len(heading.linearity)}
    return {
        **(counts if heading.has_rows else {}),
        "empty": heading.empty,
        "complete": master.is_finished,
        "method": heading.method,
        "workers": master.crew.size,
        "seconds": round(seconds, 3),
        "steps": tally.steps,
        **({"reason": heading.reason} if heading.reason else {}),
        **master.search.facts(master.ledger),
    }
