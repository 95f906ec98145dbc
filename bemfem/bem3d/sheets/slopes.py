"""What the mean strength of each triangle misses of its dipoles' potential, close to it.

The body's panels at a root may be much smaller than the triangles. They must see the jump that
the root itself has, or the vortices along it would not cancel.
"""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from bemfem.base.arrays import Array
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.dense import influence_block, panel_records
from bemfem.bem3d.sheets.vortices import Shapes
from bemfem.geometry.remeshing.topology import dot, norm

_NEAR_RADII = 4.0
_ROWS = 512


def near_potential(shapes: Shapes, points: Array, images: Images) -> Array:
    """(sets, points, shapes): that of the shapes' slopes, and of the skirts along the roots."""
    mesh = shapes.sheets.mesh
    total = np.zeros((len(images.weights), len(points), shapes.count), np.float32)
    if not len(points):
        return total
    for image, seen in enumerate(images.of_points(points).swapaxes(0, 1)):
        near = KDTree(seen).query_ball_point(mesh.centres, _NEAR_RADII * mesh.radii)
        face, row = np.arange(len(mesh)).repeat([*map(len, near)]), np.hstack(near).astype(int)
        if len(row):
            moments = _moments(mesh.corners[face, :3] - seen[row, None], mesh.normals[face])
            each = sum(
                sparse.csr_array((moments[:, axis], (row, face)), (len(points), len(mesh))) @ curls
                for axis, curls in enumerate(shapes.on_faces)
            )
            total += images.weights[:, image, None, None] * sparse.csr_array(each).toarray()
    skirts, seams = shapes.sheets.skirts()
    if len(skirts):
        records, strengths = panel_records(skirts), shapes.on_seams[seams]
        for start in range(0, len(points), _ROWS):
            rows = slice(start, start + _ROWS)
            for own, dipoles in zip(
                total, influence_block(points[rows], records, images)[1], strict=True
            ):
                own[rows] += dipoles @ strengths
    return total


def _moments(corners: Array, normals: Array) -> Array:
    """M × n for triangles seen from the origin, so that a strength μ adds (∇μ × n) · (M × n).

    M = ∫ (y − c) ∂(1/r)/∂n dS = −c Ω − h ∮ ν/r dl, with c the centroid, Ω the solid angle (by van
    Oosterom and Strackee's formula), h the origin's height and ν the outward normal of the sides.
    """
    (a, b, c), reach = corners.swapaxes(0, 1), norm(corners)
    (ra, rb, rc), height = reach.T, -dot(a, normals)
    cosine = ra * rb * rc + dot(a, b) * rc + dot(b, c) * ra + dot(c, a) * rb
    angle = -2 * np.arctan2(dot(a, np.cross(b, c)), cosine) * (np.abs(height) > 1e-9 * ra)
    sides = np.roll(corners, -1, axis=1) - corners
    lengths, both = norm(sides), reach + np.roll(reach, -1, axis=1)
    logarithms = np.log((both + lengths) / np.maximum(both - lengths, 1e-14 * lengths))
    around = np.cross(((logarithms / lengths)[..., None] * sides).sum(axis=1), normals)
    return np.cross(-corners.mean(axis=1) * angle[:, None] - height[:, None] * around, normals)
