"""Layers of thin triangles along free edges.

At a distance d from a free edge the jump in potential goes as √d. Even triangles then leave an
error in proportion to their size, and layers that thin towards the edge remove most of it.
"""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.remeshing.topology import norm
from bemfem.geometry.sheets.triangles import Triangles


def graded(sheet: Triangles, free: Array, layers: Array) -> Triangles:
    """Divide each face that touches a `free` edge. The old points keep their numbers.

    `layers` are the shares of the way in from the edge at which it is divided, rising.
    """
    edges = sheet.edges
    on_rim = np.bincount(np.r_[edges.a[free], edges.b[free]], minlength=len(sheet.points)) > 0
    if (spanning := on_rim[edges.a] & on_rim[edges.b] & ~free).any():
        sheet, on_rim = sheet.split(spanning), np.r_[on_rim, np.zeros(spanning.sum(), bool)]
    edges = sheet.edges
    leaving = on_rim[edges.a] != on_rim[edges.b]
    outer = np.where(on_rim[edges.a], edges.a, edges.b)[leaving]
    inner = (edges.a + edges.b)[leaving] - outer
    start, end = sheet.points[outer, None], sheet.points[inner, None]
    points = np.vstack([sheet.points, (start + layers[:, None] * (end - start)).reshape(-1, 3)])
    added = np.arange(len(sheet.points), len(points)).reshape(-1, len(layers))
    rails = np.zeros((len(edges), len(layers) + 2), np.int64)
    rails[leaving] = np.column_stack([outer, added, inner])

    # Such a face has two edges that leave the rim, and the layers are rungs between them.
    sides = edges.of_side.reshape(-1, 3)
    touching = leaving[sides].any(axis=1)
    first = (leaving[sides] & on_rim[sheet.faces])[touching].argmax(axis=1)
    second = (leaving[sides] & ~on_rim[sheet.faces])[touching].argmax(axis=1)
    out, back = (rails[sides[touching][np.arange(len(first)), side]] for side in (first, second))
    rungs = np.stack([out[:, :-1], out[:, 1:], back[:, 1:], back[:, :-1]], axis=2).reshape(-1, 4)
    diagonals = norm(points[rungs[:, 2:]] - points[rungs[:, :2]])
    rungs = np.where(diagonals[:, :1] > diagonals[:, 1:], np.roll(rungs, 1, axis=1), rungs)
    faces = np.vstack([sheet.faces[~touching], rungs[:, :3], rungs[:, [0, 2, 3]]])
    faces = faces[(faces != faces[:, [1, 2, 0]]).all(axis=1)]
    return Triangles(points, faces)
