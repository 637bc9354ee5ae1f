"""The baseline for `reduce` with equations: `highs_reduce.py P.npz` tests each row by one HiGHS LP.

Rows on one variable are passed as bounds. It proves nothing, and does not look for hidden
equations.
"""

import sys

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array


def count_needed(A, b, A_eq, b_eq):
    if ((A != 0).sum(axis=1) != 1).any():
        sys.exit("this baseline takes only bounds on single variables")
    variables, signs = abs(A).argmax(axis=1), np.sign(A.sum(axis=1))
    limits, sides = b / A.sum(axis=1), (signs > 0).astype(int)
    bounds = np.tile([-np.inf, np.inf], (A.shape[1], 1))
    bounds[variables, sides] = limits
    equations, needed = csr_array(A_eq), 0
    for row, variable, side, sign, limit in zip(A, variables, sides, signs, limits):
        bounds[variable, side] = limit + sign
        best = linprog(-row, A_eq=equations, b_eq=b_eq, bounds=bounds)
        is_needed = sign * (best.x[variable] - limit) > 1e-7
        bounds[variable, side] = limit if is_needed else sign * np.inf
        needed += is_needed
    return needed


if __name__ == "__main__":
    print(count_needed(*map(np.load(sys.argv[1]).get, ("A", "b", "A_eq", "b_eq"))), "rows")
