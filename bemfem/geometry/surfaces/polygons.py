"""Triangles that fill a plane polygon."""

import numpy as np

from bemfem.base.arrays import Array


def triangulate(points: Array) -> Array:
    """(n − 2, 3) point numbers for an (n, 2) anticlockwise polygon, shortest ears first."""
    z = (points - points.mean(axis=0)) @ [1, 1j]
    tiny = 1e-12 * np.abs(z).max() ** 2
    ring = np.arange(len(z))
    triangles = []
    while len(ring) > 3:
        before, here, after = z[np.roll(ring, 1)], z[ring], z[np.roll(ring, -1)]
        turns = _turn(before, here, after)
        tip = int(np.abs(turns).argmin())  # if there is no ear, the corner that matters least
        convex = np.flatnonzero(turns > tiny)
        for index in convex[np.argsort(np.abs(after - before)[convex])]:
            a, b, c = before[index], here[index], after[index]
            inside = np.minimum(np.minimum(_turn(a, b, here), _turn(b, c, here)), _turn(c, a, here))
            if not ((inside >= -tiny) & (here != a) & (here != b) & (here != c)).any():
                tip = int(index)
                break
        triangles.append(ring.take([tip - 1, tip, tip + 1], mode="wrap"))
        ring = np.delete(ring, tip)
    return np.array([*triangles, ring])


def _turn(a: Array, b: Array, c: Array) -> Array:
    """Twice the signed area of abc."""
    return (np.conj(b - a) * (c - a)).imag
