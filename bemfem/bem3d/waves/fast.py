"""The panel equations at a finite frequency on a large mesh, by hierarchical matrices.

The Rankine part is compressed once. The wave part has skeletons of its own at each frequency, which
reproduce the travelling wave f(z) (i J₀ − Y₀) from a ring round each cluster as well as the
harmonic fields from its sphere. So they grow only with the cluster's length in wavelengths.
"""

import math
from functools import partial

import numpy as np
from scipy import sparse, special
from scipy.sparse.linalg import aslinearoperator as as_operator

from bemfem.base.arrays import Array
from bemfem.base.limits import require_memory
from bemfem.base.threads import in_parallel, one_blas_thread
from bemfem.base.water import Water
from bemfem.bem3d.gmres import Operator
from bemfem.bem3d.green import kernels as green_kernels
from bemfem.bem3d.green.table import WaveGreen
from bemfem.bem3d.hierarchy.matrix import Layout, Skeletons, point_sources, sphere
from bemfem.bem3d.hierarchy.tree import Cluster, interactions
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.fast import FastBody
from bemfem.bem3d.waves.equations import SHRINK, WaveEquations
from bemfem.bem3d.waves.lid import Lid
from bemfem.geometry.panels.mesh import Mesh

_SOURCE, _DIPOLE = 0, 1


class FastEquations(WaveEquations):
    def __init__(self, mesh: Mesh, water: Water, lid: Lid, velocity: Array) -> None:
        super().__init__(mesh, water, lid, velocity)
        with one_blas_thread():
            self._body = FastBody(self._with_lid())
        self._pairs = interactions(self._body.root, reflected=True)
        self._areas = np.append(mesh.areas, lid.areas)
        self._unshrink = np.append(np.ones(len(mesh)), np.full(len(lid), SHRINK**-2))[:, None]
        self._rankine: list[Operator] = []
        self._blocks: list[Array] = []

    def _require_memory(self, bytes_a_class: int) -> None:
        job = f"Solving {len(self.mesh.whole):,} panels in waves"
        require_memory(len(self.signs) * bytes_a_class, job, "Reduce hull.panels")

    def _integrate_rankine(self, images: Images) -> None:
        self._rankine.clear()
        self._require_memory(4 * self._body.dipoles.entries)
        classes = [images.weighted(weights) for weights in images.weights]
        velocities = self._flux / self._areas[:, None]
        with one_blas_thread():
            self._rankine_potential = np.array([*map(self._body.source_layer, classes, velocities)])
            self._rankine += map(self._body.dipole_layer, classes)

    def _add_waves(self, green: WaveGreen, on_lid: Array) -> Array:
        self._blocks = []  # frees those of the last frequency
        panels = self._for_kernels(green, len(self.points))
        classes, count, columns = self._flux.shape
        root = self._body.root

        def entries(layout: Layout, layer: int, block: int) -> Array:
            """(classes, rows, columns)."""
            rows, columns = layout.panels(block)
            out = np.zeros((classes, len(columns), len(rows)), np.complex64)
            green_kernels.add_block(
                green.table, panels[0, rows], panels.take(columns, axis=1), self.signs, layer, out
            )
            return out.mT

        def source_product(block: int, flux: Array) -> Array:
            by_class = flux.reshape(len(flux), classes, columns).swapaxes(0, 1)
            return np.hstack(list(entries(sources, _SOURCE, block) @ by_class))

        with one_blas_thread():
            points = Skeletons(root, partial(_sources, green, panels[0]), np.ones(count))
            dipoles = Skeletons(root, partial(_dipoles, green, panels[0]), self._areas)
            sources, self._layout = (Layout.of(self._pairs, points, s) for s in (points, dipoles))
            self._require_memory(8 * self._layout.entries)
            waves = sources.multiply(source_product, np.hstack(list(self._flux)) + 0j)
            blocks = range(len(self._layout.blocks))
            self._blocks = in_parallel(partial(entries, self._layout, _DIPOLE), blocks)

        size = len(self.mesh) + len(on_lid)
        potential = self._rankine_potential + waves.reshape(count, classes, -1).swapaxes(0, 1)
        potential = potential[:, :size].astype(complex)
        self._near = [
            sparse.csr_array((values, (rows, columns)), (size, size))
            for rows, columns, values in self._correct_near(green, potential)
        ]
        self._diagonal = np.append(np.full(len(self.mesh), 2 * np.pi), on_lid).astype(np.complex64)
        return potential

    def add_product(self, k: int, left: Array, right: Array) -> None:
        self._near[k] = as_operator(self._near[k]) - as_operator(left) @ as_operator(right)

    def solve(self, k: int, right: Array) -> Array:
        def times(values: Array) -> Array:
            padded = np.pad(values, ((0, len(self.points) - len(values)), (0, 0)))
            layer = self._rankine[k](self._unshrink * padded)
            layer += self._layout.multiply(lambda block, x: self._blocks[block][k] @ x, padded)
            return self._diagonal[:, None] * values - layer[: len(values)] - self._near[k] @ values

        with one_blas_thread():
            return self._solvers[k].iterate(times, self._diagonal, right)


def _ring(green: WaveGreen, cluster: Cluster, panels: Array) -> tuple[Array, Array, float]:
    """kR and the direction as x + iy, from a ring on the surface to each panel; and f(0)."""
    k = green.table.wavenumber
    count = min(math.ceil(2.5 * k * cluster.radius) + 32, 2 * len(panels))
    ring = complex(*cluster.centre[:2]) + cluster.reach * np.exp(
        2j * np.pi * np.arange(count) / count
    )
    offsets = panels[:, 0] + 1j * panels[:, 1] - ring[:, None]
    return k * np.abs(offsets), offsets / np.abs(offsets), green.profiles(np.zeros(1))[0, 0]


def _sources(green: WaveGreen, every: Array, cluster: Cluster, chosen: Array) -> Array:
    """The fields of point sources at the chosen panels."""
    panels = every[chosen]
    phase, _, at_surface = _ring(green, cluster, panels)
    waves = np.vstack([special.j0(phase), special.y0(phase)]) * at_surface * panels[:, 6]
    return np.vstack([point_sources(cluster, panels[:, :3]), waves])


def _dipoles(green: WaveGreen, every: Array, cluster: Cluster, chosen: Array) -> Array:
    """The derivatives of `_sources` along each panel's normal, times its area."""
    panels = every[chosen]
    centres, normals, profile, slope = panels[:, :3], panels[:, 3:6], panels[:, 6], panels[:, 7]
    along = sphere(cluster) @ normals.T - np.sum(centres * normals, axis=1)
    phase, direction, at_surface = _ring(green, cluster, panels)
    outward = direction.real * normals[:, 0] + direction.imag * normals[:, 1]
    outward *= green.table.wavenumber * profile
    waves = [
        at_surface * (zeroth(phase) * slope * normals[:, 2] - first(phase) * outward)
        for zeroth, first in ((special.j0, special.j1), (special.y0, special.y1))
    ]
    return np.vstack([along * point_sources(cluster, centres) ** 3, *waves])
