"""Repairs that look at one face or vertex at a time."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.surfaces.edges import groups
from bemfem.geometry.surfaces.surface import Surface

WELD = 1e-6  # of the hull's size: points this close are one
FOLD_DEGREES = 40.0  # between the halves of a quadrilateral, past which it is split


def at(point: Array) -> str:
    return "(" + ", ".join(f"{round(float(value), 6) + 0.0:.5g}" for value in point) + ")"


def extent(points: Array) -> str:
    points = points.reshape(-1, 3)
    return f"between {at(points.min(axis=0))} and {at(points.max(axis=0))}"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def sheet_error(points: Array) -> InputError:
    return InputError(
        f"The surface {extent(points)} is a sheet with no thickness",
        "If it is a thin plate, name its file as `sheets`. If it is a hull, close it",
    )


def weld(surface: Surface) -> Surface:
    """Join coincident vertices: on a grid, which is quick, and then across the grid's lines."""
    cells = ((surface.vertices - surface.bounds[0]) * (2**20 / surface.size)).astype(np.int64)
    keys = cells[:, 0] << 42 | cells[:, 1] << 21 | cells[:, 2]
    _, first, cell = np.unique(keys, return_index=True, return_inverse=True)
    points = surface.vertices[first]
    label = groups(len(points), *_close_pairs(points - surface.bounds[0], WELD * surface.size))
    kept = np.unique(label, return_index=True)[1]
    return Surface(points[kept], label[cell][surface.faces])


def _close_pairs(points: Array, distance: float) -> Array:
    """(2, pairs) of the points within a small distance, sought in order along a skew line."""
    along = points @ [0.7853, 0.5077, 0.3543]
    order = np.argsort(along)
    along = np.append(along[order], np.inf)
    first, pairs, step = np.arange(len(points)), [np.zeros((2, 0), np.int64)], 1
    while len(first := first[along[first + step] - along[first] <= distance]):
        ends = order[[first, first + step]]
        pairs.append(ends[:, np.linalg.norm(points[ends[0]] - points[ends[1]], axis=1) <= distance])
        step += 1
    return np.hstack(pairs)


def untwist(surface: Surface) -> Surface:
    """Reorder the corners of quadrilaterals whose sides cross, like a bow tie."""
    quads = np.flatnonzero((surface.faces != np.roll(surface.faces, 1, axis=1)).all(axis=1))
    orders = np.array([[0, 1, 2, 3], [0, 1, 3, 2], [0, 2, 1, 3]])
    p = surface.corners[quads]
    turns = np.cross(p - np.roll(p, 1, axis=1), np.roll(p, -1, axis=1) - p)
    # A bow tie turns one way at two neighbouring corners, and the other way at the other two.
    strength = np.linalg.norm(turns, axis=2)
    facing = np.einsum("qcx,qcx->qc", turns[:, :2], turns[:, 2:])
    crossed = (facing < -0.9 * strength[:, :2] * strength[:, 2:]).all(axis=1)
    crossed &= strength.min(axis=1) > 1e-2 * strength.max(axis=1)
    if not crossed.any():
        return surface
    q = p[crossed][:, orders]
    areas = np.linalg.norm(np.cross(q[:, :, 2] - q[:, :, 0], q[:, :, 3] - q[:, :, 1]), axis=2)
    faces, mended = surface.faces.copy(), quads[crossed]
    faces[mended] = np.take_along_axis(faces[mended], orders[areas.argmax(axis=1)], axis=1)
    note(f"Reordered the corners of {counted(len(mended), 'twisted panel')}.")
    return Surface(surface.vertices, faces)


def drop_degenerate(surface: Surface, quietly: bool = False) -> Surface:
    """Put each triangle's repeated vertex last, and drop the faces with no area."""
    faces = surface.faces.copy()
    for corner, order in ((0, [0, 2, 3, 3]), (1, [0, 1, 3, 3]), (3, [0, 1, 2, 2])):
        repeated = faces[:, corner] == faces[:, (corner + 1) % 4]
        faces[repeated] = faces[repeated][:, order]
    surface = Surface(surface.vertices, faces)
    diagonals = surface.corners[:, 2:] - surface.corners[:, :2]
    sound = surface.areas > 1e-9 * np.einsum("fcx,fcx->f", diagonals, diagonals)
    if not sound.any():
        raise InputError("No face has any area", "Check the coordinates in the file")
    if sound.all():
        return surface
    if not quietly:
        note(f"Dropped {counted((~sound).sum(), 'degenerate face')}, with no area.")
    return surface.select(sound)


def drop_repeats(surface: Surface) -> Surface:
    """Keep one of the faces that share all their vertices, whichever way each faces."""
    faces = surface.faces.copy()
    faces[surface.is_triangle, 3] = -1
    faces.sort(axis=1)
    pairs = faces[:, 0::2] * (len(surface.vertices) + 1) + faces[:, 1::2]
    order = np.lexsort(pairs.T)
    repeats = order[1:][(np.diff(pairs[order], axis=0) == 0).all(axis=1)]
    if not len(repeats):
        return surface
    note(f"Dropped {counted(len(repeats), 'duplicate face')}.")
    return surface.select(np.delete(np.arange(len(surface)), repeats))


def split_warped(surface: Surface) -> Surface:
    """Make two triangles of each quadrilateral that is far from flat."""
    quads = np.flatnonzero(~surface.is_triangle)
    p = surface.corners[quads]
    turns = np.cross(p - np.roll(p, 1, axis=1), np.roll(p, -1, axis=1) - p)
    turns /= np.maximum(np.linalg.norm(turns, axis=2, keepdims=True), 1e-300)
    flatness = np.einsum("qcx,qcx->qc", turns[:, :2], turns[:, 2:])  # across diagonals 1-3 and 0-2
    warped = flatness.max(axis=1) < np.cos(np.radians(FOLD_DEGREES))
    if not warped.any():
        return surface
    split = surface.faces[quads[warped]]
    other_diagonal = flatness[warped, 0] > flatness[warped, 1]
    split[other_diagonal] = np.roll(split[other_diagonal], 1, axis=1)
    note(
        f"Split {counted(len(split), 'warped panel')} into triangles, "
        f"the first at {at(p[warped][0].mean(axis=0))}."
    )
    flat = np.delete(surface.faces, quads[warped], axis=0)
    halves = [split[:, [0, 1, 2, 2]], split[:, [0, 2, 3, 3]]]
    return drop_degenerate(Surface(surface.vertices, np.concatenate([flat, *halves])))
