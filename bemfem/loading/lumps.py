"""Bringing the mass along a ship into line with its loading, for the wave loads."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import note, warn
from bemfem.geometry.hull import Hull
from bemfem.loading.rigid import Loading
from bemfem.structure.seam import Masses, on_girder

_UNNOTICED = 1e-3  # of the mass: the share that may be moved without a note
_HARMLESS = 0.02  # and without a warning


def balanced(x: Array, mass: Array, total: float, centre: float, radius: float) -> Array | None:
    """The masses times the parabola that gives them this total, centre and gyradius.

    Loads close at the ends only if the mass along the hull is the mass that moves the ship.
    None if no such masses are positive.
    """
    powers = np.vander((x - centre) / radius, 3, increasing=True)
    gram = powers.T @ (mass[:, None] * powers)
    factor = powers @ np.linalg.lstsq(gram, [total, 0.0, total])[0]
    moved = mass @ np.abs(factor - 1) / total
    own_centre = mass @ x / mass.sum()
    own_radius = np.sqrt(mass @ (x - own_centre) ** 2 / mass.sum())
    difference = (
        f"The girder has a mass of {mass.sum() / 1e3:,.6g} t at x = {own_centre:.4g} m with a "
        f"pitch gyradius of {own_radius:.4g} m; the loading has {total / 1e3:,.6g} t, "
        f"{centre:.4g} m and {radius:.4g} m."
    )
    if factor[mass > 0].min() <= 0 or np.linalg.matrix_rank(gram) < 3:
        warn(f"{difference} They cannot be reconciled, so no wave loads are given. Correct one.")
        return None
    outcome = f"{difference} For the wave loads, {moved:.1%} of the mass is adjusted to match."
    if moved > _HARMLESS:
        warn(f"{outcome} Correct the girder, the loading or the waterline.")
    elif moved > _UNNOTICED:
        note(outcome)
    return mass * factor


def fitted(masses: Masses, loading: Loading) -> Masses | None:
    """The lumps, with every height known, and with the mass, centre and gyradii of the loading.

    What they lack in roll and yaw is shared out by mass. None if `balanced` finds no masses.
    """
    points, centre = masses.points.copy(), np.array(loading.centre_of_gravity)
    placed = ~np.isnan(points[:, 2])
    placed &= masses.mass[placed].sum() > masses.mass.sum() / 2
    points[~placed, 2] = centre[2]
    points[:, 1:] += centre[1:] - masses.mass @ points[:, 1:] / masses.mass.sum()
    turning = masses.inertia[:, 1].sum() + masses.mass @ (points[:, 2] - centre[2]) ** 2
    along = np.sqrt(max(loading.gyradii[1] ** 2 - turning / loading.mass, 1e-6))
    mass = balanced(points[:, 0], masses.mass, loading.mass, centre[0], along)
    if mass is None:
        return None
    points += centre - mass @ points / mass.sum()
    lacking = np.square(loading.gyradii) - Masses(points, mass, masses.inertia).gyradii ** 2
    return Masses(points, mass, masses.inertia + np.outer(mass, lacking))


def like_buoyancy(hull: Hull, loading: Loading) -> Masses:
    """Lumps that have the loading's inertia, for a ship whose own are not known."""
    x = hull.aft + hull.length * (np.arange(40) + 0.5) / 40
    mass = np.array([section.area for section in hull.sections(x)]) + 1e-9
    mass *= loading.mass / mass.sum()
    x -= mass @ x / loading.mass
    points = on_girder(x, 0.0, 0.0) + loading.centre_of_gravity
    lacking = np.square(loading.gyradii) - np.array([0, 1, 1]) * (mass @ x**2) / loading.mass
    return Masses(points, mass, np.outer(mass, lacking))
