"""The equations at a finite frequency for a mesh with sheets.

The wave part of G is smooth in the water. Its flow through a triangle is taken at the centroid, as
the difference between its potentials a little way to each side.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel
from bemfem.base.water import Water
from bemfem.bem3d import symmetry
from bemfem.bem3d.green import kernels as green_kernels
from bemfem.bem3d.green.table import Extent, WaveGreen
from bemfem.bem3d.images import Images
from bemfem.bem3d.sheets.coupling import Blocks, Coupling
from bemfem.bem3d.sheets.vortices import SHARES, WEIGHTS
from bemfem.bem3d.waves.equations import WaveEquations
from bemfem.bem3d.waves.lid import Lid, make_lid
from bemfem.bem3d.waves.near import NearField
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.sheets.panels import SheetedMesh

_ROWS = 256


class SheetedEquations:
    """Serves as `WaveEquations` do, with a row for each face of a sheet.

    The points of those rows stand off the faces, so that their right-hand sides, like the pressure
    of an incident wave, hold the flow through the sheet in their difference.
    """

    def __init__(
        self, kind: Callable[..., WaveEquations], mesh: SheetedMesh, water: Water, velocity: Array
    ) -> None:
        self.mesh, self.water, self.velocity = mesh, water, velocity
        self.signs, self._coupling = symmetry.characters(mesh), Coupling(mesh)
        body, triangles = mesh.body, mesh.sheets.mesh
        self.lid = make_lid(body) if len(body) else Lid(np.zeros((0, 3)), np.zeros(0))
        self._body = kind(body, water, self.lid, velocity[:, : len(body)]) if len(body) else None
        self._body_points = np.vstack([body.centres, self.lid.points])

        depths = -triangles.centres[:, 2]
        steps = np.minimum(
            np.minimum(depths / 20, (water.depth - depths) / 2), triangles.radii / 10
        )
        self._per_step = (triangles.areas / steps)[:, None]
        offsets = steps[:, None] * triangles.normals
        self.points = np.vstack([mesh.centres, self.lid.points])
        self.points[len(body) : len(mesh)] += self._coupling.on_faces(offsets)
        middles = _at_mean_log_depth(triangles)
        beside = np.vstack([middles + offsets, middles - offsets])
        self._layers = [
            _Layer(beside, triangles),
            _Layer(beside, body),
            _Layer(self._body_points, triangles),
        ]
        corners = np.vstack([mesh.whole.corners.reshape(-1, 3), beside])
        self._extent = Extent(
            min(
                -beside[:, 2].max(),
                -mesh.centres[:, 2].max(),
                *(layer.nearest for layer in self._layers),
            ),
            math.hypot(*np.ptp(corners[:, :2], axis=0)) + 2 * steps.max(),
            -corners[:, 2].min(),
        )
        self._image = 0

    def assemble(self, omega: float, absorption: float) -> Array:
        mesh, water, count = self.mesh, self.water, len(self.mesh.body)
        image = -1 if omega**2 / water.gravity * np.median(mesh.radii) > 1 else 1
        if image != self._image:
            copies = [(1.0, 0.0, 1.0), (-1.0, 0.0, float(image))]
            copies += [] if water.deep else [(-1.0, -2 * water.depth, 1.0)]
            images = symmetry.mirror_images(mesh) * Images.along(2, copies)
            self._rankine, self._image = self._coupling.rankine(images, self._body_points), image
        green = WaveGreen.build(water, omega, self._extent, image)
        own, from_body, on_body = (layer.dipoles(green, self.signs) for layer in self._layers)
        if self._body is None:
            radiation = np.zeros((len(self.signs), 0, self.velocity.shape[2]))
        else:
            radiation = self._body.assemble(omega, absorption)
        means, size = self._coupling.shapes.means, radiation.shape[1]

        def flow(potentials: Array) -> Array:
            front, back = np.split(potentials, 2)
            return means.T @ (self._per_step / 2 * (front - back))

        self._blocks, rights = [], []
        for k, rankine in enumerate(map(Blocks._make, zip(*self._rankine, strict=True))):
            blocks = Blocks(
                rankine.own - flow(own[k]) @ means,
                rankine.from_body - flow(from_body[k]),
                (rankine.on_body + on_body[k])[:size],
                rankine.near[:size],
            )
            driving = self._coupling.driving(blocks.on_body, self.velocity[k]) / self._per_step
            faces = self._coupling.on_faces(driving)
            rights.append(np.vstack([radiation[k, :count], faces, radiation[k, count:]]))
            self._blocks.append(blocks)
        return np.array(rights)

    def solve(self, k: int, right: Array) -> Array:
        coupling, count = self._coupling, len(self.mesh.body)
        faces, halves = slice(count, len(self.mesh)), coupling.across(right)
        sheets = coupling.eliminated(k, self._blocks[k], self._per_step * halves)
        on_body = np.delete(right, faces, axis=0) + sheets.potential @ sheets.jump
        if self._body is not None:
            response = np.pad(sheets.response, ((0, 0), (0, len(on_body) - count)))
            self._body.add_product(
                k, *(p.astype(np.complex64) for p in (sheets.potential, response))
            )
            on_body = self._body.solve(k, on_body)
        values = coupling.potential(sheets, on_body[:count])
        values[faces] += coupling.shared(k, right) / (4 * np.pi)  # the incident wave's pressure
        return values


def _at_mean_log_depth(triangles: Mesh) -> Array:
    """A point of each, a little above its centroid. Near a waterline the flow goes as ln(depth)."""
    centres, normals = triangles.centres, triangles.normals
    depths = -triangles.corners[:, :3, 2] @ SHARES.T
    rises = -centres[:, 2] - np.exp(np.log(depths) @ WEIGHTS)
    upward = np.array([0, 0, 1]) - normals[:, 2:] * normals
    return centres + upward * (rises / np.maximum(upward[:, 2], 1e-9))[:, None]


class _Layer:
    """The wave part's dipole integrals over some panels, at some points."""

    def __init__(self, points: Array, panels: Mesh) -> None:
        self.points, self.panels = points, panels
        self.near = near = NearField.build(points, panels.whole)
        arms = near.nodes - near.points[near.pair_of_node] * [1, 1, -1]
        self.nearest = float(np.linalg.norm(arms, axis=1).min(initial=math.inf))

    def dipoles(self, green: WaveGreen, signs: Array) -> Array:
        """(classes, points, stored panels)."""
        panels, near = self.panels, self.near
        out = np.zeros((len(signs), len(self.points), len(panels)), complex)
        if not out.size:
            return out
        vectors, profiles = (
            panels.normals * panels.areas[:, None],
            green.profiles(panels.centres[:, 2]),
        )
        copies = np.array(
            [
                np.hstack([sign * panels.centres + shift, sign * vectors, profiles.T])
                for sign, shift in panels.reflections
            ]
        )
        rows = np.hstack([self.points, 0 * self.points, green.profiles(self.points[:, 2]).T])

        def block(start: int) -> None:
            some = np.ascontiguousarray(rows[start : start + _ROWS])
            values = np.zeros((len(signs), len(panels), len(some)), complex)
            green_kernels.add_block(
                green.table, some, np.ascontiguousarray(copies), signs, 1, values
            )
            out[:, start : start + _ROWS] = values.mT

        in_parallel(block, range(0, len(rows), _ROWS))
        if len(near.point_of_pair):
            copy, panel = np.divmod(near.panel_of_pair, len(panels))
            corrections = signs[:, copy] * near.corrections(green)[1]
            for own, values in zip(out, corrections, strict=True):
                np.add.at(own.real, (near.point_of_pair, panel), values)
        return out
