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
from bemfem.geometry.remeshing.topology import norm
from bemfem.geometry.sheets.grading import graded
from bemfem.geometry.sheets.panels import SheetedMesh, Sheets
from bemfem.geometry.sheets.roots import imprinted
from bemfem.geometry.sheets.triangles import Triangles
from bemfem.geometry.sheets.wet import TOUCHING, below_surface, outside, parted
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
    def width(self) -> float:
        """Of the narrowest plate."""
        return float(self.sheet.widths.min())

    @cached_property
    def root_length(self) -> float:
        return float(self.sheet.lengths @ self._roots(self.sheet))

    def joined_to(self, body: Mesh, panels: int) -> SheetedMesh:
        """Meshed as finely as suits so many panels. The body may have none."""
        planes = self._planes(body)
        body = _unfolded(body, planes)
        fineness = math.sqrt(_USUAL_PANELS / panels)
        sheet = self._even(_halved(self.sheet, planes), panels, len(body.reflections))
        sheet = self._snapped(sheet, planes)
        lying, edges = _lying_in(sheet.corners, planes), sheet.edges
        sheet = sheet.unzipped(lying[edges.left] != lying[edges.right])
        sheet, free = self._graded(sheet, planes, fineness)

        edges = sheet.edges
        seams = (edges.uses == 1) & ~(free[edges.a] & free[edges.b])
        ends = np.column_stack([edges.a, edges.b])[seams]
        heights = 2 * sheet.areas[edges.left] / sheet.lengths
        sizes = np.minimum(heights, sheet.lengths)[seams]
        rooted, points = self._roots(sheet)[seams], sheet.points.copy()
        if rooted.any():
            strip = _STRIP * self.width * min(fineness, 2)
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
        return SheetedMesh.of(body, Sheets(mesh, free, ends, paths, _CORE * sizes, lying))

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
                if sheet.distances(images).max() > TOUCHING / 4 * self.width:
                    planes[axis] = None
        return planes[0], planes[1]

    def _even(self, half: Triangles, panels: int, copies: int) -> Triangles:
        area = self.sheet.areas.sum()
        share = area / (area + (self.skin.areas.sum() if self.skin else 0))
        count = max(math.sqrt(share), 0.2) * panels / _PANELS_A_TRIANGLE * half.areas.sum() / area
        mesh = Mesh(half.points, half.quadrilaterals)
        # Where a root ends, and a free edge runs straight on, the mesh must have a vertex.
        edges, roots = half.edges, self._roots(half)
        ends = np.bincount(np.r_[edges.a[roots], edges.b[roots]], minlength=len(half.points)) == 1
        count = min(max(count, _FEWEST / copies), _MOST_STORED)
        return Triangles(*even_triangles(mesh, count, half.points[ends]))

    def _snapped(self, sheet: Triangles, planes: Planes) -> Triangles:
        """With the points that rounding has moved off a bounding plane put back on it."""
        points = sheet.points.copy()
        for axis, level in (*enumerate(planes), (2, 0.0), (2, self.bed)):
            if level is not None:
                points[np.abs(points[:, axis] - level) < 1e-5 * self.width, axis] = level
        return Triangles(points, sheet.faces)

    def _roots(self, sheet: Triangles) -> Array:
        """Which edges lie on the body."""
        if self.skin is None:
            return np.zeros(len(sheet.edges), bool)
        return _lying_on(self.skin, sheet, sheet.edges.uses == 1, TOUCHING * self.width)

    def _graded(self, sheet: Triangles, planes: Planes, fineness: float) -> tuple[Triangles, Array]:
        edges = sheet.edges
        ends = sheet.points[np.column_stack([edges.a, edges.b])]
        free = (edges.uses == 1) & ~self._roots(sheet)
        free &= _lying_in(ends, planes) & ~_lying_in(sheet.corners, planes)[edges.left] == 0
        for level in (0.0, self.bed):
            free &= ~(ends[..., 2] == level).all(axis=1)
        free &= ~_are_joints(sheet, free, TOUCHING * self.width)
        if not free.any():
            return sheet, np.zeros(len(sheet.points), bool)
        heights = 2 * sheet.areas[edges.left[free]] / sheet.lengths[free]
        thinnest = _THINNEST_LAYER * self.width * fineness**2 / np.median(heights)
        count = np.clip(math.ceil(thinnest ** (-1 / _GRADING)), 2, 7)
        return graded(sheet, free, (np.arange(1, count) / count) ** _GRADING)


def _lying_on(surface: Triangles, sheet: Triangles, among: Array, near: float) -> Array:
    """Which edges, `among` some of a sheet's, lie on a surface. It may curve under them."""
    start, end = sheet.points[sheet.edges.a[among]], sheet.points[sheet.edges.b[among]]
    lengths, lying = sheet.lengths[among], among.copy()
    first, last = surface.distances(start), surface.distances(end)
    lying[among] = (
        (np.maximum(first, last) < near)
        & (np.abs(first - last) < 0.5 * lengths)
        & (surface.distances((start + end) / 2) < near + 0.1 * lengths)
    )
    return lying


def _are_joints(sheet: Triangles, among: Array, near: float) -> Array:
    """Which edges, `among` some, have their middles on another open edge that runs their way."""
    from scipy.spatial import KDTree

    edges = sheet.edges
    rim = np.flatnonzero(edges.uses == 1)
    start, lengths = sheet.points[edges.a[rim]], sheet.lengths[rim]
    along = (sheet.points[edges.b[rim]] - start) / lengths[:, None]
    middles = start + along * lengths[:, None] / 2
    one, two = KDTree(middles).query_pairs(lengths.max() / 2 + near, output_type="ndarray").T
    one, two = np.r_[one, two], np.r_[two, one]
    offsets = middles[one] - start[two]
    places = (offsets * along[two]).sum(axis=1)
    on = np.abs(places / lengths[two] - 0.5) < 0.5 + 1e-6
    on &= norm(offsets - places[:, None] * along[two]) < near
    on &= np.abs((along[one] * along[two]).sum(axis=1)) > 0.95
    return among & (np.bincount(rim[one[on]], minlength=len(edges)) > 0)


def _lying_in(points: Array, planes: Planes) -> Array:
    """For (n, corners, 3): 1 if all are in the plane of x, plus 2 if in that of y."""
    return (points[..., :2] == np.array(planes, float)).all(axis=1) @ np.array([1, 2])


def _onto(target: Target, points: Array, planes: Planes) -> Array:
    """The nearest points of the target, but still in any plane of symmetry."""
    feet = target.project(points.reshape(-1, 3))[0].reshape(points.shape)
    return np.where(points == np.array([*planes, 0.0], float), points, feet)


def _halved(sheet: Triangles, planes: Planes) -> Triangles:
    """What is on the positive side of each plane, and what lies in it, turned to face that way."""
    tolerance = 1e-4 * sheet.widths.min()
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
