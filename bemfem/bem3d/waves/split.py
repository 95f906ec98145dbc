"""A class's matrix at one frequency, kept as the three parts that it is the sum of.

They are the real Rankine part, the wave part between near tiles, and the wave part between far
ones, which is the skeleton's small `core` between two interpolations. Together they take about
half the reading of the whole matrix, and none of its writing.
"""

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.compiled import kernel
from bemfem.base.threads import in_parallel, one_blas_thread, thread_count
from bemfem.bem3d.green.kernels import TILE
from bemfem.bem3d.waves.skeleton import Skeleton


def spans_of(tiles: Array, size: int) -> Array:
    """Rows of (top, bottom, left, right) that cover the marked pairs of tiles."""
    steps = np.diff(tiles.astype(int), axis=1, prepend=0, append=0)
    (row, left), (_, right) = np.nonzero(steps > 0), np.nonzero(steps < 0)
    return np.minimum(TILE * np.column_stack([row, row + 1, left, right]), size)


@dataclass(frozen=True, eq=False)
class SplitMatrix:
    """`rankine` may be larger than the matrix. `near` holds nothing outside its `spans`."""

    rankine: Array
    near: Array
    spans: Array
    core: Array
    skeleton: Skeleton

    def __len__(self) -> int:
        return len(self.near)

    def diagonal(self) -> Array:
        """Without any far part."""
        return self.near.diagonal() + self.rankine.diagonal()[: len(self)]

    def __matmul__(self, columns: Array) -> Array:
        size, count = columns.shape
        columns = np.pad(columns, ((0, 0), (0, count % 2))).astype(np.complex64, order="C")
        parts, paired = columns.view(np.float32).T.copy(), _paired(columns)
        few = self.skeleton.gather_slopes(columns)
        out, far = np.zeros_like(columns), np.zeros_like(few)

        def share(rows: Array) -> None:
            top, bottom = np.minimum(rows, size)
            _add_dots(self.rankine, parts, np.array([[top, bottom, 0, size]]), out.view(np.float32))
            spans = self.spans[(top <= self.spans[:, 0]) & (self.spans[:, 0] < bottom)]
            _add_dots(self.near.view(np.float32), paired, spans * _PAIRS, out.view(np.float32))
            spans = np.array([[top * len(few) // size, bottom * len(few) // size, 0, 2 * len(few)]])
            _add_dots(self.core.view(np.float32), _paired(few), spans, far.view(np.float32))

        edges = TILE * np.linspace(0, -(-size // TILE), thread_count() + 1).astype(int)
        in_parallel(share, np.column_stack([edges[:-1], edges[1:]]))
        return (out + self.skeleton.spread_values(far))[:, :count]

    def whole(self) -> Array:
        """The sum, written over `near`."""
        size, skeleton = len(self), self.skeleton

        def add(tile: int) -> None:
            rows = skeleton.values[tile] @ wide[skeleton.slots[tile]].view(np.float32)
            own = slice(tile * TILE, min((tile + 1) * TILE, size))
            rows = rows.view(np.complex64)[: own.stop - own.start]
            rows.real += self.rankine[own, :size]
            for _, _, left, right in self.spans[self.spans[:, 0] == own.start]:
                rows[:, left:right] += self.near[own, left:right]
            self.near[own] = rows

        with one_blas_thread():
            wide = skeleton.spread_slopes(self.core.T).T.copy()
            in_parallel(add, range(len(skeleton.slots)))
        return self.near


_PAIRS = np.array([1, 1, 2, 2])  # columns of complex numbers, seen as real ones


def _paired(columns: Array) -> Array:
    """Two real vectors a column: seen as real vectors, Re(a·x) is a·x̄ and Im(a·x) is a·(i x̄)."""
    vectors = np.empty((columns.shape[1], 2, len(columns)), np.complex64)
    vectors[:, 0] = columns.T.conj()
    vectors[:, 1] = 1j * vectors[:, 0]
    return vectors.view(np.float32).reshape(-1, 2 * len(columns))


@kernel
def _add_dots(matrix: Array, vectors: Array, spans: Array, out: Array) -> None:
    """Add matrix @ vectors.T over some spans, three rows by four vectors at a time.

    Those twelve sums just fit the registers. BLAS would first copy the matrix into blocks, which
    for so few vectors takes longer than the sums.
    """
    sums = np.empty(12, np.float32)
    for span in range(len(spans)):
        bottom, left, right = spans[span, 1], np.uint64(spans[span, 2]), np.uint64(spans[span, 3])
        for i in range(spans[span, 0], bottom, 3):
            j, k = min(i + 1, bottom - 1), min(i + 2, bottom - 1)
            for v in range(0, len(vectors), 4):
                a0 = a1 = a2 = a3 = b0 = b1 = b2 = b3 = c0 = c1 = c2 = c3 = np.float32(0)
                for n in range(left, right):
                    a, b, c = matrix[i, n], matrix[j, n], matrix[k, n]
                    x = vectors[v, n]
                    a0, b0, c0 = a0 + a * x, b0 + b * x, c0 + c * x
                    x = vectors[v + 1, n]
                    a1, b1, c1 = a1 + a * x, b1 + b * x, c1 + c * x
                    x = vectors[v + 2, n]
                    a2, b2, c2 = a2 + a * x, b2 + b * x, c2 + c * x
                    x = vectors[v + 3, n]
                    a3, b3, c3 = a3 + a * x, b3 + b * x, c3 + c * x
                sums[0], sums[1], sums[2], sums[3] = a0, a1, a2, a3
                sums[4], sums[5], sums[6], sums[7] = b0, b1, b2, b3
                sums[8], sums[9], sums[10], sums[11] = c0, c1, c2, c3
                for place in range(4 * min(3, bottom - i)):
                    out[i + place // 4, v + place % 4] += sums[place]
