"""The compiled loop over time steps, and the forces that linear theory leaves out.

A section stands r = ζ + ζ₂ − w deep in the incident wave, where w is its rise and
ζ₂ = −(ζ a + q/2)/g sharpens the crests. a and q are the water's upward acceleration and squared
speed at the surface. The pressure on the hull as it is wetted gives, a metre,

    ρ ∫ (g + a e^kz + k q e^2kz) b dz,

and the water that the section moves gives m DV/Dt + V Dm/Dt, with V the water's rise past it and
D/Dt = ∂/∂t − U ∂/∂x. The part V² ∂m/∂r is the slam, and acts only while the section enters. The
linear part of each is taken away, since the panels or strips have it already.
"""

import math

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.compiled import inline, kernel
from bemfem.seas.whipping.sections import (
    AREA,
    BREADTH,
    MASS,
    MASS_SLOPE,
    PILE_UP,
    SWEPT,
    SWEPT_TWICE,
)


@inline
def _at(table: Array, column: int, place: float) -> float:
    """`place` counts levels from the lowest."""
    place = min(max(place, 0.0), len(table) - 1.000001)
    low = int(place)
    return table[low, column] + (place - low) * (table[low + 1, column] - table[low, column])


@inline
def _entered_mass(table: Array, place: float, spacing: float, head: float) -> float:
    """The added mass with Wagner's pile-up, which gravity holds below the height `head`."""
    pile = _at(table, PILE_UP, place)
    return _at(table, MASS, place + pile * head / (head + pile) / spacing)


@kernel
def section_forces(
    tables: Array, constants: Array, wave: Array, motion: Array, found: Array
) -> None:
    """Fill the three rows of `found`: the force a metre, less any from the hull's acceleration;
    the added mass beyond that at the waterline; and r.

    `wave` has the rows ζ, a, and the water's upward and forward speeds. `motion` has w, Dw/Dt, and
    the part of D²w/Dt² that speed gives.
    """
    density, gravity, k, speed = constants[0], constants[1], constants[2], constants[3]
    step, lowest, spacing = constants[4], constants[5], constants[6]
    count, still = len(tables), round(-lowest / spacing)
    for s in range(count):
        squared = wave[2, s] ** 2 + wave[3, s] ** 2
        found[2, s] = wave[0, s] - (wave[0, s] * wave[1, s] + squared / 2) / gravity - motion[0, s]
    for s in range(count):
        table, rise = tables[s], motion[0, s]
        place = (found[2, s] - lowest) / spacing
        low = int(min(max(place, 0.0), len(table) - 1.0))
        breadth = (table[low, BREADTH] + _at(table, BREADTH, place)) / 2
        area = table[low, AREA] + (place - low) * spacing * breadth
        lifted = math.exp(min(k * rise, 2.0))
        force = gravity * (area - table[still, BREADTH] * (wave[0, s] - rise))
        force += wave[1, s] * (lifted * _at(table, SWEPT, place) - table[still, SWEPT])
        force += (
            k * (wave[2, s] ** 2 + wave[3, s] ** 2) * lifted**2 * _at(table, SWEPT_TWICE, place)
        )
        force *= density

        entry, mass = wave[2, s] - motion[1, s], _at(table, MASS, place)
        force += mass * (wave[1, s] - motion[2, s]) - speed * entry * _at(table, MASS_SLOPE, place)
        if entry > 0:
            # A flat bottom gains its added mass at once. The slope is therefore taken over the
            # depths that the strip has in this step, which keeps the impulse.
            along = (found[2, min(s + 1, count - 1)] - found[2, max(s - 1, 0)]) / 2
            half = math.sqrt((entry * step) ** 2 + along**2) / (2 * spacing) + 1e-6
            head = entry**2 / gravity + 1e-12 * spacing
            gain = _entered_mass(table, place + half, spacing, head)
            gain -= _entered_mass(table, place - half, spacing, head)
            force += entry**2 * max(gain, 0.0) / (2 * half * spacing)
        found[0, s], found[1, s] = force, mass


@inline
def _add_product(matrix: Array, vector: Array, total: Array) -> None:
    for row in range(matrix.shape[0]):
        value = 0.0
        for column in range(matrix.shape[1]):
            value += matrix[row, column] * vector[column]
        total[row] += value


@kernel
def advance(
    stepping: tuple[Array, Array, Array],
    coupling: tuple[Array, ...],
    tables: Array,
    constants: Array,
    waves: Array,
    states: Array,
    forces: Array,
    wetting: Array,
) -> None:
    """Fill all but the first row of `states` (ξ and v) and complete those of `forces`.

    Those come with the linear forces, less the memory of all steps before this block. `stepping`
    holds the matrix from one state and its force to the next state, that from the next force, and
    the memory at short lags. `wetting` takes each station's force and r.

    `coupling` holds the matrices from a state to each station's `motion`; from the stations'
    forces to the modes'; from a state and its force to the accelerations in heave and pitch; from
    the stations' forces to the same; and from those accelerations to the stations'.
    """
    (onward, pushing, memory), (moving, loading, rigid, felt, levers) = stepping, coupling
    modes, count = forces.shape[1], len(tables)
    both, base, extra = np.zeros(3 * modes), np.zeros(2 * modes), np.zeros(modes)
    flat, found, own = np.zeros(3 * count), np.zeros((3, count)), np.zeros(2)
    motion = flat.reshape((3, count))
    _add_product(loading, wetting[0, 0], extra)
    for n in range(1, len(states)):
        for lag in range(1, min(n, len(memory))):
            _add_product(memory[lag], states[n - lag, modes:], forces[n])
        for i in range(2 * modes):
            both[i], base[i] = states[n - 1, i], 0.0
        for i in range(modes):
            both[2 * modes + i] = forces[n - 1, i]
        _add_product(onward, both, base)
        _add_product(pushing, forces[n], base)
        for _ in range(2 if count else 0):  # with the last step's extra force, and then this one's
            for i in range(2 * modes):
                both[i] = base[i]
            _add_product(pushing, extra, both)
            for i in range(modes):
                both[2 * modes + i], extra[i] = forces[n, i], 0.0
            flat[:], own[:] = 0.0, 0.0
            _add_product(moving, both, flat)
            section_forces(tables, constants, waves[n - 1], motion, found)
            _add_product(rigid, both, own)
            _add_product(felt, found[0], own)
            a, b, c, d = 1.0, 0.0, 0.0, 1.0  # the extra added mass answers to heave and pitch
            for s in range(count):
                heave, pitch = found[1, s] * levers[s, 0], found[1, s] * levers[s, 1]
                a, b = a + felt[0, s] * heave, b + felt[0, s] * pitch
                c, d = c + felt[1, s] * heave, d + felt[1, s] * pitch
            heave = (d * own[0] - b * own[1]) / (a * d - b * c)
            pitch = (a * own[1] - c * own[0]) / (a * d - b * c)
            for s in range(count):
                inertia = found[1, s] * (levers[s, 0] * heave + levers[s, 1] * pitch)
                wetting[n, 0, s], wetting[n, 1, s] = found[0, s] - inertia, found[2, s]
            _add_product(loading, wetting[n, 0], extra)
        _add_product(pushing, extra, base)
        for i in range(2 * modes):
            states[n, i] = base[i]
        for i in range(modes):
            forces[n, i] += extra[i]
