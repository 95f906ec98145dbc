"""The panel equations at a finite frequency, with their matrices stored whole.

Their rows are in the order of the tiles. Between tiles that are far apart the wave part is
evaluated on a `Skeleton` alone, and a matrix is then a `SplitMatrix`.
"""

import copy
import math
from collections.abc import Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel, thread_count
from bemfem.base.water import Water
from bemfem.bem3d.green import kernels as green_kernels
from bemfem.bem3d.green.kernels import TILE
from bemfem.bem3d.green.table import WaveGreen
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.dense import panel_records, sweep_rows
from bemfem.bem3d.waves.equations import SHRINK, WaveEquations
from bemfem.bem3d.waves.lid import Lid
from bemfem.bem3d.waves.linear import SweepSolver
from bemfem.bem3d.waves.skeleton import Skeleton, tiled_order
from bemfem.bem3d.waves.split import SplitMatrix, spans_of
from bemfem.geometry.panels.mesh import Mesh

FEWEST_FOR_A_SKELETON = 600  # stored panels
# Each skeleton's greatest wavenumber, times the median panel's radius, and its tolerance.
_BANDS = ((0.11, 0.012), (0.22, 0.006), (0.44, 0.006))
_LONGEST_WAVES = 0.5  # wavenumber times the length
_WORTHWHILE = 0.6  # share of the pairs
_MOST_LANES, _SPARE_BYTES = 4, 200_000_000  # frequencies solved at once, and their extra matrices


def lane_count(matrix_bytes: int) -> int:
    """How many frequencies to solve at once. Within one, threads are often left waiting."""
    return min(thread_count(), _MOST_LANES, 1 + _SPARE_BYTES // matrix_bytes)


class DenseEquations(WaveEquations):
    def __init__(self, mesh: Mesh, water: Water, lid: Lid, velocity: Array) -> None:
        super().__init__(mesh, water, lid, velocity)
        classes, size, columns = self._flux.shape
        self._order = np.r_[tiled_order(mesh.centres), len(mesh) + tiled_order(lid.points)]
        self._place = np.argsort(self._order)
        self._skeletons: dict[tuple[int, float], Skeleton] = {}
        self._rankine = np.empty((classes, size, size), np.float32)
        self._rankine_potential = np.empty((classes, size, columns))
        self._storage = np.empty(classes * size**2, np.complex64)
        self._matrices: list[Array | SplitMatrix] = []

    @property
    def lanes(self) -> int:
        return lane_count(self._storage.nbytes)

    def twin(self) -> "DenseEquations":
        """For another thread. It shares the Rankine part, so must not be made to change that."""
        other = copy.copy(self)
        other._storage, other._matrices = np.empty_like(self._storage), []
        other._solvers = [copy.copy(solver) for solver in self._solvers]
        return other

    @staticmethod
    def pool(twins: "Sequence[DenseEquations]") -> None:
        for solvers in zip(*(twin._solvers for twin in twins), strict=True):
            SweepSolver.pool(solvers)

    def solve(self, k: int, right: Array) -> Array:
        order, place = self._order[: len(right)], self._place[: len(right)]
        return self._solvers[k].solve(self._matrices[k], right[order])[place]

    def add_product(self, k: int, left: Array, right: Array) -> None:
        order, matrix = self._order[: len(left)], self._matrices[k]
        self._matrices[k] = matrix = matrix.whole() if isinstance(matrix, SplitMatrix) else matrix
        matrix += left[order] @ right[:, order]

    def _integrate_rankine(self, images: Images) -> None:
        count, order = len(self.mesh), self._order
        velocity = self.velocity[:, order[:count]]

        def store(rows: slice, source: Array, dipole: Array) -> None:
            dipole[..., count:] /= SHRINK**2
            np.negative(dipole, out=self._rankine[:, rows], casting="same_kind")
            self._rankine_potential[:, order[rows]] = source[..., :count] @ velocity

        sweep_rows(self.points[order], panel_records(self._with_lid())[order], images, store)
        self._rankine[:, np.arange(count), np.arange(count)] += 2 * np.pi

    def _add_waves(self, green: WaveGreen, on_lid: Array) -> Array:
        size, place = len(self.mesh) + len(on_lid), self._place
        stored = self._storage[: len(self.signs) * size**2].reshape(-1, size, size)
        order = self._order[:size]
        panels, flux = self._for_kernels(green, size)[:, order], self._flux[:, order]
        if skeleton := self._skeleton(panels[0], green.table.wavenumber):
            waves = self._fill_split(green, panels, flux, stored, skeleton)
        else:
            waves = self._fill_whole(green, panels, flux, stored)
        potential = self._rankine_potential[:, :size] + waves[:, place[:size]]
        for k, (rows, columns, values) in enumerate(self._correct_near(green, potential)):
            np.subtract.at(stored[k].ravel(), place[rows] * size + place[columns], values)
        lid = place[len(self.mesh) : size]
        stored[:, lid, lid] += on_lid
        return potential

    def _skeleton(self, panels: Array, wavenumber: float) -> Skeleton | None:
        bands = [(limit / self.panel_radius, tolerance) for limit, tolerance in _BANDS]
        limit, tolerance = next((band for band in bands if wavenumber <= band[0]), (math.inf, 0))
        # In the longest waves the damping is too small a part of the whole to be approximated.
        is_long = wavenumber * self.extent.reach < _LONGEST_WAVES
        if len(self.mesh) < FEWEST_FOR_A_SKELETON or limit == math.inf or is_long:
            return None
        if (key := (len(panels), limit)) not in self._skeletons:
            self._skeletons[key] = Skeleton.build(
                self.mesh, panels[:, :3], panels[:, 3:6], limit, self.water.depth, tolerance
            )
        return self._skeletons[key] if self._skeletons[key].share < _WORTHWHILE else None

    def _fill_whole(self, green: WaveGreen, panels: Array, flux: Array, stored: Array) -> Array:
        """Set the matrices, and give the wave part of S v."""
        classes, size, _ = stored.shape
        in_parallel(lambda k: np.copyto(stored[k], self._rankine[k, :size, :size]), range(classes))
        self._matrices = list(stored)
        every = np.ones((classes, 1, 1), bool)
        return self._subtract(green, panels, flux, np.zeros(size, np.int64), every, stored)

    def _fill_split(
        self, green: WaveGreen, panels: Array, flux: Array, stored: Array, skeleton: Skeleton
    ) -> Array:
        classes, size, _ = stored.shape
        tiles, chosen = np.arange(size, dtype=np.int64) // TILE, skeleton.chosen
        cores = np.zeros((classes, len(chosen), len(chosen)), np.complex64)
        gathered = np.array([skeleton.gather_values(part) for part in flux])
        far = self._subtract(green, panels[:, chosen], gathered, tiles[chosen], skeleton.far, cores)

        # What is added afterwards must lie in the spans too.
        near = ~skeleton.far.all(axis=0) | np.eye(len(skeleton.slots), dtype=bool)
        pairs = self._place[[self.near.point_of_pair, self.near.panel_of_pair % len(self.mesh)]]
        near[tuple(pairs[:, pairs[0] < size] // TILE)] = True
        spans = spans_of(near, size)
        for top, bottom, left, right in spans.tolist():
            stored[:, top:bottom, left:right] = 0
        self._matrices = [
            SplitMatrix(self._rankine[k], stored[k], spans, cores[k], skeleton)
            for k in range(classes)
        ]
        potential = self._subtract(green, panels, flux, tiles, ~skeleton.far, stored)
        return potential + [skeleton.spread_values(part) for part in far]

    def _subtract(
        self,
        green: WaveGreen,
        panels: Array,
        flux: Array,
        groups: Array,
        wanted: Array,
        matrices: Array,
    ) -> Array:
        """Take the wave dipoles of the wanted pairs from the matrices, and give their S v."""
        classes, size, _ = matrices.shape
        panels, flux = np.ascontiguousarray(panels), np.ascontiguousarray(flux.mT)
        starts, weights = np.arange(0, size, TILE), wanted.astype(float, order="C")
        shares = min(thread_count(), len(starts))

        def share(number: int) -> Array:
            parts = np.zeros((classes, flux.shape[1], 2, size))
            own = starts[number::shares].copy()
            green_kernels.fill(
                green.table, panels, self.signs, flux, groups, weights, own, matrices, parts
            )
            return parts

        parts = np.sum(in_parallel(share, range(shares)), axis=0).transpose(2, 0, 3, 1)
        return parts[0] + 1j * parts[1]
