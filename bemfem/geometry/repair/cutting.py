"""Cutting triangles along the lines where others pass through them."""

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array

Segment = tuple[complex, complex]


@dataclass(frozen=True, eq=False)
class Frames:
    """Axes in the plane of each triangle, where a point is a complex number."""

    origins: Array
    axes: Array  # rows: along the first side, square to it, and the normal
    corners: Array  # anticlockwise

    @classmethod
    def of(cls, corners: Array) -> "Frames":
        arms = corners - corners[:, :1]
        normals = np.cross(arms[:, 1], arms[:, 2])
        axes = np.stack([arms[:, 1], np.cross(normals, arms[:, 1]), normals], axis=1)
        axes /= np.maximum(np.linalg.norm(axes, axis=2, keepdims=True), 1e-300)
        return cls(corners[:, 0], axes, np.einsum("tax,tcx->tca", axes, arms) @ [1, 1j, 0])

    def local(self, which: Array, points: Array) -> tuple[Array, Array]:
        """Places in the planes, and heights above them, of (n, m, 3) points."""
        moved = np.einsum("tax,tcx->tca", self.axes[which], points - self.origins[which, None])
        return moved @ [1, 1j, 0], moved[..., 2]

    def spatial(self, which: Array, places: Array) -> Array:
        """(n, m, 3) points from (n, m) places."""
        axes = self.axes[which, None]
        along, across = places.real[..., None], places.imag[..., None]
        return self.origins[which, None] + along * axes[:, :, 0] + across * axes[:, :, 1]

    def insets(self, which: Array, places: Array) -> Array:
        """(n, m, 3): how far each of (n, m) places is inside each side of its triangle."""
        corners = self.corners[which]
        sides = np.roll(corners, -1, axis=1) - corners
        sides /= np.maximum(np.abs(sides), 1e-300)
        return ((places[..., None] - corners[:, None]) * sides[:, None].conj()).imag

    def clipped(self, which: Array, segments: Array, margin: float) -> tuple[Array, Array]:
        """The part of each (n, 2) segment within `margin` of its triangle, and if there is any."""
        first, last = (self.insets(which, segments) + margin).transpose(1, 0, 2)
        with np.errstate(all="ignore"):
            share = first / (first - last)
        start = np.where((first < 0) & (last >= 0), share, 0).max(axis=1)
        end = np.where((last < 0) & (first >= 0), share, 1).min(axis=1)
        meets = (start <= end) & ((first >= 0) | (last >= 0)).all(axis=1)
        return segments[:, :1] + np.c_[start, end] * np.diff(segments, axis=1), meets


def traces(places: Array, heights: Array) -> tuple[Array, Array]:
    """Where triangles pass through a plane: (n, 2) segments, and which triangles have one."""
    onward, next_heights = np.roll(places, -1, axis=1), np.roll(heights, -1, axis=1)
    crossing = heights * next_heights < 0
    share = np.divide(heights, heights - next_heights, np.zeros(heights.shape), where=crossing)
    on_plane = crossing | (heights == 0)
    chosen = np.argsort(~on_plane, axis=1, kind="stable")[:, :2]
    points = places + share * (onward - places)
    return np.take_along_axis(points, chosen, axis=1), on_plane.sum(axis=1) == 2


def divided(
    polygon: list[complex], segments: list[Segment], tolerance: float
) -> list[list[complex]]:
    """Convex polygons that tile a convex one, with none of the segments passing through any."""
    pieces, waiting = [], [(polygon, segments)]
    while waiting:
        polygon, segments = waiting.pop()
        if not segments:
            pieces.append(polygon)
            continue
        line = segments[len(segments) // 2]
        segments = segments[: len(segments) // 2] + segments[len(segments) // 2 + 1 :]
        left, right = _halves(polygon, line, tolerance, closed=True)
        if not (left and right):
            waiting.append((polygon, segments))
            continue
        halves = [_halves(list(segment), line, tolerance, closed=False) for segment in segments]
        for side, half in enumerate((left, right)):
            parts = [pair[side] for pair in halves if pair[side]]
            waiting.append((half, [(a, b) for a, b in parts if abs(a - b) > tolerance]))
    return pieces


def _halves(
    points: list[complex], line: Segment, tolerance: float, closed: bool
) -> tuple[list[complex], list[complex]]:
    """The parts of a polygon or a segment to the left of a line, and to the right."""
    turn = (line[1] - line[0]).conjugate() / abs(line[1] - line[0])
    heights = [((point - line[0]) * turn).imag for point in points]
    heights = [height if abs(height) > tolerance else 0.0 for height in heights]
    left, right = [], []
    for n, (point, height) in enumerate(zip(points, heights, strict=True)):
        if (n or closed) and height * heights[n - 1] < 0:
            crossing = point + (points[n - 1] - point) * height / (height - heights[n - 1])
            left.append(crossing)
            right.append(crossing)
        if height >= 0:
            left.append(point)
        if height <= 0:
            right.append(point)
    return left if max(heights) > 0 else [], right if min(heights) < 0 else []
