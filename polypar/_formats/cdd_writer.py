"""The text that goes around and between rows in the .ine / .ext format."""

from collections.abc import Collection

from .._description import Description, Heading, Kind
from .._numbers import format_ratio

FOOTER = b"end\n"
_COUNT_DIGITS = 16  # room in the header for a count that is filled in at the end


def header(
    kind: Kind, columns: int, linearity: Collection[int], rows: int | None, floats: bool, pad: bool
) -> bytes:
    """The lines before the rows. An unknown count of `rows` is written as lrs's stars.

    With `pad`, its length is the same for any count, so that it can be rewritten in place.
    """
    lines = [f"{kind}-representation"]
    if linearity:
        numbers = [len(linearity), *(index + 1 for index in sorted(linearity))]
        lines.append(" ".join(["linearity", *map(str, numbers)]))
    count = "*****" if rows is None else str(rows)
    padding = " " * (_COUNT_DIGITS - len(count)) if pad else ""
    lines += ["begin", f"{count} {columns} {'real' if floats else 'rational'}{padding}", ""]
    return "\n".join(lines).encode()


def result_header(heading: Heading, found: int | None, floats: bool, pad: bool) -> bytes:
    count = None if found is None else found + len(heading.first_rows())
    return _comment(heading.remark) + header(
        heading.kind, heading.columns, range(len(heading.linearity)), count, floats, pad
    )


def cdd_text(description: Description, floats: bool = False, remark: str = "") -> bytes:
    """A whole file. Rows that a user gave keep their scale."""
    rows, kind = description.rows, description.kind
    if description.scales is None or floats:
        body = rows.text(points=kind == "V", floats=floats)
    else:
        body = "".join(" ".join(row) + "\n" for row in description.entries(format_ratio)).encode()
    top = header(kind, rows.columns, description.linearity, len(rows), floats, pad=False)
    return _comment(remark) + top + body + FOOTER


def _comment(remark: str) -> bytes:
    return "".join(f"* {line}\n" for line in remark.splitlines()).encode()
