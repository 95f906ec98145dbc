"""Meshing thin plates, and joining them to the panels of a body."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.mirrors import middle_plane
from bemfem.geometry.remeshing.nearest import Target
from bemfem.geometry.remeshing.remesh import even_triangles
from bemfem.geometry.sheets import seams
from bemfem.geometry.sheets.grading import graded
from bemfem.geometry.sheets.panels import SheetedMesh, Sheets
from bemfem.geometry.sheets.roots import imprinted
from bemfem.geometry.sheets.triangles import Triangles
from bemfem.geometry.sheets.wet import TOUCHING, below_surface, outside, parted, sampled
from bemfem.geometry.surfaces.clipping import clip
from bemfem.geometry.surfaces.surface import Surface

_PANELS_A_TRIANGLE = 3.3  # each has two faces, and the layers add more
_FEWEST, _MOST_STORED = 24, 2500  # triangles before grading; the matrices of sheets are full
_USUAL_PANELS = 5000
_THINNEST_LAYER = 0.008  # of a plate's width, with the usual panels
_GRADING = 2.5  # the power of their number by which the layers stand in from the edge
_STRIP = 0.15  # of a plate's width: that of the body's panels at its root, with the usual panels
_CORE = 1 / (2 * math.e)  # of the panels' size h: the mean of ln r over ±h/2 is ln(h/2e)
_PATH_POINTS = 5

Planes = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Plates:
    """Wet sheets in water axes, the whole `skin` of any body, and the z of a `bed` they reach."""

    sheet: Triangles
    skin: Triangles | None
    bed: float | None

    @classmethod
    def of(cls, sheets: Surface, body: Mesh, bed: float | None) -> Plates | None:
        """From sheets and a whole body, which may have no panels. None if no sheet is wet."""
        sheet = below_surface(sheets)
        if sheet and len(body):
            sheet = outside(sheet, body)
        skin = Triangles.of(body.vertices, body.faces) if len(body) else None
        return cls(parted(sheet), skin, bed) if sheet else None

    @cached_property
    def root_length(self) -> float:
        return self.length_within(TOUCHING)

    def length_within(self, share: float) -> float:
        """Of the edges that run along the body, within this share of the plates' width."""
        if self.skin is None:
            return 0.0
        fine = sampled(self.sheet)
        near = seams.lying_on(self.skin, fine, fine.edges.uses == 1, share * self.sheet.width)
        return float(fine.lengths @ near)

    def joined_to(self, body: Mesh, panels: int) -> SheetedMesh:
        """Meshed as finely as suits so many panels. The body may have none."""
        planes = self._planes(body)
        body = _unfolded(body, planes)
        fineness = math.sqrt(_USUAL_PANELS / panels)
        sheet = self._even(_halved(self.sheet, planes), planes, panels)
        sheet = self._snapped(sheet, planes)
        lying, edges = _lying_in(sheet.corners, planes), sheet.edges
        sheet = sheet.unzipped(lying[edges.left] != lying[edges.right])
        sheet, free = self._graded(sheet, planes, fineness)

        edges = sheet.edges
        is_seam = (edges.uses == 1) & ~(free[edges.a] & free[edges.b])
        ends = np.column_stack([edges.a, edges.b])[is_seam]
        heights = 2 * sheet.areas[edges.left] / sheet.lengths
        sizes = np.minimum(heights, sheet.lengths)[is_seam]
        rooted, points = self._roots(sheet)[is_seam], sheet.points.copy()
        if rooted.any():
            strip = min(
                _STRIP * self.sheet.width * min(fineness, 2), np.median(heights[is_seam][rooted])
            )
            skin = Triangles.of(body.vertices, body.faces)
            points[ends[rooted]] = _onto(skin.target, points[ends[rooted]], planes)
            tips = points[ends[rooted][free[ends[rooted]]]]
            body = imprinted(body, points[ends[rooted]], tips, strip)
            sizes[rooted] = sizes[rooted].clip(max=min(strip, math.sqrt(np.median(body.areas))))
            rims = np.stack([body.faces, *[np.roll(body.faces, 1, axis=1)] * 2], axis=2)
            outline = Target(body.vertices[rims.reshape(-1, 3)])
        paths = np.linspace(points[ends[:, 0]], points[ends[:, 1]], _PATH_POINTS, axis=1)
        if rooted.any():
            paths[rooted] = _onto(outline, paths[rooted], planes)
        mesh = Mesh(points, sheet.quadrilaterals, *planes)
        lying = _lying_in(sheet.corners, planes)
        sheets = Sheets(mesh, free, ends, paths, _CORE * sizes, lying)
        return SheetedMesh.of(body, sheets)

    def _planes(self, body: Mesh) -> Planes:
        """Those of the body's planes of symmetry that the sheets share; alone, any of their own."""
        sheet = self.sheet
        planes = [body.mirror_x, body.mirror_y]
        samples = np.vstack([sheet.points, sheet.corners.mean(axis=1)])
        for axis in (0, 1):
            if not len(body):
                planes[axis] = middle_plane(Mesh(sheet.points, sheet.quadrilaterals), axis)
            if (plane := planes[axis]) is not None:
                images = samples.copy()
                images[:, axis] = 2 * plane - images[:, axis]
                if sheet.distances(images).max() > TOUCHING / 4 * self.sheet.width:
                    planes[axis] = None
        return planes[0], planes[1]

    def _even(self, half: Triangles, planes: Planes, panels: int) -> Triangles:
        area = self.sheet.areas.sum()
        share = area / (area + (self.skin.areas.sum() if self.skin else 0))
        count = max(math.sqrt(share), 0.2) * panels / _PANELS_A_TRIANGLE * half.areas.sum() / area
        count = min(max(count, _FEWEST * half.areas.sum() / area), _MOST_STORED)
        roots = self._roots(half)
        pinned = seams.corners(half, roots, 0.6 * math.sqrt(half.areas.sum() / count))
        edges = half.edges
        for axis, level in (*enumerate(planes), (2, self.bed)):
            within = (half.points[edges.a, axis] == level) & (half.points[edges.b, axis] == level)
            pinned = np.vstack([pinned, seams.corners(half, within & ~edges.inner, math.inf)])
        sheet = Triangles(*even_triangles(Mesh(half.points, half.quadrilaterals), count, pinned))
        return seams.following(sheet, half, roots)

    def _snapped(self, sheet: Triangles, planes: Planes) -> Triangles:
        """With the points that rounding has moved off a bounding plane put back on it."""
        points = sheet.points.copy()
        for axis, level in (*enumerate(planes), (2, 0.0), (2, self.bed)):
            if level is not None:
                points[np.abs(points[:, axis] - level) < 1e-5 * self.sheet.width, axis] = level
        return Triangles(points, sheet.faces)

    def _roots(self, sheet: Triangles) -> Array:
        """Which edges lie on the body."""
        if self.skin is None:
            return np.zeros(len(sheet.edges), bool)
        return seams.lying_on(self.skin, sheet, sheet.edges.uses == 1, TOUCHING * self.sheet.width)

    def _graded(self, sheet: Triangles, planes: Planes, fineness: float) -> tuple[Triangles, Array]:
        edges = sheet.edges
        ends = sheet.points[np.column_stack([edges.a, edges.b])]
        free = (edges.uses == 1) & ~self._roots(sheet)
        free &= _lying_in(ends, planes) & ~_lying_in(sheet.corners, planes)[edges.left] == 0
        for level in (0.0, self.bed):
            free &= ~(ends[..., 2] == level).all(axis=1)
        free &= ~seams.are_joints(sheet, free, TOUCHING * self.sheet.width)
        rim = free | (ends[..., 2] == 0).all(axis=1)  # waves make the waterline singular too
        on_free = np.r_[edges.a[free], edges.b[free]]
        if rim.any():
            sheet = graded(sheet, rim, self._layers(sheet, rim, fineness))
        return sheet, np.bincount(on_free, minlength=len(sheet.points)) > 0

    def _layers(self, sheet: Triangles, rim: Array, fineness: float) -> Array:
        heights = 2 * sheet.areas[sheet.edges.left[rim]] / sheet.lengths[rim]
        thinnest = _THINNEST_LAYER * self.sheet.width * fineness**2 / np.median(heights)
        count = np.clip(math.ceil(thinnest ** (-1 / _GRADING)), 3, 7)
        return (np.arange(1, count) / count) ** _GRADING


def _lying_in(points: Array, planes: Planes) -> Array:
    """For (n, corners, 3): 1 if all are in the plane of x, plus 2 if in that of y."""
    return (points[..., :2] == np.array(planes, float)).all(axis=1) @ np.array([1, 2])


def _onto(target: Target, points: Array, planes: Planes) -> Array:
    """The nearest points of the target, but still in any plane of symmetry."""
    feet = target.project(points.reshape(-1, 3))[0].reshape(points.shape)
    return np.where(points == np.array([*planes, 0.0], float), points, feet)


def _halved(sheet: Triangles, planes: Planes) -> Triangles:
    """What is on the positive side of each plane, and what lies in it, turned to face that way."""
    tolerance = 1e-4 * sheet.width
    for axis, plane in enumerate(planes):
        if plane is not None:
            points = sheet.points.copy()
            points[np.abs(points[:, axis] - plane) <= tolerance, axis] = plane
            lying = Triangles(points, sheet.faces[(points[sheet.faces, axis] == plane).all(axis=1)])
            facing = lying.area_vectors[:, axis]
            lying = lying.flipped(facing < 0).select(np.abs(facing) > tolerance**2)
            beyond = clip(points, sheet.quadrilaterals, axis, plane, keep=1, tolerance=0)
            both = Triangles.joined([lying, Triangles.of(*beyond)])
            sheet = both.select(np.arange(len(both)))
    return sheet


def _unfolded(body: Mesh, planes: Planes) -> Mesh:
    """With only these planes of symmetry."""
    if len(body):
        lost = [
            None if kept is not None else own
            for kept, own in zip(planes, (body.mirror_x, body.mirror_y), strict=True)
        ]
        body = Mesh(body.vertices, body.faces, *lost).whole
    return replace(body, mirror_x=planes[0], mirror_y=planes[1])
