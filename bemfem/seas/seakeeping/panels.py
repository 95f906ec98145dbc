"""The equations of motion of a ship at rest, from the 3D solver."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.bem3d.waves.incident import incident_pressure
from bemfem.geometry.hull import Hull
from bemfem.geometry.hydrostatics import side_midpoints
from bemfem.geometry.motions import rigid_normal_velocity
from bemfem.geometry.panels.mesh import Mesh
from bemfem.loading.rigid import Loading
from bemfem.seas.radiation.solve import radiation
from bemfem.seas.seakeeping.conditions import Conditions
from bemfem.strip.equations import Equations


def panel_equations(hull: Hull, loading: Loading, conditions: Conditions) -> Equations:
    """Six motions about the centre of gravity, in a wave with its crest at x = y = 0."""
    result = radiation(
        hull,
        conditions.omega,
        water=conditions.water,
        headings=conditions.headings,
        centre=loading.centre_of_gravity,
        estimate_error=False,
    )
    centre = hull.to_water(loading.centre_of_gravity)
    force = result.diffraction * conditions.elevation(centre)[..., None]
    force += _froude_krylov(hull.mesh().whole, conditions, centre)
    added_mass, damping, stiffness = (
        np.broadcast_to(matrix, (*conditions.shape, 6, 6)).reshape(-1, 6, 6)
        for matrix in (result.added_mass, result.damping, loading.stiffness(hull, conditions.water))
    )
    excitation = np.broadcast_to(force, (*conditions.shape, 6)).reshape(-1, 6)
    return Equations(added_mass, damping, stiffness, excitation)


def _froude_krylov(mesh: Mesh, conditions: Conditions, centre: Array) -> Array:
    """(headings, omega, 6), by the midpoints of the sides of two triangles a panel.

    The roll moment, like the stiffness, is a small difference of large terms. This rule is exact
    for it in a long wave, where the panels' centroids would miss by several percent.
    """
    points, areas = side_midpoints(mesh)
    fluxes, angles = rigid_normal_velocity(points, areas, centre), np.radians(conditions.headings)
    forces = [
        -incident_pressure(conditions.water, omega, points, angles).T @ fluxes
        for omega in conditions.omega.tolist()
    ]
    return np.stack(forces, axis=1)
