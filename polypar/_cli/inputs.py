"""Reading a command's input, with a word about options in the file that it does not apply."""

from .._description import Description, Kind
from .._errors import InputError
from .._formats.files import read_document
from .._formats.text import display_name
from .messages import say


def read_input(path: str, command: str, kind: Kind | None = None) -> Description:
    name, document = display_name(path), read_document(path)
    if kind not in (None, document.description.kind):
        holds, other = ("points", "facets") if kind == "H" else ("inequalities", "vertices")
        advice = f"did you mean 'polypar {other}'?"
        if command not in ("vertices", "facets"):
            advice = f"'polypar {other}' converts them for '{command}'"
        raise InputError(f"{name} holds {holds}; {advice}")
    for option in document.options:
        say(f"{name}, line {option.line}: ignoring '{option.name}'; computing '{command}' in full")
    return document.description
