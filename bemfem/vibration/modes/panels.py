"""What the 3D panel method gives a vibrating hull, and how far its panels can be trusted."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.geometry.convergence import coarser, judged_counts
from bemfem.geometry.hull import Hull
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.sheets.panels import body_of
from bemfem.structure.seam import DryModes, Shapes
from bemfem.vibration.modes.ready_panels import added_mass_error
from bemfem.vibration.modes.wet import WetModes

# Errors fall as h² on smooth hulls, and as h^1.7 or so along sharp keels: take the safer side.
_ORDER = 1.6


def normal_velocity(hull: Hull, mesh: Mesh, shapes: Shapes) -> Array:
    whole = mesh.whole
    return np.einsum("pxk,px->pk", shapes.displacement(hull.to_hull(whole.centres)), whole.normals)


@dataclass(frozen=True, eq=False)
class Flow:
    """The added mass in a basis, and the potential (whole panels, basis) of each member."""

    mesh: Mesh
    added_mass: Array
    potential: Array


def solve_flow(hull: Hull, water: Water, dry: DryModes, mesh: Mesh | None = None) -> Flow:
    """At infinite frequency."""
    mesh = mesh or hull.mesh()
    velocity = normal_velocity(hull, mesh, dry)
    solution = work.shared(solve_limit, mesh, water, velocity)
    return Flow(mesh, solution.added_mass, solution.potential)


def panel_errors(
    hull: Hull, water: Water, dry: DryModes, modes: WetModes, columns: Sequence[int]
) -> Array:
    """The relative error that the panels leave in the frequencies of these modes.

    A mesh of our own making is compared with a coarser one of its family, by Richardson's rule.
    Ready panels have no family, so their error is judged from their sizes.
    """
    mesh, columns = hull.mesh(), list(columns)
    count = len(mesh.whole)

    def squares(rough: Mesh) -> list[Array]:
        added_mass = solve_flow(hull, water, dry, rough).added_mass
        return [np.array([modes.followed(column, added_mass)[0] for column in columns])]

    if not hull.ready and (coarse := coarser(hull, count, judged_counts(hull)[1], squares)):
        change = np.sqrt(coarse.values[0] / modes.omega_squared[columns]) - 1
        # Errors round the girth and along the hull can cancel by chance as the nodes increase.
        lower = modes.omega_squared[columns] <= modes.omega_squared[columns][:, None]
        return coarse.still_to_come((lower * np.abs(change)).max(axis=1), _ORDER)
    shapes = dry.combined(modes.coordinates[:, columns])
    inertia = modes.virtual_inertia[columns]
    if not len(body := body_of(mesh)):
        return np.full(len(columns), np.nan)
    error = added_mass_error(body, lambda points: shapes.displacement(hull.to_hull(points)))
    return error * inertia / (1 + inertia) / 2
