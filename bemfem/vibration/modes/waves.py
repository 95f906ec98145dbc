"""Modes slow enough to make waves: the added mass at each one's own frequency."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.errors import SolverError
from bemfem.base.messages import collect, note
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.girder.dry import GirderModes
from bemfem.vibration.modes.basis import ModeSet
from bemfem.vibration.modes.panels import normal_velocity
from bemfem.vibration.modes.strip import WetSections

Coefficients = Callable[[float, Array], tuple[Array, Array]]
"""From ω and a mode's coordinates to the added mass and the damping in the basis."""

_TOLERANCE = 2e-3  # on the ω at which the added mass is taken; the mode's own moves far less
_MOST_STEPS = 12
_SMALL_EFFECT = 0.05  # up to here `gravity_effect` gives a good first guess
_DAMPING_GAP = 0.15


def gravity_effect(hull: Hull, water: Water, modes: ModeSet, column: int) -> float:
    """Roughly, the share by which taking the frequency as infinite understates a mode's.

    With K = ω²/g, the added mass falls short of its limit by (ρ/K) ∫ (∂φ/∂z)² over the free
    surface. As a share, that is 4/(3π K b) for a half circle of radius b in heave, and 2/(K T) for
    a plate of draught T in sway.
    """
    wavenumber = modes.omega_squared[column] / water.gravity
    if modes.model.plane == "vertical":
        shortfall = 4 / (3 * math.pi * wavenumber * hull.beam / 2)
    else:
        shortfall = 2 / (wavenumber * hull.draught)
    inertia = modes.virtual_inertia[column]
    return float(shortfall * inertia / (1 + inertia) / 2)


def wave_effect(strips: WetSections, modes: ModeSet, column: int, least: float) -> float:
    """That share, from the sections' added mass at the mode's own frequency.

    `gravity_effect` errs high, often by far. Where it is under `least`, that saves the solve.
    """
    if (rough := gravity_effect(strips.hull, strips.water, modes, column)) <= least:
        return rough
    mode, omega = modes.coordinates[:, column], math.sqrt(modes.omega_squared[column])
    with collect():
        change = strips.project(modes.dry, strips.change_at(omega))
    return float((1 + mode @ change @ mode) ** -0.5 - 1)


def at_own_frequencies(
    strips: WetSections,
    dry: GirderModes,
    modes: ModeSet,
    columns: Sequence[int],
    *,
    by_panels: bool,
) -> ModeSet:
    """Solve these modes again, and the rigid motions that have a spring."""
    coefficients = (
        partial(_by_panels, strips, dry) if by_panels else partial(_by_strips, strips, dry)
    )
    sprung = [column for column in modes.rigid.values() if modes.omega_squared[column] > 0]
    for column in work.track([*sprung, *columns], "Own frequencies"):
        omega = math.sqrt(modes.omega_squared[column])
        if (effect := gravity_effect(strips.hull, strips.water, modes, column)) < _SMALL_EFFECT:
            omega *= 1 + effect
        modes = _settled(modes, column, omega, coefficients)
    return modes


def _by_strips(
    strips: WetSections, dry: GirderModes, omega: float, _: Array
) -> tuple[Array, Array]:
    return strips.at_frequency(dry, omega)


def _by_panels(
    strips: WetSections, dry: GirderModes, omega: float, mode: Array
) -> tuple[Array, Array]:
    """Panels too large for the waves still give the added mass, but not the tiny damping.

    That shows as a gap between the damping from the pressure and from the far field.
    """
    from bemfem.bem3d.waves.solve import solve_waves

    mesh = strips.hull.mesh()
    velocity = normal_velocity(strips.hull, mesh, dry)
    with collect():  # its warnings of short waves are dealt with here
        (solution,) = solve_waves(mesh, strips.water, np.c_[velocity, velocity @ mode], [omega])
    added_mass, damping = solution.added_mass[:-1, :-1], solution.damping[:-1, :-1]
    near, far = solution.damping[-1, -1], solution.radiated_damping[-1]
    if not abs(near - far) < _DAMPING_GAP * far:
        note(
            "Where a mode's waves are too short for the panels, its radiation damping ratio is "
            "that of strip theory."
        )
        damping = strips.at_frequency(dry, omega)[1]
    return added_mass, damping


def _settled(modes: ModeSet, column: int, omega: float, coefficients: Coefficients) -> ModeSet:
    """Solve ω = ω(added mass at ω) for one mode, by the secant method.

    The damping ratio is qᵀ B q / 2ω, and is taken as small enough to leave the mode real.
    """
    last = None
    for _ in range(_MOST_STEPS):
        solved = modes.with_own(column, *coefficients(omega, modes.coordinates[:, column]))
        miss = math.sqrt(solved.omega_squared[column]) - omega
        if abs(miss) < _TOLERANCE * omega:
            return solved
        slope = -1.0 if last is None else (miss - last[1]) / (omega - last[0])
        last = omega, miss
        omega = max(omega - miss / min(slope, -0.3), omega / 2)  # bounds the step only
    raise SolverError(
        f"The mode near {omega / (2 * math.pi):.4g} Hz does not settle at a frequency of its own. "
        "Ask for more panels, or leave own_frequency out."
    )
