"""Writing a whole result in whatever format its name asks for."""

from .._description import Description
from .._formats.destination import write_whole
from .._formats.files import BINARY, SEPARATORS, gzipped, suffix_of, write_description


def needs_whole_result(path: str) -> bool:
    """Only the cdd format can be written while rows are still being found."""
    return suffix_of(path) in (*SEPARATORS, *BINARY, ".json", ".off")


def save(path: str, description: Description, floats: bool = False, remark: str = "") -> None:
    if suffix_of(path) != ".off":
        return write_description(path, description, floats, remark)
    from .._pictures.faces import off_text

    text = off_text(description)
    return write_whole(path, gzipped(text) if path.lower().endswith(".gz") else text)
