"""The baseline for projection: `float_hull.py P.npz 4` keeps the first 4 variables.

It grows an inner hull with GLPK and Qhull in plain floating point, which is the fastest way we
found to project from high dimension with what a Python user can install. It takes a bounded
polyhedron, and proves nothing about its answer. With equations, its LPs go to scipy's HiGHS.
"""

import sys

import numpy as np
from scipy.spatial import ConvexHull

_GLPK_OPTIONS = {"msg_lev": "GLP_MSG_OFF", "tol_dj": 1e-12, "tol_bnd": 1e-12}


def glpk_solver(A, b):
    from cvxopt import glpk, matrix

    lengths = np.linalg.norm(A, axis=1)
    G, h = matrix(A / lengths[:, None]), matrix(b / lengths)
    return lambda cost: np.array(glpk.lp(matrix(cost), G, h, options=_GLPK_OPTIONS)[1]).ravel()


def highs_solver(A, b, A_eq, b_eq):
    """Rows on one variable are passed as bounds, as a careful user would."""
    from scipy.optimize import linprog

    bounds, is_bound = np.tile([-np.inf, np.inf], (A.shape[1], 1)), (A != 0).sum(axis=1) == 1
    for row, limit in zip(A[is_bound], b[is_bound]):
        [k] = np.flatnonzero(row)
        bounds[k, int(row[k] > 0)] = limit / row[k]
    return lambda cost: linprog(cost, A[~is_bound], b[~is_bound], A_eq, b_eq, bounds).x


def count_facets(solve, dimension, keep):
    def support(direction):
        return solve(np.r_[-direction, np.zeros(dimension - keep)])[:keep]

    start = [*map(support, np.random.default_rng(0).normal(size=(50, keep)))]
    points, proven = {tuple(x.round(9)): x for x in start}, set()
    slack = 1e-10 * max(1, abs(np.array(start)).max() / 10)
    while True:
        planes = {tuple(e.round(8)): e for e in ConvexHull(list(points.values())).equations}
        if planes.keys() <= proven:
            return len(planes)
        for key in planes.keys() - proven:
            x = support(planes[key][:keep])
            if planes[key] @ np.r_[x, 1] > slack:
                points[tuple(x.round(9))] = x
            else:
                proven.add(key)


def main(path, keep):
    A, b, A_eq, b_eq = map(np.load(path).get, ("A", "b", "A_eq", "b_eq"))
    solve = highs_solver(A, b, A_eq, b_eq) if len(b_eq) else glpk_solver(A, b)
    print(count_facets(solve, A.shape[1], int(keep)), "facets")


if __name__ == "__main__":
    main(*sys.argv[1:])
