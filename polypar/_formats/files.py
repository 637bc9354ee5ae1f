"""Whole files. Reading goes by content where it can; writing goes by the name's ending."""

import os
import re
from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO

from .._description import Description, Kind
from .._errors import InputError
from .._numbers import Ratio
from .cdd_keywords import KINDS
from .cdd_reader import read_cdd
from .cdd_writer import cdd_text
from .destination import write_whole
from .document import Document
from .parts import lines_of_parts
from .text import display_name, lines_of, open_bytes

SEPARATORS = {".csv": ",", ".tsv": "\t", ".dat": " "}
BINARY = (".npy", ".npz", ".mat")
_LINES_TO_SNIFF = 1000  # a cdd file's 'begin' comes far earlier


def suffix_of(path: str) -> str:
    """The ending in lower case, or the one before it if that is .gz."""
    return os.path.splitext(path.lower().removesuffix(".gz"))[1]


def read_document(path: str, kind: Kind | None = None) -> Document:
    """`kind` is how to read a table that does not say what it holds."""
    name = display_name(path)
    if os.path.isdir(path):
        return read_cdd(lines_of_parts(path), path)
    if path.endswith(".partial") or re.fullmatch(r"part-[0-9a-f]{8}-\w+", os.path.basename(path)):
        raise InputError(f"{path} is an unfinished result, or only a part of one")
    with open_bytes(path) as (content, start):
        if start.startswith((b"\x93NUMPY", b"PK\x03\x04", b"MATLAB ")) or suffix_of(path) in BINARY:
            return _read_binary(content, start, name, suffix_of(path), kind)
        form, lines = _text_form(lines_of(content, start, name), suffix_of(path))
        if form == "cdd":
            return read_cdd(lines, name)
        from .json_format import read_json
        from .table import read_table

        return (read_json if form == "json" else read_table)(lines, name, kind)


def _text_form(lines: Iterator[str], suffix: str) -> tuple[str, Iterator[str]]:
    if suffix in (".ine", ".ext", ".json"):
        return "json" if suffix == ".json" else "cdd", lines
    seen: list[str] = []
    counted = 0
    for line in lines:
        seen.append(line)
        word = (line[:100].split() or ["*"])[0].lower()
        if word == "begin" or (word in KINDS and word != "hull") or word.startswith("*lrs"):
            return "cdd", chain(seen, lines)
        if word[0] in "{[" and not counted:
            return "json", chain(seen, lines)
        if (counted := counted + (word[0] not in "*#")) > _LINES_TO_SNIFF:
            break
    return "table", chain(seen, lines)


def _read_binary(
    content: BinaryIO, start: bytes, name: str, suffix: str, kind: Kind | None
) -> Document:
    from . import binary
    from .named_arrays import document_of

    if start.startswith(b"PK"):
        return document_of(binary.read_npz(content.read(), name), name, kind)
    if start.startswith(b"MATLAB") or (suffix == ".mat" and not start.startswith(b"\x93NUMPY")):
        return document_of(binary.read_mat(content.read(), name), name, kind)
    return document_of({"table": binary.read_npy(content.read(), name)}, name, kind)


def read_matrix(path: str) -> list[list[Ratio]]:
    """A table, a .npy file or a JSON list of rows."""
    points = read_document(path, "V").description
    if points.kind != "V" or not len(points.rows) or points.rows.count_directions():
        raise InputError(f"{display_name(path)} is not a plain table of numbers")
    return [[(entry, row[0]) for entry in row[1:]] for row in points.rows]


def check_fits(path: str, kind: Kind, linear: int, rays: int) -> None:
    """Tables hold only points, or only inequalities."""
    extras = {"lines" if kind == "V" else "equations": linear, "rays": rays}
    if suffix_of(path) in (*SEPARATORS, ".npy") and any(extras.values()):
        what = " and ".join(name for name, count in extras.items() if count)
        raise InputError(
            f"{path} cannot hold the result's {what}; write .ine, .ext, .json, .npz or .mat"
        )


def write_description(
    path: str, description: Description, floats: bool = False, remark: str = ""
) -> None:
    suffix, linear = suffix_of(path), len(description.linearity)
    rays = description.rows.count_directions() - linear if description.kind == "V" else 0
    check_fits(path, description.kind, linear, rays)
    try:
        data = _bytes_of(description, suffix, floats, remark)
    except OverflowError as error:
        raise InputError(f"{error}; write it exactly") from None
    write_whole(path, gzipped(data) if path.lower().endswith(".gz") else data)


def gzipped(data: bytes, level: int = 2) -> bytes:
    """A gzip member. Members can be joined, and at level 0 the length follows from the data's."""
    import gzip

    return gzip.compress(data, level, mtime=0)


def _bytes_of(description: Description, suffix: str, floats: bool, remark: str) -> bytes:
    if suffix in BINARY:
        from .binary import binary_bytes

        return binary_bytes(description, suffix)
    if suffix == ".json":
        from .json_format import json_text

        return json_text(description, floats, remark)
    if suffix in SEPARATORS:
        from .named_arrays import arrays_of
        from .table import table_text

        arrays = arrays_of(description, floats)
        rows = (
            arrays["points"]
            if description.kind == "V"
            else [[*a, b] for a, b in zip(arrays["A"], arrays["b"])]
        )
        return table_text(description, (list(map(str, row)) for row in rows), SEPARATORS[suffix])
    return cdd_text(description, floats, remark)
