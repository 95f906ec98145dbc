"""Simple bodies of known volume and area, for the tests of hull files and their repair."""

import numpy as np

from bemfem.geometry.surfaces.surface import Surface


def sheet(origin, first, second, counts=(1, 1)):
    """Corners of a grid of panels, facing first × second."""
    u, v = np.meshgrid(*(np.linspace(0, 1, n + 1) for n in counts), indexing="ij")
    p = np.array(origin, float) + u[..., None] * first + v[..., None] * second
    return np.stack([p[:-1, :-1], p[1:, :-1], p[1:, 1:], p[:-1, 1:]], axis=2).reshape(-1, 4, 3)


def box(low=(-10, -2, -1), high=(10, 2, 1), counts=(20, 8, 4), without=""):
    """Corners of a box's outward panels. `without` names sides to leave open, as in "+z -y"."""
    sides = np.diag(np.subtract(high, low)).astype(float)
    parts = []
    for axis, name in enumerate("xyz"):
        a, b = (axis + 1) % 3, (axis + 2) % 3
        if f"+{name}" not in without:
            parts.append(sheet(low + sides[axis], sides[a], sides[b], (counts[a], counts[b])))
        if f"-{name}" not in without:
            parts.append(sheet(low, sides[b], sides[a], (counts[b], counts[a])))
    return np.concatenate(parts)


def ellipsoid(centre, radii, count=12):
    """Corners of a closed body: a cube's panels, blown up."""
    cube = box((-1, -1, -1), (1, 1, 1), (count,) * 3)
    return centre + radii * cube / np.linalg.norm(cube, axis=2, keepdims=True)


def triangulated(corners):
    return np.concatenate([corners[:, [0, 1, 2, 2]], corners[:, [0, 2, 3, 3]]])


def surface(*parts):
    return Surface.from_corners(np.concatenate(parts))
