"""The wetted surface as flat panels, ready for the 3D solver."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array, by_fields, frozen


@dataclass(frozen=True, eq=False)
class Mesh:
    """Panels in water axes: z = 0 is the free surface.

    `faces` has four vertex numbers a panel, anticlockwise seen from the water; a triangle repeats
    its last. Where `mirror_x` or `mirror_y` gives the coordinate of a plane of symmetry, the
    panels are one half or quarter of the body.
    """

    vertices: Array
    faces: Array
    mirror_x: float | None = None
    mirror_y: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "vertices", frozen(self.vertices))
        object.__setattr__(self, "faces", frozen(self.faces, np.int64))

    __reduce__ = by_fields

    def __len__(self) -> int:
        return len(self.faces)

    @property
    def reflections(self) -> list[tuple[Array, Array]]:
        """(sign, shift) of each copy, which has the points sign * p + shift.

        The order is: as stored, mirrored in x, mirrored in y, mirrored in both.
        """
        copies = [(np.ones(3), np.zeros(3))]
        for axis, plane in enumerate((self.mirror_x, self.mirror_y)):
            if plane is not None:
                unit = np.eye(3)[axis]
                copies += [(s * (1 - 2 * unit), t + 2 * plane * unit) for s, t in copies]
        return copies

    @cached_property
    def whole(self) -> Mesh:
        """Every copy, in the order of `reflections`, with the panels in the same order in each."""
        copies = self.reflections
        if len(copies) == 1:
            return self
        turned = self.faces[:, [1, 0, 3, 2]]
        return Mesh(
            np.concatenate([sign * self.vertices + shift for sign, shift in copies]),
            np.concatenate(
                [
                    (self.faces if sign.prod() > 0 else turned) + index * len(self.vertices)
                    for index, (sign, _) in enumerate(copies)
                ]
            ),
        )

    @cached_property
    def _area_vectors(self) -> Array:
        p = self.vertices.take(self.faces, axis=0)
        return np.cross(p[:, 2] - p[:, 0], p[:, 3] - p[:, 1]) / 2

    @cached_property
    def areas(self) -> Array:
        return frozen(np.linalg.norm(self._area_vectors, axis=1))

    @cached_property
    def normals(self) -> Array:
        """Unit normals, pointing into the water."""
        return frozen(self._area_vectors / self.areas[:, None])

    @cached_property
    def corners(self) -> Array:
        """(panels, 4, 3): the corners, projected on each panel's mean plane."""
        p = self.vertices.take(self.faces, axis=0)
        warp = np.einsum("pcx,px->pc", p - np.einsum("pcx->px", p)[:, None] / 4, self.normals)
        return frozen(p - warp[..., None] * self.normals[:, None])

    @cached_property
    def centres(self) -> Array:
        """Centroids."""
        a, b, c, d = self.corners.transpose(1, 0, 2)
        share = np.einsum("px,px->p", np.cross(b - a, c - a), self.normals) / (2 * self.areas)
        return frozen((a + c + share[:, None] * b + (1 - share[:, None]) * d) / 3)

    @cached_property
    def radii(self) -> Array:
        """The distance from each centroid to its farthest corner."""
        return frozen(np.linalg.norm(self.corners - self.centres[:, None], axis=2).max(axis=1))
