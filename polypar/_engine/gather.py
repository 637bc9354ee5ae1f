"""Running a search for its rows in memory."""

from collections.abc import Generator
from contextlib import closing

from .._description import Description, Heading
from .._kernel import Rows
from .budget import Pacing
from .master import Master, Team
from .messages import Block, Outlet, Tally
from .search import Search

Summary = dict[str, object]


def stream(search: Search, team: Team) -> Generator[Rows, None, Tally]:
    """Blocks of rows as they are found. Workers wait while the caller holds one."""
    outlet = Outlet("rows")
    found: list[Block] = []
    with closing(team.crew(search, outlet)) as crew:
        master = Master(search, crew, outlet, found.append, Pacing())
        while not master.is_finished:
            master.advance()
            yield from (block for block in found if isinstance(block, Rows))
            found.clear()
        return master.tally


def gather(search: Search, team: Team) -> tuple[Description, Tally]:
    tallies = []

    def blocks() -> Generator[Rows, None, None]:
        tallies.append((yield from stream(search, team)))

    return search.heading.describe(blocks()), tallies[0]


def summarise(
    heading: Heading, tally: Tally, workers: int, seconds: float, complete: bool
) -> Summary:
    if heading.kind == "V":
        counts = {
            "vertices": tally.rows - tally.directions,
            "rays": tally.directions,
            "lines": len(heading.linearity),
        }
    else:
        counts = {"facets": tally.rows, "equations": len(heading.linearity)}
    return {
        **counts,
        "empty": heading.empty,
        "complete": complete,
        "method": heading.method,
        "workers": workers,
        "seconds": round(seconds, 3),
        "steps": tally.steps,
    }
