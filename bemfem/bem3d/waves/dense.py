"""The panel equations at a finite frequency, with their matrices stored whole."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel, thread_count
from bemfem.base.water import Water
from bemfem.bem3d.green import kernels as green_kernels
from bemfem.bem3d.green.table import WaveGreen
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.dense import panel_records, sweep_rows
from bemfem.bem3d.waves.equations import SHRINK, WaveEquations
from bemfem.bem3d.waves.lid import Lid
from bemfem.geometry.panels.mesh import Mesh


class DenseEquations(WaveEquations):
    def __init__(self, mesh: Mesh, water: Water, lid: Lid, velocity: Array) -> None:
        super().__init__(mesh, water, lid, velocity)
        classes, size, columns = self._flux.shape
        self._rankine = np.empty((classes, size, size), np.float32)
        self._rankine_potential = np.empty((classes, size, columns))
        self._storage = self._matrices = np.empty(classes * size**2, np.complex64)

    def solve(self, k: int, right: Array) -> Array:
        return self._solvers[k].solve(self._matrices[k], right)

    def add_product(self, k: int, left: Array, right: Array) -> None:
        self._matrices[k] += left @ right

    def _integrate_rankine(self, images: Images) -> None:
        count = len(self.mesh)

        def store(rows: slice, source: Array, dipole: Array) -> None:
            dipole[..., count:] /= SHRINK**2
            np.negative(dipole, out=self._rankine[:, rows], casting="same_kind")
            self._rankine_potential[:, rows] = source[..., :count] @ self.velocity

        sweep_rows(self.points, panel_records(self._with_lid()), images, store)
        self._rankine[:, np.arange(count), np.arange(count)] += 2 * np.pi

    def _add_waves(self, green: WaveGreen, on_lid: Array) -> Array:
        size = len(self.mesh) + len(on_lid)
        self._matrices = self._storage[: len(self.signs) * size**2].reshape(-1, size, size)
        potential = self._rankine_potential[:, :size] + self._fill(green, self._matrices)
        for k, (rows, columns, values) in enumerate(self._correct_near(green, potential)):
            np.subtract.at(self._matrices[k].ravel(), rows * size + columns, values)
        lid = np.arange(len(self.mesh), size)
        self._matrices[:, lid, lid] += on_lid
        return potential

    def _fill(self, green: WaveGreen, matrices: Array) -> Array:
        classes, size, _ = matrices.shape
        panels = self._for_kernels(green, size)
        flux = np.ascontiguousarray(self._flux[:, :size].transpose(0, 2, 1))
        starts = np.arange(0, size, green_kernels.TILE)
        shares = min(thread_count(), len(starts))

        def share(number: int) -> Array:
            parts = np.zeros((classes, flux.shape[1], 2, size))
            own = starts[number::shares].copy()
            green_kernels.fill(
                green.table, panels, self.signs, flux, self._rankine, own, matrices, parts
            )
            return parts

        parts = np.sum(in_parallel(share, range(shares)), axis=0).transpose(2, 0, 3, 1)
        return parts[0] + 1j * parts[1]
