"""Requests whose answer is not rows: edges and volume."""

from dataclasses import dataclass, replace

from .._description import Description, Heading
from .._engine.known import KnownRows
from .._engine.search import Search
from .._engine.stages import Stages
from .._enumeration.methods import conversion_stage
from .._formats.number_lines import number_lines
from .._kernel import Rows
from .request import Request


@dataclass(frozen=True)
class FindEdges(Request):
    """Attaches "pairs" of row numbers. For inequalities, they number the attached "vertices"."""

    given: Description
    lists_vertices: bool = False
    """Whether the answer's text starts with the vertices of inequalities, as comments."""
    floats: bool = False

    def plan(self, stages: Stages) -> Search:
        from .._enumeration.edges import edge_search
        from .._enumeration.incidence import adjacent_pairs

        if self.given.kind == "V":
            return edge_search(self.given, stages)
        vertices = conversion_stage(self.given, stages)
        vertices = replace(vertices, heading=replace(vertices.heading, remark=""))
        rows, nothing = vertices.description.rows, Rows(self.given.columns)
        pairs = adjacent_pairs(self.given, vertices.description, stages)
        lines = rows.text(True, self.floats).splitlines(True) if self.lists_vertices else []
        comments = b"".join(b"# %d: %s" % numbered for numbered in enumerate(lines, 1))
        return KnownRows(
            Heading("V", nothing, "incidence", empty=not len(rows), has_rows=False),
            nothing,
            {"vertices": len(rows) - rows.count_directions(), "edges": len(pairs)},
            comments + number_lines(pairs),
            {"pairs": pairs, "vertices": vertices},
        )

    def question(self) -> tuple[object, ...]:
        return "edges", *self.given.content()

    def result_kind(self) -> None:
        return None


@dataclass(frozen=True)
class MeasureVolume(Request):
    """The summary's "volume" is the exact value as text."""

    given: Description
    method: str = "auto"
    floats: bool = False

    def plan(self, stages: Stages) -> Search:
        from .._enumeration.volume import volume_search

        return volume_search(self.given, self.method, stages, self.floats)

    def question(self) -> tuple[object, ...]:
        return "volume", *self.given.content(), self.floats

    def result_kind(self) -> None:
        return None
