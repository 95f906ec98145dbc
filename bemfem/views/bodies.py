"""A ship's surfaces and lines as PyVista data, whose point data `moved` is the displacement."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyvista

from bemfem.base.arrays import Array
from bemfem.base.fields import HullField
from bemfem.views.ship import Part, above_water

_CREASE = np.cos(np.radians(40))  # between faces whose edge is drawn


class Bodies(NamedTuple):
    """`ship` is the whole, and `dry` the part above the water, which may be `invented`.

    `skin` is as much as is known to face outwards. Any but the first three may be empty.
    """

    ship: pyvista.PolyData
    wet: pyvista.PolyData
    skin: pyvista.PolyData
    dry: pyvista.PolyData
    edges: pyvista.PolyData
    beams: pyvista.PolyData
    invented: bool


def bodies_of(field: HullField) -> Bodies:
    wet, model = Part(field.vertices, field.faces, field.displacement), field.model
    if model and len(model.faces):
        ship, invented = _welded([Part(model.vertices, model.faces, model.displacement)]), False
        dry, skin = ship.clip("-z", origin=(0, 0, 0)), _welded([wet])
    else:
        parts, invented = above_water(field)
        ship, dry = _welded([wet, *parts]), _welded(parts)
        skin = ship.copy()
    beams = _lines(model.vertices, model.beams, model.displacement) if model else pyvista.PolyData()
    return Bodies(ship, _body([wet]), skin, dry, _edges(ship), beams, invented)


def surface(vertices: Array, faces: Array) -> pyvista.PolyData:
    return pyvista.PolyData.from_regular_faces(np.array(vertices), np.array(faces))


def _body(parts: Sequence[Part]) -> pyvista.PolyData:
    firsts = np.cumsum([0, *(len(part.vertices) for part in parts)])
    faces = np.vstack([part.faces + first for part, first in zip(parts, firsts, strict=False)])
    body = surface(np.vstack([part.vertices for part in parts]), faces)
    body.point_data["moved"] = np.vstack([part.displacement for part in parts])
    return body


def _welded(parts: Sequence[Part]) -> pyvista.PolyData:
    """In triangles, with no slivers, whose normals would draw false edges."""
    if not parts:
        return pyvista.PolyData()
    body = _body(parts).clean(tolerance=1e-6, absolute=False, polys_to_lines=False).triangulate()
    points, faces = np.array(body.points), body.regular_faces
    sides = points[faces[:, 1:]] - points[faces[:, :1]]
    area = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)
    return _body([Part(points, faces[area > 1e-4 * (sides**2).sum(axis=(1, 2))], body["moved"])])


def _edges(ship: pyvista.PolyData) -> pyvista.PolyData:
    """The waterline, and where the plating folds or ends. Faces may point either way."""
    points, faces = np.array(ship.points), ship.regular_faces
    normals = np.cross(*(points[faces[:, k]] - points[faces[:, 0]] for k in (1, 2)))
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    sides = np.sort(faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
    edges, first, which, uses = np.unique(
        sides, axis=0, return_index=True, return_inverse=True, return_counts=True
    )
    cosines = np.abs(np.sum(np.repeat(normals, 3, axis=0) * normals[first[which.ravel()] // 3], 1))
    folded = np.bincount(which.ravel(), cosines < _CREASE) > 0
    height, near = points[edges, 2], 1e-4 * ship.length
    level = np.ptp(height, axis=1) < 0.3 * np.ptp(points[edges], axis=1).max(axis=1)
    rims = (uses == 1) & level & (height.min(axis=1) > -near)
    kept = (folded & (uses == 2)) | rims | (np.abs(height).max(axis=1) < near) & (uses < 3)
    return _lines(points, edges[kept], ship["moved"])


def _lines(points: Array, ends: Array, moved: Array) -> pyvista.PolyData:
    if not len(ends):
        return pyvista.PolyData()
    cells = np.c_[np.full(len(ends), 2), ends].astype(int).ravel()
    lines = pyvista.PolyData(np.array(points), lines=cells)
    lines.point_data["moved"] = np.array(moved)
    return lines
