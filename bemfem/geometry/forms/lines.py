"""Hulls whose sections are known by formula, and their structured, graded meshes."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.geometry.hydrostatics import WaterPlane, surface_integrals
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.swelling import swell
from bemfem.geometry.sections.contours import below_water, chain, mirrored
from bemfem.geometry.sections.section import Section
from bemfem.geometry.surfaces.clipping import drop_unused
from bemfem.geometry.surfaces.grids import cells, join

_SIMPSON = np.outer([1, 4, 1], [1, 4, 1]) / 36


@dataclass(frozen=True)
class Lines(ABC):
    """A hull from x = 0 to `length` and z = 0 to `depth`, symmetric about y = 0."""

    length: float
    beam: float
    draught: float
    depth: float

    double_ended: ClassVar[bool] = True
    rectangular: ClassVar[bool] = False  # sections are three points: keel, bilge and deck edge
    closed: ClassVar[bool] = False  # sections return to the centreline, so it may be submerged

    @abstractmethod
    def half_sections(self, xs: Array) -> Array:
        """(stations, points, 2): y and z from the keel upwards, z never falling."""


def graded(count: int, reach: float) -> Array:
    """`count` intervals of [0, 1], whose size goes as √(d/(d + reach)) at d from either end.

    A long reach gives cosine spacing, and a short one even spacing away from the ends.
    """
    angle = np.linspace(0, np.pi, 513)
    x = (1 - np.cos((angle[1:] + angle[:-1]) / 2)) / 2
    measure = np.r_[0, np.cumsum(np.sqrt((x + reach) * (1 - x + reach)))]
    points = (1 - np.cos(np.interp(np.linspace(0, measure[-1], count + 1), measure, angle))) / 2
    return (points + 1 - points[::-1]) / 2


def _graded_to_end(count: int, reach: float) -> Array:
    return 2 * graded(2 * count, reach / 2)[count:] - 1


@dataclass(frozen=True, eq=False)
class WettedLines:
    """The part of a `Lines` under the water."""

    lines: Lines
    plane: WaterPlane

    def __post_init__(self) -> None:
        heights = self.plane.height([0, self.lines.length])
        dry = not (self._immersion(self._probes) > 1e-6 * self.lines.depth).any()
        if dry or (heights.max() > self.lines.depth * (1 + 1e-9) and not self.lines.closed):
            raise InputError(
                f"the waterline at z = {heights.max():.6g} is "
                f"{'below' if dry else 'above'} the hull, which runs from z = 0 to "
                f"{self.lines.depth:.6g}",
                "Give a waterline in that range",
            )

    @property
    def _probes(self) -> Array:
        return self.lines.length * graded(64, 10.0)

    def _immersion(self, xs: Array, point: int = 0) -> Array:
        """The depth of the keel, or with `point` = −1 of the top of each section."""
        return self.plane.height(xs) - self.lines.half_sections(xs)[:, point, 1]

    def _crossings(self, point: int) -> Array:
        """Each x at which the keel or the top passes through the water, taken on the dry side."""
        probes = self._probes
        wet = self._immersion(probes, point) > 0
        before = np.flatnonzero(wet[1:] != wet[:-1])
        inner, outer = probes[before + ~wet[before]], probes[before + wet[before]]
        while np.abs(outer - inner).max(initial=0) > 1e-13 * self.lines.length:
            middle = (inner + outer) / 2
            under = self._immersion(middle, point) > 0
            inner, outer = np.where(under, middle, inner), np.where(under, outer, middle)
        return outer

    @cached_property
    def _ends(self) -> tuple[float, float]:
        """Where the keel leaves the water, or the hull ends."""
        ends = np.array([0, self.lines.length])
        xs = np.r_[ends[self._immersion(ends) > 0], self._crossings(0)]
        return float(xs.min()), float(xs.max())

    def _stations(self, count: int) -> Array:
        """Graded to the ends, with an even-numbered one wherever the top goes under."""
        aft, fore = self._ends
        xs = aft + (fore - aft) * graded(count, 1.5 * self._girth / (fore - aft))
        tops = self._crossings(-1) if self.lines.closed else np.empty(0)
        tops = tops[np.minimum(tops - aft, fore - tops) > 1e-6 * (fore - aft)]
        nearest = xs[2:-2:2][np.abs(xs[2:-2:2] - tops[:, None]).argmin(axis=1)]
        if len(set(nearest)) < len(tops):
            nearest = tops
        return np.interp(xs, np.r_[aft, nearest, xs[-1]], np.r_[aft, tops, fore])

    def _outlines(self, xs: Array) -> Array:
        """Half sections in water axes, dry parts included."""
        outlines = self.lines.half_sections(xs)
        outlines[..., 1] -= self.plane.height(xs)[:, None]
        outlines[np.abs(outlines) < 1e-11 * self.lines.depth] = 0.0
        return outlines

    def sections(self, xs: Array) -> list[Section]:
        halves = [np.stack([p[:-1], p[1:]], axis=1) for p in self._outlines(xs)]
        return [Section(chain(mirrored(below_water(half)))) for half in halves]

    @cached_property
    def _fine(self) -> tuple[Mesh, Mesh]:
        """Two meshes with their vertices on the hull, one twice as fine as the other."""
        grids = self._grids(96, 32, 8)
        return self._panelled([g[::2, ::2] for g in grids])[0], self._panelled(grids)[0]

    @cached_property
    def bounds(self) -> Array:
        xs = np.r_[self._ends, self._probes.clip(*self._ends)]
        points = np.concatenate([_wetted(outline) for outline in self._outlines(xs)])
        half_beam, top = points.max(axis=0)
        return np.array([[xs[0], -half_beam, points[:, 1].min()], [xs[1], half_beam, top]])

    def integrals(self, about: Array) -> Array:
        """Extrapolated from errors that go as the square of the panel size."""
        coarse, fine = (surface_integrals(mesh, about) for mesh in self._fine)
        return fine + (fine - coarse) / 3

    def mesh(self, panels: int) -> Mesh:
        grids = self._grids(*(2 * count for count in self._counts(panels)))
        mesh, kept = self._panelled([grid[::2, ::2] for grid in grids])
        # Simpson's rule over each cell gives the mean position of the true surface.
        offsets = []
        for grid in grids:
            windows = np.lib.stride_tricks.sliding_window_view(grid, (3, 3), (0, 1))[::2, ::2]
            means = (windows * _SIMPSON).sum(axis=(3, 4)).reshape(-1, 3)
            offsets.append(means - cells(grid[::2, ::2]).mean(axis=1))
        gaps = (np.concatenate(offsets)[kept] * mesh.normals).sum(axis=1)
        return swell(mesh, gaps, self.integrals(np.zeros(3))[1])

    @property
    def _mirror_x(self) -> float | None:
        return self.lines.length / 2 if self.lines.double_ended and not self.plane.trim else None

    @cached_property
    def _girth(self) -> float:
        """The greatest wetted half girth."""
        outlines = self._outlines(np.linspace(*self._ends, 9))
        return max(float(_arc_lengths(_wetted(outline))[-1]) for outline in outlines)

    def _counts(self, panels: int) -> tuple[int, int, int]:
        """Intervals along half the length, round the half girth, and across a flat end."""
        slenderness = (self._ends[1] - self._ends[0]) / (2 * self._girth)
        along = max(slenderness, 0.2) ** 0.5
        flat_ends = sum(bool(s.contours) for s in self.sections(np.array(self._ends))) / 2
        across = 0.25 if self.lines.rectangular else 0.35
        girth = max(2, round(math.sqrt(panels / 4 / (along + flat_ends * across))))
        rings = max(1, round(across * girth))
        return max(2, round(panels / 4 / girth - flat_ends * rings)), girth, rings

    def _grids(self, along: int, girth: int, rings: int) -> list[Array]:
        """The side, and any flat ends, as grids of points. Every count is even."""
        xs = self._stations(2 * along)
        if self._mirror_x is not None:
            xs = np.r_[self._mirror_x, xs[along + 1 :]]
        bottom = 0
        if self.lines.rectangular:
            share = 1 / (1 + math.sqrt(2 * self._girth / self.lines.beam - 1))
            bottom = 2 * min(max(round(share * girth / 2), 1), girth // 2 - 1)
        rows = np.array([_round_girth(_wetted(p), girth, bottom) for p in self._outlines(xs)])
        side = np.dstack([np.broadcast_to(xs[:, None], rows.shape[:2]), rows])
        grids = [side, _flat_end(side[-1], rings, bottom)[::-1]]
        if self._mirror_x is None:
            grids.append(_flat_end(side[0], rings, bottom))
        return grids

    def _panelled(self, grids: list[Array]) -> tuple[Mesh, Array]:
        vertices, faces, kept = join([cells(grid) for grid in grids])
        return Mesh(*drop_unused(vertices, faces), self._mirror_x, 0.0), kept


def _wetted(outline: Array) -> Array:
    """A half section up to the free surface; one point if it is dry."""
    count = int(np.searchsorted(outline[:, 1], 0.0))
    if count == 0:
        return np.array([[0.0, 0.0]])
    if count == len(outline):
        return outline
    below, above = outline[count - 1 : count + 1]
    y = below[0] + (above[0] - below[0]) * below[1] / (below[1] - above[1])
    return np.vstack([outline[:count], [y, 0.0]])


def _arc_lengths(points: Array) -> Array:
    return np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))]


def _round_girth(points: Array, count: int, bottom: int) -> Array:
    """`count` intervals, closer at the waterline, at a sharp keel and where the section turns.

    A rectangle has `bottom` of them on its bottom, and is graded to its corner.
    """
    if bottom:
        y, z = points[-1, 0], points[0, 1]
        flat = np.column_stack([y * _graded_to_end(bottom, 10.0), np.full(bottom + 1, z)])
        wall = np.column_stack(
            [np.full(count - bottom, y), z * (1 - graded(count - bottom, 10.0)[1:])]
        )
        return np.vstack([flat, wall])
    arc = _arc_lengths(points)
    if arc[-1] == 0:
        return np.repeat(points[:1], count + 1, axis=0)
    measure = arc / arc[-1]
    if len(points) > 2:
        steps = np.diff(points, axis=0)
        turns = np.abs(np.diff(np.arctan2(steps[:, 1], steps[:, 0])))
        measure[1:] += 0.25 * np.cumsum(np.r_[turns, 0] + np.r_[0, turns]) / 2
    submerged = points[-1, 1] < 0
    spacing = np.linspace(0, 1, count + 1)
    if not submerged:  # partly even, or the panels at a pointed end would be slivers
        spacing = 0.25 * spacing + 0.75 * _graded_to_end(count, 0.5)
        # Sideways flow is singular round a sharp keel: grade fully from 45° of deadrise.
        run, rise = points[np.searchsorted(arc, arc[-1] / 10)] - points[0]
        spacing *= 1 - min(1, math.atan2(rise, run) / (math.pi / 4)) * (1 - spacing) ** 2
    return np.column_stack([np.interp(spacing * measure[-1], measure, c) for c in points.T])


def _flat_end(rim: Array, rings: int, bottom: int) -> Array:
    """A grid that fills an end section, facing aft and graded to its edge."""
    if bottom:
        grid = np.repeat(rim[: bottom + 1, None], len(rim) - bottom, axis=1)
        grid[..., 2] = rim[bottom:, 2]
        return grid
    hub = np.array([rim[0, 0], 0.0, (rim[0, 2] + rim[-1, 2]) / 2 if rim[-1, 2] < 0 else 0.0])
    grid = hub + _graded_to_end(rings, 10.0)[:, None, None] * (rim - hub)
    grid[-1] = rim
    return grid
