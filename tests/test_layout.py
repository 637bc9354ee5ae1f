"""Imports point one way, and only what is meant to be public is."""

import ast
from importlib.util import resolve_name

from support.programs import ROOT

import polypar

# A part may import from the lines above its own, and from itself.
LAYERS = [
    {"_errors", "_limits", "_methods", "_version", "_kernel"},
    {"_numbers", "_float_settings"},
    {"_description", "_linear", "_subprocess"},
    {"_formats", "_families", "_rounding", "_verification"},
    {"_engine"},
    {"_enumeration"},
    {"_projection", "_pictures"},
    {"_runs"},
    {"_api"},
    {"_cli", "__init__"},
    {"__main__"},
]


def imports():
    """Pairs of parts, with the imports inside functions too."""
    for path in (ROOT / "polypar").rglob("*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
                for alias in node.names:
                    top, part, *_ = f"{module}.{alias.name}".split(".")
                    if top == "polypar" and part != parts[1]:
                        yield parts[1], part


def test_imports_point_one_way():
    level = {part: number for number, layer in enumerate(LAYERS) for part in layer}
    assert {(user, used) for user, used in imports() if level[used] >= level[user]} == set()


def test_the_engine_and_the_verifier_know_no_algorithm():
    pairs = set(imports())
    assert ("_enumeration", "_linear") in pairs
    assert not {user for user, used in pairs if used == "_linear"} & {
        "_engine",
        "_formats",
        "_verification",
    }


def test_every_public_name_is_listed_and_documented():
    public = {name for name in dir(polypar) if not name.startswith("_")}
    assert public == set(polypar.__all__) - {"__version__"}
    manual = (ROOT / "docs/python.md").read_text()
    assert [
        name for name in public if f"`{name}" not in manual or not getattr(polypar, name).__doc__
    ] == []
