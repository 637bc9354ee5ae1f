"""Lists of row numbers as text, for incidence, adjacency, sites and edges."""

from collections.abc import Iterable


def number_lines(table: Iterable[Iterable[int]]) -> bytes:
    """A line for each list, counting from 1.

    >>> number_lines([[0, 4], []])
    b'1 5\\n\\n'
    """
    return "".join(" ".join([str(index + 1) for index in row]) + "\n" for row in table).encode()
