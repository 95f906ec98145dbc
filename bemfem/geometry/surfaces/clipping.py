"""Cutting a surface by a coordinate plane."""

import numpy as np

from bemfem.base.arrays import Array


def clip(
    vertices: Array, faces: Array, axis: int, level: float, *, keep: int, tolerance: float
) -> tuple[Array, Array]:
    """The part above (`keep` = 1) or below (−1) the plane, without any faces that lie in it.

    Vertices within `tolerance` of the plane move on to it, so that the cut leaves no slivers.
    """
    vertices = vertices.copy()
    vertices[np.abs(vertices[:, axis] - level) <= tolerance, axis] = level
    height = keep * (vertices[:, axis] - level)
    heights = height.take(np.ascontiguousarray(faces.T))
    inside, outside = heights.max(axis=0) > 0, heights.min(axis=0) < 0

    cuts: dict[tuple[int, int], int] = {}
    pieces = []
    for face in faces[inside & outside].tolist():
        ring = []
        for a, b in zip(face, face[1:] + face[:1], strict=True):
            if a != b and height[a] >= 0:
                ring.append(a)
            if height[a] * height[b] < 0:
                ring.append(cuts.setdefault((min(a, b), max(a, b)), len(vertices) + len(cuts)))
        for start in range(1, len(ring) - 1, 2):
            pieces.append([ring[0], *ring[start : start + 3], ring[-1]][:4])

    first, second = np.array(list(cuts), dtype=np.int64).reshape(-1, 2).T
    share = height[first] / (height[first] - height[second])
    added = vertices[first] + share[:, None] * (vertices[second] - vertices[first])
    added[:, axis] = level
    kept = np.concatenate([faces[inside & ~outside], np.array(pieces, np.int64).reshape(-1, 4)])
    return drop_unused(np.concatenate([vertices, added]), kept)


def drop_unused(vertices: Array, faces: Array) -> tuple[Array, Array]:
    used = np.zeros(len(vertices), bool)
    used[faces] = True
    return vertices[used], (np.cumsum(used) - 1)[faces]
