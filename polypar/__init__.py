"""Exact, parallel polyhedral computation. The names in `__all__` are the public interface."""

from ._api.checking import merge, rationalize, verify
from ._api.combining import intersection, minkowski_sum
from ._api.diagrams import approximate, arrangement, voronoi
from ._api.enumeration import facets, iter_facets, iter_vertices, vertices
from ._api.files import generate, read, write
from ._api.pictures import plot
from ._api.polyhedron import HPolyhedron, VPolyhedron
from ._api.projection import project
from ._api.reduction import reduce
from ._api.results import (
    Approximation,
    Arrangement,
    Graph,
    ReducedHPolyhedron,
    ReducedVPolyhedron,
    Shadow,
    ShadowVertices,
    VoronoiDiagram,
)
from ._api.runs import estimate, resume
from ._api.structure import adjacency, edges, incidence, volume
from ._api.symmetry import Symmetry, symmetry
from ._errors import InputError, PolyparError, TimeLimitError
from ._verification import Verdict
from ._version import __version__

__all__ = [
    "Approximation",
    "Arrangement",
    "Graph",
    "HPolyhedron",
    "InputError",
    "PolyparError",
    "ReducedHPolyhedron",
    "ReducedVPolyhedron",
    "Shadow",
    "ShadowVertices",
    "Symmetry",
    "TimeLimitError",
    "VPolyhedron",
    "Verdict",
    "VoronoiDiagram",
    "__version__",
    "adjacency",
    "approximate",
    "arrangement",
    "edges",
    "estimate",
    "facets",
    "generate",
    "incidence",
    "intersection",
    "iter_facets",
    "iter_vertices",
    "merge",
    "minkowski_sum",
    "plot",
    "project",
    "rationalize",
    "read",
    "reduce",
    "resume",
    "symmetry",
    "verify",
    "vertices",
    "volume",
    "voronoi",
    "write",
]
