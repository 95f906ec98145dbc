"""A body that stands on the sea bed, with or without a bottom."""

import math

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import note
from bemfem.geometry.repair.edges import open_edges
from bemfem.geometry.repair.faces import drop_degenerate
from bemfem.geometry.repair.waterline import LEVEL
from bemfem.geometry.surfaces.edges import groups
from bemfem.geometry.surfaces.polygons import fill
from bemfem.geometry.surfaces.surface import Surface

ROUNDING = 1e-5  # of the depth: a bottom this near the bed is on it


def settled(surface: Surface, waterline: float, depth: float) -> Surface:
    """With the points that were meant to be on the bed put there. An open rim may miss by more."""
    if math.isinf(depth) or not len(surface):
        return surface
    bed = waterline - depth
    gaps = np.abs(surface.vertices[:, 2] - bed) / depth
    edges, on_bed = surface.edges, gaps <= ROUNDING
    if (rim := (edges.uses == 1) & (np.maximum(gaps[edges.a], gaps[edges.b]) <= LEVEL)).any():
        ends = np.r_[edges.a[rim], edges.b[rim]]
        on_bed[ends] = True
        if (gap := gaps[ends].max()) > ROUNDING:
            note(f"Moved an open rim onto the sea bed, by {gap * depth:.2g} m at most.")
    if not on_bed.any():
        return surface
    vertices = surface.vertices.copy()
    vertices[on_bed, 2] = bed
    return Surface(vertices, surface.faces)


def floored(surface: Surface, bed: float) -> Surface:
    """With faces across every ring of open edges at z = `bed`, so that it has an inside."""
    return closed_over(surface, surface.vertices[:, 2] == bed)


def closed_over(surface: Surface, among: Array) -> Surface:
    """With faces across every flat ring of open edges whose vertices are `among` some."""
    if not among.any():
        return surface
    edges = open_edges(surface)
    ends = np.column_stack([edges.a, edges.b])
    ends = ends[among[ends].all(axis=1)]
    while (loose := (np.bincount(ends.ravel())[ends] == 1).any(axis=1)).any():  # the feet of fins
        ends = ends[~loose]
    if not len(ends):
        return surface
    label = groups(len(among), *ends.T)[ends[:, 0]]
    rings = [ring for n in np.unique(label) if len(ring := _ring(ends[label == n]))]
    floors = [ring[fill(surface.vertices[ring])][:, [2, 1, 0, 0]] for ring in rings]
    return drop_degenerate(Surface(surface.vertices, np.vstack([surface.faces, *floors])), True)


def _ring(ends: Array) -> Array:
    """The vertices in order, or none if the edges are not one simple loop."""
    vertices, counts = np.unique(ends, return_counts=True)
    if (counts != 2).any():
        return vertices[:0]
    pairs = np.vstack([ends, ends[:, ::-1]])
    beside = dict(zip(vertices, pairs[np.argsort(pairs[:, 0]), 1].reshape(-1, 2), strict=True))
    ring = list(ends[0])
    while len(ring) < len(vertices):
        ring.append(beside[ring[-1]].sum() - ring[-2])
    return np.array(ring)
