"""The equations of the sheets, and what they add to those of the body.

With μ the jump in potential over the sheets, and A φ = r the body's equations without them,

    A φ − B μ = r,        W μ + C φ = s.

B is the potential of the sheets' dipoles at the body's points. The second equation sets the flow
through the sheets, weighted by each shape: W and C are minus the flows that μ and φ drive. The
sheets have few unknowns, so they are eliminated: (A + B W⁻¹ C) φ = r + B W⁻¹ s.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.limits import require_memory
from bemfem.bem3d import symmetry
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.dense import panel_records, sweep_rows
from bemfem.bem3d.sheets.slopes import near_potential
from bemfem.bem3d.sheets.vortices import Shapes
from bemfem.geometry.sheets.panels import SheetedMesh


class Blocks(NamedTuple):
    """For each class: W and C; then B, for each triangle's mean strength and what that misses."""

    own: Array
    from_body: Array
    on_body: Array
    near: Array


class Eliminated(NamedTuple):
    """B, W⁻¹ C and W⁻¹ s."""

    potential: Array
    response: Array
    jump: Array


class Coupling:
    """Arrays over the panels are those of one class, on the stored part of the mesh."""

    def __init__(self, mesh: SheetedMesh) -> None:
        self.body, self.triangles = mesh.body, mesh.sheets.mesh
        self.shapes, self._planes = Shapes(mesh.sheets), mesh.sheets.planes
        self._backed = self._planes == 0
        self._fronts = slice(len(self.body), len(self.body) + len(self.triangles))
        self._backs = slice(self._fronts.stop, len(mesh))
        signs = symmetry.characters(mesh)
        self._even = np.zeros(len(signs), int)  # each class's planes, numbered as a triangle's
        for bit, plane, copy in ((1, mesh.mirror_x, 1), (2, mesh.mirror_y, len(signs) // 2)):
            if plane is not None:
                self._even += bit * (signs[:, copy] > 0)
        require_memory(
            48 * len(signs) * len(self.triangles) * (len(self.body) + len(self.triangles)),
            f"Solving thin plates in a mesh of {len(mesh.whole):,} panels",
            "Reduce hull.panels",
        )

    def rankine(self, images: Images, points: Array) -> Blocks:
        """The blocks for 1/r and its images, with B at the given points."""
        on_body = np.empty((len(images.weights), len(points), len(self.triangles)), np.float32)

        def store(rows: slice, _: Array, dipole: Array) -> None:
            on_body[:, rows] = dipole

        sweep_rows(points, panel_records(self.triangles), images, store)
        own, from_body = self.shapes.energy(images), self.shapes.energy_with(self.body, images)
        return Blocks(own, from_body, on_body, near_potential(self.shapes, points, images))

    def across(self, values: Array) -> Array:
        """Half of the front's value less the back's, for each triangle."""
        halves = values[self._fronts].copy()
        halves[self._backed] = (halves[self._backed] - values[self._backs]) / 2
        return halves

    def on_faces(self, halves: Array) -> Array:
        """The inverse of `across`, for the sheets' panels alone."""
        return np.concatenate([halves, -halves[self._backed]])

    def shared(self, k: int, values: Array) -> Array:
        """On the sheets' panels, the mean of the front's value and the back's, in class k."""
        halves = self.across(values) * (self._planes & self._even[k] == 0)[:, None]
        return values[self._fronts.start : self._backs.stop] - self.on_faces(halves)

    def driving(self, on_body: Array, velocity: Array) -> Array:
        """Each triangle's part of s, from its own velocity and, by reciprocity, the body's."""
        body = slice(len(self.body))
        own = 4 * np.pi * self.triangles.areas[:, None] * self.across(velocity)
        return -own - on_body[body].T @ (self.body.areas[:, None] * velocity[body])

    def eliminated(self, k: int, blocks: Blocks, driving: Array) -> Eliminated:
        """For class k, and its own blocks. An even flow has no jump in its plane of symmetry."""
        from scipy.linalg import lu_factor, lu_solve

        means = self.shapes.means
        idle = (self._planes & self._even[k] > 0) @ means > 0
        own = np.where(idle[:, None] | idle, np.eye(len(idle)), blocks.own)
        right = np.hstack([blocks.from_body, means.T @ driving]) * ~idle[:, None]
        both = lu_solve(lu_factor(own, check_finite=False), right, check_finite=False)
        response, jump = np.hsplit(both, [len(self.body)])
        return Eliminated(blocks.on_body @ means + blocks.near, response, jump)

    def potential(self, sheets: Eliminated, on_body: Array) -> Array:
        """On every stored panel, given that on the body. A sheet's faces share its jump."""
        jump = self.shapes.means @ (sheets.jump - sheets.response @ on_body)
        # A triangle in a plane of symmetry has half of the jump, and its image the rest.
        return np.concatenate([on_body, self.on_faces(jump / (1 + self._backed[:, None]))])
