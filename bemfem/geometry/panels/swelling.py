"""Moving vertices off a curved surface, so that flat panels straddle it and keep its volume."""

from dataclasses import replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.hydrostatics import enclosed_volume
from bemfem.geometry.panels.mesh import Mesh


def swell(mesh: Mesh, gaps: Array, volume: float) -> Mesh:
    """Move each panel out by about its gap: the mean height of the true surface above it.

    What is then still missing of `volume` is shared out in proportion to the gaps, so flat parts
    stay where they are. Vertices stay in the free surface and the planes of symmetry.
    """
    if np.abs(gaps) @ mesh.areas < 1e-10 * volume:
        return mesh
    moved = replace(mesh, vertices=mesh.vertices + _vertex_shifts(mesh, gaps))
    step = _vertex_shifts(mesh, np.abs(gaps))
    start = enclosed_volume(moved)
    gain = enclosed_volume(replace(mesh, vertices=moved.vertices + step)) - start
    if gain <= 0 or abs(volume - start) > 2 * gain:  # curvature does not explain the shortfall
        return moved
    return replace(mesh, vertices=moved.vertices + (volume - start) / gain * step)


def _vertex_shifts(mesh: Mesh, gaps: Array) -> Array:
    """Least squares at each vertex for shift · normal = gap, damped along the surface."""
    damping = 0.05
    free = np.ones(mesh.vertices.shape)
    room = np.full(mesh.vertices.shape, np.inf)
    for axis, plane in enumerate((mesh.mirror_x, mesh.mirror_y, 0.0)):
        if plane is not None:
            room[:, axis] = np.abs(mesh.vertices[:, axis] - plane) / 5
            free[:, axis] = room[:, axis] > 0
    distinct = mesh.faces != np.roll(mesh.faces, 1, axis=1)
    face, vertex = np.nonzero(distinct)[0], mesh.faces[distinct]
    normals, weights = mesh.normals[face] * free[vertex], mesh.areas[face, None]
    matrix, load = np.zeros((len(free), 3, 3)), np.zeros((len(free), 3))
    outer = normals[:, :, None] * normals[:, None] + damping * np.eye(3)
    np.add.at(matrix, vertex, weights[..., None] * outer)
    np.add.at(load, vertex, weights * normals * gaps[face, None])
    shifts = (1 + damping) * np.linalg.solve(matrix, load[..., None])[..., 0]
    return np.clip(shifts, -room, room)
