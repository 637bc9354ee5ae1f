"""Searches and their state as JSON. Reading builds only plain data and the classes it is given."""

from base64 import b64decode, b64encode
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from .._kernel import Rows


def to_json(value: Any) -> Any:
    """A dataclass is stored under its own name and its fields', so those are part of the format."""
    if value is None or isinstance(value, bool | float | str):
        return value
    if isinstance(value, int):
        return value if value.bit_length() <= 53 else {"int": hex(value)}
    if isinstance(value, bytes):
        return {"bytes": b64encode(value).decode()}
    if isinstance(value, list):
        return [to_json(entry) for entry in value]
    if isinstance(value, tuple):
        return {"tuple": [to_json(entry) for entry in value]}
    if isinstance(value, Rows):
        return {"rows": to_json(list(value.pack()))}
    if isinstance(value, dict):
        return {"dict": {key: to_json(entry) for key, entry in value.items()}}
    if is_dataclass(value):
        content = {field.name: to_json(getattr(value, field.name)) for field in fields(value)}
        return {type(value).__name__: content}
    raise TypeError(f"cannot store {type(value).__name__}")


def from_json(stored: Any, classes: Mapping[str, type]) -> Any:
    if isinstance(stored, list):
        return [from_json(entry, classes) for entry in stored]
    if not isinstance(stored, dict):
        return stored
    [(tag, content)] = stored.items()
    if tag == "int":
        return int(content, 16)
    if tag == "bytes":
        return b64decode(content)
    if tag == "tuple":
        return tuple(from_json(content, classes))
    if tag == "rows":
        return Rows.unpack(*from_json(content, classes))
    members = {key: from_json(entry, classes) for key, entry in content.items()}
    return members if tag == "dict" else classes[tag](**members)
