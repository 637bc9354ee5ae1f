"""Tube MPC for a double integrator with a bounded disturbance (Mayne, Seron and Rakovic, 2005).

The true state stays within a tube around a nominal one, which is planned under tightened
constraints. Every inclusion that the guarantee rests on is exact. Writes tube_mpc.png.
"""

import numpy as np

import polypar


def box(*radii):
    axes = np.eye(len(radii))
    return polypar.HPolyhedron(np.r_[axes, -axes], [*radii, *radii])


A, B, K = np.array([[1, 1], [0, 1]]), np.array([[0.5], [1]]), np.array([[-0.625, -1.25]])
closed_loop = A + B @ K  # these entries are exact in doubles
X, U, W = box(10, 3), box(1), box(0.1, 0.1)

tube = polypar.minimal_invariant_set(closed_loop, W, eps=0.01)
assert closed_loop @ tube + W <= tube

tight_X, tight_U = X - tube, U - K @ tube
terminal = polypar.invariant_set(closed_loop, tight_X & tight_U @ K)
assert terminal.complete

nominal = polypar.controllable_set(A, B, terminal, steps=5, X=tight_X, U=tight_U)
region = nominal + tube
assert region <= X

print(f"The controller works from {float(polypar.volume(region) / polypar.volume(X)):.0%} of X.")
sets = {"X": X, "region of attraction": region, "terminal set": terminal, "tube": tube}
polypar.plot(list(sets.values()), "tube_mpc.png", labels=list(sets))
