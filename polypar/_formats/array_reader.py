"""Reads named arrays: our own, linprog's, MPT3's and a COBRA model's, also inside a struct."""

from collections.abc import Mapping
from typing import Any

from .._description import Description, Kind
from .._errors import InputError
from .._numbers import Ratio
from . import building
from .arrays import common_dimension, exact_matrix, exact_vector, is_sequence
from .document import Document, checked_names
from .table import known_kind

_NAMES = {
    "A": "A", "Aineq": "A", "A_ub": "A", "b": "b", "bineq": "b", "b_ub": "b", "A_eq": "A_eq",
    "Aeq": "A_eq", "Ae": "A_eq", "S": "S", "b_eq": "b_eq", "beq": "b_eq", "be": "b_eq", "H": "H",
    "He": "He", "lb": "lb", "ub": "ub", "LB": "lb", "UB": "ub", "points": "points",
    "vertices": "points", "V": "points", "rays": "rays", "R": "rays", "lines": "lines",
}  # fmt: skip
_GENERATORS = ("points", "rays", "lines")
_CONSTRAINTS = (
    "sense",
    "csense",
    "dsense",
    "intcon",
    "integrality",
    "vtype",
    "bounds",
    "congruences",
)
_HARMLESS = ("f", "c", "obj", "objective", "cost", "x", "x0", "rev", "rxnGeneMat")
_MOST_WARNINGS = 5


def document_of(
    arrays: Mapping[str, Any], name: str, kind: Kind | None, dimension: int | None = None
) -> Document:
    try:
        arrays = dict(_in_its_struct(arrays))
        names = arrays.pop("names", arrays.pop("rxns", None))
        if len(arrays) == 1 and not (arrays.keys() & _NAMES.keys() - {"H", "S"}):
            [(key, table)] = arrays.items()
            kind = kind or ("H" if key == "H" else None)
            description, warnings = None, list[str]()
        else:
            description, warnings = _from_named(arrays, dimension)
    except (InputError, TypeError, ValueError) as error:
        raise InputError(f"{name}: {error}") from None
    wanted = description.kind if description else known_kind(kind, name)
    try:
        description = description or _from_one_table(table, wanted)
        if names is not None:
            listed = [
                each.strip() if isinstance(each, str) else each
                for each in getattr(names, "flat", names)
            ]
            description = description.with_names(checked_names(listed, description.columns - 1))
    except (InputError, TypeError, ValueError) as error:
        raise InputError(f"{name}: {error}") from None
    return Document(description, warnings=[f"{name}: ignoring {key!r}" for key in warnings])


def _in_its_struct(arrays: Mapping[str, Any]) -> Mapping[str, Any]:
    """A struct's fields are a JSON object, or have keys such as "model.S"."""
    structs: dict[str, dict[str, Any]] = {}
    waiting = list(arrays.items())
    for key, value in waiting:
        if isinstance(value, dict):
            waiting += [(f"{key}.{field}", each) for field, each in value.items()]
        else:
            struct, _, field = key.rpartition(".")
            structs.setdefault(struct, {})[field] = value
    found = [struct for struct, fields in structs.items() if fields.keys() & _NAMES.keys()]
    if len(found) > 1:
        places = " and ".join(repr(each) if each else "the top level" for each in found[:2])
        raise ValueError(f"both {places} hold a polyhedron's arrays; save only one")
    if not found:
        return {f"{s}.{key}".lstrip("."): each for s in structs for key, each in structs[s].items()}
    outside = {
        f"{s}.{key}".lstrip("."): each
        for s in structs
        for key, each in structs[s].items()
        if s != found[0]
    }
    return {**outside, **structs[found[0]]}


def _from_named(arrays: dict[str, Any], dimension: int | None) -> tuple[Description, list[str]]:
    """And the arrays that were passed over, which cannot be constraints."""
    senses = arrays.get("csense", "E")
    if "S" in arrays and set("".join(map(str, getattr(senses, "flat", senses)))) == {"E"}:
        arrays.pop("csense", None)
    if _shape(arrays.get("H")) == _shape(arrays.get("A"))[1:] * 2 != ():  # quadprog's Hessian
        arrays["Hessian H"] = arrays.pop("H")
    known = {_NAMES[key]: value for key, value in arrays.items() if key in _NAMES}
    others = [key for key in arrays if key not in _NAMES]
    filled = [key for key, value in known.items() if 0 not in _shape(value)]
    kinds = {key in _GENERATORS for key in filled or known}
    if len(kinds) != 1 or len(known) + len(others) != len(arrays):
        found = ", ".join(map(repr, list(arrays)[:8])) or "no array"
        raise ValueError(f"it has {found}; it needs either A and b, or points, each once")
    # MATLAB's [] has no width; JSON's takes it from the dimension.
    given = {key: value for key, value in known.items() if getattr(value, "shape", None) != (0, 0)}
    if dimension is not None and not filled:
        import numpy

        given["points" if True in kinds else "A"] = numpy.zeros((0, dimension))
    if True in kinds:
        description = building.generators(*map(given.get, _GENERATORS))
    elif {"H", "He", "S", "lb", "ub"}.isdisjoint(given):
        description = building.inequalities(*map(given.get, ("A", "b", "A_eq", "b_eq")))
    else:
        description = _with_bounds(given)
    for key in others:
        _refuse_if_it_could_constrain(key, arrays[key], description)
    return description, others[:_MOST_WARNINGS]


def _with_bounds(given: dict[str, Any]) -> Description:
    """A's rows come first, then H's, then the finite lower and upper bounds."""
    if "S" in given:
        if "A" in given or "A_eq" in given:
            raise ValueError("it has both S and A, so it is not clear which b belongs to")
        given["A_eq"] = given["S"]
        given["b_eq"] = given.pop("b", given.get("b_eq", [0] * _shape(given["S"])[0]))
    groups: dict[str, list[list[Ratio]]] = {}
    widths: dict[str, int | None] = {}
    for matrix, vector, joint in ("A", "b", "H"), ("A_eq", "b_eq", "He"):
        rows, widths[matrix] = building.constraint_rows(
            given.get(matrix), given.get(vector), matrix, vector
        )
        table, width = exact_matrix(given.get(joint), joint)
        widths[f"{joint} without its last column"] = width - 1 if width else None
        groups[matrix] = rows + [[row[-1], *((-x, y) for x, y in row[:-1])] for row in table if row]
    bounds = {
        key: exact_vector(given[key], key)
        for key in ("lb", "ub")
        if 0 not in _shape(given.get(key, []))
    }
    size = common_dimension(widths | {key: len(each) for key, each in bounds.items()})
    for key, entries in bounds.items():
        sign = 1 if key == "lb" else -1
        groups["A"] += [
            [(-sign * above, below), *((sign * (j == k), 1) for j in range(size))]
            for k, (above, below) in enumerate(entries)
            if below or sign * above > 0
        ]
    return building.collected("H", size + 1, groups)


def _refuse_if_it_could_constrain(key: str, value: Any, description: Description) -> None:
    shape, size = _shape(value), description.columns - 1
    is_text = getattr(getattr(value, "dtype", None), "kind", "") == "U" or isinstance(value, str)
    fits = not is_text and 0 not in shape and bool({size, size + 1} & set(shape[-2:]))
    field = key.rpartition(".")[2]
    is_harmless = field in _HARMLESS or field.startswith(("Hessian", "rxn", "met", "gene"))
    if (fits and not is_harmless) or (field.lower() in _CONSTRAINTS and 0 not in shape):
        raise ValueError(
            f"{key!r} is not read, and could change the polyhedron; remove it, or state it by "
            "A, b, A_eq, b_eq, lb and ub"
        )


def _shape(value: Any) -> tuple[int, ...]:
    if hasattr(value, "shape") or not is_sequence(value):
        return tuple(getattr(value, "shape", ()))
    return (len(value), len(value[0])) if len(value) and is_sequence(value[0]) else (len(value),)


def _from_one_table(table: Any, kind: Kind | None) -> Description:
    if kind == "V":
        return building.generators(table, None, None)
    if getattr(table, "ndim", 0) == 2 and table.shape[1]:
        return building.inequalities(table[:, :-1], table[:, -1], None, None)
    if not exact_matrix(table, "the table")[1]:
        raise InputError("the table has no numbers")
    return building.inequalities(
        [row[:-1] for row in table], [row[-1] for row in table], None, None
    )
