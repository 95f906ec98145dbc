"""Finding the planes of symmetry of a whole mesh."""

from dataclasses import replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.surfaces.clipping import drop_unused


def middle_plane(mesh: Mesh, axis: int, nearness: float = 1e-4) -> float:
    """The only plane normal to `axis` that could be one of symmetry; zero if it is near that."""
    low, high = mesh.vertices[:, axis].min(), mesh.vertices[:, axis].max()
    middle = float(low + high) / 2
    return 0.0 if abs(middle) < nearness * (high - low) else middle


def with_mirror(mesh: Mesh, axis: int, plane: float, vertices: Array, faces: Array) -> Mesh:
    if axis == 0:
        return replace(mesh, vertices=vertices, faces=faces, mirror_x=plane)
    return replace(mesh, vertices=vertices, faces=faces, mirror_y=plane)


def halve_exactly(mesh: Mesh) -> Mesh:
    """The port half, or the forward port quarter, where every panel has its mirror image."""
    for axis in (1, 0):
        plane = middle_plane(mesh, axis)
        tolerance = 1e-5 * np.ptp(mesh.vertices, axis=0).max()
        side = mesh.vertices[:, axis].take(mesh.faces.T) - plane
        kept = side.mean(axis=0) > 0
        if 2 * kept.sum() != len(mesh) or side[:, kept].min() < -tolerance:
            continue
        marks = np.column_stack([mesh.centres, mesh.radii])
        marks[:, axis] = np.abs(marks[:, axis] - plane)
        if _same_rows(marks[kept], marks[~kept], tolerance):
            vertices, faces = drop_unused(mesh.vertices, mesh.faces[kept])
            vertices[np.abs(vertices[:, axis] - plane) < tolerance / 10, axis] = plane
            mesh = with_mirror(mesh, axis, plane, vertices, faces)
    return mesh


def _same_rows(first: Array, second: Array, tolerance: float) -> bool:
    """Whether each row of `first` is near one of `second`, sought in order along a skew line."""
    direction = np.array([0.53, 0.29, 0.17, 0.01])
    second = second[np.argsort(second @ direction)]
    keys = second @ direction
    index = np.searchsorted(keys, first @ direction - tolerance)
    while len(first):
        if index.max() >= len(keys) or (keys[index] > first @ direction + tolerance).any():
            return False
        unmatched = np.abs(second[index] - first).max(axis=1) > tolerance
        first, index = first[unmatched], index[unmatched] + 1
    return True
