"""Polyhedra from files and families, and back to files."""

import os
import warnings

from .._formats.files import read_document, write_description
from .polyhedron import HPolyhedron, VPolyhedron, unwrap, wrap
from .running import whole_number


def read(path: str | os.PathLike[str]) -> HPolyhedron | VPolyhedron:
    """The polyhedron in a file. Raises InputError with the line and the cause."""
    document = read_document(os.fspath(path))
    for option in document.options:
        message = f"{path}, line {option.line}: '{option.name}' is not applied to what is read"
        warnings.warn(message, stacklevel=2)
    polyhedron: HPolyhedron | VPolyhedron = wrap(document.description)
    return polyhedron


def write(
    path: str | os.PathLike[str], polyhedron: HPolyhedron | VPolyhedron, *, floats: bool = False
) -> None:
    """Write a file, exactly unless `floats`. An existing file is replaced only by a whole one."""
    write_description(os.fspath(path), unwrap(polyhedron, "write"), floats)


def generate(family: str, *arguments: int) -> HPolyhedron | VPolyhedron:
    """A member of a standard family; `polypar generate --help` lists them.

    >>> generate("cyclic", 8, 4)
    <VPolyhedron in R^4: 8 points, 0 rays, 0 lines>
    """
    from .._families import build

    numbers = [whole_number(argument, f"an argument of {family}") for argument in arguments]
    polyhedron: HPolyhedron | VPolyhedron = wrap(build(family, numbers))
    return polyhedron
