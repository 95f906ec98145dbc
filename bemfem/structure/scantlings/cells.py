"""The spaces between a section's plates, in triangles, for its webs and bulkheads."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.structure.scantlings.joints import Midlines, cross, nearest_on
from bemfem.structure.scantlings.plates import Plate

_OPEN = -1  # the owner of an edge that bounds a space, but is no plate


class Cells(NamedTuple):
    """`triangles` fill the half section up to its deck, and `cell` numbers the space of each.

    The `lines` hold every vertex. `room` is the area of the space to the left and to the right of
    each of their edges, and is infinite outside.
    """

    lines: Midlines
    triangles: Array
    cell: Array
    room: Array


def deck_level(vertices: Array) -> float:
    """The top of the ship's side."""
    return float(vertices[vertices[:, 0] >= 0.97 * vertices[:, 0].max(), 1].max())


def triangulated(lines: Midlines, plates: Sequence[Plate], size: float) -> Cells:
    """Edges are cut to about `size`, and then halved until Delaunay's triangles follow them."""
    lines = _closed(lines)
    lines = _divided(lines, np.ceil(_lengths(lines) / size - 0.2).clip(1).astype(int))
    low, high = lines.vertices.min(axis=0), lines.vertices.max(axis=0)
    spans = (np.arange(a + 0.7 * size, b, 1.3 * size) for a, b in zip(low, high, strict=True))
    inner = np.stack(np.meshgrid(*spans), axis=-1).reshape(-1, 2)
    inner = inner[nearest_on(inner, *lines.vertices[lines.edges.T])[1].min(axis=1) > 0.6 * size]
    far = (low + high) / 2 + 3 * (high - low).max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    for _ in range(12):
        mesh = Delaunay(np.vstack([lines.vertices, inner, far]))
        sides = _keys(np.stack([mesh.simplices[:, [1, 2, 0]], mesh.simplices[:, [2, 0, 1]]], -1))
        if not (missing := ~np.isin(_keys(lines.edges), sides)).any():
            break
        lines = _divided(lines, 1 + missing)
    else:
        plate = plates[lines.owner[missing.argmax()]]
        raise InputError(f"{plate} lies too close along another", "Part them, or make them one")

    barrier = [number == _OPEN or plates[number].thickness > 0 for number in lines.owner]
    triangle, side = np.nonzero(
        ~np.isin(sides, _keys(lines.edges[barrier])) & (mesh.neighbors >= 0)
    )
    count = len(mesh.simplices)
    pairs = (triangle, mesh.neighbors[triangle, side])
    cell = connected_components(sparse.coo_array((np.ones(len(side)), pairs), (count, count)))[1]
    corners = mesh.points[mesh.simplices]
    area = np.bincount(cell, np.abs(cross(*(corners[:, 1:] - corners[:, :1]).swapaxes(0, 1))) / 2)
    area[cell[mesh.simplices.max(axis=1).argmax()]] = np.inf

    real = lines.owner != _OPEN
    room = np.zeros((real.sum(), 2))
    for row, edge in zip(room, lines.edges[real], strict=True):
        beside = np.flatnonzero((sides == _keys(edge)).any(axis=1))
        start, end = mesh.points[edge]
        row[(cross(end - start, corners[beside].mean(axis=1) - start) < 0).astype(int)] = area[
            cell[beside]
        ]
    inside = np.isfinite(area[cell])
    kept = Midlines(mesh.points[:-4], *(part[real] for part in lines[1:]))
    return Cells(kept, mesh.simplices[inside], cell[inside], room)


def _keys(pairs: Array) -> Array:
    return pairs.min(axis=-1).astype(np.int64) * 1_000_000 + pairs.max(axis=-1)


def _lengths(lines: Midlines) -> Array:
    return np.hypot(*np.diff(lines.vertices[lines.edges], axis=1)[:, 0].T)


def _closed(lines: Midlines) -> Midlines:
    """With open edges up the centreline, and across any hatch at the level of the deck."""
    vertices, deck = lines.vertices, deck_level(lines.vertices)
    depth = np.ptp(vertices[:, 1])
    added = []
    if vertices[vertices[:, 0] == 0, 1].max() < deck - 0.02 * depth:
        # The lid runs to the innermost plate at that level, and lands on a vertex near there.
        (y1, z1), (y2, z2) = vertices[lines.edges].transpose(1, 2, 0)
        with np.errstate(divide="ignore", invalid="ignore"):
            share = (deck - z1) / (z2 - z1)
        reach = np.where((share >= 0) & (share <= 1), y1 + share * (y2 - y1), np.inf)
        edge = lines.edges[reach.argmin()]
        level = np.flatnonzero(np.abs(vertices[:, 1] - deck) < 0.02 * depth)
        landings = np.r_[level, edge[np.abs(vertices[edge, 1] - deck).argmin()]]
        landing = landings[vertices[landings, 0].argmin()]
        added.append([landing, len(vertices)])
        vertices = np.vstack([vertices, [0.0, vertices[landing, 1]]])
    middle = np.flatnonzero(vertices[:, 0] == 0)
    middle = middle[np.argsort(vertices[middle, 1])]
    steps = np.column_stack([middle[:-1], middle[1:]])
    edges = np.array([*added, *steps[~np.isin(_keys(steps), _keys(lines.edges))]], int).reshape(
        -1, 2
    )
    owner, stretch = (
        np.r_[lines.owner, [_OPEN] * len(edges)],
        np.r_[lines.stretch, [1] * len(edges)],
    )
    return Midlines(vertices, np.vstack([lines.edges, edges]), owner.astype(int), stretch)


def _divided(lines: Midlines, parts: Array) -> Midlines:
    vertices = list(lines.vertices)
    edges: list[tuple[int, int]] = []
    for (a, b), count in zip(lines.edges, parts, strict=True):
        chain = [a, *range(len(vertices), len(vertices) + count - 1), b]
        vertices += list(np.linspace(lines.vertices[a], lines.vertices[b], count + 1)[1:-1])
        edges += pairwise(chain)
    return Midlines(np.array(vertices), np.array(edges), *(np.repeat(p, parts) for p in lines[2:]))
