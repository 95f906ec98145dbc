"""A triangulation being worked on, by splitting, collapsing, flipping and smoothing.

Each operation acts on a large set of places in one call. Lengths are measured
against the local sizes, so the aim is that every edge has length 1.
"""

import copy
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.remeshing import draft_kernels
from bemfem.geometry.remeshing.draft_kernels import ALIGNED, LONG, SHORT, TINY
from bemfem.geometry.remeshing.original import Original
from bemfem.geometry.remeshing.sizing import Sizes
from bemfem.geometry.remeshing.topology import area_vectors, disjoint, norm, sum_at, unit
from bemfem.geometry.surfaces.edges import Edges, edge_keys, look_up

_THIN = 0.3  # roundness; that of an equilateral triangle is 0.87


class Draft:
    """Vertices stay on the original surface, and those of its sharp curves on their curves.

    `facing` is the original's normal under each triangle. `sharp` has a row (a, b, curve) for
    each edge on a curve. `scale` turns relative sizes into lengths.
    """

    def __init__(self, original: Original) -> None:
        self.original, self._sizes = original, Sizes(original)
        self.points, self.corner = original.points, original.corner
        self.triangles, self.facing = original.triangles, original.normals
        edges = original.edges
        self.sharp = np.column_stack([edges.a, edges.b, original.curve])[original.curve > 0]
        self.sizes = self._sizes(self.points)
        self.scale = 1.0
        self.merging = TINY  # corners nearer than this may become one
        self._random = np.random.default_rng(0)

    def copy(self) -> "Draft":
        """One to work on apart. The arrays are shared, since none is changed in place."""
        other = copy.copy(self)
        other._random = np.random.default_rng(0)
        return other

    @cached_property
    def edges(self) -> Edges:
        return Edges.of(self.triangles)

    @cached_property
    def curve(self) -> Array:
        """The curve of each edge, or 0."""
        index = look_up(self.edges.keys, edge_keys(self.sharp[:, 0], self.sharp[:, 1]))
        curve = np.zeros(len(self.edges) + 1, np.int64)
        curve[index] = self.sharp[:, 2]
        return curve[:-1]

    def _reconnect(self, triangles: Array, facing: Array) -> None:
        self.triangles, self.facing = triangles, facing
        for name in ("edges", "curve"):
            self.__dict__.pop(name, None)

    def at(self, vertices: Array) -> Array:
        return self.points.take(vertices, axis=0)

    def lengths(self, a: Array, b: Array) -> Array:
        sizes = self.sizes.take(a, axis=0) + self.sizes.take(b, axis=0)
        return norm((self.at(b) - self.at(a)) / sizes) * (2 / self.scale)

    def ideal_count(self) -> float:
        """How many triangles with sides of length 1 would cover the surface."""
        corners = self.at(self.triangles)
        sizes = self._sizes(corners.mean(axis=1))[:, None] * self.scale
        return float(norm(area_vectors(corners / sizes)).sum() * 2 / np.sqrt(3))

    def _vertices(self) -> Array:
        """As the kernels take them."""
        planes = self.original.planes_of(self.points)
        return np.column_stack([self.points, self.sizes * self.scale, planes])

    def _measures(self, triangles: Array, facing: Array) -> Array:
        """The triangles' alignment and their roundness, as two rows."""
        out = np.empty((2, len(triangles)))
        draft_kernels.measure(self._vertices(), triangles.copy(), facing.copy(), out)
        return out

    def split(self) -> int:
        """Halve the long edges, and those that cut through the body from a plane back to it."""
        edges, planes = self.edges, self.original.planes_of(self.points)
        lengths = self.lengths(edges.a, edges.b)
        pinched = (planes[edges.a] & planes[edges.b] > 0) & (self.curve == 0) & (lengths > SHORT)
        long = np.flatnonzero((lengths > LONG) | pinched)
        if not len(long):
            return 0
        a, b, curve = edges.a[long], edges.b[long], self.curve[long]
        middle = np.full(len(edges), -1)
        middle[long] = len(self.points) + np.arange(len(long))
        normals = self.facing[edges.left[long]] + self.facing[edges.right[long]]
        halfway = (self.at(a) + self.at(b)) / 2
        self.points = np.vstack([self.points, halfway])
        self.corner = np.r_[self.corner, np.zeros(len(long), bool)]
        whole = np.column_stack([edges.a, edges.b, self.curve])[(self.curve > 0) & (middle < 0)]
        halves = [np.column_stack([end, middle[long], curve])[curve > 0] for end in (a, b)]
        self.sharp = np.vstack([whole, *halves])

        triangles, facing = self.triangles, self.facing
        middles, spans = (values[edges.of_side].reshape(-1, 3) for values in (middle, lengths))
        for _ in range(3):  # each triangle across its longest marked side, until none is left
            marked = (middles >= 0).any(axis=1)
            side = np.where(middles >= 0, spans, -1)[marked].argmax(axis=1)
            turn = (side[:, None] + np.arange(3)) % 3
            (p, q, r), (m, qr, rp), (_, s, t) = (
                np.take_along_axis(rows[marked], turn, axis=1).T
                for rows in (triangles, middles, spans)
            )
            none = np.full(len(m), -1)
            triangles = np.vstack([triangles[~marked], np.c_[p, m, r], np.c_[m, q, r]])
            middles = np.vstack([middles[~marked], np.c_[none, none, rp], np.c_[none, qr, none]])
            spans = np.vstack([spans[~marked], np.c_[none, none, t], np.c_[none, s, none]])
            facing = np.vstack([facing[~marked], facing[marked], facing[marked]])
        self._reconnect(triangles, facing)
        self.sizes = np.vstack([self.sizes, self._sizes(halfway)])
        self._move(middle[long], halfway, normals, curve, smoothing=False)
        return len(long)

    def collapse(self) -> int:
        """Remove vertices by sliding them along short edges on to a neighbour."""
        corners, lists = self.triangles.flatten(), np.full((3, len(self.points)), -1)
        draft_kernels.collapse(
            self._vertices(),
            corners,
            self.facing.copy(),
            self._collapse_candidates(),
            lists,
            np.empty_like(corners),
        )
        target = np.where(lists[2] < 0, np.arange(len(self.points)), lists[2])
        stays = target == np.arange(len(target))
        if stays.all():
            return 0
        number = (np.cumsum(stays) - 1)[target]
        self.points, self.sizes = self.points[stays], self.sizes[stays]
        self.corner = np.bincount(number, self.corner) > 0
        sharp = np.column_stack([number[self.sharp[:, :2]], self.sharp[:, 2]])
        self.sharp = sharp[sharp[:, 0] != sharp[:, 1]]
        solid = corners[::3] >= 0
        self._reconnect(number[corners.reshape(-1, 3)[solid]], self.facing[solid])
        return int((~stays).sum())

    def _collapse_candidates(self) -> Array:
        """Rows of a vertex that may go and the other end of a short edge, the shorter first."""
        edges, planes = self.edges, self.original.planes_of(self.points)
        lengths = self.lengths(edges.a, edges.b)
        edge = np.flatnonzero(lengths < SHORT)
        gone, kept = np.r_[edges.a[edge], edges.b[edge]], np.r_[edges.b[edge], edges.a[edge]]
        edge = np.tile(edge, 2)
        on_curve = np.bincount(self.sharp[:, :2].ravel(), minlength=len(planes)) > 0
        allowed = (planes[gone] & ~planes[kept] == 0) & (~on_curve[gone] | (self.curve[edge] > 0))
        allowed &= ~self.corner[gone] | (self.corner[kept] & (lengths[edge] < self.merging))
        on_rim = np.bincount(np.r_[edges.a, edges.b], np.tile(~edges.inner, 2), len(planes)) > 0
        allowed &= ~(on_rim[gone] & edges.inner[edge])
        gone, kept, edge = gone[allowed], kept[allowed], edge[allowed]
        # Chance keeps a regular grid from collapsing in rows.
        order = np.argsort((lengths[edge] + 0.05) * self._random.uniform(1, 3, len(edge)))
        return np.column_stack([gone[order], kept[order]])

    def flip(self) -> int:
        """Swap diagonals where that gives rounder triangles, or ones nearer the surface."""
        edges, planes = self.edges, self.original.planes_of(self.points)
        c, d = edges.across()
        e = np.flatnonzero(edges.inner & (self.curve == 0) & (c != d))
        a, b, c, d = edges.a[e], edges.b[e], c[e], d[e]
        lengths = self.lengths(edges.a, edges.b)
        alignment, roundness = self._measures(self.triangles, self.facing)
        old = np.minimum(alignment[edges.left[e]], alignment[edges.right[e]])
        hopeful = (self.lengths(c, d) < 1.3 * lengths[e]) | (old < ALIGNED)
        hopeful &= planes[c] & planes[d] == 0
        e, a, b, c, d, old = (values[hopeful] for values in (e, a, b, c, d, old))

        pair = np.column_stack([edges.left[e], edges.right[e]])
        facing = unit(self.facing[pair[:, 0]] + self.facing[pair[:, 1]])
        one, two = np.column_stack([c, a, d]), np.column_stack([d, b, c])
        new, rounded = np.minimum(self._measures(one, facing), self._measures(two, facing))
        gain = rounded / (roundness[pair].min(axis=1) + 1e-9)
        gain *= np.exp(4 * (new - old))
        better = (gain > 1.02) & (new >= np.minimum(old, ALIGNED)) & (new > -2)
        better = np.flatnonzero(better)
        better = better[~edges.exist(c[better], d[better])]
        better = better[np.unique(edge_keys(c[better], d[better]), return_index=True)[1]]
        chosen = better[disjoint(pair[better], -gain[better], 2)]

        triangles, facings = self.triangles.copy(), self.facing.copy()
        triangles[pair[chosen, 0]], triangles[pair[chosen, 1]] = one[chosen], two[chosen]
        facings[pair[chosen]] = facing[chosen, None]
        self._reconnect(triangles, facings)
        return len(chosen)

    def smooth(self, springs: Array | None = None) -> None:
        """Draw each vertex towards its neighbours, along all edges or those in a mask."""
        edges, count = self.edges, len(self.points)
        curve = np.zeros(count, np.int64)
        curve[self.sharp[:, :2]] = self.sharp[:, 2:]
        here, there = np.r_[edges.a, edges.b], np.r_[edges.b, edges.a]
        pulls = (curve[here] == 0) | np.tile(self.curve > 0, 2)
        if springs is not None:
            pulls &= np.tile(springs, 2)
        here, there = here[pulls], there[pulls]
        stiffness = self.lengths(here, there)[:, None] / (self.sizes[here] + self.sizes[there])
        force = sum_at(here, stiffness * (self.at(there) - self.at(here)), count)
        steps = 0.7 * force / (sum_at(here, stiffness, count) + 1e-300)

        weighted = norm(area_vectors(self.at(self.triangles)))[:, None] * self.facing
        normals = sum_at(self.triangles.ravel(), weighted.repeat(3, axis=0), count)
        free = np.flatnonzero(~self.corner)
        self._move(free, (self.points + steps)[free], normals[free], curve[free], smoothing=True)
        self.sizes = self._sizes(self.points)

    def _move(
        self, vertices: Array, aims: Array, normals: Array, curve: Array, *, smoothing: bool
    ) -> None:
        """Project the aims, and put the vertices there, but for any that would spoil a triangle."""
        original, start = self.original, self.points
        least = [[ALIGNED], [_THIN]] if smoothing else [[0.2], [-1.0]]
        limits = np.minimum(self._measures(self.triangles, self.facing) - 1e-9, least)
        self.points = start.copy()
        free = curve == 0
        self.points[vertices[free]] = original.surface.project(aims[free], normals[free])[0]
        if original.curves is not None:
            self.points[vertices[~free]] = original.curves.project(aims[~free], 0, curve[~free])[0]
        self.points[np.abs(self.points) < 1e-12] = 0.0
        spoiled = original.planes_of(self.points) != original.planes_of(start)
        suspect = np.arange(len(self.triangles))
        while len(suspect):
            self.points[spoiled] = start[spoiled]
            triangles = self.triangles[suspect]
            bad = (self._measures(triangles, self.facing[suspect]) < limits[:, suspect]).any(axis=0)
            spoiled = np.bincount(triangles[bad].ravel(), minlength=len(start)) > 0
            spoiled &= (self.points != start).any(axis=1)
            suspect = np.flatnonzero(spoiled[self.triangles].any(axis=1))

    def survey(self) -> Array:
        """Renew `facing`. Returns the point of the surface nearest each triangle's centre."""
        corners = self.at(self.triangles)
        side = unit(area_vectors(corners)) + 1.5 * self.facing
        feet, self.facing = self.original.surface.project(corners.mean(axis=1), side)
        return feet
