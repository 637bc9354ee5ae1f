"""The compiled inner loops."""

from .native import (
    LinearMap,
    Rows,
    Tableau,
    TreeWalk,
    instruction_set,
    instruction_sets,
    use_instruction_set,
)

__all__ = [
    "LinearMap",
    "Rows",
    "Tableau",
    "TreeWalk",
    "instruction_set",
    "instruction_sets",
    "use_instruction_set",
]
