"""Fitting a body's panels to the roots of the plates that stand on it.

The potential on the body has a step along a root. A panel across it would let the water leak
round the plate, so panels are cut there, and into strips that are narrow beside the plate.
"""

from __future__ import annotations

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.remeshing.nearest import Target
from bemfem.geometry.remeshing.topology import norm

_GROWTH = 0.3  # of a strip's width, for each unit of its distance from the root
_GROWTH_ALONG = 0.15  # of its length, for each unit of its distance from a tip
_THINNEST = 0.06  # of the narrowest strip: no cut is made so near a panel's corner


def imprinted(body: Mesh, roots: Array, tips: Array, strip: float) -> Mesh:
    """`roots` are (n, 2, 3) segments on the panels, and `strip` the width wanted beside them.

    The step dies away towards the `tips`, where a root meets a free edge.
    """
    corners, middles = body.vertices[body.faces], roots.mean(axis=1)
    reach = norm(roots[:, 1] - roots[:, 0]) / 2
    lines = Target(roots[:, [0, 1, 1]])
    feet = lines.project(body.centres)[0]
    near = norm(feet - body.centres) < (1 + 1.5 / _GROWTH) * body.radii
    pieces, kept = [], ~near
    for panel in np.flatnonzero(near):
        normal, ring = body.normals[panel], corners[panel]
        polygons = [ring[(body.faces[panel] != np.roll(body.faces[panel], 1))]]
        close = norm(middles - body.centres[panel]) < body.radii[panel] + reach
        for root in roots[close]:
            polygons = [part for p in polygons for part in _along(p, normal, root, strip)]
        polygons = [part for p in polygons for part in _strips(p, normal, lines, tips, strip)]
        kept[panel] = len(polygons) == 1
        if len(polygons) > 1:
            pieces += [quad for polygon in polygons for quad in _quadrilaterals(polygon)]
    if not pieces:
        return body
    added = np.array(pieces)
    faces = len(body.vertices) + np.arange(4 * len(added)).reshape(-1, 4)
    faces[:, 3] -= (added[:, 2] == added[:, 3]).all(axis=1)
    return Mesh(
        np.vstack([body.vertices, added.reshape(-1, 3)]),
        np.vstack([body.faces[kept], faces]),
        body.mirror_x,
        body.mirror_y,
    )


def _halves(polygon: Array, heights: Array, slack: float) -> list[Array]:
    """The parts of a convex polygon on each side of where a linear function is zero."""
    heights = heights * (np.abs(heights) > slack)
    if heights.min() >= 0 or heights.max() <= 0:
        return [polygon]
    parts: tuple[list[Array], list[Array]] = ([], [])
    for k, (point, height) in enumerate(zip(polygon, heights, strict=True)):
        if heights[k - 1] * height < 0:
            crossing = point + (polygon[k - 1] - point) * height / (height - heights[k - 1])
            parts[0].append(crossing)
            parts[1].append(crossing)
        for part, sign in zip(parts, (1, -1), strict=True):
            if sign * height >= 0:
                part.append(point)
    return [np.array(part) for part in parts]


def _along(polygon: Array, normal: Array, root: Array, strip: float) -> list[Array]:
    """Cut from side to side, if the segment runs over any of it."""
    along, slack = root[1] - root[0], _THINNEST * strip
    length, across = np.linalg.norm(along), np.cross(normal, along)
    if np.linalg.norm(across) < 0.5 * length:
        return [polygon]
    across /= np.linalg.norm(across)
    parts = _halves(polygon, (polygon - root[0]) @ across, slack)
    if len(parts) == 1:
        return parts
    chord = parts[0][(parts[0] - root[0]) @ across <= slack] - root[0]
    places = chord @ along / length
    overlap = min(places.max(), length) - max(places.min(), 0)
    above = np.abs((root - polygon.mean(axis=0)) @ normal).min()
    return parts if overlap > slack and above < 0.5 * length + strip else [polygon]


def _strips(polygon: Array, normal: Array, lines: Target, tips: Array, strip: float) -> list[Array]:
    """Divided until each part is narrow for its distance from a root, and short near its tips."""
    centre = polygon.mean(axis=0)
    away = centre - lines.project(centre[None])[0][0]
    distance = np.linalg.norm(away)
    away -= (away @ normal) * normal
    if np.linalg.norm(away) <= 0.1 * distance:  # across a gap from the root, or on it
        return [polygon]
    away /= np.linalg.norm(away)
    across, along = (polygon - centre) @ away, (polygon - centre) @ np.cross(normal, away)
    allowed = strip + _GROWTH * max(distance + across.min(), 0)
    longest = allowed + _GROWTH_ALONG * norm(tips - centre).min(initial=np.inf)
    width, length, parts = np.ptp(across), np.ptp(along), [polygon]
    if length > 1.4 * longest and length * allowed > width * longest:
        parts = _halves(polygon, along - along.min() - length / 2, 0.1 * length)
    elif width > 1.4 * allowed:
        level = across.min() + max(min(allowed, width / 2), width / 4)
        parts = _halves(polygon, across - level, _THINNEST * strip)
    if len(parts) == 1:
        return parts
    return [piece for part in parts for piece in _strips(part, normal, lines, tips, strip)]


def _quadrilaterals(polygon: Array) -> list[Array]:
    """A fan of them, the last of which may be a triangle, from the bluntest corner."""
    if len(polygon) > 4:
        sides = np.roll(polygon, -1, axis=0) - polygon
        sides /= norm(sides)[:, None]
        bluntest = (sides * np.roll(sides, 1, axis=0)).sum(axis=1).argmax()
        polygon = np.roll(polygon, -bluntest, axis=0)
    last = len(polygon) - 1
    return [polygon[[0, k, k + 1, min(k + 2, last)]] for k in range(1, last, 2)]
