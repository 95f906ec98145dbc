"""Triangles that fill a plane polygon."""

from collections.abc import Sequence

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


def fill(points: Array) -> Array:
    """(n − 2, 3) point numbers for an (n, 3) polygon that is about flat, turning as it does."""
    arms = points - points.mean(axis=0)
    normal = np.cross(arms, np.roll(arms, -1, axis=0)).sum(axis=0)
    axis = int(np.abs(normal).argmax())
    return triangulate(arms[:, [(axis + 1) % 3, (axis + 2) % 3]] * [1, np.sign(normal[axis])])


def faces_of(vertices: Array, polygons: Sequence[Sequence[int]]) -> Array:
    """Faces of four vertex numbers from polygons of three or more. Hollow ones are cut up."""
    sizes = np.array([len(polygon) for polygon in polygons])
    faces, owners = [], []
    for size in np.unique(sizes).tolist():
        which = np.flatnonzero(sizes == size)
        rings = np.array([polygons[n] for n in which.tolist()])
        hollow = _is_hollow(vertices[rings]) if size > 3 else np.zeros(len(rings), bool)
        fan = [[0, 1, 2, 3]] if size == 4 else [[0, n, n + 1, n + 1] for n in range(1, size - 1)]
        faces.append(rings[~hollow][:, fan].reshape(-1, 4))
        faces += [ring[fill(vertices[ring])][:, [0, 1, 2, 2]] for ring in rings[hollow]]
        owners += [which[~hollow].repeat(len(fan)), which[hollow].repeat(size - 2)]
    return np.concatenate(faces)[np.argsort(np.concatenate(owners), kind="stable")]


def _is_hollow(corners: Array) -> Array:
    """Whether a fan from the first corner would fold or be flat, or a quadrilateral is a dart."""
    with np.errstate(all="ignore"):  # wild coordinates are refused later
        arms = corners[:, 1:] - corners[:, :1]
        fan = np.cross(arms[:, :-1], arms[:, 1:])
        normal = fan.sum(axis=1)
        tiny = 1e-9 * (normal**2).sum(axis=1, keepdims=True)
        if corners.shape[1] > 4:
            return (np.einsum("pcx,px->pc", fan, normal) < tiny).any(axis=1)
        sides = np.roll(corners, -1, axis=1) - corners
        turns = np.einsum("pcx,px->pc", np.cross(np.roll(sides, 1, axis=1), sides), normal)
        return (turns < -1e6 * tiny).sum(axis=1) == 1  # two such corners make a bow tie


def _turn(a: Array, b: Array, c: Array) -> Array:
    """Twice the signed area of abc."""
    return (np.conj(b - a) * (c - a)).imag
