"""The panel equations at a finite frequency, for each class of symmetry.

    (2π − D) φ = −S v  for a radiation problem,     (2π − D) p = 4π p₀  for the pressure in a wave.

S and D integrate G and its normal derivative. D is stored in single precision, and S is only ever
applied to the velocities. The points of the lid follow the panels, as further unknowns.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.bem3d import symmetry
from bemfem.bem3d.green.table import Extent, WaveGreen
from bemfem.bem3d.images import Images
from bemfem.bem3d.waves.lid import Lid
from bemfem.bem3d.waves.linear import SweepSolver
from bemfem.bem3d.waves.near import NearField
from bemfem.geometry.panels.mesh import Mesh

SHRINK = 1e-3  # of a square of the lid, to make a point of it


class WaveEquations(ABC):
    """Keeps what frequencies share. `velocity` is (classes, stored panels, columns)."""

    def __init__(self, mesh: Mesh, water: Water, lid: Lid, velocity: Array) -> None:
        self.mesh, self.water, self.lid, self.velocity = mesh, water, lid, velocity
        self.signs = symmetry.characters(mesh)
        self.points = np.concatenate([mesh.centres, lid.points])
        self.near = NearField.build(self.points, mesh.whole)
        self.extent = self._extent()
        self.panel_radius = float(np.median(mesh.radii))

        vectors = np.concatenate(
            [mesh.normals * mesh.areas[:, None], np.outer(lid.areas, [0, 0, 1])]
        )
        self._geometry = np.array(
            [np.hstack([sign * self.points + by, sign * vectors]) for sign, by in mesh.reflections]
        )
        self._flux = np.pad(velocity * mesh.areas[:, None], ((0, 0), (0, len(lid)), (0, 0)))
        self._solvers = [SweepSolver(len(mesh)) for _ in self.signs]
        self._image = 0

    def _extent(self) -> Extent:
        corners = self.mesh.whole.corners.reshape(-1, 3)
        nodes = self.near.nodes - self.near.points[self.near.pair_of_node] * [1, 1, -1]
        nearest = min(
            -self.mesh.centres[:, 2].max(),
            np.linalg.norm(nodes, axis=1).min(initial=math.inf),
            math.sqrt(self.lid.areas.min(initial=math.inf)) / 4,
        )
        return Extent(nearest, math.hypot(*np.ptp(corners[:, :2], axis=0)), -corners[:, 2].min())

    def _image_at(self, omega: float) -> int:
        # In waves shorter than the panels G is close to 1/r − 1/r', so that is the part to
        # integrate exactly, and the results tend to those at infinite frequency.
        return -1 if omega**2 / self.water.gravity * self.panel_radius > 1 else 1

    def is_ready_for(self, omega: float) -> bool:
        """Whether the Rankine part that is held serves this frequency."""
        return self._image_at(omega) == self._image

    def assemble(self, omega: float, absorption: float) -> Array:
        """Set up one frequency, and give its radiation right-hand sides, (classes, size, columns).

        The lid is left out where `absorption`, its β, is zero.
        """
        image = self._image_at(omega)
        if image != self._image:
            copies = [(1.0, 0.0, 1.0), (-1.0, 0.0, float(image))]
            if not self.water.deep:
                copies.append((-1.0, -2 * self.water.depth, 1.0))
            self._integrate_rankine(symmetry.mirror_images(self.mesh) * Images.along(2, copies))
            self._image = image
        green = WaveGreen.build(self.water, omega, self.extent, image)
        on_lid = (
            np.full(len(self.lid), 4 * np.pi / (1j * absorption)) if absorption else np.zeros(0)
        )
        return -self._add_waves(green, on_lid)

    @abstractmethod
    def _integrate_rankine(self, images: Images) -> None:
        """Keep D and S v for 1/r, ±1/r' and the image in the bed."""

    @abstractmethod
    def _add_waves(self, green: WaveGreen, on_lid: Array) -> Array:
        """Complete the matrices, with `on_lid` on the lid's diagonal, and give S v."""

    @abstractmethod
    def solve(self, k: int, right: Array) -> Array:
        """For one class, once after each `assemble`."""

    @abstractmethod
    def add_product(self, k: int, left: Array, right: Array) -> None:
        """Add left @ right to the matrix of one class, until the next `assemble`."""

    def _with_lid(self) -> Mesh:
        """The stored panels, and a very small one facing up at each point of the lid."""
        mesh, lid = self.mesh, self.lid
        corners = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]) * SHRINK / 2
        squares = lid.points[:, None] + np.sqrt(lid.areas)[:, None, None] * corners
        faces = len(mesh.vertices) + np.arange(4 * len(lid)).reshape(-1, 4)
        return Mesh(
            np.vstack([mesh.vertices, squares.reshape(-1, 3)]), np.vstack([mesh.faces, faces])
        )

    def _for_kernels(self, green: WaveGreen, size: int) -> Array:
        """The first panels, as `green_kernels` takes them."""
        panels = np.empty((len(self.signs), size, 8))
        panels[..., :6] = self._geometry[:, :size]
        panels[..., 6:] = green.profiles(self.points[:size, 2]).T
        return panels

    def _correct_near(self, green: WaveGreen, potential: Array) -> Iterator[tuple[Array, ...]]:
        """For each class, correct S v and yield (rows, columns, values) to add to D."""
        size = potential.shape[1]
        used = self.near.point_of_pair < size
        source, dipole = (part[used] for part in self.near.corrections(green))
        rows = self.near.point_of_pair[used]
        copies, panels = np.divmod(self.near.panel_of_pair[used], len(self.mesh))
        for k, signs in enumerate(self.signs[:, copies]):
            for column, velocity in enumerate(self.velocity[k].T):
                potential[k, :, column] += np.bincount(
                    rows, signs * source * velocity[panels], size
                )
            yield rows, panels, (signs * dipole).astype(np.complex64)
