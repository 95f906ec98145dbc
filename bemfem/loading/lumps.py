"""Bringing the mass along a ship into line with its loading, for the wave loads."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import note, warn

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
        f"The girder has a mass of {mass.sum():.5g} kg at x = {own_centre:.4g} m with a pitch "
        f"gyradius of {own_radius:.4g} m; the loading has {total:.5g} kg, {centre:.4g} m and "
        f"{radius:.4g} m."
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
