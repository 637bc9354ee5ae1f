"""From a description and a method's name to the search that converts it."""

from .._description import Description
from .._engine.gather import gather
from .._engine.master import Team
from .._engine.search import KnownRows, Search
from .._kernel import Rows
from . import reverse_search
from .conversion import ResultRows, prepare


def conversion_search(given: Description, method: str) -> Search:
    problem = prepare(given)
    cone, simplex = problem.cone, problem.simplex
    heading = problem.heading(reverse_search.NAME)
    if simplex is None:
        return KnownRows(heading, Rows(cone.columns))
    if cone.dimension == 1:
        only_ray = Rows(1, [simplex.ray])
        return KnownRows(heading, ResultRows(problem.kind, cone.embedding())(only_ray))
    return reverse_search.reverse_search(problem, simplex)


def converted(given: Description, team: Team) -> Description:
    """The other description, in memory."""
    return gather(conversion_search(given, "auto"), team)[0]
