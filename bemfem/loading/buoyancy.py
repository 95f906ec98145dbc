"""The stiffness that buoyancy and weight give any shapes of a structure."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.geometry.hydrostatics import side_midpoints
from bemfem.structure.seam import Masses, Shapes

_AT_ONCE = 20_000  # points, since a finite-element model has many


def restoring(hull: Hull, water: Water, shapes: Shapes, masses: Masses | None) -> Array:
    """The symmetric part of C_ij = −ρ g ∫ w_j u_i·n dS + g ∫ u_i·∇w_j dm, with w the rise.

    The slope ∇w is that of the cross-section. This is exact for rigid motions of a ship in
    balance. In elastic ones it leaves out the stiffness of the still-water stresses. Without
    `masses` it is that of buoyancy alone.
    """
    points, areas = side_midpoints(hull.mesh().whole)
    terms = []
    for part in _parts(len(points)):
        moved = shapes.displacement(hull.to_hull(points[part]))
        terms.append(-water.density * np.einsum("pxk,px->kp", moved, areas[part]) @ moved[:, 2])
    if masses is not None:
        for part in _parts(len(masses.mass)):
            at, mass = masses.points[part], masses.mass[part]
            moved, turned = shapes.displacement(at), shapes.rotation(at)
            terms.append((mass * moved[:, 1].T) @ turned[:, 0])
            terms.append(-(mass * moved[:, 0].T) @ turned[:, 1])
    matrix = np.sum(terms, axis=0)
    return water.gravity * (matrix + matrix.T) / 2


def _parts(count: int) -> list[slice]:
    return [slice(start, start + _AT_ONCE) for start in range(0, count, _AT_ONCE)]
