"""Choosing panels for the waves, and the checks that a result in waves makes on itself."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.checks import Check
from bemfem.base.messages import note
from bemfem.base.water import Water
from bemfem.bem3d.waves.solve import require_memory
from bemfem.geometry.panels.mesh import Mesh

if TYPE_CHECKING:
    from bemfem.geometry.hull import Hull

LONGEST_PANEL = 1 / 6  # in wavelengths
ASYMMETRY = 0.03
NEGATIVE_DAMPING = 2e-4  # of ω times the added mass
ENERGY_MISMATCH = 0.05

_AIMED_PANEL = 1 / 8
_MOST_STORED_PANELS = 4000  # unasked; time goes as its square
_SMALL_DAMPING = 0.02  # of ω times the added mass: less is judged against this, not itself


def panel_lengths(mesh: Mesh, water: Water, omega: Array) -> Array:
    """At each frequency, the longest side in wavelengths among the panels that the waves reach."""
    sides = np.linalg.norm(mesh.corners - np.roll(mesh.corners, 1, axis=1), axis=2).max(axis=1)
    depths = -mesh.corners[..., 2].max(axis=1)
    lengths = np.zeros(len(omega))
    for index in np.flatnonzero((omega > 0) & np.isfinite(omega)):
        wavelength = 2 * math.pi / water.wavenumber(float(omega[index]))
        lengths[index] = sides[depths < wavelength / 2].max(initial=0) / wavelength
    return lengths


def mesh_for_waves(hull: Hull, water: Water, omega: Array) -> Mesh:
    """The hull's mesh, made finer for short waves unless the user has settled its panels.

    Waves too short for any mesh of a moderate size are left to `wavelength_check`.
    """
    if hull.panels and np.any((omega > 0) & np.isfinite(omega)):
        require_memory(hull.panels, classes=4)  # at best, and before the wait for the mesh
    mesh = hull.mesh()
    if hull.ready or hull.panels is not None:
        return mesh
    lengths = panel_lengths(mesh, water, omega)
    room = _MOST_STORED_PANELS / len(mesh)
    within = (lengths / LONGEST_PANEL) ** 2 < room
    growth = min((lengths[within].max(initial=0) / _AIMED_PANEL) ** 2, room)
    if growth < 1.1:
        return mesh
    finer = hull.mesh(round(growth * len(mesh.whole)))
    note(f"The hull was meshed in {len(finer.whole):,} panels to suit the shorter waves.")
    return finer


def note_interpolation(omega: Array, solved: Array) -> None:
    if not solved.all():
        note(
            f"The panels were solved at {len(set(omega[solved]))} of the {len(set(omega))} "
            "frequencies, and interpolated between them to within 0.2%. Set interpolate = false "
            "to solve each."
        )


def wavelength_check(mesh: Mesh, water: Water, omega: Array) -> Check:
    return Check(
        "panel_length",
        panel_lengths(mesh, water, omega),
        LONGEST_PANEL,
        "the panels are too coarse for the waves: the longest is {value} of a wavelength",
        format=".2f",
    )


def coefficient_checks(
    omega: Array,
    names: tuple[str, ...],
    added_mass: Array,
    damping: Array,
    radiated: Array | None,
    least_mass: Array,
) -> list[Check]:
    """Reciprocity, the sign of the damping and, given the `radiated` damping, the energy balance.

    A motion that moves next to no water is judged against its `least_mass`, and damping is taken
    over ω, as a mass.
    """
    rate = np.where((omega > 0) & np.isfinite(omega), omega, 1.0)[:, None]
    added_mass = np.nan_to_num(added_mass, posinf=0, neginf=0)
    damping = np.nan_to_num(damping) / rate[..., None]
    own = np.einsum("wii->wi", damping)
    mass = np.maximum(np.hypot(np.einsum("wii->wi", added_mass), own), least_mass)
    scale = np.maximum(np.abs(own), _SMALL_DAMPING * mass)
    pairs = tuple(f"{a} and {b}" for a in names for b in names)

    def check(name: str, values: Array, limit: float, finding: str, form: str = ".1%") -> Check:
        labels = names if values.ndim == 2 else pairs
        values = values.reshape(len(omega), -1)
        culprits = tuple(labels[k] for k in values.argmax(axis=1))
        return Check(name, values.max(axis=1), limit, finding, culprits, form)

    def lopsided(matrices: Array, sizes: Array) -> Array:
        return np.abs(matrices - matrices.mT) / np.sqrt(sizes[:, None] * sizes[..., None])

    unsymmetric = "matrix is unsymmetric by {value} of its diagonal, between {culprit}"
    checks = [
        check(
            "added_mass_asymmetry",
            lopsided(added_mass, mass),
            ASYMMETRY,
            f"the added mass {unsymmetric}",
        ),
        check(
            "damping_asymmetry", lopsided(damping, scale), ASYMMETRY, f"the damping {unsymmetric}"
        ),
        check(
            "negative_damping",
            np.maximum(0 - own / mass, 0),
            NEGATIVE_DAMPING,
            "the damping in {culprit} is negative, by {value} of ω times its added mass",
            ".2%",
        ),
    ]
    if radiated is not None:
        finding = "the damping in {culprit} differs by {value} from the energy in its waves"
        mismatch = np.abs(own - radiated / rate) / scale
        checks.append(check("energy_mismatch", mismatch, ENERGY_MISMATCH, finding))
    return checks


def least_masses(mesh: Mesh, water: Water, displacement: Array) -> Array:
    """For each motion, the mass of a thin skin of water that moved with the hull."""
    whole = mesh.whole
    least, middle, _ = np.sort(np.ptp(whole.corners.reshape(-1, 3), axis=0))
    thickness = 1e-3 * max(least, middle / 100)  # a plate may have no extent at all
    masses = water.density * thickness * whole.areas @ (displacement**2).sum(axis=2)
    return np.maximum(masses, np.finfo(float).tiny ** 0.25)
