from collections.abc import Iterable, Iterator, Sequence

class Rows:
    """A packed matrix of integers of any length.

    Where a method takes `points`, a row whose first entry is not zero is a point, with that
    entry as its denominator. Every other row stands for its coprime integers.
    """

    def __init__(self, columns: int, rows: Iterable[Iterable[int]] = ()) -> None: ...
    @property
    def columns(self) -> int: ...
    def __len__(self) -> int: ...
    def __getitem__(self, row: int) -> tuple[int, ...]: ...
    def __iter__(self) -> Iterator[tuple[int, ...]]: ...
    def tolist(self) -> list[tuple[int, ...]]: ...
    def pack(self) -> tuple[int, int, bytes]:
        """Columns, 64-bit limbs an entry, and the entries in little-endian two's complement."""
    @staticmethod
    def unpack(columns: int, width: int, limbs: bytes) -> Rows: ...
    def extend(self, more: Rows) -> None: ...
    def count_directions(self) -> int:
        """How many rows start with zero."""
    def without_constants(self) -> Rows:
        """Drop the rows that are zero after their first entry."""
    def coprime(self) -> Rows: ...
    def text(self, points: bool, floats: bool = False) -> bytes:
        """One line a row. Raises OverflowError if `floats` cannot hold a coordinate."""
    def doubles(self, points: bool) -> bytes:
        """Correctly rounded, row by row."""

class LinearMap:
    def __init__(self, matrix: Rows) -> None: ...
    def __call__(self, vectors: Rows) -> Rows:
        """Row i of the result is matrix @ vectors[i]."""

class Tableau:
    """An exact dictionary of a matrix, starting from the unit vectors.

    Column j is the vector on which row `cobasis[j]` is positive and the other cobasic rows are
    zero. Only the first `constraints` rows are searched.
    """

    def __init__(self, matrix: Rows, constraints: int) -> None: ...
    @property
    def cobasis(self) -> list[int]:
        """Each column's row, or -1 while it has none."""
    def exchange(self, row: int, column: int) -> None: ...
    def extend(self, rows: Sequence[int]) -> list[int]:
        """Make each row cobasic that is independent of the cobasic ones, and return those."""
    def row(self, row: int) -> tuple[int, ...]:
        """The row's value at each column."""
    def vectors(self) -> Rows:
        """The columns, one a row."""
    def rows_with_sign(self, column: int, sign: int) -> list[int]: ...
    def lowest_row(self, column: int) -> int:
        """A row that is negative at the column, by about the most; -1 if there is none."""
    def express(self, form: Sequence[int]) -> tuple[int, ...]:
        """The value at each column of a row that need not be in the matrix."""
    def anchor(self) -> None:
        """Fix the perturbation for `leaving_row`, as one that keeps this cobasis feasible."""
    def leaving_row(self, vertex: int, column: int) -> int:
        """The row that first reaches zero from column `vertex` along `column`; -1 if none does.

        Ties are broken lexicographically, so the simplex method cannot cycle.
        """

class TreeWalk:
    """Lexicographic reverse search; tree_walk.hpp describes the matrix. One thread at a time."""

    def __init__(self, matrix: Rows) -> None: ...
    @property
    def width(self) -> int:
        """Limbs an integer so far, or 0 while doubles hold them."""
    def explore(
        self, nodes: bytes, most_nodes: int, seconds: float, most_bytes: int
    ) -> tuple[Rows, bytes, int]:
        """Walk a stack of cobases (int32): the vertices, the stack left, and the nodes visited."""

def instruction_sets() -> list[str]:
    """What this processor can run, best first."""

def instruction_set() -> str: ...
def use_instruction_set(name: str) -> None: ...
