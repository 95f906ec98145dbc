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
from bemfem.structure.girder.model import BeamModel

# Each level, with its name and unit for a reader.
LEVELS = {
    "displacement_mm": ("displacement", "mm"),
    "velocity_mm_s": ("velocity", "mm/s r.m.s."),
    "acceleration_mm_s2": ("acceleration", "mm/s² r.m.s."),
    "bending_moment": ("bending moment", "N m"),
}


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
    """Height of a horizontal force, m. By default the mass centre."""
    phase: Angle = 0.0
    """Their lag behind other loads of the same order, degrees."""
    reference_speed: ShaftSpeed | None = None
    """The speed at which the amplitudes hold, rpm. If given, they grow with speed squared;
    otherwise they are fixed."""

    def __post_init__(self) -> None:
        if not any((self.force, self.moment, self.torque)):
            raise InputError("an excitation has no load", "Give a force, a moment or a torque")
        if self.torque and self.direction == "vertical":
            raise InputError(
                "a torque acts with horizontal bending", 'Set direction = "horizontal"'
            )

    def load_vector(self, model: BeamModel) -> Array:
        if self.torque and not model.girder.has_torsion:
            raise InputError("a torque needs torsion data", "Add them to the girder table")
        load = self.force * model.deflection(self.x, self.z) + self.moment * model.rotation(self.x)
        return (load + self.torque * model.twist(self.x)).toarray()[0]

    def factor(self, speeds: Array) -> Array:
        """The complex multiple of `load_vector` at each speed."""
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
    """Its height, m. It matters where the hull twists."""
    displacement_mm: Annotated[Number, Field(ge=0), unit("mm")] | None = None
    """Limit on the peak displacement, mm."""
    velocity_mm_s: Annotated[Number, Field(ge=0), unit("mm/s")] | None = None
    """Limit on the r.m.s velocity, mm/s."""
    acceleration_mm_s2: Annotated[Number, Field(ge=0), unit("mm/s^2")] | None = None
    """Limit on the r.m.s acceleration, mm/s²."""
    bending_moment: Annotated[Number, Field(ge=0), unit("N m")] | None = None
    """Limit on the peak bending moment, N m."""

    @property
    def limits(self) -> dict[str, float]:
        return {key: limit for key in LEVELS if (limit := getattr(self, key)) is not None}

    def points(self, model: BeamModel) -> Array:
        ends = (model.girder.aft, model.girder.fore) if self.x is None else np.atleast_1d(self.x)
        start, end = model.girder.require_on([min(ends), max(ends)])
        return np.linspace(start, end, 1 + math.ceil(200 * (end - start) / model.girder.length))


def comfort_weights(frequency_hz: Array) -> tuple[Array, Array]:
    """ISO 6954:2000's weights for velocity and for acceleration.

    A band of 0.794 to 100 Hz, with second-order Butterworth edges, and a transition at 5.684 Hz
    from constant acceleration to constant velocity. This reproduces the values in Lloyd's
    Register's Ship Vibration and Noise Guidance Notes, table 3.3.1.
    """
    ratio = frequency_hz / 5.684
    band = (1 + (10**-0.1 / frequency_hz) ** 4) * (1 + (frequency_hz / 100) ** 4)
    acceleration = 1 / np.sqrt(band * (1 + ratio**2))
    return ratio * acceleration, acceleration
