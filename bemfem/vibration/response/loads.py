"""What shakes the hull, and where its shaking is judged."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Angle,
    Coordinate,
    Force,
    Moment,
    Number,
    Positive,
    ShaftSpeed,
    declared,
    unit,
)
from bemfem.structure.seam import Structure, on_girder, require_within

# Each level, with its name and unit for a reader.
LEVELS = {
    "displacement_mm": ("displacement", "mm"),
    "velocity_mm_s": ("velocity", "mm/s r.m.s."),
    "acceleration_mm_s2": ("acceleration", "mm/s² r.m.s."),
    "bending_moment": ("bending moment", "N m"),
}


AXES = {"vertical": 2, "horizontal": 1, "longitudinal": 0}


@declared(kw_only=True)
class Excitation:
    """Harmonic loads at one point. Each is amplitude × cos(ωt − phase)."""

    x: Coordinate
    """Where they act, m."""
    order: Positive
    """Cycles a turn of the propeller shaft."""
    direction: Literal["vertical", "horizontal"] = "vertical"
    """The plane that they bend."""
    force: Force = 0.0
    """Up or to port, N."""
    moment: Moment = 0.0
    """A couple that lifts the bow or turns it to port, N m."""
    torque: Moment = 0.0
    """About +x, N m. It needs the horizontal direction and torsion data."""
    z: Coordinate | None = None
    """Their height, m. By default the mass centre for a horizontal force, and the neutral axis for
    thrust. Give the shaft's, since thrust below the neutral axis also bends the hull."""
    y: Coordinate = 0.0
    """Their distance to port, m."""
    thrust: Force = 0.0
    """Forward, N. It needs the girder's `area`."""
    phase: Angle = 0.0
    """Their lag behind other loads of the same order, degrees."""
    reference_speed: ShaftSpeed | None = None
    """The speed at which the amplitudes hold, rpm. If given, they grow with speed squared;
    otherwise they are fixed."""

    def __post_init__(self) -> None:
        if not any((self.force, self.moment, self.torque, self.thrust)):
            raise InputError(
                "an excitation has no load", "Give a force, a moment, a torque or a thrust"
            )
        if self.torque and self.direction == "vertical":
            raise InputError(
                "a torque acts with horizontal bending", 'Set direction = "horizontal"'
            )

    def parts(self) -> dict[str, Array]:
        """Forces along x, y and z and couples about them, by the direction that they excite."""
        if self.direction == "vertical":
            parts = {"vertical": [0, 0, self.force, 0, -self.moment, 0]}
        else:
            parts = {"horizontal": [0, self.force, 0, 0, 0, self.moment]}
        parts |= {"axial": [self.thrust, 0, 0, 0, 0, 0], "torsional": [0, 0, 0, self.torque, 0, 0]}
        return {name: np.array(part, float) for name, part in parts.items() if any(part)}

    def require_fit(self, structure: Structure) -> None:
        require_within(structure, [self.x])
        covered = {name for family in structure.families.values() for name in family}
        if missing := set(self.parts()) - covered:
            needs = {"axial": "area", "torsional": "torsion data", "horizontal": "horizontal data"}
            remedy = f"Add the {needs[min(missing)]} to the girder table"
            raise InputError(f"there are no {min(missing)} modes for it to excite", remedy)

    def factor(self, speeds: Array) -> Array:
        """The complex multiple of its loads at each speed."""
        growth = (speeds / self.reference_speed) ** 2 if self.reference_speed else speeds**0
        return growth * np.exp(1j * math.radians(self.phase))


@declared()
class Place:
    """Where vibration is judged, and the most that is allowed there."""

    name: Annotated[str, Field(min_length=1)]
    """Its name in the results."""
    x: Coordinate | tuple[Coordinate, Coordinate] | None = None
    """A point or a stretch [start, end], m. By default the whole hull."""
    z: Coordinate | None = None
    """Its height, m. By default the worst of the hull girder and every deck of a house over it."""
    displacement_mm: Annotated[Number, Field(ge=0), unit("mm")] | None = None
    """Limit on the peak displacement, mm."""
    velocity_mm_s: Annotated[Number, Field(ge=0), unit("mm/s")] | None = None
    """Limit on the r.m.s velocity, mm/s."""
    acceleration_mm_s2: Annotated[Number, Field(ge=0), unit("mm/s^2")] | None = None
    """Limit on the r.m.s acceleration, mm/s²."""
    bending_moment: Annotated[Number, Field(ge=0), unit("N m")] | None = None
    """Limit on the peak bending moment, N m."""

    y: Coordinate = 0.0
    """Its distance to port, m, as of a bridge wing."""

    @property
    def limits(self) -> dict[str, float]:
        return {key: limit for key in LEVELS if (limit := getattr(self, key)) is not None}

    def points(self, structure: Structure) -> Array:
        ends = [structure.aft, structure.fore] if self.x is None else np.atleast_1d(self.x).tolist()
        require_within(structure, ends)
        count = 1 + math.ceil(200 * np.ptp(ends) / (structure.fore - structure.aft))
        x = np.linspace(min(ends), max(ends), count)
        if self.z is not None:
            return on_girder(x, self.y, self.z)
        points = structure.probes(x)
        return on_girder(points[:, 0], self.y, points[:, 2]) if self.y else points


def comfort_weights(frequency_hz: Array) -> tuple[Array, Array]:
    """The weights for velocity and acceleration of ISO 20283-5, and of ISO 6954:2000 before it.

    A band of 0.794 to 100 Hz, with second-order Butterworth edges, and a transition at 5.684 Hz
    from constant acceleration to constant velocity. This reproduces the values in Lloyd's
    Register's Ship Vibration and Noise Guidance Notes, table 3.3.1.
    """
    ratio = frequency_hz / 5.684
    band = (1 + (10**-0.1 / frequency_hz) ** 4) * (1 + (frequency_hz / 100) ** 4)
    acceleration = 1 / np.sqrt(band * (1 + ratio**2))
    return ratio * acceleration, acceleration
