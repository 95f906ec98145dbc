"""A whole ship to draw: topsides, a deck and any deckhouse, set on the wetted hull.

Where the hull's file ends at or just above the waterline, its sides go straight up to the deck.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from bemfem.base.arrays import Array
from bemfem.base.fields import LATTICE, HullField
from bemfem.geometry.surfaces.clipping import clip

_FREEBOARD = 0.45  # of the draught, where nothing says how high the deck is
_SLENDER = 2.5  # length over beam: a stubbier body with no known topsides is given none
_NONE = np.empty((0, 3)), np.empty((0, 4), int)


class Part(NamedTuple):
    """`faces` have four vertices; a triangle repeats its last."""

    vertices: Array
    faces: Array
    displacement: Array


class Above(NamedTuple):
    """`invented` says that the topsides are not the hull file's own."""

    parts: list[Part]
    invented: bool


def above_water(field: HullField) -> Above:
    upper, size = field.upper, np.ptp(field.vertices, axis=0)
    if upper is None and size[0] < _SLENDER * size[1]:
        return Above([], False)
    draught, tolerance = -field.vertices[:, 2].min(), 1e-4 * size[2]
    vertices, faces = _NONE
    if upper is not None and len(upper.faces):
        vertices, faces = clip(
            upper.vertices.astype(float), upper.faces, 2, 0.0, keep=1, tolerance=tolerance
        )
    if len(faces):
        rim = _open_edges(vertices, faces)
        rim = rim[rim[..., 2].max(axis=1) > tolerance]
    else:
        rim = _open_edges(field.vertices, field.faces)
        rim = rim[np.abs(rim[..., 2]).max(axis=1) <= 10 * tolerance]
    points, motion = _lattice(field)
    rim[..., 0] = np.round(rim[..., 0] / (1e-7 * size[0])) * (1e-7 * size[0])  # no slivers of deck
    raised = rim.copy()
    if upper is not None and np.isfinite(upper.deck).all():
        deck = np.interp(rim[..., 0], points[[0, -1], 0, 0, 0], upper.deck)
        raised[..., 2] = np.maximum(rim[..., 2], deck)
    elif vertices[:, 2].max(initial=0) < 0.5 * _FREEBOARD * draught:
        raised[..., 2] = _FREEBOARD * draught
    lifted = (raised - rim)[..., 2].max(axis=1, initial=0) > 0.01 * draught
    walls = np.concatenate([rim[lifted, ::-1], raised[lifted]], axis=1)
    corners = _shortened(np.vstack([vertices[faces], walls, _deck(raised)]), size[0] / 60)
    axes = points[:, 0, 0, 0], points[0, :, 0, 1], points[0, 0, :, 2]
    moved = RegularGridInterpolator(axes, motion, bounds_error=False, fill_value=None)
    flat = corners.reshape(-1, 3)
    parts = [Part(flat, np.arange(len(flat)).reshape(-1, 3)[:, [0, 1, 2, 2]], moved(flat))]
    if upper is not None:
        parts.append(Part(upper.points.astype(float), upper.house, upper.displacement))
    return Above(
        [part for part in parts if len(part.faces)],
        bool((raised - rim)[..., 2].sum() > 0.1 * draught * len(rim)),
    )


def decked(vertices: Array, faces: Array) -> Array:
    """(triangles, 3, 3): a whole hull with a deck across any open top, short enough to bend."""
    length, rim = np.ptp(vertices[:, 0]), _open_edges(vertices, faces)
    rim = rim[rim[..., 2].min(axis=1) > -1e-4 * length]
    rim[..., 0] = np.round(rim[..., 0] / (1e-7 * length)) * (1e-7 * length)
    return _shortened(np.vstack([vertices[faces], _deck(rim)]), length / 60)


def _lattice(field: HullField) -> tuple[Array, Array]:
    """Points down each side and their motion, each (*LATTICE, 3).

    If none were kept, each section is taken to move as the plane that best fits its wetted part.
    """
    if upper := field.upper:
        count = np.prod(LATTICE)
        points, motion = (
            a[:count].reshape(*LATTICE, 3) for a in (upper.points, upper.displacement)
        )
        return points.astype(float), motion.astype(float)
    low, high = field.vertices.min(axis=0), field.vertices.max(axis=0)
    x = np.linspace(low[0], high[0], LATTICE[0])
    points = np.stack(np.meshgrid(x, [low[1], high[1]], [0, -low[2]], indexing="ij"), axis=-1)
    motion, middle = np.empty_like(points), (low + high) / 2
    along = field.vertices[field.faces, 0]
    centres, halves = (along.max(axis=1) + along.min(axis=1)) / 2, np.ptp(along, axis=1) / 2
    for station, at in enumerate(x):
        offsets = field.vertices - [at, *middle[1:]]
        near = np.unique(field.faces[np.abs(centres - at) - halves <= x[1] - x[0]])
        terms = np.c_[np.ones(len(near)), offsets[near]]
        fit = np.linalg.lstsq(terms, field.displacement[near], rcond=1e-6)[0]
        motion[station] = fit[0] + (points[station] - [at, *middle[1:]]) @ fit[1:]
    return points, motion


def _open_edges(vertices: Array, faces: Array) -> Array:
    """(edges, 2, 3): those that belong to one face alone, once points that coincide are joined."""
    rounded = np.round(vertices / (1e-6 * np.ptp(vertices, axis=0).max()))
    _, first, same = np.unique(rounded + 0.0, axis=0, return_index=True, return_inverse=True)
    faces = first[same.ravel()][faces]
    edges = np.stack([faces, np.roll(faces, -1, axis=1)], axis=-1).reshape(-1, 2)
    edges = edges[edges[:, 0] != edges[:, 1]]
    _, index, uses = np.unique(np.sort(edges), axis=0, return_index=True, return_counts=True)
    return vertices[edges[index[uses % 2 == 1]]]


def _deck(rim: Array) -> Array:
    """(faces, 4, 3): strips across the ship that fill a rim. Twin hulls each get their own."""
    rim = np.take_along_axis(rim, np.argsort(rim[..., :1], axis=1), axis=1)
    x, strips = np.unique(rim[..., 0]), [np.empty((0, 4, 3))]
    for ends in pairwise(x):
        edges = rim[(rim[:, 0, 0] <= ends[0]) & (rim[:, 1, 0] >= ends[1])]
        start, step = edges[:, :1], edges[:, 1:] - edges[:, :1]
        cut = start + (np.array(ends)[:, None] - start[..., :1]) / step[..., :1] * step
        cut = cut[np.argsort(cut[..., 1].sum(axis=1))][: len(cut) // 2 * 2]
        strips.append(np.concatenate([cut[::2], cut[1::2, ::-1]], axis=1))
    return np.vstack(strips)


def _shortened(quadrilaterals: Array, longest: float) -> Array:
    """(triangles, 3, 3), short enough in x to bend. Neighbours halve a shared edge alike."""
    left, done = quadrilaterals[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3, 3), [np.empty((0, 3, 3))]
    left = left[np.cross(left[:, 1] - left[:, 0], left[:, 2] - left[:, 0]).any(axis=1)]
    while len(left):
        spans = np.abs(left[:, [1, 2, 0], 0] - left[..., 0])
        long = spans.max(axis=1) > longest
        done.append(left[~long])
        order = (spans[long].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(left[long], order[..., None], axis=1).transpose(1, 0, 2)
        left = np.vstack([np.stack(t, axis=1) for t in ((a, (a + b) / 2, c), ((a + b) / 2, b, c))])
    return np.vstack(done)
