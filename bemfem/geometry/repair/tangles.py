"""Cutting out knots of small faces that cross, branch or fold, which leaves holes to close."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.repair.edges import GAP, Patches, loose_edges, wet_edges
from bemfem.geometry.repair.faces import counted, extent
from bemfem.geometry.repair.holes import ONE_HOLE
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.edges import groups
from bemfem.geometry.surfaces.surface import Surface

SMALL = 1e-3  # of the wetted area: the largest face or scrap that is cut out
_SHORT = 0.02  # of the hull's size: faces no longer than this go first
_ROUNDS = 6


def untangle(surface: Surface, waterline: float) -> Surface:
    """The surface must have its normals in agreement, but for the knots."""
    if not _knots(surface, waterline).any():
        return surface
    wetted = Immersion.of(surface, waterline).areas.sum()
    lost = []
    for _ in range(_ROUNDS):
        knots = _knots(surface, waterline)
        small = surface.areas <= SMALL * wetted
        short = small & (np.ptp(surface.corners, axis=1).max(axis=1) <= _SHORT * surface.size)
        cut = _around(surface, knots, short)
        if not cut.any():  # of the long slivers, only those that have a knot for a side
            cut[surface.edges.face[knots[surface.edges.of_side]]] = True
            cut &= small
        if not cut.any():
            break
        left = surface.select(~cut)
        loose = scraps(left, waterline)
        lost += [surface.corners[cut], left.corners[loose]]
        surface = left.select(~loose)
    _require_two_sides(surface, waterline, wetted)
    if lost:
        corners = np.concatenate(lost)
        note(f"Cut out {counted(len(corners), 'tangled face')}, {extent(corners)}.")
    return surface


def scraps(surface: Surface, waterline: float) -> Array:
    """The faces of small patches that are open under the water, and hang loose or by a knot."""
    body, edges = Patches.of(surface, waterline).bodies, surface.edges
    wet = wet_edges(surface, waterline)

    def has(which: Array) -> Array:
        return np.bincount(body[edges.face], (which & wet)[edges.of_side]) > 0

    wetted = Immersion.of(surface, waterline).areas.sum()
    loose = has(edges.uses > 2) | (has(~edges.inner) & (np.bincount(body) <= 12))
    return (loose & (np.bincount(body, surface.areas) <= SMALL * wetted))[body]


def drop_echoes(surface: Surface, waterline: float) -> Surface:
    """Drop open patches that repeat the faces of a larger one, but for rounding."""
    loose = loose_edges(surface, waterline).face
    if not len(loose):
        return surface
    patch = groups(len(surface), *surface.edges.links()[:, :2].T)
    rank = np.argsort(np.argsort(np.bincount(patch, surface.areas)))[patch]
    suspects = np.flatnonzero(np.isin(patch, patch[loose]) & (rank < rank.max()))
    if not len(suspects):
        return surface
    from scipy.spatial import KDTree

    centres = (surface.corners.min(axis=1) + surface.corners.max(axis=1)) / 2
    near = KDTree(centres, balanced_tree=False).query(centres[suspects], k=min(5, len(surface)))[1]
    corners, echoes = surface.corners[suspects], np.zeros(len(surface), bool)
    width = surface.areas[suspects] / np.ptp(corners, axis=1).max(axis=1)
    for other in near.T:
        apart = np.linalg.norm(corners[:, None] - surface.corners[other, :, None], axis=3)
        gap = np.maximum(apart.min(axis=1), apart.min(axis=2)).max(axis=1)
        alike = gap < np.minimum(GAP * surface.size, 0.05 * width)
        echoes[suspects] |= alike & (rank[other] > rank[suspects])
    echoes = (np.bincount(patch, ~echoes) == 0)[patch]
    if not echoes.any():
        return surface
    where = extent(surface.corners[echoes])
    note(f"Dropped near copies of {counted(echoes.sum(), 'face')}, {where}.")
    return surface.select(~echoes)


def _knots(surface: Surface, waterline: float) -> Array:
    """Edges under the water that several faces share, and more of them run along one way."""
    edges = surface.edges
    return (edges.uses > 1) & (edges.surplus() != 0) & wet_edges(surface, waterline)


def _around(surface: Surface, knots: Array, allowed: Array) -> Array:
    """The allowed faces that touch a knot, and the crumpled ones next to those."""
    edges = surface.edges
    normals = surface.area_vectors / surface.areas[:, None]
    folds = np.einsum("ex,ex->e", normals[edges.left], normals[edges.right]) < -0.5
    crumpled = np.bincount(edges.face, folds[edges.of_side], len(surface)) > 0
    reached = np.zeros(len(surface.vertices), bool)
    reached[np.r_[edges.a[knots], edges.b[knots]]] = True
    cut = allowed & reached[surface.faces].any(axis=1)
    for _ in range(2):
        reached[surface.faces[cut]] = True
        cut |= allowed & crumpled & reached[surface.faces].any(axis=1)
    return cut


def _require_two_sides(surface: Surface, waterline: float, wetted: float) -> None:
    edges = surface.edges
    twisted = _knots(surface, waterline) & (edges.uses == 2)
    ends = surface.vertices[np.stack([edges.a, edges.b])[:, twisted]]
    if np.linalg.norm(ends[1] - ends[0], axis=1).sum() ** 2 > 16 * ONE_HOLE * wetted:
        raise InputError(
            f"The surface has no inside and outside: it turns over {extent(ends)}",
            "Remove the faces that cross or fold back on others there",
        )
