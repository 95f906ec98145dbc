"""The steady response of one plane of the girder, as a sum of its wet modes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import linalg as sparse_linalg

from bemfem.base.arrays import Array
from bemfem.vibration.modes.basis import ModeSet
from bemfem.vibration.response.loads import LEVELS, Excitation, comfort_weights


@dataclass(frozen=True, eq=False)
class ModalResponse:
    """u = Σ φ φᵀf / (ωₖ² − ω² − 2iζₖωₖω) + r, over modes φ of unit modal mass.

    r is the static deflection of all that the basis leaves out, without which the bending moment
    near a load converges slowly. `stated` holds the damping ratios of the elastic modes from the
    lowest up; its last value serves the rest, and its first the rigid motions.
    """

    modes: ModeSet
    excitations: Sequence[Excitation]
    stated: Sequence[float]

    @cached_property
    def elastic(self) -> Array:
        """Columns, by rising frequency."""
        rising = np.argsort(self.modes.omega_squared)
        return rising[~np.isin(rising, list(self.modes.rigid.values()))]

    @cached_property
    def damping_ratio(self) -> Array:
        """As stated, plus that of radiated waves where it is known."""
        ratios = np.full(len(self.modes.omega_squared), float(self.stated[0]))
        rank = np.minimum(np.arange(len(self.elastic)), len(self.stated) - 1)
        ratios[self.elastic] = np.take(self.stated, rank)
        return ratios + self.modes.damping_ratio

    @property
    def natural(self) -> Array:
        """rad/s."""
        return np.sqrt(np.maximum(self.modes.omega_squared, 0))

    @cached_property
    def _loads(self) -> Array:
        return np.column_stack([load.load_vector(self.modes.model) for load in self.excitations])

    @cached_property
    def _shapes(self) -> Array:
        """The modes, then r for each load."""
        model, basis = self.modes.model, self.modes.basis
        left_out = self._loads - model.mass @ (basis @ (basis.T @ self._loads))
        # A free beam's stiffness is singular. This shift is far below every mode left out.
        shift = 1e-4 * self.modes.dry_omega_squared.max()
        static = sparse_linalg.splu((model.stiffness + shift * model.mass).tocsc()).solve(left_out)
        return np.hstack([self.modes.vectors, static])

    def amplitudes(self, order: float, speeds: Array) -> Array:
        """(unknowns, speeds): the complex response to the loads of one order."""
        omega = order * speeds * np.pi / 30
        factors = np.array([e.factor(speeds) * (e.order == order) for e in self.excitations])
        damping = 2 * np.outer(self.damping_ratio * self.natural, omega)
        stiffness = self.modes.omega_squared[:, None] - omega**2 - 1j * damping
        modal = self.modes.vectors.T @ self._loads @ factors / stiffness
        return self._shapes @ np.vstack([modal, factors])

    def levels(self, x: Array, z: float | None, speeds: Array, weighted: bool) -> dict[str, Array]:
        """(x, speeds) of each of LEVELS. Orders add as amplitudes to peaks, as squares to r.m.s."""
        model = self.modes.model
        deflection, bending = model.deflection(x, z), model.bending_moment(x)
        peak, velocity, acceleration, moment = np.zeros((4, len(x), len(speeds)))
        for order in {load.order for load in self.excitations}:
            vectors, hertz = self.amplitudes(order, speeds), order * speeds / 60
            weights = comfort_weights(hertz) if weighted else (1.0, 1.0)
            millimetres = 1e3 * np.abs(deflection @ vectors)
            peak += millimetres
            velocity += (weights[0] * 2 * np.pi * hertz * millimetres) ** 2 / 2
            acceleration += (weights[1] * (2 * np.pi * hertz) ** 2 * millimetres) ** 2 / 2
            moment += np.abs(bending @ vectors)
        return dict(zip(LEVELS, (peak, velocity**0.5, acceleration**0.5, moment), strict=True))

    def placement(self, x: Array, columns: Sequence[int]) -> tuple[Array, Array]:
        """(x, columns): a mode's greatest deflection in resonance with 1 N, or 1 N m, at x."""
        model, vectors = self.modes.model, self.modes.vectors[:, columns]
        deflection = np.abs(model.deflection(x) @ vectors)
        with np.errstate(divide="ignore", invalid="ignore"):
            gain = deflection.max(axis=0) / (2 * self.damping_ratio * self.natural**2)[columns]
            return gain * deflection, gain * np.abs(model.rotation(x) @ vectors)
