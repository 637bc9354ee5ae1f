"""The smallest useful search: the integer points of a triangle, a column for each step.

It uses polypar's private modules, as a new algorithm inside the package would.
"""

from dataclasses import dataclass

from polypar._description import Heading
from polypar._engine.jobs import JobStack, split_range
from polypar._engine.local import LocalTeam
from polypar._engine.search import Search
from polypar._engine.stages import gather
from polypar._kernel import Rows


@dataclass(frozen=True)
class TrianglePoints(Search):
    """All whole x, y >= 0 with x + y <= size. A job is a range of x."""

    heading: Heading
    size: int

    def ledger(self, state=None):
        return JobStack([(0, self.size + 1)] if state is None else state)

    def explorer(self):
        def explore(job, turn):
            x, end = job
            while x < end:
                turn.record(Rows(3, [(1, x, y) for y in range(self.size - x + 1)]), steps=1)
                x += 1
                if turn.is_over:
                    break
            return split_range(x, end, turn.pieces)

        return explore


search = TrianglePoints(Heading("V", Rows(3), method="columns"), size=300)
points = gather(search, LocalTeam(2))
print(len(points.rows), "points in", points.known_facts["steps"], "steps")
