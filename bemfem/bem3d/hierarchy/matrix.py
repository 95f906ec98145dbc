"""Influence matrices as hierarchical matrices with nested skeletons, in linear time and memory.

Any field that is harmonic within a cluster's reach is interpolated, over the cluster, from its
values at a few of the centroids. Likewise a few of the panels, with suitable strengths, make the
same field beyond that reach as all of them. These are skeletons. They are found by pivoted QR from
the field of points on the sphere of that reach, so they serve every set of images alike. A block
between distant clusters is then the ordinary influence matrix between their skeletons.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel
from bemfem.bem3d.hierarchy.tree import Cluster, Side

TOLERANCE = 1e-5
_SPHERE_POINTS = 240


class Skeletons:
    """Every cluster's skeleton, for one side of a matrix.

    An extended vector holds a row for each panel, then one for each member of each skeleton.
    """

    def __init__(
        self, root: Cluster, sample: Callable[[Cluster, Array], Array], scales: Array
    ) -> None:
        """sample(cluster, panels) is their field at its reach, with columns that go as `scales`."""
        self._sample, self._scales = sample, scales
        self._places: dict[Cluster, Array] = {}
        self._steps: list[tuple[Array, Array, Array]] = []
        self.count = len(root.panels)
        self.panels = np.arange(self.count)  # the panel behind each row of an extended vector
        for level in root.levels():
            members, end = [self.panels], len(self.panels)
            for cluster, (given, kept, weights) in zip(
                level, in_parallel(self._choose, level), strict=True
            ):
                self._places[cluster] = np.arange(end, end + len(kept))
                self._steps.append((given, self._places[cluster], weights))
                members.append(self.panels[kept])
                end += len(kept)
            self.panels = np.concatenate(members)

    def places(self, sides: Sequence[Side]) -> Array:
        """The rows of an extended vector that stand for these clusters."""
        return np.concatenate([self._places[c] if few else c.panels for c, few in sides])

    def gather(self, strengths: Array) -> Array:
        """Extend the panels' strengths with the equivalent strengths of every skeleton."""
        extended = np.empty((len(self.panels), strengths.shape[1]), np.float32)
        extended[: self.count] = strengths
        for given, kept, weights in self._steps:
            extended[kept] = weights @ extended[given]
        return extended

    def spread(self, extended: Array) -> Array:
        """Interpolate the values at every skeleton down to the panels, and add them up."""
        for given, kept, weights in reversed(self._steps):
            extended[given] += weights.T @ extended[kept]
        return extended[: self.count]

    def _choose(self, cluster: Cluster) -> tuple[Array, Array, Array]:
        """An interpolative decomposition: field[:, given] ≈ field[:, kept] @ weights."""
        from scipy.linalg import solve_triangular
        from scipy.linalg.lapack import dgeqp3

        given = self.places([(child, True) for child in cluster.children] or [(cluster, False)])
        panels = self.panels[given]
        scales = self._scales[panels]
        field = self._sample(cluster, panels) / scales
        triangle, order, *_ = dgeqp3(field, lwork=64 * (len(given) + 1))
        order -= 1
        pivots = np.abs(triangle.diagonal())
        rank = int(np.count_nonzero(pivots > TOLERANCE * pivots[0]))
        weights = np.empty((rank, len(given)))
        weights[:, order[:rank]] = np.eye(rank)
        weights[:, order[rank:]] = solve_triangular(
            triangle[:rank, :rank], triangle[:rank, rank:], check_finite=False
        )
        weights *= scales / scales[order[:rank], None]
        return given, given[order[:rank]], weights.astype(np.float32)


def sphere(cluster: Cluster) -> Array:
    """Points all round a cluster, at its reach."""
    return cluster.centre + cluster.reach * _unit_sphere()


def point_sources(cluster: Cluster, points: Array) -> Array:
    """1/r, from `sphere` to the points."""
    around = sphere(cluster)
    return 1 / np.sqrt(sum((around[:, k, None] - points[:, k]) ** 2 for k in range(3)))


@cache
def _unit_sphere() -> Array:
    """Evenly spread points, on a Fibonacci spiral."""
    turns = np.arange(_SPHERE_POINTS)
    z = 1 - (2 * turns + 1) / _SPHERE_POINTS
    ring = np.sqrt(1 - z**2) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * turns)
    return np.column_stack([ring.real, ring.imag, z])


@dataclass(frozen=True, eq=False)
class Layout:
    """The blocks of a matrix: for each, its places in the extended vectors of the two sides."""

    rows: Skeletons
    columns: Skeletons
    blocks: list[tuple[Array, Array]]

    @classmethod
    def of(cls, pairs: dict[Side, list[Side]], rows: Skeletons, columns: Skeletons) -> "Layout":
        return cls(rows, columns, [(rows.places([a]), columns.places(b)) for a, b in pairs.items()])

    @property
    def entries(self) -> int:
        return sum(len(rows) * len(columns) for rows, columns in self.blocks)

    def panels(self, block: int) -> tuple[Array, Array]:
        """The panels whose centroids are a block's rows, and those that are its columns."""
        rows, columns = self.blocks[block]
        return self.rows.panels[rows], self.columns.panels[columns]

    def multiply(self, product: Callable[[int, Array], Array], strengths: Array) -> Array:
        """The product with (panels, fields), given that of each block by its number.

        Complex strengths pass through the real skeletons as pairs of columns.
        """
        kind = np.complex64 if np.iscomplexobj(strengths) else np.float32
        given = self.columns.gather(np.ascontiguousarray(strengths, kind).view(np.float32))
        values = np.zeros((len(self.rows.panels), strengths.shape[1]), kind)

        def some(blocks: Array) -> None:
            for block in blocks:  # no two blocks share a row
                rows, columns = self.blocks[block]
                values[rows] = product(block, given.take(columns, axis=0).view(kind))

        in_parallel(some, np.array_split(np.arange(len(self.blocks)), 64))
        return self.rows.spread(values.view(np.float32)).view(kind)
