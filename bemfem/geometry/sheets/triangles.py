"""Triangulated sheets, and the ways in which they are divided."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.remeshing.nearest import Target
from bemfem.geometry.remeshing.topology import norm
from bemfem.geometry.surfaces.clipping import drop_unused
from bemfem.geometry.surfaces.edges import Edges, groups

_BISECTIONS = 24


@dataclass(frozen=True, eq=False)
class Triangles:
    """`faces` is (n, 3). A patch is a set of faces that are joined two to an edge, and agree."""

    points: Array
    faces: Array

    def __len__(self) -> int:
        return len(self.faces)

    @classmethod
    def of(cls, points: Array, quadrilaterals: Array) -> Triangles:
        faces = np.concatenate([quadrilaterals[:, :3], quadrilaterals[:, [0, 2, 3]]])
        return cls(*drop_unused(points, faces[(faces != faces[:, [1, 2, 0]]).all(axis=1)]))

    @classmethod
    def joined(cls, parts: Sequence[Triangles]) -> Triangles:
        starts = np.cumsum([0, *(len(part.points) for part in parts)])
        return cls(
            np.vstack([part.points for part in parts]),
            np.vstack([part.faces + start for part, start in zip(parts, starts, strict=False)]),
        )

    @property
    def quadrilaterals(self) -> Array:
        return self.faces[:, [0, 1, 2, 2]]

    @cached_property
    def corners(self) -> Array:
        return self.points[self.faces]

    @cached_property
    def area_vectors(self) -> Array:
        a, b, c = self.corners.transpose(1, 0, 2)
        return np.cross(b - a, c - a) / 2

    @cached_property
    def areas(self) -> Array:
        return norm(self.area_vectors)

    @cached_property
    def edges(self) -> Edges:
        return Edges.of(self.faces)

    @cached_property
    def lengths(self) -> Array:
        """Of the edges."""
        return norm(self.points[self.edges.b] - self.points[self.edges.a])

    @cached_property
    def patches(self) -> Array:
        edges = self.edges
        return groups(len(self), edges.left[edges.inner], edges.right[edges.inner])

    @cached_property
    def widths(self) -> Array:
        """For each face, 2 area / perimeter of its plate: a strip's breadth, or a disc's radius."""
        edges = self.edges
        plate = groups(len(self.points), edges.a, edges.b)[self.faces[:, 0]]
        areas = np.bincount(plate, self.areas)
        rims = np.bincount(plate[edges.left], self.lengths * (edges.uses == 1), len(areas))
        return 2 * areas[plate] / np.maximum(rims, np.sqrt(areas))[plate]

    @cached_property
    def width(self) -> float:
        """Of the narrowest plate, leaving aside a twentieth of the area."""
        order = np.argsort(self.widths)
        running = np.cumsum(self.areas[order])
        return float(self.widths[order[np.searchsorted(running, running[-1] / 20)]])

    @cached_property
    def target(self) -> Target:
        return Target(self.corners, self.area_vectors / (self.areas[:, None] + 1e-300))

    def distances(self, points: Array) -> Array:
        return norm(self.target.project(points)[0] - points)

    def select(self, which: Array) -> Triangles:
        return Triangles(*drop_unused(self.points, self.faces[which]))

    def flipped(self, which: Array) -> Triangles:
        return Triangles(self.points, np.where(which[:, None], self.faces[:, ::-1], self.faces))

    def split(self, which: Array, shares: Array | float = 0.5) -> Triangles:
        """With a new point, after the old ones, at some share of the way along some edges."""
        edges = self.edges
        start, end = self.points[edges.a[which]], self.points[edges.b[which]]
        new = np.full(len(edges), -1)
        new[which] = len(self.points) + np.arange(len(start))
        points = np.vstack([self.points, start + np.reshape(shares, (-1, 1)) * (end - start)])
        faces, marks = self.faces, new[edges.of_side].reshape(-1, 3)
        while (waiting := (marks >= 0).any(axis=1)).any():  # across the longest marked side
            sides = norm(points[np.roll(faces, -1, axis=1)] - points[faces]) * (marks >= 0)
            turn = (sides[waiting].argmax(axis=1)[:, None] + np.arange(3)) % 3
            p, q, r = np.take_along_axis(faces[waiting], turn, axis=1).T
            middle, second, third = np.take_along_axis(marks[waiting], turn, axis=1).T
            none = np.full(len(p), -1)
            faces = np.vstack([faces[~waiting], np.c_[p, middle, r], np.c_[middle, q, r]])
            marks = np.vstack(
                [marks[~waiting], np.c_[none, none, third], np.c_[none, second, none]]
            )
        return Triangles(points, faces)

    def refined(self, longest: float) -> Triangles:
        sheet = self
        while (long := sheet.lengths > longest).any():
            sheet = sheet.split(long & (sheet.lengths > 0.7 * sheet.lengths.max()))
        return sheet

    def cut(self, side: Callable[[Array], Array]) -> tuple[Triangles, Array]:
        """Divided where `side` of a point changes sign, and which faces are then on its + side."""
        edges, signs = self.edges, side(self.points)
        crossing = signs[edges.a] * signs[edges.b] < 0
        start, end = self.points[edges.a[crossing]], self.points[edges.b[crossing]]
        shares = np.full(len(start), 0.5)
        for step in range(2, _BISECTIONS):
            here = side(start + shares[:, None] * (end - start))
            shares += np.sign(here * signs[edges.a[crossing]]) * 0.5**step
        sheet = self.split(crossing, shares.clip(1e-3, 1 - 1e-3))
        return sheet, (np.r_[signs, 0 * shares][sheet.faces] > 0).any(axis=1)

    def unzipped(self, also: Array) -> Triangles:
        """With each patch on points of its own, and parted `also` along some edges."""
        edges = self.edges
        order = np.argsort(edges.of_side, kind="stable")
        one, other = order[(edges.inner & ~also)[edges.of_side[order]]].reshape(-1, 2).T

        def following(corner: Array) -> Array:
            return corner - corner % 3 + (corner + 1) % 3

        number = groups(3 * len(self), np.r_[one, other], np.r_[following(other), following(one)])
        points = np.empty((number.max() + 1, 3))
        points[number] = self.corners.reshape(-1, 3)
        return Triangles(points, number.reshape(-1, 3))
