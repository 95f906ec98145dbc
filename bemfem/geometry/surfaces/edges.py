"""The table of edges: which sides of which faces lie on each."""

from __future__ import annotations

import numpy as np

from bemfem.base.arrays import Array


class Edges:
    """Sides run from `start` to `end` in their `face`. Those between the same vertices are an edge.

    Edges are in order of their `keys`. Each has `uses` sides, and runs from `a` to `b` in the face
    `left`. It is `inner` if just one other face, `right`, runs back along it.
    """

    def __init__(self, start: Array, end: Array, face: Array) -> None:
        self.start, self.end, self.face = start, end, face
        keys = edge_keys(start, end)
        order = np.argsort(keys)
        new = np.diff(keys[order], prepend=-1) != 0
        heads = np.flatnonzero(new)
        self.uses = np.diff(heads, append=len(keys))
        one, other = order[heads], order[heads + (self.uses > 1)]
        self._sides = first, second = np.minimum(one, other), np.maximum(one, other)
        self.keys, self.a, self.b = keys[first], start[first], end[first]
        self.left, self.right = face[first], face[second]
        self.inner = (self.uses == 2) & (start[second] == self.b)
        self.of_side = np.empty(len(keys), np.int64)
        self.of_side[order] = np.cumsum(new) - 1

    @classmethod
    def of(cls, faces: Array) -> Edges:
        start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
        real = np.flatnonzero(start != end)
        return cls(start[real], end[real], real // faces.shape[1])

    def __len__(self) -> int:
        return len(self.keys)

    def exist(self, a: Array, b: Array) -> Array:
        return look_up(self.keys, edge_keys(a, b)) >= 0

    def across(self) -> list[Array]:
        """Among triangles: the vertex across from each edge in `left`, and in `right`."""
        return [self.start[side - side % 3 + (side + 2) % 3] for side in self._sides]

    def select(self, which: Array) -> Edges:
        """Some of the edges, by a mask, with all their sides."""
        kept = which[self.of_side]
        return Edges(self.start[kept], self.end[kept], self.face[kept])

    def unpaired(self) -> Edges:
        return self.select(self.uses == 1)

    def surplus(self) -> Array:
        """How many more sides run from `a` to `b` than back."""
        forward = np.where(self.start == self.a[self.of_side], 1, -1)
        return np.bincount(self.of_side, forward).astype(np.int64)

    def uncancelled(self) -> Edges:
        """What is left when sides that run opposite ways cancel: the boundary, in closed loops."""
        net = self.surplus()
        ends = np.where(net > 0, [self.a, self.b], [self.b, self.a])
        return Edges(*np.vstack([ends, self.left]).repeat(np.abs(net), axis=1))

    def links(self) -> Array:
        """Rows of (face, face, whether they disagree), for the edges that just two faces share."""
        return np.stack([self.left, self.right, ~self.inner], axis=1)[self.uses == 2]


def edge_keys(a: Array, b: Array) -> Array:
    return (np.minimum(a, b) << 32) | np.maximum(a, b)


def look_up(keys: Array, wanted: Array) -> Array:
    """The place of each wanted key among sorted `keys`, or −1."""
    if not len(keys):
        return np.full(wanted.shape, -1)
    index = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[index] == wanted, index, -1)


def groups(count: int, first: Array, second: Array) -> Array:
    """A label for each of `count` things, shared by those that are joined through pairs.

    Labels rise with each group's first member. SciPy would do it too, but is slow to load.
    """
    root, first, second = np.arange(count), np.asarray(first, int), np.asarray(second, int)
    while len(apart := np.flatnonzero(first != second)):
        first, second = first.take(apart), second.take(apart)
        np.minimum.at(root, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(root, higher := root.take(root)):
            root = higher
        first, second = root.take(first), root.take(second)
    return (np.cumsum(root == np.arange(count)) - 1).take(root)
