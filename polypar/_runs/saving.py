"""Writing a whole result in whatever format its name asks for."""

from .._description import Description
from .._formats.destination import write_whole
from .._formats.files import gzipped, write_description, written_form
from .._numbers import Row


def needs_whole_result(path: str, form: str | None = None) -> bool:
    """Only the cdd format can be written while rows are still being found."""
    return written_form(path, form) != "cdd"


def save(
    path: str,
    description: Description,
    floats: bool = False,
    remark: str = "",
    form: str | None = None,
) -> None:
    if written_form(path, form) != "off":
        is_for_qhalf = written_form(path, form) == "qhull" and description.kind == "H"
        point = _point_well_inside(description) if is_for_qhalf else None
        return write_description(path, description, floats, remark, form, point)
    from .._pictures.faces import off_text

    text = off_text(description)
    return write_whole(path, gzipped(text) if path.lower().endswith(".gz") else text)


def _point_well_inside(inequalities: Description) -> Row | None:
    from .._sets.distance import largest_ball
    from .._sets.simplification import inner_point

    centre, radius = largest_ball(inequalities)
    return None if radius <= 0 else centre or inner_point(inequalities)
