"""Which of a structure's dry modes a response in waves is made of."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.seam import DryModes, Shapes, Structure

FEWEST_MODES, MOST_UNASKED, MOST_MODES = 8, 60, 200  # of each family

_MARGIN = 4.0  # in frequency, between the fastest load and the first mode left out
_OVERHANG = 0.01  # of the length: so much of the wetted hull may lie past the structure's ends


@dataclass(frozen=True, eq=False)
class Family:
    """The lowest `count` elastic modes of `dry`."""

    dry: DryModes
    count: int

    @cached_property
    def columns(self) -> Array:
        rigid = len(self.dry.rigid_names)
        return np.eye(len(self.dry.omega_squared))[:, rigid : rigid + self.count]

    @cached_property
    def shapes(self) -> Shapes:
        return self.dry.combined(self.columns)

    @property
    def omega_squared(self) -> Array:
        return self.dry.omega_squared @ self.columns


def require_cover(hull: Hull, structure: Structure) -> None:
    if max(structure.aft - hull.aft, hull.fore - structure.fore) > _OVERHANG * hull.length:
        raise InputError(
            f"the structure runs from x = {structure.aft:.6g} to {structure.fore:.6g} m, short of "
            f"the wetted hull, which runs from {hull.aft:.6g} to {hull.fore:.6g} m",
            "Extend it to both ends, with x in the hull's axes",
        )


def elastic_modes(
    hull: Hull,
    water: Water,
    structure: Structure,
    omega: float,
    count: int | None = None,
    *,
    lateral: bool = True,
) -> list[Family]:
    """`count` modes of each family that waves bend, or else enough for loads at up to `omega`.

    A mode is left out when its own stiffness is many times both its inertia at that frequency,
    with a half cylinder of water on the beam, and its buoyancy.
    """
    if count is not None and (count != int(count) or not 1 <= count <= MOST_MODES):
        raise InputError(f"modes is {count}", f"Give a whole number from 1 to {MOST_MODES}")
    require_cover(hull, structure)
    added_mass, buoyancy = _rough_water(hull, water)
    stiff = _MARGIN**2 * ((1 + added_mass) * omega**2 + buoyancy)
    wanted = {"vertical", "horizontal", "torsional"} if lateral else {"vertical"}
    structure = structure.afloat(hull.waterline)
    found = [
        _family(structure, name, stiff, count)
        for name, directions in structure.families.items()
        if wanted & set(directions)
    ]
    return [family for family in found if family.count]


def rough_resonance(hull: Hull, water: Water, structure: Structure) -> float:
    """The lowest wet frequency in vertical bending, in rad/s, to within a third or so."""
    added_mass, buoyancy = _rough_water(hull, water)
    for family in elastic_modes(hull, water, structure, 0.0, lateral=False):
        upright = [mode.direction == "vertical" for mode in family.dry.describe(family.columns)]
        square = family.omega_squared[np.argmax(upright)]
        return math.sqrt((square + buoyancy) / (1 + added_mass / 2))
    return math.inf


def _rough_water(hull: Hull, water: Water) -> tuple[float, float]:
    """The added mass and the stiffness in heave, each over the ship's mass."""
    ratio = hull.hydrostatics.waterplane_area / hull.hydrostatics.volume
    return math.pi * hull.beam * ratio / 8, water.gravity * ratio


def _family(structure: Structure, name: str, stiff: float, asked: int | None) -> Family:
    # A family of every direction has its vertical modes among many others.
    fewest = FEWEST_MODES * (2 if len(structure.families[name]) > 2 else 1)
    for count in [int(asked)] if asked else [2 * FEWEST_MODES, MOST_UNASKED]:
        dry = structure.dry_modes(name, count)
        squares = dry.omega_squared[len(dry.rigid_names) :][:count]
        if len(squares) < count or squares[-1] > stiff:
            break
    return Family(dry, min(len(squares), asked or max(fewest, int((squares < stiff).sum()))))
