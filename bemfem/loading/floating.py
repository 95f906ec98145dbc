"""The draught and trim at which a hull carries its weight."""

import math
from dataclasses import replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.geometry.surfaces.surface import Surface

_WALL_HEIGHT = 0.25  # of the draught, added to a hull that is drawn only up to its waterline
_STEEPEST_TRIM = 0.05


def float_hull(hull: Hull, water: Water, mass: float, centre_of_gravity_x: float) -> Hull:
    """The hull at the waterline and trim where it displaces `mass` (kg), upright.

    The centre of buoyancy comes to the x of the centre of gravity, as the balance of a girder
    along x requires. A hull that stops at its waterline is taken as wall-sided above it.
    """
    aft, fore = hull.extent[:, 0]
    if not (math.isfinite(mass) and mass > 0):
        raise InputError(f"the ship's mass is {mass} kg", "Give a positive mass")
    if not aft < centre_of_gravity_x < fore:
        raise InputError(
            f"the centre of gravity at x = {centre_of_gravity_x:g} is outside the hull, which "
            f"runs from x = {aft:.6g} to {fore:.6g}",
            "Give the weights in the hull's own axes",
        )
    walled = _with_walls(hull)
    floated = _balanced(walled, water, mass, centre_of_gravity_x)
    if floated is walled:
        return hull
    excess = floated.plane.height([floated.aft, floated.fore]).max() - hull.extent[1, 2]
    if walled is not hull and excess > 0.01 * hull.draught:
        warn(
            f"The ship floats up to {excess:.3g} m above the top of the hull as drawn, which was "
            "taken as wall-sided there. Give a hull with freeboard."
        )
    if abs(floated.trim) > _STEEPEST_TRIM:
        warn(
            f"The ship trims by {math.degrees(math.atan(abs(floated.trim))):.1f}°, and stations "
            f"are taken as upright, which holds to about {math.degrees(_STEEPEST_TRIM):.0f}°. "
            "Check where the weights lie."
        )
    return floated


def at_draughts(hull: Hull, aft: tuple[float, float], fore: tuple[float, float]) -> Hull:
    """The hull with the water at two marks, each (x, draught above the hull's lowest point)."""
    trim = (fore[1] - aft[1]) / (fore[0] - aft[0])
    return hull.at(float(hull.extent[0, 2]) + aft[1] + trim * (hull.trim_origin - aft[0]), trim)


def _balanced(hull: Hull, water: Water, mass: float, centre: float) -> Hull:
    """Newton's method; the waterplane's area and moments are the exact derivatives."""
    volume, length = mass / water.density, float(np.ptp(hull.extent[:, 0]))

    def imbalance(state: Hull) -> Array:
        figures = state.hydrostatics
        lever = (figures.buoyancy_centre[0] - centre) / length
        return np.array([figures.volume - volume, figures.volume * lever]) / volume

    if hull.hydrostatics.waterplane_area == 0:
        hull = hull.at(float(hull.extent[:, 2].mean()))
    for _ in range(40):
        error, figures = imbalance(hull), hull.hydrostatics
        if np.abs(error).max() < 1e-6:
            return hull
        x = figures.flotation_centre[0]
        slopes = figures.waterplane_area * np.outer([1, x - centre], [1, x - hull.trim_origin])
        slopes[1, 1] += figures.longitudinal_moment
        step = -np.linalg.solve(slopes, error * volume * [1, length])
        for share in 0.5 ** np.arange(12):
            try:
                trial = hull.at(hull.waterline + share * step[0], hull.trim + share * step[1])
            except InputError:  # the step passed the deck or the keel
                continue
            afloat = trial.hydrostatics.waterplane_area > 0
            if afloat and np.linalg.norm(imbalance(trial)) < np.linalg.norm(error):
                hull = trial
                break
        else:
            break
    if np.abs(imbalance(hull)).max() < 2e-4:  # the size of steps left by snapping to the waterline
        return hull
    figures = hull.hydrostatics
    raise InputError(
        f"a mass of {mass / 1000:,.6g} t at x = {centre:.5g} sinks the ship: the water reaches the "
        f"deck when it displaces {water.density * figures.volume / 1000:,.6g} t, centred at "
        f"x = {figures.buoyancy_centre[0]:.5g}",
        "Reduce or move the weight, check that it is in kg, or give a hull with more freeboard",
    )


def _with_walls(hull: Hull) -> Hull:
    """The hull, with vertical sides added if it is open at its waterline."""
    form, top = hull.form, hull.extent[1, 2]
    tolerance = 1e-3 * hull.draught
    if not isinstance(form, Surface) or hull.trim or abs(top - hull.waterline) > tolerance:
        return hull
    start, end = form.faces.ravel(), np.roll(form.faces, -1, axis=1).ravel()
    level = form.vertices[:, 2] > top - tolerance
    if level[form.faces].all(axis=1).any():  # decked
        return hull
    rim = level[start] & level[end] & (start != end)
    count = len(form.vertices)
    raised = form.vertices * [1, 1, 0] + [0, 0, top + _WALL_HEIGHT * hull.draught]
    walls = np.column_stack([end[rim], start[rim], start[rim] + count, end[rim] + count])
    surface = Surface(np.vstack([form.vertices, raised]), np.vstack([form.faces, walls]))
    return replace(hull, form=surface.select(np.arange(len(surface))))
