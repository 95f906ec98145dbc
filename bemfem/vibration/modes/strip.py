"""What sections give a vibrating hull: strip added mass, and the springs of buoyancy."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.classical import kumai
from bemfem.classical.lewis import LewisForm, fit_along_hull
from bemfem.geometry.hull import Hull
from bemfem.geometry.sections.section import Section
from bemfem.strip.motions import girth_points, section_motions
from bemfem.strip.sections import added_mass_curve, coefficients, solve_sections
from bemfem.structure.girder.dry import GirderModes
from bemfem.structure.girder.elements import gauss_points
from bemfem.structure.girder.model import BeamModel

_FEW = 9
_RUNG = 1.2  # the ratio of neighbouring frequencies on the ladder
_PARALLEL = 0.99  # a section with this share of the greatest area is in the parallel body


@dataclass(frozen=True, eq=False)
class WetSections:
    """A hull's sections, at stations between which their properties are near enough linear."""

    hull: Hull
    water: Water

    @cached_property
    def _curve(self) -> tuple[Array, Array]:
        return work.shared(work.kept, added_mass_curve, self.hull, self.water)

    @property
    def x(self) -> Array:
        return self._curve[0]

    @property
    def added_mass(self) -> Array:
        """(stations, 3, 3): sway, heave and roll about y = z = 0, at infinite frequency."""
        return self._curve[1]

    @cached_property
    def sections(self) -> list[Section]:
        return self.hull.sections(self.x)

    @cached_property
    def _girths(self) -> Array:
        return girth_points(self.sections)

    @cached_property
    def _motions(self) -> WeakKeyDictionary[GirderModes, Array]:
        return WeakKeyDictionary()

    def _measure(self, name: str) -> Array:
        return np.array([getattr(section, name) for section in self.sections])

    @cached_property
    def lewis_forms(self) -> list[LewisForm]:
        return fit_along_hull(*map(self._measure, ("waterline_beam", "draught", "area")))

    def _quadrature(self, model: BeamModel) -> tuple[Array, Array]:
        breaks = np.union1d(self.x, model.space.nodes.clip(self.x[0], self.x[-1]))
        x, weights = gauss_points(breaks, model.degree + 2)
        return x.clip(model.girder.aft, model.girder.fore), weights

    def _interpolated(self, values: Array, x: Array) -> Array:
        flat = values.reshape(len(self.x), -1).T
        columns = [np.interp(x, self.x, column) for column in flat]
        return np.stack(columns, axis=1).reshape(len(x), *values.shape[1:])

    def project(self, dry: GirderModes, sectional: Array) -> Array:
        """∫ mᵀ C m dx in the basis, for (stations, 3, 3) of C and m the sway, heave and roll."""
        model = dry.model
        x, weights = self._quadrature(model)
        if dry not in self._motions:
            girths = self._girths[np.abs(x[:, None] - self.x).argmin(axis=1)]
            self._motions[dry] = section_motions(
                x, girths, lambda points: dry.displacement(self.hull.to_hull(points))
            )
        motions = self._motions[dry]
        forces = weights[:, None, None] * self._interpolated(sectional, x) @ motions
        return np.tensordot(motions, forces, axes=([0, 1], [0, 1]))

    def spring(self, dry: GirderModes) -> Array:
        """ρ g B in heave. In twist, ρ g (∫ y² dy + A (z_B − z_G)), which sums to ρ g ∇ GM."""
        model = dry.model
        springs = np.zeros((len(self.x), 3, 3))
        springs[:, 1, 1] = self._measure("waterline_beam")
        if "twist" in model.motions:
            centres = np.column_stack([self.x, self._measure("centroid")])
            arm = self.hull.to_hull(centres)[:, 2] - model.centre_of_gravity_z
            springs[:, 2, 2] = self._measure("waterline_second_moment")
            springs[:, 2, 2] += self._measure("area") * arm
        return self.water.density * self.water.gravity * self.project(dry, springs)

    def at_frequency(self, dry: GirderModes, omega: float) -> tuple[Array, Array]:
        """Added mass and damping in the basis."""
        added_mass, damping = coefficients(solve_sections(self.sections, self.water, [omega]), 1)
        return self.project(dry, added_mass[0]), self.project(dry, damping[0])

    def change_at(self, omega: float) -> Array:
        """Roughly: the added mass at ω less `added_mass`, which falls as 1/ω² in the end.

        It is interpolated on a fixed ladder of frequencies, so that it serves other girders too.
        """
        rung = math.floor(math.log(omega, _RUNG))
        low, high = _RUNG**rung, _RUNG ** (rung + 1)
        x, changes = work.shared(work.kept, _changes, self.hull, self.water, (low, high))
        share = (omega**-2 - low**-2) / (high**-2 - low**-2)
        change = (1 - share) * changes[0] + share * changes[1]
        return np.column_stack([np.interp(self.x, x, part) for part in change.T]).reshape(-1, 3, 3)

    @cached_property
    def lewis_added_mass(self) -> Array:
        """As `added_mass`, in deep water and without roll."""
        density, found = self.water.density, np.zeros((len(self.x), 3, 3))
        found[:, 0, 0] = [form.sway_added_mass(density) for form in self.lewis_forms]
        found[:, 1, 1] = [form.heave_added_mass(density) for form in self.lewis_forms]
        return found

    def kumai_rotary_inertia(self, dry: GirderModes) -> Array:
        """∫ I θᵢ θⱼ dx, with Kumai's added rotary inertia I on the section's rotation."""
        model = dry.model
        axes = model.girder.at("neutral_axis", self.x) - self.hull.plane.height(self.x)
        inertia = [
            kumai.added_rotary_inertia(form, axis, self.water.density)
            for form, axis in zip(self.lewis_forms, axes, strict=True)
        ]
        x, weights = self._quadrature(model)
        rotation = model.rotation(x) @ dry.vectors
        return rotation.T @ ((weights * np.interp(x, self.x, inertia))[:, None] * rotation)

    @property
    def parallel_length(self) -> float:
        areas = self._measure("area")
        x = np.linspace(self.x[0], self.x[-1], 1001)
        full = np.interp(x, self.x, areas) >= _PARALLEL * areas.max()
        return float(full.mean() * self.hull.length)


def _changes(hull: Hull, water: Water, omegas: tuple[float, ...]) -> tuple[Array, Array]:
    """The x of a few sections, and (omegas, x, 9) of their added mass less its limit."""
    x = np.linspace(hull.aft, hull.fore, 2 * _FEW + 1)[1::2]
    solutions = solve_sections(hull.sections(x), water, [*omegas, np.inf], panels=48)
    added_mass = coefficients(solutions, len(omegas) + 1)[0].reshape(-1, _FEW, 9)
    return x, added_mass[:-1] - added_mass[-1]
