"""Whole files, in the format that their names ask for."""

from .._description import Description
from .cdd_reader import Document, read_cdd
from .cdd_writer import cdd_text
from .destination import write_whole
from .text import display_name, open_lines


def read_document(path: str) -> Document:
    with open_lines(path) as lines:
        return read_cdd(lines, display_name(path))


def write_description(path: str, description: Description, floats: bool = False) -> None:
    write_whole(path, cdd_text(description, floats))
