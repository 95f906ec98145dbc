"""A surface through a table of offsets.

The points of a station are joined by straight lines. Neighbouring stations are matched along the
girth, at their knuckles and at the waterline, and fair curves run through the matched points.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.geometry.lofting.offsets import half_stations
from bemfem.geometry.surfaces.clipping import drop_unused
from bemfem.geometry.surfaces.grids import cells, join
from bemfem.geometry.surfaces.polygons import triangulate
from bemfem.geometry.surfaces.surface import Surface

_GIRTH_INTERVALS = 72
_LENGTH_INTERVALS = 100
_TWIST = np.radians(4)
_KNUCKLE = np.radians(20)


@dataclass(frozen=True, eq=False)
class _Station:
    """`girth` runs from 0 to 1 along the points; `knuckles` and `waterline` are values of it."""

    points: Array
    girth: Array
    knuckles: Array
    waterline: float | None

    @classmethod
    def through(cls, points: Array, waterline: float) -> "_Station":
        # Girth is measured in the station's own bounding box, so similar shapes match exactly.
        steps = np.diff(points, axis=0)
        lengths = np.linalg.norm(steps / np.maximum(np.ptp(points, axis=0), 1e-300), axis=1)
        girth = np.r_[0, np.cumsum(lengths)] / lengths.sum()

        # A knuckle turns much more than the points beside it, unlike a coarsely drawn bilge.
        directions = steps @ [1, 1j]
        turns = np.abs(np.angle(directions[1:] / directions[:-1]))
        padded = np.r_[0, turns, 0]
        alone = turns > 2 * np.maximum(padded[:-2], padded[2:])
        sparse = len(points) <= 6
        sharp = (
            (turns > 2 * _KNUCKLE)
            | ((turns > _KNUCKLE / 2) & sparse)
            | ((turns > _KNUCKLE) & alone)
        )

        height = points[:, 1] - waterline
        crossings = np.flatnonzero((height[:-1] < 0) & (height[1:] >= 0))
        level = None
        if len(crossings) and height[0] < 0 < height[-1]:
            pair = slice(crossings[-1], crossings[-1] + 2)
            level = float(np.interp(0, height[pair], girth[pair]))
        return cls(points, girth, girth[1:-1][sharp], level)

    def at(self, girth: Array) -> Array:
        return np.column_stack([np.interp(girth, self.girth, c) for c in self.points.T])


def loft(x: ArrayLike, y: ArrayLike, z: ArrayLike, waterline: float) -> Surface:
    """The whole hull, closed at its ends and open on deck."""
    xs, outlines = half_stations(x, y, z, waterline)
    solid = np.array([np.ptp(points[:, 0]) > 0 for points in outlines])
    matched = _matched([_Station.through(outlines[i], waterline) for i in np.flatnonzero(solid)])
    rows = matched[np.abs(xs[:, None] - xs[solid]).argmin(axis=1)]
    for index in np.flatnonzero(~solid):
        rows[index] = _flattened(rows[index], outlines[index])

    grid = _faired(xs, rows)
    ends = [_end_faces(grid[0])[:, ::-1], _end_faces(grid[-1])]
    half = np.concatenate([cells(grid), *ends])
    half = half[half[..., 1].any(axis=1)]
    vertices, faces, _ = join([half, half[:, ::-1] * [1, -1, 1]])
    if not len(faces):
        raise InputError("the offsets enclose no volume", "Give each station a breadth and height")
    return Surface(*drop_unused(vertices, faces))


def _matched(stations: list[_Station]) -> Array:
    """(stations, columns, 2): points that correspond, with a column through each knuckle."""
    links = [_anchors(a, b) for a, b in pairwise(stations)]

    def carried(girth: Array, start: int) -> Array:
        """Values of girth at one station, followed to all the others."""
        rows = np.empty((len(stations), len(girth)))
        rows[start] = girth
        for index in range(start, len(links)):
            rows[index + 1] = np.interp(rows[index], *links[index])
        for index in range(start - 1, -1, -1):
            rows[index] = np.interp(rows[index + 1], *links[index][::-1])
        return rows

    # Even columns on the largest station, more at knuckles, and more wherever gaps open out.
    largest = int(np.argmax([np.ptp(station.points, axis=0).prod() for station in stations]))
    even = np.linspace(0, 1, _GIRTH_INTERVALS + 1)
    columns = carried(even[[0, -1]], largest)
    wanted = [(i, s.knuckles, 1e-4) for i, s in enumerate(stations)]
    wanted += [(largest, even, 0.3 / _GIRTH_INTERVALS)]
    wanted += [(i, even, 1.0 / _GIRTH_INTERVALS) for i in range(len(stations))]
    for index, girth, nearness in wanted:
        missing = girth[np.abs(girth[:, None] - columns[index]).min(axis=1) > nearness]
        if len(missing) and columns.shape[1] < 6 * _GIRTH_INTERVALS:
            columns = np.sort(np.hstack([columns, carried(missing, index)]), axis=1)
    return np.array([station.at(row) for station, row in zip(stations, columns, strict=True)])


def _anchors(a: _Station, b: _Station) -> Array:
    """(2, n): rising values of girth that correspond on two neighbouring stations."""
    candidates = []
    if len(a.knuckles) == len(b.knuckles):
        candidates = list(zip(a.knuckles, b.knuckles, strict=True))
    elif len(a.knuckles) and len(b.knuckles):
        gaps = np.abs(a.knuckles[:, None] - b.knuckles)
        nearest = (gaps == gaps.min(axis=0)) & (gaps == gaps.min(axis=1, keepdims=True))
        candidates = [
            (a.knuckles[i], b.knuckles[j]) for i, j in np.argwhere(nearest & (gaps < 0.2))
        ]
    candidates = [(s, t) for s, t in candidates if abs(s - t) < 0.35]
    # A chine that passes through the water outranks the waterline.
    if a.waterline and b.waterline and abs(a.waterline - b.waterline) < 0.3:
        candidates.append((a.waterline, b.waterline))
    anchors = [(0.0, 0.0), (1.0, 1.0)]
    for s, t in candidates:
        if all(0.2 * (s - p) ** 2 < (s - p) * (t - q) < 5 * (s - p) ** 2 for p, q in anchors):
            anchors.append((s, t))
    return np.array(sorted(anchors)).T


def _flattened(neighbour: Array, line: Array) -> Array:
    """A station with no breadth, such as a stem: its neighbour, squeezed on to that line."""
    y, z = neighbour.T
    solid = z[np.convolve(y > 0, [1, 1, 1], "same") > 0]
    low, high = solid.min(), solid.max()
    ends = np.clip([low, high], line[:, 1].min(), line[:, 1].max())
    return np.column_stack([np.full(len(z), line[0, 0]), np.interp(z, [low, high], ends)])


def _faired(xs: Array, rows: Array) -> Array:
    """A grid of points, with a parabola over each interval between stations.

    Its curvature is the harmonic mean of those at the interval's two stations, and zero if they
    differ in sign. So straight runs and knuckles stay as drawn, and nothing overshoots.
    """
    widths = np.diff(xs)[:, None, None]
    rises = np.diff(rows, axis=0)
    curvature = np.zeros(rises.shape)
    if len(xs) > 3:
        second = np.diff(rises / widths, axis=0) / (widths[1:] + widths[:-1])
        curvature[1:-1] = _harmonic_mean(second[1:], second[:-1]) * (rises[1:-1] != 0)
        curvature[[0, -1]] = _harmonic_mean(second[[0, -1]], curvature[[1, -2]])
    bulges = np.clip(curvature * widths**2, -np.abs(rises), np.abs(rises))

    # Faces must be short where the sections twist, or they fold along their diagonals.
    tangents = np.diff(rows, axis=1) @ [1, 1j]
    twists = np.abs(np.angle(tangents[1:] * tangents[:-1].conj())).max(axis=1)
    counts = np.maximum(widths.ravel() / np.ptp(xs) * _LENGTH_INTERVALS, twists / _TWIST)

    grid = []
    for index, width in enumerate(widths.ravel()):
        count = int(np.ceil(counts[index] - 1e-6)) or 1
        for t in np.arange(count) / count:
            points = rows[index] + t * rises[index] - t * (1 - t) * bulges[index]
            grid.append(np.insert(points, 0, xs[index] + t * width, axis=1))
    return np.array([*grid, np.insert(rows[-1], 0, xs[-1], axis=1)])


def _harmonic_mean(a: Array, b: Array) -> Array:
    return np.divide(2 * a * b, a + b, out=np.zeros(a.shape), where=a * b > 0)


def _end_faces(row: Array) -> Array:
    """(n, 4, 3): triangles that fill a half station, facing forward."""
    if np.ptp(row[:, 1]) == 0:
        return np.empty((0, 4, 3))
    twin = row[0, 1] > 0
    ring = row if twin or row[-1, 1] == 0 else np.vstack([row, row[-1] * [1, 0, 1]])
    pieces = [np.empty((0, 4, 3))]
    # Where the outline returns to the centreline, as above a bulb, it starts a new polygon.
    on_centreline = np.flatnonzero(ring[:, 1] == 0)
    for start, stop in pairwise([0, len(ring) - 1] if twin else on_centreline.tolist()):
        polygon = ring[start : stop + 1]
        polygon = polygon[(polygon != np.roll(polygon, 1, axis=0)).any(axis=1)]
        if len(polygon) > 2:
            pieces.append(polygon[triangulate(polygon[:, 1:])[:, [0, 1, 2, 2]]])
    return np.concatenate(pieces)
