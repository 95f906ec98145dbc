"""Casting rays at a surface, through a tree of bounding boxes."""

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.compiled import kernel
from bemfem.geometry.surfaces.surface import Surface

_LEAF = 8  # triangles


@dataclass(frozen=True, eq=False)
class RayTarget:
    """Triangles in the order of the tree's leaves. Box n holds boxes 2n and 2n + 1."""

    triangles: Array  # a corner, and the two sides from it
    boxes: Array

    @classmethod
    def of(cls, surface: Surface) -> "RayTarget":
        corners = surface.vertices[surface.triangles]
        levels = int(np.ceil(np.log2(max(len(corners) / _LEAF, 1))))
        spare = _LEAF * 2**levels - len(corners)
        filler = corners[np.linspace(0, len(corners) - 1, spare).astype(int)][:, [0, 0, 0]]
        corners = np.concatenate([corners, filler])
        centres = corners.mean(axis=1)
        order: Array = np.arange(len(corners))
        for level in range(levels):  # halve every box across its longest side
            order = order.reshape(2**level, -1)
            points = centres[order]
            along = points[np.arange(2**level), :, np.ptp(points, axis=1).argmax(axis=1)]
            order = np.take_along_axis(order, np.argpartition(along, order.shape[1] // 2), axis=1)
        corners = corners[order.ravel()]
        boxes = np.zeros((2 ** (levels + 1), 2, 3))
        for level in range(levels + 1):
            held = corners.reshape(2**level, -1, 3).transpose(0, 2, 1).copy()
            boxes[2**level : 2 ** (level + 1)] = np.stack([held.min(axis=2), held.max(axis=2)], 1)
        corners[:, 1:] -= corners[:, :1]
        return cls(corners, boxes + 1e-9 * surface.size * np.array([[-1], [1]]))

    def cast(self, origins: Array, directions: Array) -> tuple[Array, Array, Array, Array]:
        """For each ray: the distance to its first hit (or inf), the unit normal there on the side
        that it came from, whether that is a back, and its exits less entries through all faces."""
        distance = np.full(len(origins), np.inf)
        hit, exits = np.zeros((2, len(origins)), np.int64)
        rays = np.concatenate([origins, directions], axis=1)
        _cast(self.triangles, self.boxes, rays, np.zeros(64, np.int64), distance, hit, exits)
        normals = np.cross(self.triangles[hit, 1], self.triangles[hit, 2])
        normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
        facing = np.sign(np.einsum("rx,rx->r", normals, directions))
        return distance, -facing[:, None] * normals, facing > 0, exits


@kernel
def _cast(
    triangles: Array,
    boxes: Array,
    rays: Array,
    stack: Array,
    distance: Array,
    hit: Array,
    exits: Array,
) -> None:
    """Slab tests on the boxes; on the triangles, Cramer's rule for origin + t d = p + u a + v b."""
    first_leaf = len(boxes) // 2
    for ray in range(len(rays)):
        dx, dy, dz = rays[ray, 3], rays[ray, 4], rays[ray, 5]
        stack[0], depth = 1, 1
        while depth:
            depth -= 1
            box = stack[depth]
            enter, leave = 0.0, np.inf
            for axis in range(3):
                low = (boxes[box, 0, axis] - rays[ray, axis]) / rays[ray, axis + 3]
                high = (boxes[box, 1, axis] - rays[ray, axis]) / rays[ray, axis + 3]
                enter, leave = max(enter, min(low, high)), min(leave, max(low, high))
            if enter > leave:
                continue
            if box < first_leaf:
                stack[depth], stack[depth + 1] = 2 * box, 2 * box + 1
                depth += 2
                continue
            for n in range((box - first_leaf) * _LEAF, (box - first_leaf + 1) * _LEAF):
                ax, ay, az = triangles[n, 1, 0], triangles[n, 1, 1], triangles[n, 1, 2]
                bx, by, bz = triangles[n, 2, 0], triangles[n, 2, 1], triangles[n, 2, 2]
                px, py, pz = dy * bz - dz * by, dz * bx - dx * bz, dx * by - dy * bx
                determinant = ax * px + ay * py + az * pz
                if determinant == 0:
                    continue
                sx = rays[ray, 0] - triangles[n, 0, 0]
                sy = rays[ray, 1] - triangles[n, 0, 1]
                sz = rays[ray, 2] - triangles[n, 0, 2]
                qx, qy, qz = sy * az - sz * ay, sz * ax - sx * az, sx * ay - sy * ax
                u = (sx * px + sy * py + sz * pz) / determinant
                v = (dx * qx + dy * qy + dz * qz) / determinant
                t = (bx * qx + by * qy + bz * qz) / determinant
                if u >= 0 and v >= 0 and u + v <= 1 and t > 0:
                    exits[ray] += 1 if determinant < 0 else -1
                    if t < distance[ray]:
                        distance[ray], hit[ray] = t, n
