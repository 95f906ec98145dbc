"""A model's modes at any point."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.structure.imported.naming import describe
from bemfem.structure.imported.nodal import Nodal
from bemfem.structure.imported.rigid import Rigid
from bemfem.structure.imported.sections import Sections
from bemfem.structure.seam import Description

_SLENDER = 1.5  # length over breadth or height, from which a body has cross-sections


class Basis:
    """The rigid modes, which are exact everywhere, and then the elastic ones of the nodes."""

    def __init__(self, nodal: Nodal, rigid: Rigid, hertz: Array, uncertainty: float) -> None:
        self.nodal, self.rigid, self.uncertainty = nodal, rigid, uncertainty
        self.omega_squared = np.r_[np.zeros(len(rigid.names)), (2 * np.pi * hertz) ** 2]
        self._kept: dict[bytes, csr_array] = {}

    @cached_property
    def weights(self) -> Array:
        """Of the nodes: their masses if known, and their shares of the plating."""
        areas, masses = self.nodal.patches.node_areas, self.nodal.masses
        return (
            areas / areas.sum()
            if masses is None
            else masses / masses.sum() + 0.01 * areas / areas.sum()
        )

    @cached_property
    def sections(self) -> Sections:
        return Sections.of(self.nodal, self.weights)

    @cached_property
    def squares(self) -> Array:
        """(3, modes, modes): Σ weight φ_i φ_j along each axis."""
        rigid, found = self.rigid.displacement(self.nodal.points), []
        for axis in range(3):
            moved = np.hstack([rigid[:, axis], self.nodal.modes[:, axis]], dtype=np.float32)
            found.append((self.weights.astype(np.float32) * moved.T) @ moved)
        return np.array(found, float)

    def interpolation(self, points: Array) -> csr_array:
        """The last one is kept, since mode after mode is asked for on one mesh."""
        key = points.tobytes()
        if (found := self._kept.get(key)) is None:
            found = self.nodal.patches.interpolation(points)
            self._kept = {key: found}
        return found

    def summed(self, weights: csr_array) -> Array:
        """(rows, 3, elastic modes), from weights on the nodes."""
        modes = self.nodal.modes
        found = weights.astype(np.float32) @ modes.reshape(len(modes), -1)
        return found.reshape(-1, *modes.shape[1:])


@dataclass(frozen=True, eq=False)
class ModelShapes:
    """`coordinates` is (modes of the basis, shapes)."""

    basis: Basis
    coordinates: Array

    @cached_property
    def _parts(self) -> list[Array]:
        return np.split(self.coordinates, [len(self.basis.rigid.names)])

    @cached_property
    def _sections(self) -> Array:
        """(stations, 6, shapes), of the elastic part."""
        return self.basis.sections.motion @ self._parts[1]

    def displacement(self, points: Array) -> Array:
        """A point moves with the nearest place on the model, and turns about it as its section."""
        basis, sections = self.basis, self.basis.sections
        points, real = np.array(points, float), ~np.isnan(points[:, 2])
        feet = sections.between(sections.centres, points[:, 0])
        points[~real, 2] = feet[~real, 2]
        whole = sections.between(self._sections, points[:, 0])
        moved, weights = whole[:, :3], basis.interpolation(points[real])
        feet[real] = weights @ basis.nodal.points
        moved[real] = np.tensordot(basis.summed(weights), self._parts[1], 1)
        moved = moved + np.cross(whole[:, 3:], (points - feet)[..., None], axis=1)
        return moved + np.tensordot(basis.rigid.displacement(points), self._parts[0], 1)

    def at_nodes(self) -> Array:
        """(nodes, 3, shapes)."""
        nodal, (rigid, elastic) = self.basis.nodal, self._parts
        moved = np.tensordot(nodal.modes, elastic.astype(np.float32), 1)
        return moved + np.tensordot(self.basis.rigid.displacement(nodal.points), rigid, 1)

    def rotation(self, points: Array) -> Array:
        turned = self.basis.sections.between(self._sections[:, 3:], points[:, 0])
        return turned + self.basis.rigid.sums[3:] @ self._parts[0]

    def section_motion(self) -> Array:
        """(stations, 6, shapes), about the sections' centres."""
        rigid, centres = self.basis.rigid, self.basis.sections.centres
        turns = np.broadcast_to(rigid.sums[3:], (len(centres), *rigid.sums[3:].shape))
        return self._sections + np.hstack([rigid.displacement(centres), turns]) @ self._parts[0]

    def section_loads(self, x: Array) -> Mapping[str, Array]:
        """A free body's mode is its static deflection under ω² times its own inertia."""
        basis = self.basis
        if basis.nodal.masses is None or not basis.rigid.names:
            return {}
        loads = ModelShapes(basis, basis.omega_squared[:, None] * self.coordinates).momentum(x)
        _, y, z = basis.sections.between(basis.sections.centres, x).T[..., None]
        return {
            "vertical_bending_moment": z * loads[:, 0] - loads[:, 4],
            "horizontal_bending_moment": y * loads[:, 0] + loads[:, 5],
        }

    def momentum(self, x: Array) -> Array:
        nodal, (rigid, elastic) = self.basis.nodal, self._parts
        if nodal.masses is None:
            raise InputError(
                "the loads on a section need the model's nodal masses",
                "Give them as the point data `mass` of a VTU file, or as `masses` in Python",
            )
        cuts, order = np.unique(x, return_inverse=True)
        slab, count = np.searchsorted(cuts, nodal.points[:, 0]), len(nodal.points)
        moved = self.basis.rigid.displacement(nodal.points).reshape(count, -1)
        sums = []
        for factor in (1, *nodal.points.T):
            weights = csr_array(
                (factor * nodal.masses, (slab, np.arange(count))), (len(cuts) + 1, count)
            )
            within = self.basis.summed(weights) @ elastic
            within += (weights @ moved).reshape(len(cuts) + 1, 3, len(rigid)) @ rigid
            sums.append(np.cumsum(within[::-1], axis=0)[::-1][1:][order])
        linear, arms = sums[0], [sums[1] - np.reshape(x, (-1, 1, 1)) * sums[0], *sums[2:]]
        angular = sum(
            np.cross(e, arm, axisb=1, axisc=1) for e, arm in zip(np.eye(3), arms, strict=True)
        )
        return np.concatenate([linear, angular], axis=1)

    def combined(self, coordinates: Array) -> ModelShapes:
        return ModelShapes(self.basis, self.coordinates @ coordinates)


class ModelModes(ModelShapes):
    """The leading modes of the basis themselves."""

    @property
    def omega_squared(self) -> Array:
        return self.basis.omega_squared[: self.coordinates.shape[1]]

    @property
    def rigid_names(self) -> tuple[str, ...]:
        return self.basis.rigid.names

    def describe(self, coordinates: Array) -> list[Description]:
        shapes, basis = self.combined(coordinates), self.basis
        squares = np.sum(shapes.coordinates * (basis.squares @ shapes.coordinates), axis=1)
        length, *others = np.ptp(basis.nodal.points, axis=0)
        sections = basis.sections if length > _SLENDER * max(others) else None
        return describe(sections, shapes.section_motion(), squares, basis.uncertainty)

    def left_out(self, points: Array, loads: Array) -> None:
        """Not known: the stiffness matrix is not at hand."""
