"""The faces of a model as curved patches, and the place on them that is nearest any point."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bemfem.base.arrays import Array

_FACET_TURN = np.radians(4)  # flat facets then lose 0.04% of a cylinder's radius
_MOST_FACETS = 400_000
_MOST_TRIED = 256  # faces of one size for one point; only a point far from them all needs more


@dataclass(frozen=True, eq=False)
class Faces:
    """`nodes` is (faces, 8), as `bounding_faces` gives it.

    A place (s, t) runs from the first corner towards the second, and towards the last.
    """

    points: Array
    nodes: Array

    def weights(self, which: Array, place: Array) -> Array:
        """(n, 8): the shape functions. A middle node takes its share from its side's corners."""
        nodes, (s, t) = self.nodes[which], place.T
        triangle = nodes[:, 2] == nodes[:, 3]
        linear = np.where(
            triangle, [1 - s - t, s, t, 0 * s], [(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t]
        )
        a, b, c, d = linear
        middle = (
            4
            * (nodes[:, 4:].T >= 0)
            * np.where(
                triangle,
                [a * b, b * c, d, c * a],
                [b * (1 - s), c * (1 - t), c * (1 - s), d * (1 - t)],
            )
        )
        return np.vstack([linear - (middle + np.roll(middle, 1, axis=0)) / 2, middle]).T

    def at(self, which: Array, place: Array) -> Array:
        return np.einsum("pn,pnx->px", self.weights(which, place), self.points[self.nodes[which]])

    @cached_property
    def areas(self) -> Array:
        a, b, c, d = self.points[self.nodes[:, :4].T]
        return np.linalg.norm(np.cross(c - a, d - b), axis=1) / 2

    @cached_property
    def node_areas(self) -> Array:
        """Each face's area, shared evenly among its nodes."""
        own = self.nodes >= 0
        own[:, 3] = self.nodes[:, 2] != self.nodes[:, 3]
        shares = np.repeat(self.areas / own.sum(axis=1), own.sum(axis=1))
        return np.bincount(self.nodes[own], shares, len(self.points))

    def facets(self, which: Array) -> tuple[Array, Array]:
        """Flat quadrilaterals that follow these faces, the same number for each in turn."""
        nodes = self.nodes[which]
        start, end = self.points[nodes[:, :4]], self.points[np.roll(nodes[:, :4], -1, axis=1)]
        bulge = np.linalg.norm(np.cross(self.points[nodes[:, 4:]] - start, end - start), axis=2)
        squares = ((end - start) ** 2).sum(axis=2)
        turn = 8 * bulge[nodes[:, 4:] >= 0] / squares[nodes[:, 4:] >= 0].clip(1e-300)
        most = np.clip(np.sqrt(_MOST_FACETS / max(len(nodes), 1)), 2, 12)
        count = int(min(np.ceil(turn.max(initial=0) / _FACET_TURN), most))
        if count <= 1:
            return self.points, nodes[:, :4]
        t, s = np.mgrid[: count + 1, : count + 1].reshape(2, -1) / count
        triangle = (nodes[:, 2] == nodes[:, 3])[:, None]
        across = np.where(triangle, s * (1 - t), s).ravel()
        vertices = self.at(which.repeat(len(s)), np.c_[across, np.tile(t, len(nodes))])
        first = np.arange(len(vertices)).reshape(-1, count + 1, count + 1)[:, :-1, :-1]
        return vertices, first.reshape(-1, 1) + np.array([0, 1, count + 2, count + 1])

    def interpolation(self, points: Array) -> csr_array:
        """(points, nodes): the weights of the nearest place on a face, or of a nearer node."""
        gap, node = self._node_tree.query(points)
        nodes, weights = np.repeat(node[:, None], 8, axis=1), np.zeros((len(points), 8))
        weights[:, 0] = 1
        slack = 1e-9 * np.ptp(self.points[self.nodes[:, 0]])
        for members, tree, radii in self._by_size:
            unsure, tried = np.flatnonzero(gap > slack), 0
            while len(unsure) and tried < min(len(members), _MOST_TRIED):
                ranks = list(range(tried + 1, min(max(4 * tried, 1), len(members)) + 1))
                distances, found = tree.query(points[unsure], ranks)
                row, rank = np.nonzero(distances - radii[found] < gap[unsure, None] - slack)
                point, face = unsure[row], members[found[row, rank]]
                place, miss = self._projected(face, points[point])
                order = np.argsort(-miss)  # of several for one point, the last is kept
                best = order[miss[order] < gap[point[order]]]
                gap[point[best]], nodes[point[best]] = miss[best], self.nodes[face[best]]
                weights[point[best]] = self.weights(face[best], place[best])
                hope = distances[:, -1] - radii.max() < gap[unsure]
                unsure, tried = unsure[hope & (gap[unsure] > slack)], ranks[-1]
        rows = np.arange(len(points)).repeat(8)
        shape = len(points), len(self.points)
        return csr_array((weights.ravel(), (rows, nodes.clip(0).ravel())), shape=shape)

    @cached_property
    def _node_tree(self) -> KDTree:
        return KDTree(self.points)

    @cached_property
    def _by_size(self) -> list[tuple[Array, KDTree, Array]]:
        """Faces of about one size, with their centres and radii. Small ones would hide large."""
        centres = self.points[self.nodes[:, :4]].mean(axis=1)
        arms = np.linalg.norm(self.points[self.nodes] - centres[:, None], axis=2)
        radii = np.where(self.nodes >= 0, arms, 0).max(axis=1)
        size = np.log2(radii.max() / radii.clip(1e-6 * radii.max())).astype(int)
        groups = [np.flatnonzero(size == level) for level in np.unique(size)]
        return [(members, KDTree(centres[members]), radii[members]) for members in groups]

    def _projected(self, which: Array, points: Array) -> tuple[Array, Array]:
        """The place on each face that is nearest its point, by Gauss–Newton, and the distance."""
        triangle, corners = (
            self.nodes[which, 2] == self.nodes[which, 3],
            self.points[self.nodes[which]],
        )

        def miss(place: Array) -> Array:
            return np.einsum("pn,pnx->px", self.weights(which, place), corners) - points

        place = np.repeat(np.where(triangle, 1 / 3, 1 / 2)[:, None], 2, axis=1)
        here = miss(place)
        for _ in range(4):
            u, v = ((miss(place + 1e-5 * step) - here) / 1e-5 for step in np.eye(2))
            uu, uv, vv, mu, mv = (
                np.einsum("px,px->p", *pair)
                for pair in ((u, u), (u, v), (v, v), (here, u), (here, v))
            )
            change = np.c_[uv * mv - vv * mu, uv * mu - uu * mv]
            change /= np.maximum(uu * vv - uv**2, 1e-12 * uu * vv + 1e-300)[:, None]
            last, place = place, np.clip(place + change, 0, 1)
            place /= np.where(triangle, place.sum(axis=1).clip(1), 1)[:, None]
            here = miss(place)
            if np.abs(place - last).max(initial=0) < 1e-7:
                break
        return place, np.linalg.norm(here, axis=1)
