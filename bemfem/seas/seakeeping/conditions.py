"""The speeds, headings and waves in which a ship is asked to sail."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base import limits
from bemfem.base.arrays import Array, frozen
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.water import Water

# Encounter frequencies, as fractions of the wave's. Below the first a result is flagged. Sway has
# no spring and grows as 1/ω², so below the second the equations are solved at that value.
SURFING = 0.25
LEAST_ENCOUNTER = 0.05

MOST_CONDITIONS = 200_000
GREATEST_FROUDE = 0.4
GREATEST_DEPTH_FROUDE = 0.7

_RULES = {
    "speeds": (0.0, 1e3, "Give speeds ahead in m/s, from 0; turn the heading to go astern"),
    "headings": (-360.0, 360.0, "Give degrees from -360 to 360: 180 is head seas"),
    "omega": (1e-4, 1e3, "Give wave frequencies above 0 and finite, in rad/s"),
}


@dataclass(frozen=True, eq=False)
class Conditions:
    """Every combination of speed (m/s), heading (degrees) and wave frequency (rad/s)."""

    speeds: Array
    headings: Array
    omega: Array
    water: Water
    length: float

    def __post_init__(self) -> None:
        for name, (least, most, remedy) in _RULES.items():
            values = frozen(np.atleast_1d(getattr(self, name)))
            if values.ndim != 1 or not len(values):
                raise InputError(f"{name} is not a list of numbers", remedy)
            wrong = ~((values >= least) & (values <= most))
            if wrong.any():
                raise InputError(f"{name} holds {values[wrong][0]:g}", remedy)
            object.__setattr__(self, name, values)
        limits.require_within(
            math.prod(self.shape),
            MOST_CONDITIONS,
            "combinations of speed, heading and frequency",
            "Ask for fewer",
        )

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.speeds), len(self.headings), len(self.omega)

    @cached_property
    def wavenumbers(self) -> Array:
        return np.array([self.water.wavenumber(omega) for omega in self.omega])

    @property
    def wavelength_ratios(self) -> Array:
        return 2 * np.pi / self.wavenumbers / self.length

    @property
    def froude_numbers(self) -> Array:
        return self.speeds / math.sqrt(self.water.gravity * self.length)

    @cached_property
    def encounter(self) -> Array:
        """ω − kU cos β, (speeds, headings, omega): negative where the ship overtakes the waves."""
        along = np.cos(np.radians(self.headings))[:, None] * self.wavenumbers
        return self.omega - self.speeds[:, None, None] * along

    @cached_property
    def flagged(self) -> Array:
        """Where the ship all but keeps pace with the waves."""
        return np.abs(self.encounter) < SURFING * self.omega

    @cached_property
    def solved_encounter(self) -> Array:
        """The encounter frequency, kept away from zero."""
        size = np.maximum(np.abs(self.encounter), LEAST_ENCOUNTER * self.omega)
        return np.copysign(size, self.encounter)

    def listed(self) -> tuple[Array, Array, Array]:
        """The speed, heading and wave frequency of each condition in turn."""
        speed, heading, omega = np.meshgrid(self.speeds, self.headings, self.omega, indexing="ij")
        return speed.ravel(), heading.ravel(), omega.ravel()

    def elevation(self, point: Array) -> Array:
        """(headings, omega): the complex wave at a point, if its crest is at x = y = 0."""
        angle = np.radians(self.headings)[:, None]
        return np.exp(1j * self.wavenumbers * (point[0] * np.cos(angle) + point[1] * np.sin(angle)))

    def check_strip_range(self) -> None:
        """Warn of the conditions in which strip theory does not hold."""
        if (froude := self.froude_numbers.max()) > GREATEST_FROUDE * (1 + 1e-6):
            warn(
                f"The Froude number reaches {froude:.2f}, and strip theory holds up to about "
                f"{GREATEST_FROUDE}. Beyond that, lift and running trim matter: check against "
                "model tests."
            )
        shallow = self.speeds.max() / math.sqrt(self.water.gravity * self.water.depth)
        if shallow > GREATEST_DEPTH_FROUDE:
            warn(
                f"The Froude number on the water's depth reaches {shallow:.2f}. Above "
                f"{GREATEST_DEPTH_FROUDE} the ship squats, which is left out: lower the speed."
            )
        if self.flagged.any():
            warn(
                f"In {self.flagged.sum()} of {self.flagged.size} conditions the ship nearly keeps "
                f"pace with the waves: the encounter frequency is under {SURFING:.0%} of the wave "
                "frequency. Linear theory overstates sway and yaw there, and below "
                f"{LEAST_ENCOUNTER:.0%} it is solved at that value to stay finite. Disregard the "
                "results marked `flagged`."
            )
