"""Questions about polyhedra and operations on them: a thin layer over LPs, `reduce` and `project`.

Points, directions and inequalities are rows, as everywhere.
"""
