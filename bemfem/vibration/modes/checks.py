"""What can be found wrong with a request for wet modes, before and after solving."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from bemfem.base.errors import InputError
from bemfem.base.figures import tonnes
from bemfem.base.limits import MOST_NODES
from bemfem.base.messages import note, warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.girder.girder import Girder
from bemfem.vibration.modes.direction import DirectionModes
from bemfem.vibration.modes.strip import WetSections
from bemfem.vibration.modes.waves import wave_effect

_OVERHANG = 1e-3  # of the length: rounding in where the hull and its girder end
_MASS_GAP = 0.02  # of the displacement
_CENTRE_GAP = 0.03  # of the length
_TRUSTED_ERROR = 0.01
_GRAVITY_EFFECT = 0.01


def checked_names(key: str, given: Sequence[str] | str, known: Collection[str]) -> tuple[str, ...]:
    names = (given,) if isinstance(given, str) else tuple(dict.fromkeys(given))
    unknown = [name for name in names if name not in known]
    if unknown or not names:
        problem = f'"{unknown[0]}" is not one of the {key}' if unknown else f"no {key} are given"
        raise InputError(problem, f"Use {', '.join(known)}", place=f"modes.{key}")
    return names


def checked_nodes(key: str, given: Sequence[int], fewest: int) -> tuple[int, ...]:
    counts = np.atleast_1d(given).tolist()
    if not counts or not all(isinstance(n, int) and fewest <= n <= MOST_NODES for n in counts):
        raise InputError(
            f"the numbers of nodes are {counts}",
            f"Give whole numbers from {fewest} to {MOST_NODES}",
            place=f"modes.{key}",
        )
    return tuple(counts)


def check_girder(hull: Hull, girder: Girder, water: Water, directions: Collection[str]) -> None:
    """Refuse a girder that cannot be this hull's, and warn of one that is unlikely to be."""
    hull.require_afloat(water)
    slack = _OVERHANG * hull.length
    try:
        if girder.aft > hull.aft + slack or girder.fore < hull.fore - slack:
            raise InputError(
                f"the girder runs from x = {girder.aft:.6g} to {girder.fore:.6g} m, short of the "
                f"wetted hull, which runs from {hull.aft:.6g} to {hull.fore:.6g} m",
                "Extend the girder table to both ends, with x in the hull's axes",
            )
        girder.require_mass()
        if "axial" in directions:
            girder.require(("area",), "axial vibration")
        if {"horizontal", "torsional"} & set(directions):
            girder.require(("horizontal_inertia", "horizontal_shear_area"), "horizontal bending")
        if "torsional" in directions:
            girder.require(
                ("torsion_constant", "polar_inertia", "shear_centre", "mass_centre"), "torsion"
            )
    except InputError as error:
        error.place = "girder.table"
        raise
    _check_balance(hull, girder, water)
    _check_position(hull, girder, directions)
    if is_multihull(hull):
        warn(
            "The hulls are taken to move as one beam, so there are no modes in which the deck "
            "between them bends or twists. Those can be the lowest: use a [structure] for them."
        )


def is_multihull(hull: Hull) -> bool:
    """Whether separate hulls pierce the water over much of the length, as a moonpool's do not."""
    sections = hull.sections(hull.aft + hull.length * np.array([0.2, 0.35, 0.5, 0.65, 0.8]))
    afloat = [sum(c[:, 1].max() >= 0 for c in section.contours) for section in sections]
    return bool(sum(count > 1 for count in afloat) >= 3)


def _check_balance(hull: Hull, girder: Girder, water: Water) -> None:
    displacement = water.density * hull.hydrostatics.volume
    excess = girder.total_mass / displacement - 1
    if abs(excess) > _MASS_GAP:
        warn(
            f"The girder's mass, {tonnes(girder.total_mass)}, is {abs(excess):.1%} "
            f"{'more' if excess > 0 else 'less'} than the displacement, "
            f"{tonnes(displacement)}; they should agree within {_MASS_GAP:.0%}. Check the "
            "waterline, and that the mass column is in kg/m."
        )
    gravity, buoyancy = girder.centre_of_gravity_x, hull.hydrostatics.buoyancy_centre[0]
    if abs(gravity - buoyancy) > _CENTRE_GAP * hull.length:
        warn(
            f"The girder's centre of gravity is at x = {gravity:.4g} m and the centre of buoyancy "
            f"at {buoyancy:.4g} m, more than {_CENTRE_GAP:.0%} of the length apart. Check the "
            "trim, and that the girder's x runs the same way as the hull's."
        )


def _check_position(hull: Hull, girder: Girder, directions: Collection[str]) -> None:
    keel = hull.waterline - hull.draught
    highest = hull.waterline + max(hull.beam, 3 * hull.draught)
    for name in ("neutral_axis", "mass_centre"):
        if name in girder.columns and not keel <= (z := girder.columns[name].mean()) <= highest:
            warn(
                f"The girder's {name} is at z = {z:.4g} m, but the keel is at {keel:.4g} m and "
                f"the waterline at {hull.waterline:.4g} m. Give its z in the hull's axes."
            )
    if "vertical" in directions and "neutral_axis" not in girder.columns:
        note(f"The neutral axis is taken at the waterline, z = {hull.waterline:.4g} m.")
    if set(directions) <= {"vertical", "axial"}:
        return
    if abs(aside := hull.hydrostatics.buoyancy_centre[1]) > 0.02 * hull.beam:
        warn(
            f"The centre of buoyancy is at y = {aside:.3g} m, but the girder lies in y = 0. "
            "Centre the hull for horizontal and torsional modes."
        )
    if not all(tier.sways for tier in girder.tiers):
        note("Tiers without end_thickness add mass, but no stiffness, to the lateral modes.")
    line = sum(item.mass for item in girder.weights if not item.across) / girder.total_mass
    if "torsional" in directions and line > 0.2:
        warn(
            f"Weights that make up {line:.0%} of the mass lie on the centreline, which can put "
            "torsional frequencies far too high. Give each its breadth with `across`."
        )


def check_modes(strips: WetSections, found: DirectionModes, own_frequency: bool) -> None:
    """Warn of modes whose name or frequency is in doubt."""
    modes = found.best
    for name, column in modes.rigid.items():
        if modes.omega_squared[column] < 0:
            warn(
                f"The ship is unstable in {name}: its metacentric height is negative. "
                "Check the girder's mass_centre."
            )
    seen = modes.surveys[modes.motion].nodes
    for place, count in enumerate(found.nodes):
        column, name = modes.columns[count], f"{count}-node {found.direction} mode"
        if len(seen[column]) != count:
            warn(
                f"No {found.direction} mode has exactly {count} nodes. The one given in its place, "
                f"at {modes.frequency_hz[column]:.4g} Hz, has {len(seen[column])}: see its shape."
            )
        if (total := found.total_error[place]) > _TRUSTED_ERROR:
            cause = max(found.errors, key=lambda key: found.errors[key][place])
            key = "hull.panels" if cause == "panels" else f"modes.{cause}"
            warn(
                f"The frequency of the {name} may be off by {total:.1%} through discretisation, "
                f"more than {_TRUSTED_ERROR:.0%}. Raise {key}."
            )
        effect = 0.0 if own_frequency else wave_effect(strips, modes, column, _GRAVITY_EFFECT)
        if abs(effect) > _GRAVITY_EFFECT:
            warn(
                f"The {name} is slow enough to make waves, which would "
                f"{'raise' if effect > 0 else 'lower'} its frequency by about {abs(effect):.1%}, "
                f"more than {_GRAVITY_EFFECT:.0%}. Set modes.own_frequency = true."
            )
    for column in found.other_columns:
        count = len(seen[column])
        if count in found.nodes and modes.surveys[modes.motion].shares[column] > 0.2:
            warn(
                f"A second {found.direction} mode with {count} nodes, at "
                f"{modes.frequency_hz[column]:.4g} Hz, also moves the whole hull. Keep clear of "
                "both: it is in the table of other modes."
            )
