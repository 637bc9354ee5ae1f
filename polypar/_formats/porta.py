"""PORTA's .ieq and .poi files, and PANDA's, which extend them."""

import re
from collections.abc import Iterable, Sequence

from .._description import Description, Kind
from .._errors import InputError
from .._numbers import Ratio, Row, format_ratio, negated, shortened
from .document import Document, RowCollector, checked_names
from .relations import RELATION, finite, numbered_variable, relation
from .text import line_error

_SECTIONS = {
    "conv_section": "points", "vertices": "points", "cone_section": "rays", "rays": "rays",
    "inequalities_section": "inequalities", "inequality_section": "inequalities",
    "inequalities": "inequalities", "equations": "equations", "names": "names", "index": "names",
    "maps": "maps", "comment": "comment", "end": "end", "valid": "valid",
    "lower_bounds": "hint", "upper_bounds": "hint", "elimination_order": "hint",
    "reduced_vertices": "reduced", "reduced_rays": "reduced", "reduced_inequalities": "reduced",
    "reduced_equations": "reduced", "strong_validity_table": "table",
}  # fmt: skip
DIMENSION = re.compile(r"\s*dim\s*=\s*([0-9]{1,9})\s*", re.IGNORECASE)
_LABEL = re.compile(r"\s*\(\s*\d+\s*\)")


def section_of(line: str) -> str | None:
    return _SECTIONS.get("_".join(line[:100].lower().replace(":", " ").split()))


def read_sections(lines: Iterable[str], name: str, is_porta: bool) -> Document:
    reader, number = _Reader(is_porta), 1
    try:
        for number, line in enumerate(lines, 1):
            if text := line.partition("#")[0].strip():
                reader.read(text, f"{name}, line {number}")
        return reader.document()
    except InputError:
        raise
    except ValueError as error:
        raise line_error(name, number, error) from None


class _Reader:
    def __init__(self, is_porta: bool) -> None:
        self._is_porta, self._section = is_porta, ""
        self._dimension: int | None = None
        self._names: list[str] = []
        self._rows: RowCollector | None = None
        self._kind: Kind | None = None
        self._equations: list[int] = []
        self._warnings: list[str] = []

    def read(self, text: str, place: str) -> None:
        if self._section == "table":
            return
        if stated := DIMENSION.fullmatch(text):
            self._set_dimension(int(stated[1]))
        elif section := section_of(text):
            self._begin(section, text, place)
        elif self._section == "names":
            self._names += text.replace(",", " ").split()
        elif self._section in ("points", "rays", "inequalities", "equations"):
            self._add(_LABEL.sub("", text, count=1) if text[0] == "(" else text)
        elif self._section in ("valid", "hint"):
            self._set_dimension(len([*map(finite, text.split())]))
            self._section = "between"
        elif self._section not in ("maps", "comment") and (self._section or not _is_title(text)):
            raise ValueError(
                f"{shortened(text)} is not in a section, and is no heading that is known"
            )

    def _begin(self, section: str, heading: str, place: str) -> None:
        if section == "reduced":
            raise ValueError("PANDA's 'Reduced' rows stand for whole orbits; list all rows instead")
        if section == "hint":
            self._warnings.append(
                f"{place}: {heading} is no constraint in PORTA, and is not applied"
            )
        kinds: dict[str, Kind] = {"points": "V", "rays": "V", "inequalities": "H", "equations": "H"}
        if self._kind not in (None, kind := kinds.get(section, self._kind)):
            raise ValueError("the file has both points or rays and constraints; keep one kind")
        self._section, self._kind = section, kind

    def _set_dimension(self, dimension: int) -> None:
        if self._dimension not in (None, dimension):
            raise ValueError(f"this gives {dimension} variables, where there are {self._dimension}")
        self._dimension = dimension

    def _collector(self) -> RowCollector:
        if self._names:
            self._set_dimension(len(self._names))
        if self._kind is None or self._dimension is None:
            raise ValueError(
                "expected 'DIM = n' or 'Names', and a section of points or inequalities"
            )
        if self._rows is None:
            self._rows = RowCollector(self._kind, self._dimension + 1)
        return self._rows

    def _add(self, text: str) -> None:
        row: list[Ratio]
        if self._kind == "V":
            row = [(int(self._section == "points"), 1), *map(finite, text.split())]
            is_equation = False
        elif self._is_porta or re.search(r"[^-+0-9/.\s]", text):
            row, is_equation = relation(text, self._collector().columns, self._column_of)
            if self._section == "equations" and not is_equation:
                raise ValueError("a row under 'Equations' needs =")
        else:
            *normal, constant = [(-above, below) for above, below in map(finite, text.split())]
            row, is_equation = [constant, *normal], self._section == "equations"
        self._set_dimension(len(row) - 1)
        self._equations += [len(self._collector())] * is_equation
        self._collector().add_ratios(row)

    def _column_of(self, name: str) -> int:
        if not self._names:
            return numbered_variable(name, self._dimension or 0)
        if name not in self._names:
            raise ValueError(f"{shortened(name)} is not among the names")
        return self._names.index(name) + 1

    def document(self) -> Document:
        if self._is_porta and self._section not in ("end", "table"):
            raise ValueError("the file ends without 'END': it is cut off or unfinished")
        if not len(rows := self._collector()) and self._kind == "V":
            rows.add_ratios([(1, 1)] + [(0, 1)] * (rows.columns - 1))  # no point means the origin
        names = checked_names(self._names or None, rows.columns - 1)
        return Document(
            rows.description(self._equations).with_names(names), warnings=self._warnings
        )


def _is_title(text: str) -> bool:
    """Words alone, and none so near a heading that it may be a slip."""
    from .cdd_keywords import closest

    is_prose = text[0].isalpha() and not RELATION.search(text)
    return is_prose and not closest(text.rstrip(":"), tuple(_SECTIONS), 0.8)


def porta_text(description: Description) -> bytes:
    rows, linearity = description.with_apex().split()
    lines = [f"DIM = {description.columns - 1}", ""]
    if description.kind == "H":
        lines += ["INEQUALITIES_SECTION", *(_relation_text(row, "==") for row in linearity)]
        lines += [_relation_text(row, "<=") for row in rows]
    elif not rows:
        raise InputError("PORTA has no way to write the empty set as points")
    else:
        rays = [*(row for row in rows if not row[0]), *linearity, *map(negated, linearity)]
        lines += ["CONV_SECTION", *(_numbers_text(row) for row in rows if row[0])]
        lines += ["", "CONE_SECTION", *map(_numbers_text, rays)] if rays else []
    return "\n".join([*lines, "", "END", ""]).encode()


def _numbers_text(row: Sequence[int]) -> str:
    return " ".join(format_ratio(entry, row[0] or 1) for entry in row[1:])


def _relation_text(row: Row, sign: str) -> str:
    terms = [
        f"{'-' if x > 0 else '+'}{format_ratio(abs(x), 1)}x{k}"
        for k, x in enumerate(row[1:], 1)
        if x
    ]
    return f"{' '.join(terms) or '0x1'} {sign} {format_ratio(row[0], 1)}"
