"""The natural modes of a girder in a vacuum."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.sparse import linalg as sparse_linalg

from bemfem.base.arrays import Array
from bemfem.base.errors import SolverError
from bemfem.structure.girder.model import BeamModel

_MASSLESS = 1e-11  # a mode whose 1/ω² is this far below the first's moves no mass


@dataclass(frozen=True, eq=False)
class DryModes:
    """`vectors` (unknowns, modes) are orthonormal in mass, with the rigid motions first."""

    model: BeamModel
    vectors: Array
    omega_squared: Array

    @property
    def rigid_count(self) -> int:
        return int(self.model.rigid_modes.shape[1])

    @property
    def frequency_hz(self) -> Array:
        return np.sqrt(self.omega_squared) / (2 * np.pi)


def dry_modes(model: BeamModel, count: int) -> DryModes:
    """The rigid motions and the lowest `count` elastic modes, or as many as there are.

    Lanczos iteration finds the largest μ = 1/(ω² + σ) of M v = μ (K + σ M) v, with the rigid
    motions taken out of the M on the left. This form allows unknowns that have no mass.
    """
    stiffness, mass, rigid = model.stiffness, model.mass, model.rigid_modes
    momenta = mass @ rigid
    shifted = (stiffness + _shift(model) * mass).tocsc()
    try:
        factor = sparse_linalg.splu(shifted)
        flexibility, vectors = sparse_linalg.eigsh(
            sparse_linalg.LinearOperator(
                mass.shape, lambda v: mass @ v - momenta @ (v @ momenta), dtype=float
            ),
            k=min(count, model.space.size - rigid.shape[1] - 1),
            M=shifted,
            Minv=sparse_linalg.LinearOperator(mass.shape, factor.solve, dtype=float),
            which="LA",
            tol=1e-10,
            v0=np.random.default_rng(0).standard_normal(model.space.size),
        )
    except RuntimeError as error:
        raise SolverError(
            f"the girder's modes were not found ({error}). Check the units of its table."
        ) from error
    vectors = vectors[:, flexibility > _MASSLESS * flexibility.max()]
    vectors -= rigid @ (momenta.T @ vectors)
    vectors /= np.sqrt(np.sum(vectors * (mass @ vectors), axis=0))
    values, turn = linalg.eigh(vectors.T @ (stiffness @ vectors), vectors.T @ (mass @ vectors))
    return DryModes(
        model, np.hstack([rigid, vectors @ turn]), np.append(np.zeros(rigid.shape[1]), values)
    )


def _shift(model: BeamModel) -> float:
    """A rough ω² of the first elastic mode, from the mean stiffnesses in bending and shear."""
    girder = model.girder
    bending = girder.youngs_modulus * girder.columns[f"{model.plane}_inertia"].mean()
    shear = girder.shear_modulus * girder.columns[f"{model.plane}_shear_area"].mean()
    stiffness = min(500 * bending / girder.length**3, 40 * shear / girder.length)
    return float(stiffness / girder.total_mass)
