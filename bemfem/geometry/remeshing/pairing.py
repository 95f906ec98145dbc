"""Joining triangles in pairs, into quadrilaterals."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.remeshing.draft import Draft
from bemfem.geometry.remeshing.topology import area_vectors, disjoint, dot, norm, unit

_WARP = 0.05  # height of the corners off the mean plane, over the root of the area


def diagonals(draft: Draft) -> Array:
    """The edges to remove, best first: those that leave flat, convex and nearly square panels."""
    edges = draft.edges
    inner = np.flatnonzero(edges.inner & (draft.curve == 0))
    quads = _quads(draft, inner)
    corners = draft.at(quads)
    vectors = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    normals = unit(vectors)
    warp = np.abs(dot(corners[:, 1] - corners[:, 0], normals)) / np.sqrt(2 * norm(vectors) + 1e-300)
    halves = unit(area_vectors(draft.at(draft.triangles)))
    flat = (warp < _WARP) & (dot(halves[edges.left[inner]], halves[edges.right[inner]]) > 0.85)

    sides = np.roll(corners, -1, axis=1) - corners
    convex = dot(np.cross(np.roll(sides, 1, axis=1), sides), normals[:, None]).min(axis=1) > 0
    sides = unit(sides / draft.sizes[quads].mean(axis=1, keepdims=True))
    skew = np.abs(dot(sides, np.roll(sides, 1, axis=1))).max(axis=1)
    # Sides are best either along the ship or square to it.
    off_axis = (1 - np.maximum(sides[..., 0] ** 2, 1 - sides[..., 0] ** 2)).mean(axis=1)
    good = flat & convex & (skew < 0.93)
    pairs = np.column_stack([edges.left, edges.right])[inner[good]]
    return inner[good][disjoint(pairs, (skew + 2 * off_axis + 4 * warp)[good], 12)]


def paired(draft: Draft, removed: Array) -> tuple[Array, Array]:
    """The faces left when some edges are removed, and the face that holds each triangle."""
    face = np.full(len(draft.triangles), -1)
    face[draft.edges.left[removed]] = face[draft.edges.right[removed]] = np.arange(len(removed))
    single = np.flatnonzero(face < 0)
    face[single] = len(removed) + np.arange(len(single))
    return np.vstack([_quads(draft, removed), draft.triangles[single][:, [0, 1, 2, 2]]]), face


def _quads(draft: Draft, inner: Array) -> Array:
    c, d = draft.edges.across()
    return np.column_stack([draft.edges.a, d, draft.edges.b, c])[inner]
