"""What shakes the hull, and where its shaking is judged."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.structure.girder.masses import require_numbers
from bemfem.structure.girder.model import BeamModel

# Each level, with its name and unit for a reader.
LEVELS = {
    "displacement_mm": ("displacement", "mm"),
    "velocity_mm_s": ("velocity", "mm/s r.m.s."),
    "acceleration_mm_s2": ("acceleration", "mm/s² r.m.s."),
    "bending_moment": ("bending moment", "N m"),
}


@dataclass(frozen=True, kw_only=True)
class Excitation:
    """Harmonic loads at `x`, with `order` cycles a turn of the shaft: amplitude × cos(ωt − phase).

    `force` (N) is up or to port, a horizontal one at the height `z`. `moment` (N m) lifts the bow
    or turns it to port, and `torque` (N m) is about +x. With a `reference_speed` (rpm) the
    amplitudes hold at that speed and grow with speed squared; without one they are fixed.
    """

    x: float
    order: float
    direction: Literal["vertical", "horizontal"] = "vertical"
    force: float = 0.0
    moment: float = 0.0
    torque: float = 0.0
    z: float | None = None
    phase: float = 0.0
    reference_speed: float | None = None

    def __post_init__(self) -> None:
        loads = {"force": self.force, "moment": self.moment, "torque": self.torque}
        require_numbers("an excitation", signed=True, x=self.x, z=self.z, phase=self.phase, **loads)
        for name in ("order", "reference_speed"):
            if (value := getattr(self, name)) is not None and not 0 < value < math.inf:
                raise InputError(f"an excitation's {name} is {value}", "Give a positive number")
        if self.direction not in ("vertical", "horizontal"):
            raise InputError(f'"{self.direction}" is no direction', "Use vertical or horizontal")
        if not any(loads.values()):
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


@dataclass(frozen=True)
class Place:
    """Where vibration is judged, and the most that is allowed there.

    `x` is a point, or (start, end) for the worst over a stretch, or None for the whole hull. The
    height `z` matters where the hull twists.
    """

    name: str
    x: float | tuple[float, float] | None = None
    z: float | None = None
    displacement_mm: float | None = None
    velocity_mm_s: float | None = None
    acceleration_mm_s2: float | None = None
    bending_moment: float | None = None

    def __post_init__(self) -> None:
        require_numbers(f'the place "{self.name}"', signed=False, **self.limits)
        require_numbers(f'the place "{self.name}"', signed=True, z=self.z)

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
