"""The compiled inner loops."""

from .native import (
    ConeBuilder,
    LinearMap,
    PairSearch,
    Rows,
    Tableau,
    TreeWalk,
    call_with_default_floats,
    instruction_set,
    instruction_sets,
    least_ratios,
    use_instruction_set,
)

__all__ = [
    "ConeBuilder",
    "LinearMap",
    "PairSearch",
    "Rows",
    "Tableau",
    "TreeWalk",
    "call_with_default_floats",
    "instruction_set",
    "instruction_sets",
    "least_ratios",
    "use_instruction_set",
]
