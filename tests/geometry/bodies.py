"""Awkward triangulations, as CAD and CFD programs make them."""

import numpy as np

from bemfem.geometry.surfaces.grids import cells, distinct, join
from bemfem.geometry.surfaces.polygons import triangulate
from bemfem.geometry.surfaces.surface import Surface


def prism(ring, aft, fore):
    """An anticlockwise (y, z) polygon drawn out along x, in triangles as long as the body."""
    ring = np.array(ring, float)
    count = len(ring)
    vertices = np.vstack([np.insert(ring, 0, x, axis=1) for x in (aft, fore)])
    here, after = np.arange(count), (np.arange(count) + 1) % count
    cap = triangulate(ring)
    sides = [np.c_[here, after, after + count], np.c_[here, after + count, here + count]]
    return Surface(vertices, np.vstack([*sides, cap[:, ::-1], cap + count]))


def block(length, beam, depth, y=0.0):
    half = beam / 2
    return prism([[y - half, 0], [y + half, 0], [y + half, depth], [y - half, depth]], 0, length)


def tube(radius, length, sides, y=0.0, z=0.0):
    angle = 2 * np.pi * np.arange(sides) / sides
    return prism(np.c_[y + radius * np.cos(angle), z + radius * np.sin(angle)], 0, length)


def barge_with_bilge_keels(thickness=0.03):
    """100 × 16 × 10, with a bilge radius of 2 and a plate 0.6 wide on each bilge."""
    angle = np.linspace(0, np.pi / 2, 12)
    angle[5:7] = np.pi / 4 + np.array([-1, 1]) * thickness / 4
    bilge = np.c_[6 + 2 * np.sin(angle), 2 - 2 * np.cos(angle)]
    plate = bilge[5:7] + 0.6 * np.sqrt(0.5) * np.array([1, -1])
    half = np.vstack([bilge[:6], plate, bilge[6:], [8, 10]])
    return prism(np.vstack([half, half[::-1] * [-1, 1]]), 0, 100)


def lumpy_ellipsoid(radii, rows=40, seed=0, dome=0.0):
    """Jittered vertices, so that no triangle has a mirror image. `dome` swells the forefoot."""
    random = np.random.default_rng(seed)
    theta, phi = np.meshgrid(
        np.linspace(0, np.pi, rows + 1), np.linspace(0, 2 * np.pi, 2 * rows + 1), indexing="ij"
    )
    for angle in (theta, phi):
        angle[1:-1, 1:-1] += random.uniform(-0.7, 0.7, (rows - 1, 2 * rows - 1)) / rows
    points = np.dstack([np.cos(theta), np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi)])
    points[:, -1], points[0], points[-1] = points[:, 0], [1, 0, 0], [-1, 0, 0]
    swelling = dome * np.exp(-30 * ((points - [0.8, 0, -0.6]) ** 2).sum(axis=2, keepdims=True))
    vertices, faces, _ = join([cells((points * (1 + swelling) * radii)[::-1])])
    return Surface(vertices, Surface(vertices, faces).triangles)


def leak(mesh):
    """How many edges under the water lack a partner that runs the other way."""
    whole = mesh.whole
    faces = distinct(np.round(whole.vertices / np.ptp(whole.vertices), 9))[1][whole.faces]
    start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    z = whole.vertices[whole.faces, 2]
    wet = ((z < 0) | (np.roll(z, -1, axis=1) < 0)).ravel()
    edges = set(zip(start[wet].tolist(), end[wet].tolist(), strict=True))
    return sum((b, a) not in edges for a, b in edges)
