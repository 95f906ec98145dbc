"""Faces from rectangular grids of points."""

from collections.abc import Sequence

import numpy as np

from bemfem.base.arrays import Array


def cells(grid: Array) -> Array:
    """(cells, 4, ...): the corners of each cell, with normal (second index) × (first index)."""
    corners = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)
    return corners.reshape(-1, 4, *grid.shape[2:])


def distinct(points: Array) -> tuple[Array, Array]:
    """The different points in sorted order, and the place of each given one among them."""
    order = np.lexsort(points.T[::-1])
    new = np.r_[True, np.diff(points[order], axis=0).any(axis=1)]
    numbers = np.empty(len(points), np.int64)
    numbers[order] = np.cumsum(new) - 1
    return points[order][new], numbers


def join(corners: Sequence[Array]) -> tuple[Array, Array, Array]:
    """Vertices and faces from (n, 4, 3) corners, and a mask of the cells that have an area.

    Equal points become one vertex, and a cell with a collapsed side becomes a triangle.
    """
    vertices, numbers = distinct(np.concatenate(corners).reshape(-1, 3))
    faces = numbers.reshape(-1, 4)

    repeated = faces == np.roll(faces, -1, axis=1)
    turn = np.where(repeated.any(axis=1), repeated.argmax(axis=1) - 2, 0)
    faces = np.take_along_axis(faces, (np.arange(4) + turn[:, None]) % 4, axis=1)
    p = vertices[faces]
    area = np.linalg.norm(np.cross(p[:, 2] - p[:, 0], p[:, 3] - p[:, 1]), axis=1)
    kept = area > 1e-11 * (np.ptp(p, axis=1) ** 2).sum(axis=1)
    return vertices, faces[kept], kept
