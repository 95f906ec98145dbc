"""A few panels of each tile that stand for them all, in the wave part of the matrix.

The wave part is harmonic, and singular only above the source's image in the surface. Over a tile
that is clear of that image it is therefore a sum of few functions, and its values and normal
derivatives follow from those at a skeleton of the tile's panels (an interpolative decomposition).
The functions are sampled by sources on a shell round the tile and by plane waves, so one skeleton
serves every frequency up to a limit.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.bem3d.green.kernels import TILE
from bemfem.geometry.panels.mesh import Mesh

_CLEARANCE = 1.0  # of a tile's radius
_SOURCES, _DIRECTIONS = 96, 10
# Wavenumbers, over the limit, and their weights. A small damping hangs on the longest waves.
_WAVES = ((1.0, 100.0), (0.5, 150.0), (0.03, 1000.0))


def tiled_order(points: Array) -> Array:
    """An order in which each `TILE` points lie close together."""
    if len(points) <= TILE:
        return np.arange(len(points))
    order = np.argsort(points[:, np.ptp(points, axis=0).argmax()], kind="stable")
    halves = np.split(order, [TILE * (math.ceil(len(points) / TILE) // 2)])
    return np.concatenate([half[tiled_order(points[half])] for half in halves])


@dataclass(frozen=True, eq=False)
class Skeleton:
    """`chosen` are the panels that stand for the rest, in order of their tiles.

    `values` and `slopes` are (tiles, TILE, slots). They give a function at a tile's centres, and
    its normal derivative times the area, from the same at the chosen. `slots` numbers those among
    the chosen; the matrices are zero in a slot that is not needed. `far` is (copies, tiles, tiles):
    the pairs of tiles for which all that holds.
    """

    size: int
    chosen: Array
    slots: Array
    values: Array
    slopes: Array
    far: Array

    @classmethod
    def build(
        cls,
        mesh: Mesh,
        points: Array,
        vectors: Array,
        wavenumber: float,
        depth: float,
        tolerance: float,
    ) -> Skeleton:
        """For points in `tiled_order`, their normals times their areas, and waves up to
        `wavenumber`. The mesh gives the mirrors. `tolerance` is the worst error on a source at
        the clearance; forces are some hundred times better."""
        areas = np.linalg.norm(vectors, axis=1)
        normals = vectors / areas[:, None]
        tiles = [slice(start, start + TILE) for start in range(0, len(points), TILE)]
        boxes = np.array([[points[tile].min(axis=0), points[tile].max(axis=0)] for tile in tiles])
        middles, halves = boxes.mean(axis=1), np.ptp(boxes, axis=1) / 2
        radii = np.linalg.norm(halves, axis=1)
        clearances = _CLEARANCE * np.maximum(radii, 1e-3 * radii.max())
        chosen: list[int] = []
        slots = np.zeros((len(tiles), TILE), int)
        matrices = np.zeros((2, len(tiles), TILE, TILE), np.float32)
        for n, tile in enumerate(tiles):
            offsets = points[tile] - middles[n]
            samples = np.concatenate(
                [
                    _sources(offsets, normals[tile], halves[n], clearances[n]),
                    _waves(offsets, normals[tile], wavenumber, math.isfinite(depth)),
                ],
                axis=2,
            )
            own, both = _decomposed(samples @ samples.mT, tolerance)
            both[1] *= areas[tile, None] / areas[tile][own]
            matrices[:, n, : len(offsets), : len(own)] = both
            slots[n, : len(own)] = len(chosen) + np.arange(len(own))
            chosen += (tile.start + own).tolist()
        most = np.bincount(np.array(chosen) // TILE).max()
        values, slopes = matrices[..., :most].copy()

        far = []
        for sign, shift in mesh.reflections:
            images = (sign * middles + shift) * [1, 1, -1]
            gaps = np.maximum(np.abs(middles[:, None] - images) - halves[:, None] - halves, 0)
            gaps[..., 2] = np.minimum(gaps[..., 2], 2 * depth + points[:, 2].min())  # bed's images
            far.append(np.linalg.norm(gaps, axis=2) > np.maximum.outer(clearances, clearances))
        pairs = np.array(far)
        return cls(len(points), np.array(chosen), slots[:, :most], values, slopes, pairs & pairs.mT)

    def spread_values(self, few: Array) -> Array:
        """(panels, columns) from (chosen, columns)."""
        return self._spread(self.values, few)

    def spread_slopes(self, few: Array) -> Array:
        return self._spread(self.slopes, few)

    def gather_values(self, columns: Array) -> Array:
        """The transpose of `spread_values`."""
        return self._gather(self.values, columns)

    def gather_slopes(self, columns: Array) -> Array:
        return self._gather(self.slopes, columns)

    def _spread(self, matrices: Array, few: Array) -> Array:
        tiled = matrices @ few.take(self.slots, axis=0).view(few.real.dtype)
        return tiled.view(few.dtype).reshape(len(matrices) * TILE, few.shape[1])[: self.size]

    def _gather(self, matrices: Array, columns: Array) -> Array:
        tiled = np.zeros((len(matrices) * TILE, columns.shape[1]), columns.dtype)
        tiled[: self.size] = columns
        blocks = tiled.reshape(len(matrices), TILE, columns.shape[1])
        return (matrices.mT @ blocks.view(columns.real.dtype)).view(columns.dtype)[self._needed]

    @cached_property
    def _needed(self) -> Array:
        return np.arange(self.slots.shape[1]) < np.bincount(self.chosen // TILE)[:, None]

    @property
    def share(self) -> float:
        """The pairs of panels that are still evaluated, as a share of all."""
        return float((len(self.chosen) / TILE / len(self.values)) ** 2 + 1 - self.far.mean())


def _sources(offsets: Array, normals: Array, half: Array, clearance: float) -> Array:
    """(value and slope, points, sources), for sources at the clearance from the tile's box."""
    height = (2 * np.arange(_SOURCES) + 1) / _SOURCES - 1
    ring = np.sqrt(1 - height**2) * np.exp(1j * np.pi * (3 - math.sqrt(5)) * np.arange(_SOURCES))
    outward = np.column_stack([ring.real, ring.imag, height])
    sources = np.clip(outward * np.linalg.norm(half), -half, half) + clearance * outward
    apart = (sources - offsets[:, None]) / clearance
    inverse = np.einsum("psx,psx->ps", apart, apart) ** -0.5
    return np.array([inverse, np.einsum("psx,px->ps", apart, normals) * inverse**3]) / _SOURCES**0.5


def _waves(offsets: Array, normals: Array, wavenumber: float, over_a_bed: bool) -> Array:
    """As `_sources`, for plane waves, and for their reflections in any bed."""
    angles = np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS
    rates = np.array([1j * np.cos(angles), 1j * np.sin(angles), np.ones(_DIRECTIONS)])
    if over_a_bed:
        rates = np.hstack([rates, rates * [[1], [1], [-1]]])
    found = []
    for share, weight in _WAVES:
        waves = np.exp(share * wavenumber * offsets @ rates)
        waves *= weight / np.abs(waves).max(axis=0) / math.sqrt(rates.shape[1])
        found.append(np.array([waves, waves * (normals @ rates)]).view(float))
    return np.concatenate(found, axis=2)


def _decomposed(grams: Array, tolerance: float) -> tuple[Array, Array]:
    """Rows that span both sets of samples, by pivoted Cholesky on their (2, n, n) Gram matrices.

    Returns them, and the least-squares matrices (2, n, chosen) that give all rows from them.
    """
    count = grams.shape[1]
    ridge = (0.03 * tolerance) ** 2  # keeps the matrices small where one set has the lower rank
    grams = grams + ridge * np.eye(count)
    left = grams
    chosen: list[int] = []
    while (errors := np.einsum("sii->i", left)).max() > tolerance**2:
        chosen.append(row := int(errors.argmax()))
        column = left[:, :, row]
        left = left - column[..., None] * (column / column[:, row, None])[:, None]
    rows = grams[:, chosen]
    return np.array(chosen), np.linalg.solve(rows[..., chosen], rows).mT
