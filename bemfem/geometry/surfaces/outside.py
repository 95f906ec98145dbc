"""The outer skin of a structure whose plates share their edges, by following it round.

The faces at an edge divide the space round it into wedges, and each wedge joins a side of one face
to a side of the next. Sides that are so joined bound one region: the sea, a hold or a tank. With
normals into the region, its boundary encloses a positive volume only if the region is outside.
"""

from bisect import bisect_left

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.repair.edges import is_wet
from bemfem.geometry.repair.faces import WELD
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.edges import groups
from bemfem.geometry.surfaces.surface import Surface

_LEVELS = 32  # tried, in seeking the lowest opening above the water


class Regions:
    """Of a welded surface. Arrays over the sides are (2, faces): the fronts, then the backs."""

    def __init__(self, surface: Surface) -> None:
        self.surface = surface
        edges, points = surface.edges, surface.vertices
        edge = edges.of_side
        start, along = points[edges.a], points[edges.b] - points[edges.a]
        along /= np.linalg.norm(along, axis=1, keepdims=True)
        first = np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)])
        inward = surface.corners.mean(axis=1)[edges.face] - start[edge]
        x, y = (np.einsum("sx,sx->s", inward, v[edge]) for v in (first, np.cross(along, first)))
        order = np.lexsort((np.arctan2(y, x), edge))
        ends = np.cumsum(edges.uses)
        following = np.arange(1, len(order) + 1)
        following[ends - 1] = ends - edges.uses
        # A face that runs along the edge has its front towards the next face round it.
        face, forward = edges.face[order], (edges.start == edges.a[edge])[order]
        self._wedges = np.array(
            [face + len(surface) * ~forward, (face + len(surface) * forward)[following]]
        )
        self._heights = np.minimum(points[edges.a, 2], points[edges.b, 2])[edge[order]]

    def labels(self, level: float) -> Array:
        """The region on each side, when the way round any edge above `level` is barred."""
        below = self._heights < level - WELD * self.surface.size
        return groups(2 * len(self.surface), *self._wedges[:, below]).reshape(2, -1)

    def wetted(self, waterline: float) -> tuple[Array, int]:
        """The sides that are wet, and the number of bodies that they bound.

        A body that floats loose inside another counts too.
        """
        labels, volumes = self.labels(waterline), Immersion.of(self.surface, waterline).volumes
        enclosed = np.bincount(labels.ravel(), np.r_[volumes, -volumes])
        wet = is_wet(self.surface, waterline)[self.surface.faces].any(axis=1)
        sea = wet & (enclosed >= -1e-9 * np.abs(volumes).sum())[labels]
        return sea, len(np.unique(labels[sea]))

    def with_topsides(self, sea: Array, waterline: float) -> Array:
        """Also the dry skin, up to the lowest opening through which the sea would get in."""
        dry = ~is_wet(self.surface, waterline)[self.surface.faces].any(axis=1)

        def reached(level: float) -> Array:
            labels = self.labels(level)
            return np.isin(labels, np.unique(labels[sea]))

        def leaks(level: float) -> bool:
            return bool((reached(level) & ~sea & ~dry).any())

        above = np.unique(self._heights[self._heights > waterline])
        levels = [waterline, *above[:: len(above) // _LEVELS + 1], np.inf]
        sides = reached(levels[bisect_left(levels, True, lo=1, key=leaks) - 1])
        return sea | (sides & dry & ~sides[::-1])
