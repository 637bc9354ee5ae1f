"""Tables of numbers, as spreadsheets and scripts save them.

A row is a point, or the row of A and then b for A x <= b.
"""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from .._description import Description, Kind
from .._errors import InputError
from .._numbers import is_number, parse_number, shortened
from .document import Document, RowCollector
from .text import line_error

_LINES_TO_SNIFF = 200  # from these, the separator and the decimal mark are told
_LABEL_HEADINGS = ("id", "index", "label", "name", "no", "no.", "nr", "row", "#")
_GROUPED = re.compile(r"\W?[1-9]\d{0,2}([.,]\d{3})+")
# Blank lines and comments, but not a row that starts with a spreadsheet's #DIV/0! or ####.
_SKIPPED = re.compile(r"\s*($|%|#(?!(N/A|[A-Z/0]+[!?]|#+[,;\t])))")
Line = tuple[int, list[str]]


class _Table(NamedTuple):
    rows: Iterator[Line]
    columns: int
    kind: Kind | None
    """Known only if a header or a bar before b tells it."""
    warnings: list[str]


def read_table(lines: Iterable[str], name: str, kind: Kind | None) -> Document:
    table = _parse_table(lines, name)
    kind = table.kind or known_kind(kind, name)
    line = 1
    try:
        rows = RowCollector(kind, table.columns + (kind == "V"))
        for line, cells in table.rows:  # noqa: B007
            _add(rows, cells)
    except InputError:
        raise
    except ValueError as error:
        raise line_error(name, line, error) from None
    return Document(rows.description(), warnings=table.warnings)


def _add(rows: RowCollector, cells: list[str]) -> None:
    if rows.kind == "V":
        if not rows.add_plain(["1", *cells]):
            rows.add_ratios([(1, 1), *map(parse_number, cells)])
    elif not rows.add_plain([cells[-1], *cells[:-1]], negate_tail=True):
        *normal, bound = map(parse_number, cells)
        rows.add_ratios([bound, *[(-above, below) for above, below in normal]])


def known_kind(kind: Kind | None, name: str) -> Kind:
    if kind is None:
        doubt = f"{name} could hold points, or rows 'A b' of A x <= b; say which with"
        raise InputError(
            f"{doubt} kind='V' or kind='H'", for_command=f"{doubt} --kind V or --kind H"
        )
    return kind


def _parse_table(lines: Iterable[str], name: str) -> _Table:
    numbered = (
        (n, text.strip("\r\n")) for n, text in enumerate(lines, 1) if not _SKIPPED.match(text)
    )
    first = list(islice(numbered, _LINES_TO_SNIFF))
    texts = [
        text for _, text in first if is_number(re.split(r'[\s,;|"]+', text.strip(' \t,;"'))[0])
    ]
    texts = texts or [text for _, text in first]
    separator = _separator(texts)
    cells = (
        (n, row) for n, text in chain(first, numbered) if (row := _cells(text, separator, name, n))
    )
    start = list(islice(cells, _LINES_TO_SNIFF))
    header, start = _split_header(start, name)
    # pandas and R put row labels under an empty heading.
    skip = int(bool(header) and len(header) == len(start[0][1]) and not header[0]) if start else 0
    if header and header[0].lower() in _LABEL_HEADINGS:
        raise InputError(
            f"{name}: the column {header[0]!r} seems to hold labels, not coordinates; remove it"
        )
    kind = "H" if texts and all("|" in text for text in texts) else _kind_of(header[skip:])
    if not start and not kind:
        raise InputError(f"{name} has no numbers")
    columns = len(start[0][1] if start else header) - skip
    if not columns:
        raise InputError(f"{name} has no numbers")
    warnings = []
    if start and not header and columns > 2 and start[0][1] == list(map(str, range(columns))):
        warnings.append(
            f"{name}, line {start[0][0]}: reading 0, 1, 2, ... as data; remove it if it is a header"
        )
    has_commas = _has_decimal_commas(start, separator, name, warnings)
    return _Table(
        _data(chain(start, cells), skip, columns, has_commas, name), columns, kind, warnings
    )


def _separator(texts: Sequence[str]) -> str | None:
    """The character between cells, or None for white space."""
    texts = [re.sub(r'"[^"]*"', "0", text).replace("|", " ").strip(" ") for text in texts]
    if any(";" in text for text in texts):
        return ";"
    if any(
        re.search(r"\w\s+[^\s,]", text) and not re.search(r",\s|\s,|,.*,.*\s|,\S*,", text)
        for text in texts
    ):
        return (
            "\t"
            if any("\t\t" in text.strip() for text in texts) and not any(" " in t for t in texts)
            else None
        )
    if any(
        re.search(r",\d+\s+\W?\d+,\d|\t", text) and not re.search(r",\s", text) for text in texts
    ):
        return None
    return "," if any("," in text for text in texts) else None


def _cells(text: str, separator: str | None, name: str, line: int) -> list[str]:
    if separator is None:
        return text.replace("|", " ").replace('"', " ").split()
    if "|" in text:
        text = re.sub(rf"{separator}?\s*\|\s*{separator}?", separator, text)
    try:
        row = (
            next(csv.reader([text], delimiter=separator, skipinitialspace=True))
            if '"' in text
            else text.split(separator)
        )
    except csv.Error as error:
        raise line_error(name, line, error) from None
    row = [cell.strip() for cell in row]
    while row and not row[-1]:
        row.pop()
    return row


def _split_header(lines: list[Line], name: str) -> tuple[list[str], list[Line]]:
    """Leading lines are titles unless they could be a row with a slip in it."""
    header: list[str] = []
    for position, (_, row) in enumerate(lines):
        numbers = [is_number(cell.replace(",", ".")) for cell in row]
        is_numbered_header = not row[0] and row[1:] == list(map(str, range(len(row) - 1)))
        has_labels = bool(header) and not header[0] and len(row) == len(header)
        is_title = not any(numbers) or (
            not numbers[0] and row[0][:1].isalpha() and len(row) != len(lines[-1][1])
        )
        if not is_numbered_header and (not is_title or (has_labels and any(numbers))):
            return header if len(header) == len(row) else [], lines[position:]
        if (
            any(cell.lstrip("+-.")[:1].isdigit() for cell in row)
            and not row[0][:1].isalpha()
            and not is_numbered_header
        ):
            return [], lines[position:]  # damaged numbers, not words
        header = row
    return header, []


def _kind_of(header: list[str]) -> Kind | None:
    names = [cell.lower() for cell in header]
    if names and names[-1] in ("b", "rhs") and names != ["a", "b"]:
        return "H"
    if names and names in (["x", "y", "z"][: len(names)], [f"x{k + 1}" for k in range(len(names))]):
        return "V"
    return None


def _has_decimal_commas(
    lines: list[Line], separator: str | None, name: str, warnings: list[str]
) -> bool:
    commas = [(n, cell) for n, row in lines for cell in row if "," in cell]
    points = [(n, cell) for n, row in lines for cell in row if "." in cell]
    if commas and (
        points or (separator != ";" and all(_GROUPED.fullmatch(cell) for _, cell in commas))
    ):
        line, cell = commas[0]
        cause = "could have a decimal comma or a thousands separator; use decimal points throughout"
        raise line_error(name, line, f"{shortened(cell)} {cause}")
    if separator == ";" and points and all(_GROUPED.fullmatch(cell) for _, cell in points):
        warnings.append(
            f"{name}, line {points[0][0]}: reading the '.' in {points[0][1]} as a decimal point"
        )
    return bool(commas) or (separator == ";" and not points)


def _data(
    lines: Iterable[Line], skip: int, columns: int, has_commas: bool, name: str
) -> Iterator[Line]:
    """Full rows, without labels, and with decimal points."""
    for line, row in lines:
        cells = row[skip:]
        if len(cells) != columns:
            raise line_error(name, line, f"{len(cells)} values, where the first row has {columns}")
        if "" in cells:
            raise line_error(name, line, f"cell {row.index('', skip) + 1} is empty")
        yield line, [cell.replace(",", ".") for cell in cells] if has_commas else cells


def table_text(description: Description, cells: Iterable[Sequence[str]], separator: str) -> bytes:
    """The header tells a reader which kind it is."""
    dimension = description.columns - 1
    header = [f"x{k + 1}" for k in range(dimension)]
    if description.kind == "H":
        header.append("b")
    return "".join(separator.join(row) + "\n" for row in chain([header], cells)).encode()
