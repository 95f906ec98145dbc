"""How faces join: by shared edges, across small gaps, and along seams that share no vertices."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import collect, note
from bemfem.geometry.repair import faces
from bemfem.geometry.surfaces.edges import Edges, edge_keys, groups
from bemfem.geometry.surfaces.surface import Surface

GAP = 5e-4  # of the hull's size: the widest gap that is closed by moving vertices
SEAM = 2e-3  # of the hull's size: the farthest that a seam's vertex lies from the edge opposite
_OF_EDGE = 0.15  # and neither is more than this share of the edges there


def wet_edges(surface: Surface, waterline: float) -> Array:
    """Which edges reach under the water."""
    wet = is_wet(surface, waterline)
    return wet[surface.edges.a] | wet[surface.edges.b]


def loose_edges(surface: Surface, waterline: float) -> Edges:
    """Those under the water that only one face has."""
    return surface.edges.select(wet_edges(surface, waterline) & (surface.edges.uses == 1))


def open_edges(surface: Surface) -> Edges:
    """Those, wet or dry, that have a face on one side only, even across a seam."""
    return split_at_seams(surface.edges.unpaired(), surface).unpaired()


def split_at_seams(edges: Edges, surface: Surface, width: float = SEAM) -> Edges:
    """Divide open edges where other open edges end on them, so that a seam's sides match."""
    if not len(edges):
        return edges
    from scipy.spatial import KDTree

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
        seams = split_at_seams(loose_edges(surface, waterline), surface).links()
        for links in (np.concatenate([shared, seams]), shared):
            front, back = _sides(count, links)
            if not ((front == back) & wet).any():
                break
        else:  # some links contradict others, so the least trusted of those are broken
            links = np.concatenate([shared, seams])
            front, back = _sides(count, _trusted_tree(surface, links))
            links = links[((front > back)[links[:, :2]].sum(axis=1) + links[:, 2]) % 2 == 0]
        one, other = links[wet[links[:, 0]] == wet[links[:, 1]], :2].T
        return cls(groups(count, one, other), wet, front > back, links)

    @property
    def bodies(self) -> Array:
        """A label for each face, shared by linked patches, wet and dry."""
        return groups(self.label.max() + 1, *self.label[self.links[:, :2].T])[self.label]

    @property
    def is_one_skin(self) -> bool:
        """Whether one patch is wet, and all the dry faces are joined to it."""
        wet = self.label[self.wet]
        return bool(wet.min() == wet.max() and not self.bodies.any())


def _sides(count: int, links: Array) -> Array:
    """(2, faces): labels shared by fronts and backs that are on one side of a surface."""
    # Every face stands twice in this graph: as it is, and turned over.
    one, other, disagree = links.T
    across = np.r_[other + count * disagree, other + count * (1 - disagree)]
    return groups(2 * count, np.r_[one, one + count], across).reshape(2, count)


def _trusted_tree(surface: Surface, links: Array) -> Array:
    """Just enough links to join the same faces, avoiding slivers and the faces near any fault."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import minimum_spanning_tree

    edges, count = surface.edges, len(surface)
    faulty = np.zeros(len(surface.vertices), bool)
    faulty[np.stack([edges.a, edges.b])[:, edges.uses != 2]] = True
    width = surface.areas / np.ptp(surface.corners, axis=1).max(axis=1)
    trust = width * np.where(faulty[surface.faces].any(axis=1), 1e-6, 1)
    links = links[np.unique(edge_keys(links[:, 0], links[:, 1]), return_index=True)[1]]
    links = links[np.argsort(-trust[links[:, :2]].min(axis=1), kind="stable")]
    places = coo_array((np.arange(1.0, len(links) + 1), tuple(links[:, :2].T)), (count, count))
    return links[minimum_spanning_tree(places).data.astype(np.int64) - 1]


def is_wet(surface: Surface, waterline: float) -> Array:
    """Which vertices are under the water."""
    return surface.vertices[:, 2] < waterline - faces.WELD * surface.size


def without_gaps(surface: Surface) -> Surface:
    """With gaps closed above the water too, so that what is left open is a true opening."""
    with collect():
        return close_gaps(surface, np.inf)


def close_gaps(surface: Surface, waterline: float) -> Surface:
    """Join the vertices of open edges that nearly meet, at their mean position."""
    edges = loose_edges(surface, waterline)
    if not len(edges):
        return surface
    from scipy.spatial import KDTree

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
