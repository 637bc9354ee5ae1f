"""Pictures."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from .._errors import InputError
from .._float_settings import with_default_floats
from .polyhedron import Polyhedron, unwrap


@with_default_floats
def plot(
    P: Polyhedron | Sequence[Polyhedron],
    path: str | os.PathLike[str] | None = None,
    *,
    keep: Iterable[int] | None = None,
    labels: Sequence[str] | None = None,
    axis_names: Sequence[str] | None = None,
    ax: Any = None,
) -> Any:
    """Draw one or several polyhedra, and return the matplotlib axes.

    Above three dimensions it draws the shadow on `keep`, by default the first two coordinates.
    An approximate shadow shows its inner and outer bounds, and a result of `arrangement` or
    `voronoi` its diagram. `path` ends in .png, .svg or .pdf.
    """
    from .._pictures import drawing
    from .._pictures.faces import generators_of
    from .projection import project

    listed = list(P) if isinstance(P, Sequence) else [P]
    dimensions = {unwrap(each, "plot").columns - 1 for each in listed}
    if len(dimensions) != 1:
        raise InputError("the polyhedra in one picture must have one dimension")
    [dimension], source = dimensions, listed[0]._source
    everything = list(range(dimension))
    kept = list(keep) if keep is not None else everything if dimension <= 3 else [0, 1]
    if not 1 <= len(kept) <= 3 or (source and kept != everything):
        raise InputError("a picture has 1 to 3 dimensions, and a diagram cannot be projected")
    if path is not None:
        drawing.check_picture_name(os.fspath(path))
    layers: list[tuple[str, Any]] = []
    for number, each in enumerate(listed):
        label = (
            labels[number]
            if labels and number < len(labels)
            else str(number + 1) * (len(listed) > 1)
        )
        layers += (
            [(label, each)]
            if each.complete or each.inner is each
            else [(f"{label} outer", each), (f"{label} inner", each.inner)]
        )
    shadows = [
        (label, each if kept == everything else project(each, keep=kept)) for label, each in layers
    ]
    axes, names = (
        ax or drawing.new_axes(len(kept), on_screen=path is None),
        axis_names or [f"x{k + 1}" for k in kept],
    )
    if source and source[0] == "arrangement":
        drawing.draw_arrangement(axes, source[1]._description, listed[0]._description, names)
    elif source:
        from .._enumeration.voronoi import sites_of

        sites, diagram = source[1]._description, listed[0]._description
        drawing.draw_voronoi(axes, sites, diagram, sites_of(sites, diagram), names)
    else:
        drawing.draw_polyhedra(
            axes, [(label, generators_of(each._description)) for label, each in shadows], names
        )
    if path is not None:
        drawing.save(axes, os.fspath(path))
    return axes
