"""The forces on each strip, at the frequencies at which a moving ship meets its waves."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bemfem.base import limits
from bemfem.base.arrays import Array
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.strip.interpolation import FrequencyGrid
from bemfem.strip.sections import coefficients, solve_sections
from bemfem.strip.strips import Strips
from bemfem.strip.wave_forces import wave_forces

# Spacings of the frequency grid in ln ω. Each serves what the one before left outside TOLERANCE.
STEPS = (0.16, 0.04, 0.01)
TOLERANCE = 0.01

_BYTES_A_STRIP = 600  # in each condition, with working copies


@dataclass(frozen=True, eq=False)
class StripFlow:
    """Forces a metre in sway, heave and roll about y = z = 0. The first axis runs over conditions.

    `encounter` is negative where the ship overtakes the waves. `mass` is a + ib/ω at that signed
    frequency, (conditions, strips, 3, 3). `froude_krylov` and `momentum` are (conditions, strips,
    3), in a wave of unit amplitude with its crest at x = y = 0. The diffraction force is the rate
    of change of `momentum` in water that the ship passes through. `thrust` is (conditions, 2): the
    incident pressure's force along the whole hull, and that force's pitch moment about z = 0.
    """

    strips: Strips
    speed: Array
    encounter: Array
    mass: Array
    froude_krylov: Array
    momentum: Array
    thrust: Array


def solve_flow(
    strips: Strips, water: Water, omega: Array, heading: Array, speed: Array, encounter: Array
) -> StripFlow:
    """For conditions listed by wave frequency, heading in radians, speed and encounter ≠ 0."""
    shape = (len(omega), len(strips.x), 3)
    limits.require_memory(
        _BYTES_A_STRIP * shape[0] * shape[1],
        f"Strip theory in {len(omega):,} conditions",
        "Ask for fewer speeds, headings or frequencies",
    )
    mass = np.zeros((*shape, 3), complex)
    froude_krylov, diffraction = np.zeros((2, *shape), complex)
    thrust = np.zeros((len(omega), 2), complex)
    left = np.arange(len(omega))
    for step in STEPS:
        grid = FrequencyGrid.covering(np.abs(encounter[left]), step)
        solutions = solve_sections(strips.sections, water, grid.nodes)
        added_mass, damping = coefficients(solutions, len(grid.nodes))
        at_nodes = added_mass + 1j * damping / grid.nodes[:, None, None, None]
        mass[left] = grid.interpolate(at_nodes)
        froude_krylov[left], diffraction[left], thrust[left] = wave_forces(
            strips, solutions, water, omega[left], heading[left], grid, encounter[left] < 0
        )
        left = left[interpolation_error(strips, grid, at_nodes) > TOLERANCE]
        if not len(left):
            break
    else:
        rough = np.abs(encounter[left])
        warn(
            f"The sections resonate sharply at encounter frequencies from {rough.min():.3g} to "
            f"{rough.max():.3g} rad/s, where interpolation errs by more than {TOLERANCE:.0%}. "
            "Run fewer frequencies there, so that each is solved on its own."
        )
    mass.imag[encounter < 0] *= -1
    momentum = 1j * diffraction / omega[:, None, None]
    return StripFlow(strips, speed, encounter, mass, froude_krylov, momentum, thrust)


def interpolation_error(strips: Strips, grid: FrequencyGrid, mass: Array) -> Array:
    """Relative, in the worst of the whole hull's sway, heave and roll."""
    whole = np.einsum("s,fsii->fi", strips.weights, mass)
    size = np.abs(whole[grid.index]).max(axis=1)
    # Round sections have no added mass in roll, and noise in it must not count.
    size[:, 2] += 1e-3 * size[:, 0] * max(section.draught for section in strips.sections) ** 2
    return (grid.error(whole) / size).max(axis=1)
