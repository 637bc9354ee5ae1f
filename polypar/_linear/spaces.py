"""Null spaces and products of integer matrices."""

from collections.abc import Sequence

from .._kernel import LinearMap, Rows, Tableau
from .._numbers import Row, coprime


def null_space(rows: Sequence[Row], columns: int) -> dict[int, Row]:
    """The reduced echelon basis of {x : rows x = 0}, by each vector's free coordinate.

    A vector is positive at its own free coordinate and zero at the others. Free coordinates
    lie as far right as they can, so the basis depends on the space alone.

    >>> null_space([(2, 4, 6)], 3)
    {1: (-2, 1, 0), 2: (-3, 0, 1)}
    """
    tableau = Tableau(Rows(columns, rows), len(rows))
    if len(tableau.install(range(len(rows)))) == columns:
        return {}
    vectors = tableau.vectors()
    return {j: coprime(vectors[j]) for j, row in enumerate(tableau.cobasis) if row < 0}


def transposed(rows: Sequence[Row]) -> list[Row]:
    return list(zip(*rows))


def in_basis(rows: Sequence[Row], basis: Sequence[Row]) -> list[Row]:
    """Each row's value at each basis vector: the same linear forms in new coordinates."""
    columns = len(basis[0])
    return LinearMap(Rows(columns, basis))(Rows(columns, rows)).tolist()


def row_sum(rows: Sequence[Sequence[int]]) -> Row:
    return tuple(map(sum, zip(*rows)))


def independent_rows(rows: Sequence[Row]) -> list[int]:
    """The first rows that span them all."""
    return Tableau(Rows(len(rows[0]), rows), 0).install(range(len(rows))) if rows else []


def independent_columns(rows: Sequence[Row]) -> list[int]:
    """The first columns that span them all.

    A tableau is square in the length of its rows, so only independent rows are transposed.
    """
    return independent_rows(transposed([rows[i] for i in independent_rows(rows)]))
