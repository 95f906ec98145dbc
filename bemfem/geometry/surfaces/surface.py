"""A hull as it was read: faces in the hull's own axes, with any part above the water."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array, by_fields, frozen
from bemfem.geometry.surfaces.edges import Edges


@dataclass(frozen=True, eq=False)
class Surface:
    """`faces` has four vertex numbers a face; a triangle repeats its last.

    After `repair` the surface is the whole body, and its faces run anticlockwise seen from the
    water. Triangles may be given with three columns.
    """

    vertices: Array
    faces: Array

    def __post_init__(self) -> None:
        faces = np.asarray(self.faces)
        if faces.ndim == 2 and faces.shape[1] == 3:
            faces = faces[:, [0, 1, 2, 2]]
        object.__setattr__(self, "vertices", frozen(self.vertices))
        object.__setattr__(self, "faces", frozen(faces, np.int64))

    __reduce__ = by_fields

    def __len__(self) -> int:
        return len(self.faces)

    @classmethod
    def from_corners(cls, corners: Array) -> Surface:
        """Unconnected faces, from their corners: (faces, 3 or 4, 3)."""
        count, sides = corners.shape[:2]
        return cls(corners.reshape(-1, 3), np.arange(count * sides).reshape(count, sides))

    @cached_property
    def corners(self) -> Array:
        """(faces, 4, 3)."""
        corners = self.vertices.take(self.faces, axis=0)
        corners.setflags(write=False)
        return corners

    @cached_property
    def area_vectors(self) -> Array:
        """Each face's normal times its area."""
        p = self.corners
        return frozen(np.cross(p[:, 2] - p[:, 0], p[:, 3] - p[:, 1]) / 2)

    @cached_property
    def areas(self) -> Array:
        return frozen(np.linalg.norm(self.area_vectors, axis=1))

    @cached_property
    def is_triangle(self) -> Array:
        return frozen(self.faces[:, 2] == self.faces[:, 3], bool)

    @cached_property
    def triangles(self) -> Array:
        """(n, 3) vertex numbers: the first half of every face, then the quadrilaterals' second."""
        second = self.faces[~self.is_triangle][:, [0, 2, 3]]
        return frozen(np.concatenate([self.faces[:, :3], second]), np.int64)

    @cached_property
    def triangle_faces(self) -> Array:
        """The face that each of `triangles` is part of."""
        return frozen(np.r_[np.arange(len(self)), np.flatnonzero(~self.is_triangle)], np.int64)

    @cached_property
    def edges(self) -> Edges:
        return Edges.of(self.faces)

    @cached_property
    def bounds(self) -> Array:
        """(2, 3): the least and the greatest coordinates."""
        axes = np.ascontiguousarray(self.vertices.T)
        return frozen([axes.min(axis=1), axes.max(axis=1)])

    @property
    def size(self) -> float:
        """The longest side of the bounding box."""
        return float((self.bounds[1] - self.bounds[0]).max())

    def select(self, which: Array | slice) -> Surface:
        """Some of the faces, with only the vertices that they use."""
        faces = self.faces[which]
        used = np.zeros(len(self.vertices), bool)
        used[faces] = True
        if used.all():
            return Surface(self.vertices, faces)
        return Surface(self.vertices[used], (np.cumsum(used) - 1)[faces])

    def flipped(self, which: Array | slice = slice(None)) -> Surface:
        """The same surface with some faces, or all, turned over. Diagonals stay as they are."""
        turned = np.where(
            self.is_triangle[:, None], self.faces[:, [1, 0, 2, 3]], self.faces[:, [0, 3, 2, 1]]
        )
        faces = self.faces.copy()
        faces[which] = turned[which]
        return Surface(self.vertices, faces)

    def joined(self, other: Surface) -> Surface:
        """Both surfaces' faces, unwelded."""
        return Surface(
            np.concatenate([self.vertices, other.vertices]),
            np.concatenate([self.faces, other.faces + len(self.vertices)]),
        )

    def with_mirror_image(self, axis: int, plane: float = 0.0) -> Surface:
        """The faces, then their reflections in the plane where coordinate `axis` is `plane`."""
        vertices = self.vertices.copy()
        vertices[:, axis] = 2 * plane - vertices[:, axis]
        return self.joined(Surface(vertices, self.faces).flipped())
