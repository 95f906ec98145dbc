"""Local damage to a sound triangulated hull, of the kinds that meshers leave."""

import numpy as np

from bemfem.geometry.surfaces.surface import Surface
from tests.surfaces import sheet, triangulated


def sharp_hull(columns=30, rows=8):
    """Triangles of a Wigley hull, 20 × 2 m and 1.25 m deep in the water, with upright topsides."""
    corners = sheet((-10, 0, -1.25), (0, 0, 1.875), (20, 0, 0), (3 * rows // 2, columns))
    x, z = corners[..., 0] / 10, np.minimum(corners[..., 2], 0) / 1.25
    corners[..., 1] = (1 - x**2) * (1 - z**2)
    port = triangulated(corners)[:, :3]
    port = port[port[..., 1].any(axis=1)]
    return np.concatenate([port, port[:, ::-1] * [1, -1, 1]])


def _knot(triangle, random, size):
    """A small triangle inside this one is replaced by faces among a few random points."""
    centre = triangle.mean(axis=0)
    inner = centre + (triangle - centre) * min(0.5, size / np.ptp(triangle, axis=0).max())
    points = np.r_[triangle, inner, centre + random.normal(0, size / 3, (3, 3))]
    frame = [[0, 1, 4], [0, 4, 3], [1, 2, 5], [1, 5, 4], [2, 0, 3], [2, 3, 5]]
    if random.random() < 0.5:  # a projective plane less one face: whole, but with only one side
        knot = ["013", "034", "045", "052", "124", "135", "234", "145", "235"]
        knot = [[3 + int(n) for n in face] for face in knot]
    else:
        knot = [random.choice(np.arange(3, 9), 3, replace=False) for _ in range(8)]
    return points[np.r_[frame, knot]]


def _flap(triangle, random, size):
    """A sliver hangs from one side."""
    tip = triangle[:2].mean(axis=0) + random.normal(0, size / 10, 3)
    return [triangle, [*triangle[:2], tip]]


def _crack(triangle, random, size):
    return [triangle + random.normal(0, size / 300, (3, 3))]


def _doubled(triangle, random, size):
    return [triangle, (triangle + random.normal(0, size / 300, (3, 3)))[:: random.choice([1, -1])]]


def _fold(triangle, random, size):
    """A vertex is added inside, but has strayed over a side."""
    middle = triangle[:2].mean(axis=0)
    away = middle - triangle[2]
    stray = middle + size / 5 * away / np.linalg.norm(away) + random.normal(0, size / 50, 3)
    return [[triangle[n - 1], triangle[n], stray] for n in range(3)]


def _needles(triangle, random, size):
    return [triangle, *(triangle.mean(axis=0) + random.normal(0, size / 2, (3, 3, 3)))]


def _reversed(triangle, random, size):
    return [triangle[::-1]]


KINDS = (_knot, _knot, _flap, _crack, _doubled, _fold, _needles, _reversed)


def damaged(triangles, random, places, size, near=None, kinds=KINDS):
    """Faults about `size` across in some wetted triangles: any, or those marked `near`."""
    wet = triangles[..., 2].max(axis=1) < -size
    chosen = random.choice(np.flatnonzero(wet if near is None else wet & near), places, False)
    faults = [kinds[random.integers(len(kinds))](triangles[n], random, size) for n in chosen]
    return Surface.from_corners(np.concatenate([np.delete(triangles, chosen, axis=0), *faults]))


def pinched(triangles, random, reach):
    """The sides of a sharp stem are pressed together, here exactly and there just through."""
    points, numbers = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    stem = (points[:, 0] > points[:, 0].max() - reach) & (random.random(len(points)) < 0.7)
    points[stem, 1] *= random.choice([0, 0, -0.002, 0.002], stem.sum())
    return points[numbers].reshape(-1, 3, 3)
