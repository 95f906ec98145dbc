"""How faces join: by shared edges, across small gaps, and along seams that share no vertices."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.repair import faces
from bemfem.geometry.surfaces.edges import Edges, groups
from bemfem.geometry.surfaces.surface import Surface

GAP = 5e-4  # of the hull's size: the widest gap that is closed by moving vertices
SEAM = 2e-3  # of the hull's size: the farthest that a seam's vertex lies from the edge opposite
_OF_EDGE = 0.15  # and neither is more than this share of the edges there


def wet_edges(surface: Surface, waterline: float) -> Edges:
    edges, wet = surface.edges, is_wet(surface, waterline)
    return edges.select(wet[edges.a] | wet[edges.b])


def split_at_seams(edges: Edges, surface: Surface, width: float = SEAM) -> Edges:
    """Divide open edges where other open edges end on them, so that a seam's sides match."""
    from scipy.spatial import KDTree

    if not len(edges):
        return edges
    points, ends = surface.vertices, np.union1d(edges.start, edges.end)
    origin, along = points[edges.start], points[edges.end] - points[edges.start]
    length = np.linalg.norm(along, axis=1)
    near = KDTree(points[ends]).query_ball_point(origin + along / 2, length / 2)
    edge = np.repeat(np.arange(len(length)), [len(found) for found in near])
    vertex = ends[np.fromiter(chain.from_iterable(near), np.int64)]
    offset = points[vertex] - origin[edge]
    position = np.einsum("ex,ex->e", offset, along[edge]) / length[edge] ** 2
    distance = np.linalg.norm(offset - position[:, None] * along[edge], axis=1)
    # The allowance tapers to the ends, as the gap between a chord and its curve does.
    taper = 4 * _OF_EDGE * position * (1 - position) * length[edge]
    on_edge = distance < np.minimum(width * surface.size, taper)
    on_edge &= (surface.faces[edges.face[edge]] != vertex[:, None]).all(axis=1)
    every = np.arange(len(length))
    edge = np.r_[every, edge[on_edge], every]
    vertex = np.r_[edges.start, vertex[on_edge], edges.end]
    order = np.lexsort((np.r_[0 * length, position[on_edge], 0 * length + 1], edge))
    edge, vertex = edge[order], vertex[order]
    within = edge[:-1] == edge[1:]
    return Edges(vertex[:-1][within], vertex[1:][within], edges.face[edge[:-1][within]])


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
        count = len(surface)
        wet = is_wet(surface, waterline)[surface.faces].max(axis=1)
        shared = surface.edges.links()
        seams = split_at_seams(wet_edges(surface, waterline).unpaired(), surface).links()
        for links in (np.concatenate([shared, seams]), shared):
            # Every face stands twice in this graph: as it is, and turned over.
            one, other, disagree = links.T
            front, back = groups(
                2 * count,
                np.r_[one, one + count],
                np.r_[other + count * disagree, other + count * (1 - disagree)],
            ).reshape(2, count)
            one_sided = (front == back) & wet
            if not one_sided.any():
                alike = wet[one] == wet[other]
                return cls(groups(count, one[alike], other[alike]), wet, front > back, links)
        raise InputError(
            f"The surface {faces.extent(surface.corners[one_sided])} has no inside and outside",
            "Remove the faces that cross or fold back on others",
        )

    @property
    def is_one_skin(self) -> bool:
        """Whether one patch is wet, and all the dry faces are joined to it."""
        wet = self.label[self.wet]
        joined = groups(self.label.max() + 1, *self.label[self.links[:, :2].T])
        return bool(wet.min() == wet.max() and not joined.any())


def is_wet(surface: Surface, waterline: float) -> Array:
    """Which vertices are under the water."""
    return surface.vertices[:, 2] < waterline - faces.WELD * surface.size


def close_gaps(surface: Surface, waterline: float) -> Surface:
    """Join the vertices of open edges that nearly meet, at their mean position."""
    from scipy.spatial import KDTree

    edges = wet_edges(surface, waterline).unpaired()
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
    label = groups(len(points), one[close], other[close])
    sums = np.stack([np.bincount(label, axis) for axis in points.T], axis=1)
    merged = sums / np.bincount(label)[:, None]
    merged[label[points[:, 2] == waterline], 2] = waterline
    note(f"Closed gaps between faces, {distance[close].max():.2g} m wide at most.")
    return faces.drop_repeats(faces.drop_degenerate(Surface(merged, label[surface.faces])))
