"""The parts of some sheets that are in the water: below the surface, and outside the body."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import collect, note
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.remeshing.topology import dot
from bemfem.geometry.repair import faces
from bemfem.geometry.repair.edges import Patches, close_gaps
from bemfem.geometry.repair.rays import RayTarget
from bemfem.geometry.sheets.triangles import Triangles
from bemfem.geometry.surfaces.clipping import clip
from bemfem.geometry.surfaces.surface import Surface

TOUCHING = 0.02  # of a plate's width: an edge this near a body or another plate is joined to it
_SAMPLES = 1500  # squares, by which a sheet is searched for what passes through it
_DOWNWARD = (0.0137, 0.0291, -1.0)  # off the axes, so that a ray follows no edge


def below_surface(sheets: Surface) -> Triangles | None:
    """From faces in water axes, in any orientation. None if all are dry."""
    with collect():
        sheets = faces.drop_repeats(faces.drop_degenerate(faces.untwist(faces.weld(sheets))))
        sheets = faces.drop_degenerate(close_gaps(sheets, np.inf))
    sheets = sheets.flipped(Patches.of(sheets, np.inf).turn)
    tolerance = 1e-4 * min(abs(sheets.bounds[0, 2]), sheets.size)
    wet = clip(sheets.vertices, sheets.faces, 2, 0.0, keep=-1, tolerance=tolerance)
    return Triangles.of(*wet) if len(wet[1]) else None


def outside(sheet: Triangles, body: Mesh) -> Triangles | None:
    """Less what lies within a whole body, or on its skin. None if that is all."""
    skin, rays = (
        Triangles.of(body.vertices, body.faces),
        RayTarget.of(Surface(body.vertices, body.faces)),
    )
    near = TOUCHING * sheet.width

    def clearance(points: Array) -> Array:
        inside = rays.cast(points, np.tile(_DOWNWARD, (len(points), 1)))[3] > 0
        return np.where(inside, -1, 1) * skin.distances(points)

    fine = sampled(sheet)
    gaps = clearance(fine.points)
    covered = (gaps[fine.faces] < near / 4).all(axis=1)
    if gaps.min() > -near and fine.areas @ covered < TOUCHING / 2 * fine.areas.sum():
        return sheet
    for _ in range(3):  # to follow the corners of the body
        clear = clearance(fine.points) > near / 4
        crossed = clear[fine.faces].any(axis=1) & ~clear[fine.faces].all(axis=1)
        fine = fine.split(np.bincount(fine.edges.of_side, crossed.repeat(3)) > 0)
    fine, kept = fine.cut(lambda points: clearance(points) - near / 4)
    if kept.any():  # less the slivers that barely stand out
        kept[kept] = fine.select(kept).widths > 2 * near
    note(f"Left out {fine.areas @ ~kept:.3g} m² of thin plates within the body or on its skin.")
    if not kept.any():
        return None
    sheet = fine.select(kept)
    rim = np.r_[sheet.edges.a, sheet.edges.b][np.tile(sheet.edges.uses == 1, 2)]
    rim, points = rim[skin.distances(sheet.points[rim]) < near / 3], sheet.points.copy()
    feet = skin.target.project(points[rim])[0]
    points[rim] = np.where(points[rim] == 0, 0, feet)  # the surface and the centreplane keep theirs
    return Triangles(points, sheet.faces)


def parted(sheet: Triangles) -> Triangles:
    """With a patch divided wherever another ends on it or passes through it.

    The jump in potential has a step there. One side is turned over, which makes it a patch.
    """
    whole = pieces = _patches(sheet)
    owners = list(range(len(whole)))
    for number, other in enumerate(whole):
        divided = [
            [piece] if owner == number else _divided(piece, other)
            for piece, owner in zip(pieces, owners, strict=True)
        ]
        owners = [owner for owner, parts in zip(owners, divided, strict=True) for _ in parts]
        pieces = [part for parts in divided for part in parts]
    return sheet if len(pieces) == len(whole) else Triangles.joined(pieces)


def _patches(sheet: Triangles) -> list[Triangles]:
    return [sheet.select(sheet.patches == label) for label in range(sheet.patches.max() + 1)]


def _height(sheet: Triangles, least: float, points: Array) -> Array:
    """Over the plane of the nearest face, or zero if it is less than `least`."""
    feet, normals = sheet.target.project(points)
    heights = dot(points - feet, normals)
    return heights * (np.abs(heights) > least)


def _divided(patch: Triangles, other: Triangles) -> list[Triangles]:
    """Its parts on each side of the other, if the other reaches the line between them."""
    near = TOUCHING * min(other.width, patch.width)
    for one, two in ((patch, other), (other, patch)):
        if (one.points.min(axis=0) > two.points.max(axis=0) + near).any():
            return [patch]
    heights = _height(other, near, patch.points)
    if heights.min() >= 0 or heights.max() <= 0:
        return [patch]
    fine, above = sampled(patch).cut(partial(_height, other, near / 100))
    edges = fine.edges
    line = edges.inner & (above[edges.left] != above[edges.right])
    middles = (fine.points[edges.a[line]] + fine.points[edges.b[line]]) / 2
    if fine.lengths[line] @ (other.distances(middles) < near) < 5 * near:
        return [patch]
    return [fine.flipped(above).select(side) for side in (above, ~above)]


def sampled(sheet: Triangles) -> Triangles:
    """In triangles that are small enough to find what it meets."""
    rim = sheet.lengths @ (sheet.edges.uses == 1)
    return sheet.refined(max(2 * math.sqrt(sheet.areas.sum() / _SAMPLES), rim / _SAMPLES))
