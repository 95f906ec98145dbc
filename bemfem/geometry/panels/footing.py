"""The panels of a body that stands on the sea bed, whose bottom is dry."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.mirrors import halve_exactly
from bemfem.geometry.surfaces.clipping import drop_unused


def on_the_bed(mesh: Mesh, depth: float) -> Array:
    """Which panels lie in the bed, though meshing may have moved their corners a little."""
    return (mesh.normals[:, 2] < -0.99) & (mesh.centres[:, 2] + depth < 0.02 * mesh.radii)


def without_floor(mesh: Mesh, depth: float) -> Mesh:
    floor, vertices = on_the_bed(mesh, depth), mesh.vertices.copy()
    vertices[mesh.faces[floor], 2] = -depth
    vertices[:, 2] = vertices[:, 2].clip(-depth)
    wet = Mesh(*drop_unused(vertices, mesh.faces[~floor]), mesh.mirror_x, mesh.mirror_y)
    return halve_exactly(wet) if len(wet.reflections) == 1 else wet  # a floor may be lopsided


def floor(mesh: Mesh) -> Mesh:
    """Triangles that would close the whole mesh at its lowest level: none if it is closed there.

    They fan out from one point, so some may face up and cancel others.
    """
    whole = mesh.whole
    corners = whole.vertices[whole.faces]
    sides = np.stack([np.roll(corners, -1, axis=1), corners], axis=2)
    sides = sides[(sides[..., 2] == corners[..., 2].min()).all(axis=2)]
    hub = np.broadcast_to(sides.reshape(-1, 3).mean(axis=0) if len(sides) else 0, sides.shape)
    areas = np.cross(*(sides - hub).transpose(1, 0, 2))[:, 2] / 2
    least = 1e-6 * whole.areas.sum()
    kept = (np.abs(areas) > 1e-9 * least) & (abs(areas.sum()) > least)
    points = np.concatenate([sides, hub], axis=1)[kept].reshape(-1, 3)
    return Mesh(points, np.arange(len(points)).reshape(-1, 4))
