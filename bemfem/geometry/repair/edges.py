"""How faces join: by shared edges, across small gaps, and along seams that share no vertices."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.repair import faces
from bemfem.geometry.surfaces.surface import Surface

GAP = 5e-4  # of the hull's size: the widest gap that is closed by moving vertices
SEAM = 2e-3  # of the hull's size: the farthest that a seam's vertex lies from the edge opposite
_OF_EDGE = 0.15  # and neither is more than this share of the edges there


@dataclass(frozen=True, eq=False)
class Edges:
    """Directed sides of faces."""

    start: Array
    end: Array
    face: Array

    @classmethod
    def of(cls, surface: Surface) -> Edges:
        start, end = surface.faces.ravel(), np.roll(surface.faces, -1, axis=1).ravel()
        real = np.flatnonzero(start != end)
        return cls(start[real], end[real], real // 4)

    def __len__(self) -> int:
        return len(self.face)

    def select(self, which: Array) -> Edges:
        return Edges(self.start[which], self.end[which], self.face[which])

    def under_water(self, surface: Surface, waterline: float) -> Edges:
        wet = is_wet(surface, waterline)
        return self.select(wet[self.start] | wet[self.end])

    def bundles(self) -> tuple[Array, Array, Array]:
        """An order that brings coincident edges together; each bundle's place in it, and size."""
        keys = np.minimum(self.start, self.end) << 32 | np.maximum(self.start, self.end)
        order = np.argsort(keys)
        first = np.flatnonzero(np.diff(keys[order], prepend=-1))
        return order, first, np.diff(first, append=len(order))

    def unpaired(self) -> Edges:
        order, first, size = self.bundles()
        return self.select(order[first[size == 1]])

    def uncancelled(self) -> Edges:
        """What is left when edges that run opposite ways cancel: the boundary, in closed loops."""
        if not len(self):
            return self
        order, first, _ = self.bundles()
        net = np.add.reduceat(np.sign(self.end - self.start)[order], first)
        left = self.select(np.repeat(order[first], np.abs(net)))
        forward = np.sign(left.end - left.start) == np.repeat(np.sign(net), np.abs(net))
        return Edges(
            np.where(forward, left.start, left.end),
            np.where(forward, left.end, left.start),
            left.face,
        )

    def links(self) -> Array:
        """Rows of (face, face, whether they disagree), for the edges that just two faces share."""
        order, first, size = self.bundles()
        one, other = order[first[size == 2]], order[first[size == 2] + 1]
        return np.stack([self.face[one], self.face[other], self.start[one] == self.start[other]], 1)

    def split_at_seams(self, surface: Surface, width: float = SEAM) -> Edges:
        """Divide open edges where other open edges end on them, so that a seam's sides match."""
        from scipy.spatial import KDTree

        if not len(self):
            return self
        points, ends = surface.vertices, np.union1d(self.start, self.end)
        origin, along = points[self.start], points[self.end] - points[self.start]
        length = np.linalg.norm(along, axis=1)
        near = KDTree(points[ends]).query_ball_point(origin + along / 2, length / 2)
        edge = np.repeat(np.arange(len(self)), [len(found) for found in near])
        vertex = ends[np.fromiter(chain.from_iterable(near), np.int64)]
        offset = points[vertex] - origin[edge]
        position = np.einsum("ex,ex->e", offset, along[edge]) / length[edge] ** 2
        distance = np.linalg.norm(offset - position[:, None] * along[edge], axis=1)
        # The allowance tapers to the ends, as the gap between a chord and its curve does.
        taper = 4 * _OF_EDGE * position * (1 - position) * length[edge]
        on_edge = distance < np.minimum(width * surface.size, taper)
        on_edge &= (surface.faces[self.face[edge]] != vertex[:, None]).all(axis=1)
        every = np.arange(len(self))
        edge = np.r_[every, edge[on_edge], every]
        vertex = np.r_[self.start, vertex[on_edge], self.end]
        order = np.lexsort((np.r_[0 * length, position[on_edge], 0 * length + 1], edge))
        edge, vertex = edge[order], vertex[order]
        within = edge[:-1] == edge[1:]
        return Edges(vertex[:-1][within], vertex[1:][within], self.face[edge[:-1][within]])


@dataclass(frozen=True, eq=False)
class Patches:
    """Sets of faces that are joined two to an edge, all wet or all dry.

    Faces that are linked agree in their normals once those marked `turn` are turned over.
    """

    label: Array
    wet: Array
    turn: Array
    links: Array

    @classmethod
    def of(cls, surface: Surface, waterline: float) -> Patches:
        edges, count = Edges.of(surface), len(surface)
        wet = is_wet(surface, waterline)[surface.faces].max(axis=1)
        shared = edges.links()
        seams = edges.under_water(surface, waterline).unpaired().split_at_seams(surface).links()
        for links in (np.concatenate([shared, seams]), shared):
            # Every face stands twice in this graph: as it is, and turned over.
            one, other, disagree = links.T
            front, back = faces.groups(
                2 * count,
                np.r_[one, one + count],
                np.r_[other + count * disagree, other + count * (1 - disagree)],
            ).reshape(2, count)
            one_sided = (front == back) & wet
            if not one_sided.any():
                alike = wet[one] == wet[other]
                return cls(faces.groups(count, one[alike], other[alike]), wet, front > back, links)
        raise InputError(
            f"The surface {faces.extent(surface.corners[one_sided])} has no inside and outside",
            "Remove the faces that cross or fold back on others",
        )

    @property
    def is_one_skin(self) -> bool:
        """Whether one patch is wet, and all the dry faces are joined to it."""
        wet = self.label[self.wet]
        joined = faces.groups(self.label.max() + 1, *self.label[self.links[:, :2].T])
        return bool(wet.min() == wet.max() and not joined.any())


def is_wet(surface: Surface, waterline: float) -> Array:
    """Which vertices are under the water."""
    return surface.vertices[:, 2] < waterline - faces.WELD * surface.size


def close_gaps(surface: Surface, waterline: float) -> Surface:
    """Join the vertices of open edges that nearly meet, at their mean position."""
    from scipy.spatial import KDTree

    edges = Edges.of(surface).under_water(surface, waterline).unpaired()
    if not len(edges):
        return surface
    points, ends = surface.vertices, np.union1d(edges.start, edges.end)
    length = np.linalg.norm(points[edges.end] - points[edges.start], axis=1)
    reach = np.full(len(points), GAP * surface.size)
    np.minimum.at(reach, np.r_[edges.start, edges.end], _OF_EDGE * np.r_[length, length])
    distance, neighbour = KDTree(points[ends]).query(points[ends], k=min(8, len(ends)))
    one, other = np.broadcast_arrays(ends[:, None], ends[neighbour])
    close = (one != other) & (distance < np.minimum(reach[one], reach[other]))
    if not close.any():
        return surface
    label = faces.groups(len(points), one[close], other[close])
    sums = np.stack([np.bincount(label, axis) for axis in points.T], axis=1)
    merged = sums / np.bincount(label)[:, None]
    merged[label[points[:, 2] == waterline], 2] = waterline
    note(f"Closed gaps between faces, {distance[close].max():.2g} m wide at most.")
    return faces.drop_repeats(faces.drop_degenerate(Surface(merged, label[surface.faces])))
