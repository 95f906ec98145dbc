"""The natural modes of a girder in a vacuum."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.sparse import linalg as sparse_linalg

from bemfem.base.arrays import Array
from bemfem.base.errors import SolverError
from bemfem.structure.girder.banded import BandedFactor
from bemfem.structure.girder.elements import scaled
from bemfem.structure.girder.model import BeamModel
from bemfem.structure.girder.naming import describe
from bemfem.structure.seam import Description, on_girder

_RIGID = ("surge", "sway", "heave", "roll", "pitch", "yaw")
_MASSLESS = 1e-11  # a mode whose 1/ω² is this far below the first's moves no mass


@dataclass(frozen=True, eq=False)
class GirderShapes:
    """`vectors` is (unknowns, shapes). Points past the girder's ends move with those ends."""

    model: BeamModel
    vectors: Array

    def _within(self, x: Array) -> Array:
        return np.clip(x, self.model.girder.aft, self.model.girder.fore)

    def displacement(self, points: Array) -> Array:
        return self.model.displacement(
            np.c_[self._within(points[:, 0]), points[:, 1:]], self.vectors
        )

    def rotation(self, points: Array) -> Array:
        parts = self.model.turning(self._within(points[:, 0]))
        return np.stack([part @ self.vectors for part in parts], axis=1)

    def section_loads(self, x: Array) -> Mapping[str, Array]:
        return {f"{self.model.plane}_bending_moment": self.model.bending_moment(x) @ self.vectors}

    def momentum(self, x: Array) -> Array:
        """Nothing in a rigid motion that the model lacks, as surge if it does not stretch."""
        model = self.model
        rigid = GirderShapes(model, np.column_stack(list(model.rigid_motions().values())))
        # Each rigid motion, as a shift of the point (x, 0, 0) and a turn about it.
        origins = on_girder(x, 0.0, 0.0)
        parts = np.concatenate([rigid.displacement(origins), rigid.rotation(origins)], axis=1)
        own = [_RIGID.index(name) for name in model.rigid_motions()]
        work = model.inertia_forward(self._within(x), rigid.vectors, self.vectors)
        found = np.zeros((len(x), 6, self.vectors.shape[1]))
        found[:, own] = np.linalg.solve(parts[:, own].transpose(0, 2, 1), work)
        return found

    def combined(self, coordinates: Array) -> GirderShapes:
        return GirderShapes(self.model, self.vectors @ coordinates)


@dataclass(frozen=True, eq=False)
class GirderModes(GirderShapes):
    """Orthonormal in mass, with the rigid motions first."""

    omega_squared: Array

    @property
    def rigid_names(self) -> tuple[str, ...]:
        return tuple(self.model.rigid_motions())

    @property
    def rigid_count(self) -> int:
        return len(self.rigid_names)

    @property
    def frequency_hz(self) -> Array:
        return np.sqrt(self.omega_squared) / (2 * np.pi)

    def describe(self, coordinates: Array) -> list[Description]:
        return describe(self.model, self.vectors @ coordinates)

    def left_out(self, points: Array, loads: Array) -> GirderShapes:
        model, basis = self.model, self.vectors
        parts = zip(loads.T, (*model.motion(points), *model.turning(points[:, 0])), strict=True)
        forces = np.sum([scaled(size, part).toarray().T for size, part in parts], axis=0)
        forces -= model.mass @ (basis @ (basis.T @ forces))
        # A free beam's stiffness is singular. This shift is far below every mode left out.
        shifted = model.stiffness + 1e-4 * self.omega_squared.max() * model.mass
        return GirderShapes(model, sparse_linalg.splu(shifted.tocsc()).solve(forces))


def dry_modes(model: BeamModel, count: int) -> GirderModes:
    """The rigid motions and the lowest `count` elastic modes, or as many as there are.

    Lanczos iteration finds the largest μ = 1/(ω² + σ) of U⁻ᵀ M U⁻¹, where UᵀU = K + σ M is banded
    and the rigid motions are taken out of M. This form allows unknowns that have no mass.
    """
    stiffness, mass, rigid = model.stiffness, model.mass, model.rigid_modes
    momenta, size = mass @ rigid, model.space.size
    try:
        factor = BandedFactor(stiffness + _shift(model) * mass)

        def flexible(vector: Array) -> Array:
            moved = factor.backward(vector)
            return factor.forward(mass @ moved - momenta @ (moved @ momenta))

        flexibility, vectors = sparse_linalg.eigsh(
            sparse_linalg.LinearOperator(mass.shape, flexible, dtype=float),
            k=min(count, size - rigid.shape[1] - 1),
            which="LA",
            tol=1e-9,
            v0=np.random.default_rng(0).standard_normal(size),
        )
    except (RuntimeError, linalg.LinAlgError) as error:
        raise SolverError(
            f"the girder's modes were not found ({error}). Check the units of its table."
        ) from error
    vectors = factor.backward(vectors)
    vectors = vectors[:, flexibility > _MASSLESS * flexibility.max()]
    vectors -= rigid @ (momenta.T @ vectors)
    vectors /= np.sqrt(np.sum(vectors * (mass @ vectors), axis=0))
    values, turn = linalg.eigh(vectors.T @ (stiffness @ vectors), vectors.T @ (mass @ vectors))
    return GirderModes(
        model, np.hstack([rigid, vectors @ turn]), np.append(np.zeros(rigid.shape[1]), values)
    )


def _shift(model: BeamModel) -> float:
    """A rough ω² of the first elastic mode, from the mean stiffnesses in bending and shear."""
    girder = model.girder
    bending = girder.youngs_modulus * girder.columns[f"{model.plane}_inertia"].mean()
    shear = girder.shear_modulus * girder.columns[f"{model.plane}_shear_area"].mean()
    stiffness = min(500 * bending / girder.length**3, 40 * shear / girder.length)
    return float(stiffness / girder.total_mass)
