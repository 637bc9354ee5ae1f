"""Polyhedra from files and families, and back to files."""

import os
import warnings

from .._errors import InputError
from .._float_settings import with_default_floats
from .._formats.files import read_document
from .._runs.saving import save
from .polyhedron import HPolyhedron, VPolyhedron, unwrap, wrap
from .running import whole_number


@with_default_floats
def read(path: str | os.PathLike[str], *, kind: str | None = None) -> HPolyhedron | VPolyhedron:
    """The polyhedron in a file, or in a directory of parts. Raises InputError with the cause.

    `kind` says what a bare table holds: "V" for points, "H" for rows A | b of A x <= b.
    """
    if kind not in (None, "H", "V"):
        raise InputError(f"kind must be 'H' or 'V', not {kind!r}")
    document = read_document(os.fspath(path), "H" if kind == "H" else "V" if kind else None)
    if kind not in (None, document.description.kind):
        raise InputError(f"{path} says that its kind is {document.description.kind}, not {kind}")
    unapplied = [
        f"{path}, line {o.line}: '{o.name}' is not applied to what is read"
        for o in document.options
    ]
    for message in document.warnings + unapplied:
        warnings.warn(message, stacklevel=3)  # past with_default_floats
    polyhedron: HPolyhedron | VPolyhedron = wrap(document.description)
    polyhedron._is_from_lrs = document.is_from_lrs
    return polyhedron


@with_default_floats
def write(
    path: str | os.PathLike[str], polyhedron: HPolyhedron | VPolyhedron, *, floats: bool = False
) -> None:
    """Write the format that the name's ending asks for. A file is replaced only by a whole one.

    Text is exact unless `floats`; .npy, .npz, .mat and .off hold doubles.
    """
    save(os.fspath(path), unwrap(polyhedron, "write"), floats)


@with_default_floats
def generate(family: str, *arguments: int) -> HPolyhedron | VPolyhedron:
    """A member of a standard family; `polypar generate --help` lists them.

    >>> generate("cyclic", 8, 4)
    <VPolyhedron in R^4: 8 points, 0 rays, 0 lines>
    """
    from .._families import build

    numbers = [whole_number(argument, f"an argument of {family}") for argument in arguments]
    polyhedron: HPolyhedron | VPolyhedron = wrap(build(family, numbers))
    return polyhedron
