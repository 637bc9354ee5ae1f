"""Arrays and nested lists, read exactly."""

from numbers import Rational
from typing import Any

from .._errors import InputError
from .._numbers import Ratio, parse_number

ArrayLike = Any


def exact_number(value: Any) -> Ratio:
    """A float stands for its shortest decimal, so 0.1 is 1/10. Raises ValueError."""
    if isinstance(value, int):
        return int(value), 1
    if isinstance(value, Rational):
        return int(value.numerator), int(value.denominator)
    return parse_number(str(value).strip())


def exact_vector(values: ArrayLike, name: str) -> list[Ratio]:
    entries = _entries(values, name, "a vector")
    if entries and all(is_sequence(entry) and len(entry) == 1 for entry in entries):
        entries = [_entries(entry, name, "a vector")[0] for entry in entries]  # a column
    elif len(entries) == 1 and is_sequence(entries[0]):
        entries = _entries(entries[0], name, "a vector")  # a row
    return _numbers(entries, name)


def exact_matrix(values: ArrayLike, name: str) -> tuple[list[list[Ratio]], int | None]:
    """The rows, and their length if it is known."""
    if values is None:
        return [], None
    rows = [
        _numbers(_entries(row, name, "a matrix"), f"{name}[{index}]")
        for index, row in enumerate(_entries(values, name, "a matrix"))
    ]
    if not rows:
        shape: Any = getattr(values, "shape", ())
        return [], shape[1] if len(shape) == 2 else None
    for index, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"{name}[{index}] has {len(row)} entries, but {name}[0] has {len(rows[0])}"
            )
    return rows, len(rows[0])


def plain_lists(values: ArrayLike) -> list[Any] | None:
    """Nested lists that the kernel may be able to read as they are; None if there is no hope."""
    if values is None:
        return []
    if isinstance(values, list):
        return values
    is_plain = _has_plain_entries(values) and hasattr(values, "tolist") and values.ndim
    return values.tolist() if is_plain else None


def common_dimension(widths: dict[str, int | None]) -> int:
    known = [(name, width) for name, width in widths.items() if width is not None]
    if not known:
        raise InputError(f"{next(iter(widths))} is empty, so give it a shape such as (0, 3)")
    first, dimension = known[0]
    for name, width in known:
        if width != dimension:
            raise InputError(f"{name} has {width} columns, but {first} has {dimension}")
    return dimension


def is_sequence(value: Any) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str | bytes | dict | set)


def _entries(values: ArrayLike, name: str, wanted: str) -> list[Any]:
    if hasattr(values, "toarray"):
        values = values.toarray()
    elif hasattr(values, "to_numpy"):
        values = values.to_numpy()
    elif hasattr(values, "getA"):  # numpy.matrix, whose rows are matrices again
        values = values.getA()
    if not is_sequence(values) or getattr(values, "ndim", 1) == 0:
        raise InputError(f"{name} must be {wanted}")
    return list(values.tolist() if _has_plain_entries(values) else values)


def _has_plain_entries(values: ArrayLike) -> bool:
    """tolist() would turn a float32 into the double nearest to it, whose decimal is longer."""
    dtype = getattr(values, "dtype", None)
    return dtype is not None and (dtype.kind in "biu" or dtype == "float64")


def _numbers(entries: list[Any], name: str) -> list[Ratio]:
    numbers = []
    try:
        for entry in entries:
            numbers.append(exact_number(entry))
    except ValueError as error:
        cause = "it has one dimension too many" if is_sequence(entries[len(numbers)]) else error
        raise InputError(f"{name}[{len(numbers)}]: {cause}") from None
    return numbers
