"""A ship's modes and cuts, and what its mass does in them.

The unknowns are the six rigid motions and then the elastic modes, each of about unit modal mass.
Every force is given by its work in some *rows*: first the modes, which make the equations of
motion, and then, for each load and each cut, a rigid motion of the part forward of that cut. So a
load is the sum of all forces forward of its cut, inertia included. At the stern that sum is the
equation of a rigid motion, and the loads close whatever the number of modes.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base import limits
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.geometry.motions import NAMES, rigid_displacement
from bemfem.loading.lumps import fitted, like_buoyancy
from bemfem.loading.rigid import Loading
from bemfem.seas.elastic.basis import Family
from bemfem.structure.seam import Masses, Structure, on_girder

RIGID = len(NAMES)
SURGE, SWAY, HEAVE, ROLL, PITCH, YAW = range(RIGID)
# The rigid motion in which each load does work, and its sign.
LOADS = {
    "shear_force": (HEAVE, 1),
    "bending_moment": (PITCH, -1),
    "horizontal_shear_force": (SWAY, 1),
    "horizontal_bending_moment": (YAW, 1),
    "torque": (ROLL, 1),
}
VERTICAL_LOADS = ("shear_force", "bending_moment")
MOST_CUTS = 201

# Tension is positive. The side is the starboard one.
_STRESSES = {
    "deck": ("bending_moment", -1),
    "keel": ("bending_moment", 1),
    "side": ("horizontal_bending_moment", 1),
}
_LUMPS = 80  # lengths of the ship, at least, between which its mass is lumped


def ends(hull: Hull, structure: Structure) -> tuple[float, float]:
    return min(hull.aft, structure.aft), max(hull.fore, structure.fore)


def checked_cuts(hull: Hull, structure: Structure, cuts: ArrayLike | None, count: int) -> Array:
    """By default `count` of them, evenly from end to end."""
    aft, fore = ends(hull, structure)
    x = np.linspace(aft, fore, count) if cuts is None else np.array(cuts, float, ndmin=1)
    if x.ndim != 1 or not len(x):
        raise InputError("the cuts are not a list of positions", "Give the x of each, in m")
    limits.require_within(len(x), MOST_CUTS, "cuts", "Ask for fewer")
    if (off := ~(np.abs(x - (aft + fore) / 2) <= (fore - aft) * (0.5 + 1e-4))).any():
        raise InputError(
            f"x = {x[off][0]:g} m is off the hull, which runs from {aft:.6g} to {fore:.6g} m",
            "Give a position on it, in the hull's axes",
        )
    return x


def ship_masses(hull: Hull, structure: Structure, loading: Loading, cuts: Array) -> Masses | None:
    """The structure's, fitted to the loading. None if it has none, or they cannot be."""
    masses = structure.masses(np.r_[cuts, np.linspace(*ends(hull, structure), _LUMPS + 1)])
    return None if masses is None else fitted(masses, loading)


def required_masses(
    hull: Hull, structure: Structure, loading: Loading, cuts: Array
) -> Masses | None:
    """As `ship_masses`, for an analysis that is of no use with the wrong ones."""
    if structure.masses(cuts) is None:
        warn(
            "The structure has no masses, so its motions are found but not its loads. Give the "
            "mass at each of its points."
        )
        return None
    if (masses := ship_masses(hull, structure, loading, cuts)) is None:
        raise InputError(
            "the structure's masses cannot be brought to the mass, centre and pitch gyradius of "
            "the loading",
            "Correct the masses or the waterline, or leave those keys of [loading] out",
        )
    return masses


class Ship:
    """Points are in water axes. Matrices are (rows, modes). Without `masses` there are no loads."""

    def __init__(
        self,
        hull: Hull,
        water: Water,
        loading: Loading,
        structure: Structure | None = None,
        masses: Masses | None = None,
        families: Sequence[Family] = (),
        cuts: ArrayLike = (),
        loads: Sequence[str] = tuple(LOADS),
    ) -> None:
        self.hull, self.water, self.loading, self.families = hull, water, loading, families
        self.cuts, self.loads = np.asarray(cuts, float), () if masses is None else tuple(loads)
        self.masses = masses or like_buoyancy(hull, loading)
        self.centre = hull.to_water(loading.centre_of_gravity)
        self.scale = loading.inertia.diagonal() ** -0.5  # of each rigid motion, in its mode
        self.omega_squared = np.concatenate([np.zeros(RIGID), *(f.omega_squared for f in families)])
        self.count = len(self.omega_squared)
        self.rows = self.count + len(self.loads) * len(self.cuts)
        self.aft, self.fore = ends(hull, structure) if structure else (hull.aft, hull.fore)
        self._slack = 1e-6 * (self.fore - self.aft)
        self._moduli = structure.section_moduli(self.cuts) if structure else {}
        self._centres = structure.centres(self.cuts) if structure else {}

    def displacement(self, points: Array) -> Array:
        """(points, 3, modes). A z of NaN stands for the hull girder."""
        level = np.where(np.isnan(points), self.centre, points)
        rigid = rigid_displacement(level, self.centre).transpose(0, 2, 1) * self.scale
        own = self.hull.to_hull(points)
        return np.concatenate([rigid, *(f.shapes.displacement(own) for f in self.families)], axis=2)

    def rise(self, x: Array) -> Array:
        """(x, modes): of the hull girder."""
        return self.displacement(on_girder(x, self.centre[1]))[:, 2]

    def ahead(self, start: Array, end: Array | None = None) -> Array:
        """(things, cuts): the share of each that is forward of each cut, from its extent in x."""
        end = start if end is None else end
        reach = np.maximum(end - start, self._slack)
        share = ((end[:, None] - self.cuts) / reach[:, None]).clip(0, 1)
        share[:, self.cuts <= self.aft + self._slack] = 1
        share[:, self.cuts >= self.fore - self._slack] = 0
        return share

    def in_rows(self, work: Array, ahead: Array) -> Array:
        """From the (things, ..., modes) work of some forces to their (things, ..., rows)."""
        loads = np.tensordot(work[..., :RIGID], self._cut_motions, (-1, -1))
        loads = loads * ahead.reshape(len(ahead), *[1] * (work.ndim - 1), -1)
        return np.concatenate([work, loads.reshape(*work.shape[:-1], -1)], axis=-1)

    @cached_property
    def axes(self) -> dict[str, Array]:
        """The z about which loads are taken at each cut: the neutral axis in bending, and the
        shear centre in torque. One that is not known is on the waterline."""
        neutral = self._centres.get("neutral_axis", self.hull.plane.height(self.cuts))
        return {"bending": neutral, "torque": self._centres.get("shear_centre", neutral)}

    @cached_property
    def _cut_motions(self) -> Array:
        """(loads, cuts, rigid modes)."""
        found = np.zeros((len(self.loads), len(self.cuts), RIGID))
        for row, name in zip(found, self.loads, strict=True):
            motion, sign = LOADS[name]
            z = self.axes["torque" if name == "torque" else "bending"]
            pivots = self.hull.to_water(on_girder(self.cuts, self.centre[1], z))
            row[:, motion] = sign
            row[:, :3] += np.cross(row[:, 3:], self.centre - pivots)
        return found / self.scale

    @cached_property
    def _lumps(self) -> tuple[Array, Array, Array]:
        """Their displacements and rotations, each (lumps, 3, modes), and `ahead`."""
        points = self.masses.points
        rigid = np.broadcast_to(np.eye(RIGID)[3:] * self.scale, (len(points), 3, RIGID))
        turned = np.concatenate([rigid, *(f.shapes.rotation(points) for f in self.families)], 2)
        return self.displacement(self.hull.to_water(points)), turned, self.ahead(points[:, 0])

    def _on_lumps(self, shapes: Array, forces: Array) -> Array:
        """From the modes' (lumps, directions, modes) motions, and the forces that each causes."""
        return np.tensordot(self.in_rows(shapes, self._lumps[2]), forces, ((0, 1), (0, 1)))

    @cached_property
    def inertia(self) -> Array:
        moved, turned, _ = self._lumps
        matrix = self._on_lumps(moved, self.masses.mass[:, None, None] * moved)
        matrix += self._on_lumps(turned, self.masses.inertia[..., None] * turned)
        # The structure knows its own modes' inertia better than lumps do.
        matrix[:, RIGID:] = np.eye(self.rows, self.count)[:, RIGID:]
        if self.loads and self.families:
            forward = np.concatenate([self._momentum(f) for f in self.families], axis=2)
            matrix[:RIGID, RIGID:] = forward[0]
            loads = np.einsum("lca,cam->lcm", self._cut_motions, forward[1:])
            matrix[self.count :, RIGID:] = loads.reshape(-1, self.count - RIGID)
        matrix[RIGID : self.count, :RIGID] = matrix[:RIGID, RIGID:].T
        return matrix

    def _momentum(self, family: Family) -> Array:
        """(1 + cuts, rigid modes, elastic modes): of the whole ship, and forward of each cut."""
        x = np.append(self.aft, self.cuts)
        whole, none = x <= self.aft + self._slack, x >= self.fore - self._slack
        x[whole] = self.aft
        found = family.shapes.momentum(x).copy()
        found[none] = 0
        arms = self.hull.to_water(on_girder(x, 0.0, 0.0)) - self.centre
        found[:, 3:] += np.cross(arms[..., None], found[:, :3], axis=1)
        if "roll" not in family.dry.rigid_names:  # a girder that bends sideways but cannot twist
            points = self.masses.points
            arms = self.hull.to_water(points) - self.centre
            turning = np.cross(arms[..., None], family.shapes.displacement(points), axis=1)[:, 0]
            found[:, ROLL] = (
                np.c_[np.ones(len(arms)), self._lumps[2]].T * self.masses.mass
            ) @ turning
        return found * self.scale[:, None]

    def weight_stiffness(self, *, lengthwise: bool = True) -> Array:
        """g ∫ u·∇w dm: in a section that has turned, part of the weight lies across or along it."""
        moved, turned, _ = self._lumps
        slopes = np.stack([-turned[:, 1] * lengthwise, turned[:, 0]], axis=1)
        weights = self.water.gravity * self.masses.mass[:, None, None]
        return self._on_lumps(moved[:, :2], weights * slopes)

    @cached_property
    def roll_friction(self) -> Array:
        """(rows,): a unit moment in the mode of roll, shared out along the ship by mass."""
        shares = self.masses.mass / (self.loading.mass * self.scale[ROLL])
        return shares @ self.in_rows(self._lumps[1][:, 0], self._lumps[2])

    def responses(self, motion: Array, acceleration: Array, loads: Array) -> dict[str, Array]:
        """By name, from the (..., modes) motion and acceleration, and the cuts' rows."""
        found = {name: motion[..., k] * self.scale[k] for k, name in enumerate(NAMES)}
        rise = self._rise_at_cuts[:, : motion.shape[-1]].T
        found |= {"deflection": motion @ rise, "acceleration": acceleration @ rise}
        loads = loads.reshape(*loads.shape[:-1], len(self.loads), len(self.cuts))
        found |= {name: loads[..., k, :] for k, name in enumerate(self.loads)}
        return found | stresses(found, self._moduli)

    @cached_property
    def _rise_at_cuts(self) -> Array:
        return self.rise(self.cuts)


def critical_roll_damping(stiffness: float, inertia: Array, sway: int, roll: int) -> Array:
    """2√(C I), with I the inertia in roll of a ship that is free to sway."""
    coupling = inertia[:, sway, roll] * inertia[:, roll, sway] / inertia[:, sway, sway]
    return 2 * np.sqrt(abs(stiffness) * np.abs(inertia[:, roll, roll] - coupling))


def stresses(loads: Mapping[str, Array], moduli: Mapping[str, Array]) -> dict[str, Array]:
    """M/Z, where both are known. It is nil where a modulus has tapered to nothing."""
    return {
        f"{place}_stress": sign * loads[load] / np.where(moduli[place] > 0, moduli[place], np.inf)
        for place, (load, sign) in _STRESSES.items()
        if place in moduli and load in loads
    }
