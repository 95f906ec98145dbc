"""Plane waves: the incident pressure, and the energy that a body radiates."""

import math

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.bem3d.green.integrals import wave_strength
from bemfem.geometry.panels.mesh import Mesh

_MOST_DIRECTIONS = 4096  # enough for a body 600 wavelengths long


def depth_profile(water: Water, omega: float, z: Array) -> tuple[Array, Array]:
    """cosh k(z + h) / cosh kh, and its derivative."""
    k = water.wavenumber(omega)
    level, rise = water.decay(k, z)
    return level, k * rise


def incident_pressure(water: Water, omega: float, points: Array, headings: Array) -> Array:
    """(points, headings), in a wave of unit amplitude with its crest at x = y = 0."""
    phase = water.wavenumber(omega) * points[:, :2] @ np.array([np.cos(headings), np.sin(headings)])
    profile = depth_profile(water, omega, points[:, 2])[0]
    return water.density * water.gravity * profile[:, None] * np.exp(1j * phase)


def radiated_damping(
    mesh: Mesh, water: Water, omega: float, velocity: Array, potential: Array
) -> Array:
    """Each field's damping from the energy of its waves, ρωC/4π ∫ |H(θ)|² dθ.

    The Kochin function is H = ∫ (φ ∂/∂n − v) f(z) exp(−ik(x cos θ + y sin θ)) dS over the whole
    mesh. The trapezoidal rule is exact once it has more points than |H|² has harmonics.
    """
    k = water.wavenumber(omega)
    plan = mesh.centres[:, :2]
    plan = k * (plan - (plan.min(axis=0) + plan.max(axis=0)) / 2)
    harmonics = np.linalg.norm(plan, axis=1).max()
    half = min(math.ceil(harmonics + 2 * harmonics ** (1 / 3)) + 3, _MOST_DIRECTIONS // 2)
    profile, slope = (mesh.areas * part for part in depth_profile(water, omega, mesh.centres[:, 2]))
    nx, ny, nz = mesh.normals.T
    terms = np.stack([slope * nz, -1j * k * profile * nx, -1j * k * profile * ny], axis=1)
    terms = terms[..., None] * potential[:, None]
    terms[:, 0] -= profile[:, None] * velocity
    terms = terms.reshape(len(mesh), -1).view(float)

    energy = np.zeros(velocity.shape[1])
    for angles in np.array_split(np.pi * np.arange(half) / half, 1 + half // 64):
        direction = np.array([np.cos(angles), np.sin(angles)]).T
        phase = direction @ plan.T
        even, odd = (
            (part @ terms).view(complex).reshape(len(angles), 3, -1)
            for part in (np.cos(phase), np.sin(phase))
        )
        for sense in (1, -1):  # θ and θ + π
            sums = even - 1j * sense * odd
            kochin = sums[:, 0] + sense * np.einsum("ax,axf->af", direction, sums[:, 1:])
            energy += (np.abs(kochin) ** 2).sum(axis=0)
    return water.density * omega * wave_strength(water, omega) * energy / (4 * half)
