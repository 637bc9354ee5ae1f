"""Whole files, in the format that their names ask for."""

import os

from .._description import Description
from .._numbers import Ratio
from .cdd_reader import Document, read_cdd
from .cdd_writer import cdd_text
from .destination import write_whole
from .parts import lines_of_parts
from .table import read_table
from .text import display_name, open_lines


def read_document(path: str) -> Document:
    if os.path.isdir(path):
        return read_cdd(lines_of_parts(path), path)
    with open_lines(path) as lines:
        return read_cdd(lines, display_name(path))


def read_matrix(path: str) -> list[list[Ratio]]:
    with open_lines(path) as lines:
        return read_table(lines, display_name(path))


def write_description(
    path: str, description: Description, floats: bool = False, remark: str = ""
) -> None:
    write_whole(path, cdd_text(description, floats, remark))
