"""Exact, parallel polyhedral computation. The names in `__all__` are the public interface."""

from ._api.checking import merge, rationalize, verify
from ._api.diagrams import approximate, arrangement, voronoi
from ._api.enumeration import facets, iter_facets, iter_vertices, reduce, vertices
from ._api.files import generate, read, write
from ._api.pictures import plot
from ._api.polyhedron import HPolyhedron, VPolyhedron
from ._api.projection import intersection, minkowski_sum, project
from ._api.runs import estimate, resume
from ._api.structure import adjacency, edges, incidence, volume
from ._errors import InputError, PolyparError
from ._version import __version__

__all__ = [
    "HPolyhedron",
    "InputError",
    "PolyparError",
    "VPolyhedron",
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
    "verify",
    "vertices",
    "volume",
    "voronoi",
    "write",
]
