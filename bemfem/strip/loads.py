"""Vertical shear force and bending moment in waves, from the forces forward of each cut."""

import numpy as np
from numpy.polynomial import legendre

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.strip.flow import StripFlow
from bemfem.strip.strips import HEAVE, PITCH, Strips


def vertical_loads(
    flow: StripFlow,
    water: Water,
    centre: Array,
    response: Array,
    lumps: tuple[Array, Array, Array],
    cuts: Array,
) -> tuple[Array, Array]:
    """Shear force and bending moment, each (conditions, cuts).

    `response` is sway to yaw about `centre`, and `lumps` the x, mass and rotary inertia of the
    ship's parts. The shear force is the net upward load forward of the cut, and a sagging moment
    is positive. With the momentum Q of strip.equations, the water's D Q adds up to
    ∫ −iωQ dx + U Q(cut), and its moment to ∫ (−iωQ (x − cut) + U Q) dx.
    """
    strips = flow.strips
    motion, slope = strips.rigid_motions(centre)
    omega, speed = flow.encounter[:, None], flow.speed[:, None]
    moved, sloped = (np.tensordot(response, part, (1, 2)) for part in (motion, slope))
    velocity = -1j * omega[..., None] * moved - speed[..., None] * sloped
    momentum = flow.momentum[..., HEAVE] - (flow.mass[:, :, HEAVE] * velocity).sum(axis=2)
    buoyancy = -water.density * water.gravity * (strips.waterplane * moved).sum(axis=2)
    load = flow.froude_krylov[..., HEAVE] + buoyancy - 1j * omega * momentum

    length, lever, at_cut = _forward_of(strips, cuts)
    shear = load @ length + speed * (momentum @ at_cut)
    moment = load @ lever + speed * (momentum @ length)
    moment += speed * momentum[:, :1] * np.maximum(strips.x[0] - cuts, 0)

    x, mass, turning = lumps
    forward = x[:, None] > cuts
    forward[:, 0] = True  # a mass on the aft end itself is inside the ship
    ahead = mass[:, None] * forward
    rise = omega**2 * response[:, [HEAVE, PITCH]]
    shapes = np.array([np.ones(len(x)), centre[0] - x])
    return (
        shear + rise @ (shapes @ ahead),
        moment
        + rise @ (shapes @ (ahead * (x[:, None] - cuts)))
        - np.outer(rise[:, 1], turning @ forward),
    )


def _forward_of(strips: Strips, cuts: Array) -> tuple[Array, Array, Array]:
    """(strips, cuts): weights for ∫ f dx and ∫ (x − cut) f dx forward of each cut, and for f(cut).

    They are exact for the polynomial through the stations. Abaft the stern, f(cut) is the stern's.
    """
    half = strips.length / 2
    along = (cuts - strips.x[0]) / half - 1
    u = along.clip(-1, 1)
    series = strips.legendre_series()
    length = -half * legendre.legval(u, legendre.legint(series, 1, lbnd=1))
    lever = half**2 * legendre.legval(u, legendre.legint(series, 2, lbnd=1))
    at_cut = legendre.legval(u, series) * (np.abs(u) < 1 - 1e-9)
    at_cut[0] = u <= -1 + 1e-9
    return length, lever + length * half * (u - along), at_cut
