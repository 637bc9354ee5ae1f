"""JSON: an object of named arrays, or one bare table. Decimals are read exactly."""

import json
from collections.abc import Iterable
from typing import Any

from .._description import Description, Kind
from .._errors import InputError
from .._limits import MOST_DIMENSION
from .array_reader import document_of
from .document import Document
from .named_arrays import arrays_of
from .text import line_error

_VERSION = "1"


def read_json(lines: Iterable[str], name: str, kind: Kind | None) -> Document:
    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise InputError(f"{name} gives a key twice")
        return found

    try:
        content = json.loads(
            "".join(lines),
            parse_float=str,
            parse_int=str,
            parse_constant=str,
            object_pairs_hook=once_each,
        )
    except json.JSONDecodeError as error:
        raise line_error(name, error.lineno, f"this is not JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"{name} is nested too deeply") from None
    if not isinstance(content, dict):
        return document_of({"table": content}, name, kind)
    if (
        content.pop("format", None) == "polypar"
        and (version := content.pop("version", None)) != _VERSION
    ):
        raise InputError(
            f"{name} is in a format that this polypar does not know (version {version})"
        )
    content.pop("remark", None)
    stated = content.pop("dimension", None)
    if stated not in (None, *map(str, range(MOST_DIMENSION + 1))):
        raise InputError(f"{name}: the dimension must be a whole number up to {MOST_DIMENSION:,}")
    document = document_of(content, name, kind, stated and int(stated))
    if stated not in (None, str(document.description.columns - 1)):
        raise InputError(f"{name}: the dimension is given as {stated}, but the rows have another")
    return document


def json_text(description: Description, floats: bool, remark: str) -> bytes:
    """Exact numbers that a double could not hold are strings."""

    def plain(entry: Any) -> Any:
        if isinstance(entry, list):
            return [plain(each) for each in entry]
        return int(entry) if not floats and len(entry) < 16 and "/" not in entry else entry

    top: dict[str, Any] = {
        "format": "polypar",
        "version": int(_VERSION),
        "dimension": description.columns - 1,
    }
    top |= {"names": description.names} if description.names else {}
    members = [json.dumps({**top, **({"remark": remark} if remark else {})})[1:-1]]
    for key, rows in arrays_of(description, floats).items():
        members.append(
            f'"{key}": [' + ",".join(f"\n  {json.dumps(plain(row))}" for row in rows) + "]"
        )
    return ("{" + ",\n ".join(members) + "}\n").encode()
