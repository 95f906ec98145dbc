"""A mesh with thin plates, as the solver and everything after it see it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Sheets:
    """Triangles, over which the jump in potential from back to front is linear.

    It is zero at the vertices that are `free`. A patch's other edges are seams: roots on the body,
    joints with other patches, and edges in the free surface, the sea bed or a plane of symmetry.
    Each runs from `seams[:, 0]` to `seams[:, 1]` through the evenly spread points of `paths`, which
    at a root follow the edges of the body's panels. `cores` is a length well below that of the
    panels beside it.

    `planes` is 1 for a triangle that lies in `mirror_x`, and 2 in `mirror_y`.
    """

    mesh: Mesh
    free: Array
    seams: Array
    paths: Array
    cores: Array
    planes: Array

    def skirts(self) -> tuple[Mesh, Array]:
        """Slivers that fill the gaps between seams and their paths, and the seam of each."""
        start, end = self.mesh.vertices[self.seams.T]
        rims = np.concatenate([self.paths, end[:, None]], axis=1)
        hubs = np.broadcast_to(start[:, None], rims[:, 1:].shape)
        corners = np.stack([hubs, rims[:, :-1], rims[:, 1:], rims[:, 1:]], axis=2)
        areas = np.linalg.norm(np.cross(rims[:, :-1] - hubs, rims[:, 1:] - hubs), axis=2)
        seam, piece = np.nonzero(areas > 1e-5 * ((end - start) ** 2).sum(axis=1)[:, None])
        points = corners[seam, piece].reshape(-1, 3)
        return Mesh(points, np.arange(len(points)).reshape(-1, 4)), seam


@dataclass(frozen=True, eq=False)
class SheetedMesh(Mesh):
    """The panels of `body`, then the fronts of the sheets' triangles, then their backs.

    A triangle in a plane of symmetry has no back, for its mirror image is that.
    """

    body: Mesh = field(kw_only=True)
    sheets: Sheets = field(kw_only=True)

    @classmethod
    def of(cls, body: Mesh, sheets: Sheets) -> SheetedMesh:
        fronts = sheets.mesh.faces + len(body.vertices)
        return cls(
            np.vstack([body.vertices, sheets.mesh.vertices]),
            np.vstack([body.faces, fronts, fronts[sheets.planes == 0][:, [1, 0, 2, 3]]]),
            body.mirror_x,
            body.mirror_y,
            body=body,
            sheets=sheets,
        )


def body_of(mesh: Mesh) -> Mesh:
    """The panels that have the sea on one side only."""
    return mesh.body if isinstance(mesh, SheetedMesh) else mesh
