"""From which states can a constrained controller bring a double integrator to rest?

The constraints on the first state and all inputs make one polyhedron. Its shadow on the state is
the set where the MPC problem is feasible.
"""

from fractions import Fraction

import numpy as np

import polypar

HORIZON = 8
A = np.array([[1, 1], [0, 1]])
B = np.array([Fraction(1, 2), 1])
STATE_BOUNDS, INPUT_BOUND = [10, 3], 1

# The variables are the first state, then one input a step. `state` gives x_t in those terms.
variables = np.eye(2 + HORIZON, dtype=int).astype(object)
state, rows, bounds = variables[:2], [], []
for control in variables[2:]:
    rows += [*state, *-state, control, -control]
    bounds += [*STATE_BOUNDS, *STATE_BOUNDS, INPUT_BOUND, INPUT_BOUND]
    state = A @ state + np.outer(B, control)

plans = polypar.HPolyhedron(rows, bounds, A_eq=state, b_eq=[0, 0])
feasible = polypar.project(plans, keep=[0, 1])

print(f"{len(feasible.b)} facets, by {feasible.summary['method']}")
for (position, speed), bound in sorted(zip(feasible.exact.A.tolist(), feasible.exact.b)):
    print(f"{position!s:>3} position + {speed!s:>3} speed <= {bound}")
