"""What `--help` says of each command."""

from typing import NamedTuple


class Purpose(NamedTuple):
    summary: str
    example: str
    """The arguments that follow the command's name."""


PURPOSES = {
    "vertices": Purpose("inequalities to vertices, rays and lines", "p.ine -o p.ext"),
    "facets": Purpose("points, rays and lines to facets and equations", "points.csv -o hull.ine"),
    "project": Purpose("the shadow on some variables, or under an affine map", "p.ine --keep 1,3"),
    "minkowski-sum": Purpose("the sum of two polyhedra", "p.ine points.csv -o sum.ine"),
    "intersection": Purpose("the common part of two polyhedra", "p.ine hull.ine -o both.ine"),
    "reduce": Purpose("drop redundant rows, make hidden equations explicit", "p.ine -o least.ine"),
    "arrangement": Purpose("the vertices of the hyperplanes in an H-file", "p.ine --count"),
    "voronoi": Purpose("the Voronoi vertices and rays of points", "points.csv --sites cells.txt"),
    "approximate": Purpose("few points whose hull is between P and (1 + E) P", "p.ine --eps 0.01"),
    "edges": Purpose("the vertex graph, as pairs of row numbers", "p.ext -o edges.txt"),
    "volume": Purpose("the exact volume", "p.ine"),
    "incidence": Purpose("the input rows that are tight at each row of a result", "p.ine p.ext"),
    "adjacency": Purpose("the neighbours of each row of a result", "p.ine p.ext"),
    "symmetry": Purpose("the order and generators of the symmetry group", "p.ine -o group.txt"),
    "run": Purpose("what lrs would do with a file and its options", "p.ine -o p.ext"),
    "verify": Purpose("check a result against its input", "p.ine p.ext"),
    "plot": Purpose("draw polyhedra, their shadows, or a diagram", "p.ine --keep 1,2 -o p.png"),
    "convert": Purpose("write the same rows in another format", "p.ext -o p.csv --float"),
    "resume": Purpose("carry on a stopped run, with any number of workers", "p.saved --workers 2"),
    "estimate": Purpose("predict the rows, time and size of a search", "p.ine --workers 64"),
    "generate": Purpose("write a member of a standard family", "cube 3 -o p.ine"),
    "info": Purpose("show versions, the MPI library and the instruction set", ""),
}
