"""The steady response of a structure, as sums of its wet modes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.seam import Shapes, on_girder
from bemfem.vibration.modes.wet import WetModes
from bemfem.vibration.response.loads import AXES, LEVELS, Excitation, comfort_weights


@dataclass(frozen=True, eq=False)
class ModalResponse:
    """u = Σ φ φᵀf / (ωₖ² − ω² − 2iζₖωₖω) + r, over one family's modes φ of unit modal mass.

    r is the static deflection of all that the basis leaves out, without which the bending moment
    near a load converges slowly. `loads` is (excitations, 6): what this family takes of each.
    `stated` holds the damping ratios of the elastic modes from the lowest up; its last value
    serves the rest, and its first the rigid motions. Modes up to `asked_hz` were asked for.
    """

    modes: WetModes
    direction: str
    excitations: Sequence[Excitation]
    loads: Array
    stated: Sequence[float]
    asked_hz: float

    @cached_property
    def damping_ratio(self) -> Array:
        """As stated, plus that of radiated waves where it is known."""
        elastic = self.modes.elastic
        ratios = np.full(len(self.modes.omega_squared), float(self.stated[0]))
        ratios[elastic] = np.take(self.stated, np.arange(len(elastic)), mode="clip")
        return ratios + self.modes.damping_ratio

    @property
    def natural(self) -> Array:
        """rad/s."""
        return np.sqrt(np.maximum(self.modes.omega_squared, 0))

    @property
    def critical_speeds(self) -> list[tuple[int, float]]:
        """(column, rpm) of each elastic mode with each load that acts on this family."""
        acting = [e for e, row in zip(self.excitations, self.loads, strict=True) if row.any()]
        hertz = self.modes.frequency_hz
        return [(c, 60 * hertz[c] / load.order) for c in self.modes.elastic for load in acting]

    @cached_property
    def _points(self) -> Array:
        return np.vstack([on_girder(load.x, load.y, load.z) for load in self.excitations])

    @cached_property
    def _modal_loads(self) -> Array:
        """(modes, excitations)."""
        shapes, points = self.modes.shapes, self._points
        moved = np.concatenate([shapes.displacement(points), shapes.rotation(points)], axis=1)
        return np.einsum("exm,ex->me", moved, self.loads)

    @cached_property
    def shapes(self) -> list[Shapes]:
        """The modes, then r for each load if the structure can give it."""
        static = self.modes.dry.left_out(self._points, self.loads)
        return [self.modes.shapes] + ([] if static is None else [static])

    def amplitudes(self, order: float, speeds: Array) -> Array:
        """(shapes, speeds): the complex response to the loads of one order."""
        omega = order * speeds * np.pi / 30
        factors = np.array([e.factor(speeds) * (e.order == order) for e in self.excitations])
        damping = 2 * np.outer(self.damping_ratio * self.natural, omega)
        stiffness = self.modes.omega_squared[:, None] - omega**2 - 1j * damping
        return np.vstack([self._modal_loads @ factors / stiffness, factors][: len(self.shapes)])

    def levels(
        self, x: Array, z: float | None, speeds: Array, weighted: bool
    ) -> Mapping[str, Array]:
        """In this family's own direction, on the centreline."""
        return levels([self], on_girder(x, 0.0, z), speeds, weighted)[self.direction]

    def placement(self, x: Array, columns: Sequence[int]) -> tuple[Array, Array]:
        """(x, columns): a mode's greatest deflection in resonance with 1 N, or 1 N m, at x."""
        shapes, axis = self.modes.shapes, AXES[self.direction]
        deflection = np.abs(shapes.displacement(on_girder(x))[:, axis, columns])
        rotation = np.abs(shapes.rotation(on_girder(x))[:, 2 if axis == 1 else 1, columns])
        with np.errstate(divide="ignore", invalid="ignore"):
            gain = deflection.max(axis=0) / (2 * self.damping_ratio * self.natural**2)[columns]
            return gain * deflection, gain * rotation


def levels(
    families: Sequence[ModalResponse], points: Array, speeds: Array, weighted: bool
) -> dict[str, dict[str, Array]]:
    """(points, speeds) of each of LEVELS that is known, in each direction that moves at all.

    Orders add as amplitudes to peaks, and as squares to r.m.s. values.
    """
    shapes = [part for family in families for part in family.shapes]
    moved = np.concatenate([part.displacement(points) for part in shapes], axis=2)
    loads = [part.section_loads(points[:, 0]) for part in shapes]
    ends = np.cumsum([part.displacement(points[:1]).shape[2] for part in shapes])
    amplitudes = {
        order: np.vstack([family.amplitudes(order, speeds) for family in families])
        for order in {load.order for family in families for load in family.excitations}
    }
    found = {}
    for direction, axis in AXES.items():
        if not moved[:, axis].any() and direction not in (f.direction for f in families):
            continue
        bending = np.zeros_like(moved[:, axis])
        for part, block in zip(loads, np.split(bending, ends[:-1], axis=1), strict=True):
            block += part.get(f"{direction}_bending_moment", 0)
        peak, velocity, acceleration, moment = np.zeros((4, len(points), len(speeds)))
        for order, amplitude in amplitudes.items():
            hertz = order * speeds / 60
            weights = comfort_weights(hertz) if weighted else (1.0, 1.0)
            millimetres = 1e3 * np.abs(moved[:, axis] @ amplitude)
            peak += millimetres
            velocity += (weights[0] * 2 * np.pi * hertz * millimetres) ** 2 / 2
            acceleration += (weights[1] * (2 * np.pi * hertz) ** 2 * millimetres) ** 2 / 2
            if bending.any():
                moment += np.abs(bending @ amplitude)
        values = (peak, velocity**0.5, acceleration**0.5, *[moment] * bool(bending.any()))
        found[direction] = dict(zip(LEVELS, values, strict=False))
    return found
