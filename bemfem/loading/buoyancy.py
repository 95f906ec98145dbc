"""The stiffness that buoyancy and weight give any shapes of a structure."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.geometry.hydrostatics import side_midpoints
from bemfem.structure.seam import Masses, Shapes


def restoring(hull: Hull, water: Water, shapes: Shapes, masses: Masses) -> Array:
    """The symmetric part of C_ij = −ρ g ∫ w_j u_i·n dS + g ∫ u_i·∇w_j dm, with w the rise.

    The slope ∇w is that of the cross-section. This is exact for rigid motions of a ship in
    balance. In elastic ones it leaves out the stiffness of the still-water stresses.
    """
    points, areas = side_midpoints(hull.mesh().whole)
    moved = shapes.displacement(hull.to_hull(points))
    matrix = -water.density * np.einsum("pxk,px->kp", moved, areas) @ moved[:, 2]
    moved, turned = shapes.displacement(masses.points), shapes.rotation(masses.points)
    matrix += (masses.mass * moved[:, 1].T) @ turned[:, 0]
    matrix -= (masses.mass * moved[:, 0].T) @ turned[:, 1]
    return water.gravity * (matrix + matrix.T) / 2
