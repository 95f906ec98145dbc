"""A wetted cross-section."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array, frozen
from bemfem.base.errors import InputError
from bemfem.geometry.sections.contours import below_water, chain, enclosed_area, mirrored


@dataclass(frozen=True, eq=False)
class Section:
    """The whole section (both sides) in water axes: z = 0 is the free surface.

    Each contour is an (n, 2) polyline of (y, z), anticlockwise round the body with y to the right
    and z up, so that (dz, −dy) points into the water. A floating piece runs from z = 0 down and
    back to z = 0; a submerged piece repeats its first point. A dry section has no contours.
    """

    contours: tuple[Array, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "contours", tuple(frozen(c) for c in self.contours))

    @classmethod
    def from_points(
        cls, y: ArrayLike, z: ArrayLike, waterline: float = 0.0, heel: float = 0.0
    ) -> Section:
        """From points in order along the girth, in either direction.

        Points on one side of y = 0 are a half section, and are mirrored. `heel` is in degrees,
        starboard down, about the point where the centreline meets the waterline.
        """
        points = _checked_points(y, z, waterline, heel)
        segments = _closed_outline(points, waterline)
        if heel:
            cos, sin = math.cos(math.radians(heel)), math.sin(math.radians(heel))
            segments = segments[..., :1] * [cos, sin] + segments[..., 1:] * [-sin, cos]
        section = cls(chain(below_water(segments)))
        if not section.contours:
            raise InputError(
                f"the section has no area below the waterline at z = {waterline:g}; its points run "
                f"from z = {points[:, 1].min() + waterline:g} to "
                f"{points[:, 1].max() + waterline:g}",
                "Check the waterline and the points",
            )
        for contour in section.contours:
            if enclosed_area(contour) < 0:
                raise _crossing(contour[0, 0], contour[0, 1], waterline)
        return section

    @cached_property
    def _sides(self) -> Array:
        """Rows y₀, z₀, y₁, z₁ over every segment."""
        sides = [np.hstack([c[:-1], c[1:]]) for c in self.contours]
        return np.concatenate([np.empty((0, 4)), *sides]).T

    @property
    def area(self) -> float:
        y0, z0, y1, z1 = self._sides
        return float((y0 * z1 - y1 * z0).sum() / 2)

    @property
    def centroid(self) -> Array:
        """(y, z) of the centre of area; zero for a dry section."""
        y0, z0, y1, z1 = self._sides
        if not self.area:
            return np.zeros(2)
        return np.array([y0 + y1, z0 + z1]) @ (y0 * z1 - y1 * z0) / (6 * self.area)

    @property
    def draught(self) -> float:
        return float(max((-c[:, 1].min() for c in self.contours), default=0.0))

    @property
    def waterline_beam(self) -> float:
        """The breadth of the waterplane, summed over the pieces."""
        return self._waterline_moment(0)

    @property
    def waterline_first_moment(self) -> float:
        """∫ y dy across the waterplane."""
        return self._waterline_moment(1)

    @property
    def waterline_second_moment(self) -> float:
        """∫ y² dy across the waterplane."""
        return self._waterline_moment(2)

    def _waterline_moment(self, order: int) -> float:
        power = order + 1
        return float(sum(c[-1, 0] ** power - c[0, 0] ** power for c in self.contours)) / power


def _checked_points(y: ArrayLike, z: ArrayLike, waterline: float, heel: float) -> Array:
    """(n, 2) in water axes, with points that are all but on an axis put on it."""
    y, z = np.asarray(y, float), np.asarray(z, float)
    if y.ndim != 1 or y.shape != z.shape or len(y) < 2:
        raise InputError("a section needs two or more points", "Give one y and one z for each")
    if not (np.abs(np.r_[y, z, waterline, heel]) < 1e9).all():
        raise InputError("the section holds a value that is not a length", "Give finite numbers")
    points = np.column_stack([y, z - waterline])
    points[np.abs(points) < 1e-6 * np.ptp(points, axis=0).max() + 1e-12] = 0.0
    return points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]


def _closed_outline(points: Array, waterline: float) -> Array:
    """Anticlockwise segments round the whole section, with a flat deck and bottom if open."""
    half = points[:, 0].min() >= 0 or points[:, 0].max() <= 0
    looped = (points[0] == points[-1]).all()
    ends = points[[0, -1]]
    if half:
        points = np.column_stack([np.abs(points[:, 0]), points[:, 1]])
        ends = ends[[ends[:, 1].argmax()]]
        ends = ends[ends[:, 0] != 0]
    if not looped and (ends[:, 1] < 0).any():
        raise InputError(
            f"the section stops at z = {ends[:, 1].min() + waterline:g}, below the waterline at "
            f"z = {waterline:g}",
            "Lower the waterline, carry the points up to it, or close a submerged section",
        )
    twin = (points[[0, -1], 1] >= 0).all() and points[:, 0].min() > 0
    if half and not looped and not twin:
        points = np.vstack([[0, points[0, 1]], points, [0, points[-1, 1]]])
    points = np.vstack([points, points[0]])
    if enclosed_area(points) < 0:
        points = points[::-1]
    segments = np.stack([points[:-1], points[1:]], axis=1)
    segments = mirrored(segments) if half else segments
    _require_simple(below_water(segments), waterline)
    return segments


def _require_simple(segments: Array, waterline: float) -> None:
    """Refuse an outline that crosses itself, as points out of order do."""
    start, end = (segments @ [1, 1j]).T
    step = end - start
    for a, along in zip(start, step, strict=True):
        straddles = ((start - a) * along.conj()).imag * ((end - a) * along.conj()).imag
        straddled = ((a - start) * step.conj()).imag * ((a + along - start) * step.conj()).imag
        if (np.maximum(straddles, straddled) < -1e-12 * np.abs(along * step) ** 2).any():
            raise _crossing(a.real, a.imag, waterline)


def _crossing(y: float, z: float, waterline: float) -> InputError:
    return InputError(
        f"the section crosses itself near y = {abs(y):g}, z = {z + waterline:g}",
        "List the points in order along the girth",
    )
