"""The compiled vector potential of vortices along the sides of polygons."""

import math

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.compiled import kernel

_SERIES = 0.2  # up to here, four terms of artanh are good to 3e-7


@kernel
def add_vortices(points: Array, cores: Array, corners: Array, weights: Array, out: Array) -> None:
    """Add Σ t ∫ dl/√(r² + core²) = Σ 2 t artanh(l/(r₁ + r₂)) over the sides of each polygon.

    A side has the length l and direction t. `points` is (points, images, 3), `corners` is
    (sides + 1, 3, polygons), `weights` is (sets, 3, images) and `out` (sets, 3, points, polygons).
    """
    sides, count = len(corners) - 1, corners.shape[2]
    steps, lengths = np.empty((sides, 3, count)), np.zeros((sides, count))
    for side in range(sides):
        for j in range(count):
            for axis in range(3):
                steps[side, axis, j] = corners[side + 1, axis, j] - corners[side, axis, j]
                lengths[side, j] += steps[side, axis, j] ** 2
            lengths[side, j] = math.sqrt(lengths[side, j])
    reach, values, total = np.empty((sides + 1, count)), np.empty(count), np.empty((3, count))
    for i in range(points.shape[0]):
        for image in range(points.shape[1]):
            x, y, z = points[i, image, 0], points[i, image, 1], points[i, image, 2]
            core = cores[i] ** 2
            for c in range(sides + 1):
                for j in range(count):
                    dx, dy, dz = corners[c, 0, j] - x, corners[c, 1, j] - y, corners[c, 2, j] - z
                    reach[c, j] = math.sqrt(dx * dx + dy * dy + dz * dz + core)
            for axis in range(3):
                for j in range(count):
                    total[axis, j] = 0.0
            for side in range(sides):
                near = 0
                for j in range(count):
                    inverse = 1 / (reach[side, j] + reach[side + 1, j])
                    square = (lengths[side, j] * inverse) ** 2
                    series = 2 + square * (2 / 3 + square * (2 / 5 + square * (2 / 7)))
                    values[j] = inverse * series if square < _SERIES**2 else -1.0
                    near += square >= _SERIES**2
                if near:
                    for j in range(count):
                        if values[j] < 0:
                            both, length = reach[side, j] + reach[side + 1, j], lengths[side, j]
                            short = max(both - length, 1e-14 * length)
                            values[j] = math.log((both + length) / short) / length
                for axis in range(3):
                    for j in range(count):
                        total[axis, j] += values[j] * steps[side, axis, j]
            for k in range(len(weights)):
                for axis in range(3):
                    weight = weights[k, axis, image]
                    for j in range(count):
                        out[k, axis, i, j] += weight * total[axis, j]
