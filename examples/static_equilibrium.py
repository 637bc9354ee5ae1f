"""Where may a legged robot hold its centre of mass without slipping or tipping?

Contact forces lie in friction pyramids and balance gravity. The polygon of feasible horizontal
positions is their shadow under the moment balance (Bretl and Lall).
"""

import numpy as np
from scipy.linalg import block_diag

import polypar

FRICTION = 0.6
CONTACTS = [  # position in metres, and surface normal
    ([0.35, 0.20, 0.00], [0.0, 0.0, 1.0]),
    ([0.35, -0.20, 0.10], [-0.3, 0.1, 1.0]),
    ([-0.35, 0.20, 0.05], [0.2, -0.2, 1.0]),
    ([-0.35, -0.20, 0.30], [0.4, 0.7, 1.0]),
]


def friction_pyramid(normal):
    """The rows of A f <= 0."""
    normal = np.array(normal) / np.linalg.norm(normal)
    forward = np.cross([0, 1, 0], normal)
    forward /= np.linalg.norm(forward)
    sideways = np.cross(normal, forward)
    return [t - FRICTION / np.sqrt(2) * normal for t in (forward, -forward, sideways, -sideways)]


# Forces are in units of the robot's weight. `moments` takes them to their torque about the origin.
cones = block_diag(*[friction_pyramid(normal) for _, normal in CONTACTS])
totals = np.hstack([np.eye(3)] * len(CONTACTS))
moments = np.hstack([np.cross(position, np.eye(3)).T for position, _ in CONTACTS])
forces = polypar.HPolyhedron(cones, np.zeros(len(cones)), [*totals, moments[2]], [0, 0, 1, 0])

polygon = polypar.project(forces, E=[-moments[1], moments[0]], vertices=True)
x, y = polygon.points.T
print(f"{len(x)} vertices, area {(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2:.4f} m^2")
print(polygon.points.round(3))
