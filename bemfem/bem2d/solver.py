"""Added mass, damping, radiated waves and exciting forces of a section, per metre of length."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.threads import one_blas_thread
from bemfem.base.water import Water, checked_frequencies
from bemfem.base.work import track
from bemfem.bem2d.equations import Equations
from bemfem.bem2d.influence import pairs
from bemfem.bem2d.panels import Panels, panel_section
from bemfem.geometry.sections.section import Section

MOTIONS = ("sway", "heave", "roll")

Fields = Callable[[Array, Array], Array]
"""From points (n, 2) and normals (n, 2) to each field's displacement · normal, (n, fields)."""


@dataclass(frozen=True, eq=False)
class SectionSolution:
    """The flow round a section that moves in each of some fields, by default `MOTIONS`.

    `added_mass` and `damping` are (omega, force, motion), and added_mass + i damping/ω is
    −ρ ∫ potential × normal_velocity ds. `potential` is (omega, points, fields), for unit velocity.
    `points`, `normals` (into the water) and `weights` are a quadrature on the wetted contour.

    `far_field` is (omega, 2, fields): the complex elevation per unit displacement of the waves
    that leave towards +y and towards −y. `excitation` and its part `froude_krylov` are
    (omega, 2, fields): the force of a wave of unit amplitude that travels towards +y (heading 90°)
    and towards −y. Phases refer to y = 0.

    At ω = 0, a field that changes the displaced area has a potential that is known only up to a
    constant, and in deep water an infinite added mass.
    """

    omega: Array
    panels: Panels
    normal_velocity: Array
    potential: Array
    added_mass: Array
    damping: Array
    far_field: Array
    excitation: Array
    froude_krylov: Array
    radiated_damping: Array

    @property
    def points(self) -> Array:
        return pairs(self.panels.points)

    @property
    def normals(self) -> Array:
        return pairs(self.panels.normals)

    @property
    def weights(self) -> Array:
        return self.panels.weights


def rigid_motions(points: Array, normals: Array, centre: Sequence[float] = (0.0, 0.0)) -> Array:
    """Sway, heave, and roll about the point (y, z) = `centre`."""
    y, z = (points - np.asarray(centre)).T
    return np.column_stack([normals, y * normals[:, 1] - z * normals[:, 0]])


def solve_section(
    section: Section,
    water: Water,
    omegas: ArrayLike,
    *,
    panels: int | None = None,
    fields: Fields = rigid_motions,
) -> SectionSolution:
    """Solve at each ω in rad/s, where 0 and ∞ are allowed."""
    omega = checked_frequencies(omegas)
    mesh = panels_for(section, water, omega, panels)
    return solve_panels(mesh, water, omega, fields, progress=lambda ks: track(ks, "Section"))


def panels_for(
    section: Section, water: Water, omega: Array, count: int | None, refinement: float = 1.0
) -> Panels:
    """Panels that serve every one of these frequencies."""
    highest = float(omega[np.isfinite(omega)].max(initial=0.0))
    water.require_clearance(section.draught)
    panels = panel_section(section, count, water.wavenumber(highest), water.depth, refinement)
    if -panels.nodes.imag.min() >= water.depth:
        raise InputError(
            f"{len(panels)} panels are too few for a keel {water.depth - section.draught:.2g} m "
            "above the sea bed",
            "Ask for more panels, or increase water.depth",
        )
    return panels


def solve_panels(
    panels: Panels,
    water: Water,
    omega: Array,
    fields: Fields = rigid_motions,
    *,
    lid: bool = True,
    progress: Callable[[list[float]], Iterable[float]] = iter,
) -> SectionSolution:
    """Solve on given panels. Without `lid`, the irregular frequencies are left in."""
    velocity = np.asarray(fields(pairs(panels.points), pairs(panels.normals)), float)
    wavenumbers = omega**2 / water.gravity
    if not water.deep:
        # The limit ω → 0 is not the flow under a rigid lid, since a long wave carries the
        # displaced water away. A wave this long is within about 1e-8 of the limit.
        longest = 1e-4 / max(water.depth, panels.weights.sum())
        wavenumbers[omega == 0] = longest**2 * water.depth
    equations = Equations(panels, velocity, water.depth, wavenumbers.tolist(), lid)
    with one_blas_thread() if len(omega) > 1 else nullcontext():
        nodal = np.array([equations.potential(k) for k in progress(wavenumbers.tolist())], complex)
    potential = (panels.interpolation @ nodal.view(float)).view(complex)

    weighted = panels.weights[:, None] * velocity
    force = -water.density * weighted.T @ potential
    waves = (omega > 0) & (omega < math.inf)
    added_mass, damping = force.real.copy(), force.imag * np.where(waves, omega, 0)[:, None, None]

    shape = (len(omega), 2, velocity.shape[1])
    far_field, excitation, froude_krylov = (np.zeros(shape, complex) for _ in range(3))
    radiated = np.zeros((len(omega), velocity.shape[1]))
    if waves.any():
        froude_krylov[waves], excitation[waves] = _wave_forces(
            panels, water, omega[waves], weighted, potential[waves]
        )
        # Haskind's relation: a section makes the waves that it feels from the same side.
        speed = np.array([water.group_velocity(w) for w in omega[waves]])
        power = water.density * water.gravity * speed
        far_field[waves] = (0.5j * omega[waves] / power)[:, None, None] * excitation[waves, ::-1]
        radiated[waves] = (np.abs(excitation[waves]) ** 2).sum(axis=1) / (4 * power[:, None])

    still = omega == 0
    if still.any():
        flux = weighted.sum(axis=0)
        flux[np.abs(flux) < 1e-7 * np.abs(weighted).sum(axis=0)] = 0
        both = np.outer(flux, flux)
        excitation[still] = froude_krylov[still] = -water.density * water.gravity * flux
        if water.deep:
            added_mass[still] += np.where(both == 0, 0, np.copysign(np.inf, both))
        else:
            damping[still] = water.density * math.sqrt(water.gravity / water.depth) * both / 2
            radiated[still] = damping[still][0].diagonal()
    return SectionSolution(
        omega,
        panels,
        velocity,
        potential,
        added_mass,
        damping,
        far_field,
        excitation,
        froude_krylov,
        radiated,
    )


def _wave_forces(
    panels: Panels, water: Water, omega: Array, weighted: Array, potential: Array
) -> tuple[Array, Array]:
    """The Froude-Krylov force −∫ p v ds, and the whole force ∫ (φ ∂p/∂n − p v) ds.

    The incident pressure is p = ρg e^(±iky) cosh k(z + h) / cosh kh.
    """
    k = np.array([water.wavenumber(w) for w in omega])[:, None, None]
    y, z = panels.points.real, panels.points.imag
    direction = np.array([[1j], [-1j]])
    wave = water.density * water.gravity * np.exp(k * direction * y)
    level, rise = water.decay(k, z)
    pressure = wave * level
    normals = panels.normals
    slope = k * (direction * normals.real * pressure + normals.imag * wave * rise)
    froude_krylov = -pressure @ weighted
    return froude_krylov, froude_krylov + (slope * panels.weights) @ potential
