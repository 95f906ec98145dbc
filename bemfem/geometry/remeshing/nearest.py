"""Projection on to triangles or line segments."""

import math

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel
from bemfem.geometry.remeshing.nearest_kernel import find_nearest

_BATCH = 2000  # points, which are worth a thread


class Target:
    """Triangles (n, 3, 3) to project on. A segment is a triangle that repeats a corner.

    Normals keep a point on its own side of a thin body, and labels keep it on its own curve.
    """

    def __init__(self, corners: Array, normals: Array | float = 0, labels: Array | int = 0) -> None:
        items = np.empty((len(corners), 13))
        items[:, :9], items[:, 9:12], items[:, 12] = corners.reshape(-1, 9), normals, labels
        levels = max(int(math.log2(len(items) / 3)), 0)
        size = math.ceil(len(items) / 2**levels) * 2**levels
        order = np.arange(size) * len(items) // size  # a few are repeated, to fill the leaves
        centres = np.einsum("tcx->xt", corners).astype(np.float32, order="C")
        for level in range(levels):  # halve each group across its longest side
            groups = order.reshape(2**level, -1)
            points = centres.take(groups, axis=1)
            along = points[np.ptp(points, axis=2).argmax(axis=0), np.arange(len(groups))]
            halves = np.argpartition(along, groups.shape[1] // 2, axis=1)
            order = np.take_along_axis(groups, halves, axis=1).ravel()
        self._items = items.take(order, axis=0)

        points = self._items[:, :9].reshape(2**levels, -1, 3).swapaxes(0, 1).copy()
        tiers = [np.hstack([points.min(axis=0), points.max(axis=0)])]
        for _ in range(levels):
            left, right = tiers[0][::2], tiers[0][1::2]
            tiers.insert(0, np.c_[np.minimum(left, right)[:, :3], np.maximum(left, right)[:, 3:]])
        self._boxes = np.concatenate([tiers[0], *tiers])

    def project(
        self, points: Array, directions: Array | float = 0, labels: Array | int = 0
    ) -> tuple[Array, Array]:
        """The nearest points, and the normals there."""
        queries = np.empty((len(points), 7))
        queries[:, :3], queries[:, 3:6], queries[:, 6] = points, directions, labels
        feet, found = np.array(points, order="C"), np.zeros(len(points), np.int64)
        parts = [slice(start, start + _BATCH) for start in range(0, len(points), _BATCH)]
        in_parallel(
            lambda at: find_nearest(self._boxes, self._items, queries[at], feet[at], found[at]),
            parts,
        )
        return feet, self._items[found, 9:12]
