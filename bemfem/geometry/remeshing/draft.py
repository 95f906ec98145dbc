"""A triangulation being worked on, by splitting, collapsing, flipping and smoothing.

Each operation acts at once on a large set of places that do not interfere. Lengths are measured
against the local sizes, so the aim is that every edge has length 1.
"""

import copy
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.remeshing.original import Original
from bemfem.geometry.remeshing.sizing import Sizes
from bemfem.geometry.remeshing.topology import (
    area_vectors,
    disjoint,
    dot,
    members,
    norm,
    sum_at,
    unit,
)
from bemfem.geometry.surfaces.edges import Edges, edge_keys, look_up

_LONG, _SHORT, _TINY = 1.4, 0.68, 0.25
_ALIGNED = 0.85  # cosine of the angle by which a triangle may lean from the surface under it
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

    def _alignment(self, triangles: Array, facing: Array) -> Array:
        """The cosine of each triangle's lean; −2 if flat in a bounding plane, or of no area."""
        corners = self.at(triangles)
        vectors = area_vectors(corners)
        size = norm(vectors)
        planes = self.original.planes_of(self.points)
        in_plane = planes[triangles[:, 0]] & planes[triangles[:, 1]] & planes[triangles[:, 2]]
        side = corners[:, 1] - corners[:, 0]
        useless = (in_plane > 0) | (size <= 1e-6 * dot(side, side))
        return np.where(useless, -2, dot(vectors, facing) / (size + 1e-300))

    def split(self) -> int:
        """Halve the long edges, and those that cut through the body from a plane back to it."""
        edges, planes = self.edges, self.original.planes_of(self.points)
        lengths = self.lengths(edges.a, edges.b)
        pinched = (planes[edges.a] & planes[edges.b] > 0) & (self.curve == 0) & (lengths > _SHORT)
        long = np.flatnonzero((lengths > _LONG) | pinched)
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
        gone, kept, uses = self._collapse_candidates()
        edges = self.edges
        ends, others = np.r_[edges.a, edges.b], np.r_[edges.b, edges.a]
        owner, index = members(ends, gone)
        ring = others[index]

        # The surface keeps its topology only if the two share no neighbours but the edge's own.
        valence = np.bincount(ends)
        valid = np.bincount(owner, edges.exist(kept[owner], ring), len(gone)) == uses
        valid &= valence[gone] + valence[kept] > 6
        before, after = np.zeros((2, len(gone)))
        np.maximum.at(before, owner, self.lengths(gone[owner], ring))
        np.maximum.at(after, owner, self.lengths(kept[owner], ring))
        valid &= after < np.where(before > _LONG, 1.15 * before, 1.1 * _LONG)
        valid[valid] = self._keeps_shape(gone[valid], kept[valid])

        chosen = self._apart(gone, kept, valid, owner, ring)
        if not chosen.any():
            return 0
        target = np.arange(len(self.points))
        target[gone[chosen]] = kept[chosen]
        stays = target == np.arange(len(target))
        number = (np.cumsum(stays) - 1)[target]
        self.points, self.sizes = self.points[stays], self.sizes[stays]
        self.corner = np.bincount(number, self.corner) > 0
        sharp = np.column_stack([number[self.sharp[:, :2]], self.sharp[:, 2]])
        self.sharp = sharp[sharp[:, 0] != sharp[:, 1]]
        triangles = number[self.triangles]
        solid = (triangles != triangles[:, [1, 2, 0]]).all(axis=1)
        self._reconnect(triangles[solid], self.facing[solid])
        return int(chosen.sum())

    def _collapse_candidates(self) -> tuple[Array, Array, Array]:
        """At most one short edge for each vertex that may go: its ends, and its triangle count."""
        edges, planes = self.edges, self.original.planes_of(self.points)
        lengths = self.lengths(edges.a, edges.b)
        edge = np.flatnonzero(lengths < _SHORT)
        gone, kept = np.r_[edges.a[edge], edges.b[edge]], np.r_[edges.b[edge], edges.a[edge]]
        edge = np.tile(edge, 2)
        on_curve = np.bincount(self.sharp[:, :2].ravel(), minlength=len(planes)) > 0
        allowed = (planes[gone] & ~planes[kept] == 0) & (~on_curve[gone] | (self.curve[edge] > 0))
        allowed &= ~self.corner[gone] | (self.corner[kept] & (lengths[edge] < _TINY))
        on_rim = np.bincount(np.r_[edges.a, edges.b], np.tile(~edges.inner, 2), len(planes)) > 0
        allowed &= ~(on_rim[gone] & edges.inner[edge])
        gone, kept, edge = gone[allowed], kept[allowed], edge[allowed]
        # Chance lets another edge be tried where the shortest was refused.
        order = np.argsort((lengths[edge] + 0.05) * self._random.uniform(1, 3, len(edge)))
        first = order[np.unique(gone[order], return_index=True)[1]]
        return gone[first], kept[first], edges.uses[edge[first]]

    def _keeps_shape(self, gone: Array, kept: Array) -> Array:
        """Whether no triangle would lean too far from the surface, unless one does already."""
        owner, place = members(self.triangles.ravel(), gone)
        triangles, facing = self.triangles[place // 3], self.facing[place // 3]
        before, after = np.full((2, len(gone)), _ALIGNED)
        np.minimum.at(before, owner, self._alignment(self.triangles, self.facing)[place // 3])
        stays = (triangles != kept[owner, None]).all(axis=1)
        triangles[np.arange(len(owner)), place % 3] = kept[owner]
        np.minimum.at(after, owner[stays], self._alignment(triangles[stays], facing[stays]))
        # Detail far below the size of a panel may go, so long as nothing turns over.
        detail = self.lengths(gone, kept) < _TINY
        return after >= np.where(detail, np.minimum(before, 0.4), before)

    def _apart(self, gone: Array, kept: Array, valid: Array, owner: Array, ring: Array) -> Array:
        """A mask of valid collapses, none of whose ends is next to another's lost vertex."""
        count = len(gone)
        rank = self._random.permutation(count)
        owner, ring = np.r_[owner, np.arange(count)], np.r_[ring, gone]

        def first_rival(among: Array) -> Array:
            ranks = np.where(among, rank, count)
            touched, owned = np.full((2, len(self.points)), count)
            np.minimum.at(touched, ring, ranks[owner])
            np.minimum.at(owned, np.r_[gone, kept], np.tile(ranks, 2))
            rival = np.minimum(touched[gone], touched[kept])
            np.minimum.at(rival, owner, owned[ring])
            return rival

        chosen = np.zeros(count, bool)
        for _ in range(3):
            chosen |= valid & (first_rival(valid) == rank)
            valid = valid & (first_rival(chosen) == count)
        return chosen

    def flip(self) -> int:
        """Swap diagonals where that gives rounder triangles, or ones nearer the surface."""
        edges, planes = self.edges, self.original.planes_of(self.points)
        c, d = edges.across()
        e = np.flatnonzero(edges.inner & (self.curve == 0) & (c != d))
        a, b, c, d = edges.a[e], edges.b[e], c[e], d[e]
        lengths = self.lengths(edges.a, edges.b)
        alignment = self._alignment(self.triangles, self.facing)
        old = np.minimum(alignment[edges.left[e]], alignment[edges.right[e]])
        hopeful = (self.lengths(c, d) < 1.3 * lengths[e]) | (old < _ALIGNED)
        hopeful &= planes[c] & planes[d] == 0
        e, a, b, c, d, old = (values[hopeful] for values in (e, a, b, c, d, old))

        pair = np.column_stack([edges.left[e], edges.right[e]])
        facing = unit(self.facing[pair[:, 0]] + self.facing[pair[:, 1]])
        one, two = np.column_stack([c, a, d]), np.column_stack([d, b, c])
        new = np.minimum(self._alignment(one, facing), self._alignment(two, facing))
        roundness = self._roundness(self.triangles)[pair].min(axis=1)
        gain = np.minimum(self._roundness(one), self._roundness(two)) / (roundness + 1e-9)
        gain *= np.exp(4 * (new - old))
        better = (gain > 1.02) & (new >= np.minimum(old, _ALIGNED)) & (new > -2)
        better = np.flatnonzero(better)
        better = better[~edges.exist(c[better], d[better])]
        better = better[np.unique(edge_keys(c[better], d[better]), return_index=True)[1]]
        chosen = better[disjoint(pair[better], -gain[better], 2)]

        triangles, facings = self.triangles.copy(), self.facing.copy()
        triangles[pair[chosen, 0]], triangles[pair[chosen, 1]] = one[chosen], two[chosen]
        facings[pair[chosen]] = facing[chosen, None]
        self._reconnect(triangles, facings)
        return len(chosen)

    def _roundness(self, triangles: Array) -> Array:
        """Area over the sum of the squares of the sides, measured against the local sizes."""
        p, q, r = triangles.T
        sizes = self.sizes.take(p, axis=0) + self.sizes.take(q, axis=0) + self.sizes.take(r, axis=0)
        u, v = (self.at(q) - self.at(p)) / sizes, (self.at(r) - self.at(p)) / sizes
        uu, uv, vv = dot(u, u), dot(u, v), dot(v, v)
        return np.sqrt(np.maximum(uu * vv - uv**2, 0)) / (uu + vv - uv + 1e-300)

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
        least_alignment = _ALIGNED if smoothing else 0.2
        limit = np.minimum(self._alignment(self.triangles, self.facing) - 1e-9, least_alignment)
        thinnest = np.minimum(self._roundness(self.triangles) - 1e-9, _THIN)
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
            bad = self._alignment(triangles, self.facing[suspect]) < limit[suspect]
            bad |= smoothing & (self._roundness(triangles) < thinnest[suspect])
            spoiled = np.bincount(triangles[bad].ravel(), minlength=len(start)) > 0
            spoiled &= (self.points != start).any(axis=1)
            suspect = np.flatnonzero(spoiled[self.triangles].any(axis=1))

    def survey(self) -> Array:
        """Renew `facing`. Returns the point of the surface nearest each triangle's centre."""
        corners = self.at(self.triangles)
        side = unit(area_vectors(corners)) + 1.5 * self.facing
        feet, self.facing = self.original.surface.project(corners.mean(axis=1), side)
        return feet
