"""The compiled inner loops. native.pyi describes what Python sees of them.

runtime/    the floating-point settings, time budgets and the polled interrupt
simd/       loops over doubles, built for each instruction set
integers/   long integers, matrices of them, gcds and determinants
printing/   rows as text and as doubles
pivoting/   dictionaries, the ratio test and the simplex method
tree/       reverse search
cones/      the double description method, and the facets of small simple cones
bindings/   the only code that knows Python: a file for each subject

A new subject is a new folder and a file in bindings/. The build finds both.
"""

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
