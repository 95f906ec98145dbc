"""A force through time, such as that between two ships in a collision."""

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array, frozen
from bemfem.base.errors import InputError


@dataclass(frozen=True, eq=False)
class History:
    """Force in N against time in s, straight between the points. A repeated time is a jump."""

    time: Array
    force: Array

    def __post_init__(self) -> None:
        time, force = frozen(self.time), frozen(self.force)
        if time.ndim != 1 or time.shape != force.shape or not np.isfinite([time, force]).all():
            raise InputError("the force history is not two lists of numbers of the same length")
        if len(time) < 2 or time[-1] <= time[0] or (np.diff(time) < 0).any():
            raise InputError(
                "the times of the force history do not increase", "Give two or more, in order"
            )
        object.__setattr__(self, "time", time)
        object.__setattr__(self, "force", force)

    def impulse(self, time: Array) -> Array:
        """∫ f dt from the start."""
        steps = np.diff(self.time)
        totals = np.cumsum(np.append(0, steps * (self.force[:-1] + self.force[1:]) / 2))
        slopes = np.diff(self.force) / np.where(steps > 0, steps, np.inf)
        i = np.clip(np.searchsorted(self.time, time, "right") - 1, 0, len(steps) - 1)
        since = time - self.time[i]
        return totals[i] + since * (self.force[i] + since * slopes[i] / 2)


@dataclass(frozen=True, eq=False)
class ForceHistory(History):
    """Force in N against time in s, straight between the points. A repeated time is a jump.

    The collision runs from the first time to the last.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        time, force = self.time, self.force
        if np.trapezoid(force, time) <= 1e-6 * np.trapezoid(np.abs(force), time):
            raise InputError(
                "the force history does not push the struck ship away",
                "Give forces that are positive, on the whole",
            )
        object.__setattr__(self, "time", frozen(time - time[0]))

    @property
    def duration(self) -> float:
        return float(self.time[-1])

    @property
    def last_force(self) -> float:
        """The force just before the end."""
        return float(self.force[np.searchsorted(self.time, self.duration)])

    def duration_for(self, speed: Array, penetration: Array) -> Array:
        """How long a force of this shape takes to bring two ships to one speed.

        With constant masses the closing speed is U (1 − I(t)/I(τ)), where I is the impulse, and
        its integral is the penetration S. That gives τ = 2S/U for a step and 3S/2U for a ramp
        (Motora's eqs. 37 and 38).
        """
        start, end = self.time[:-1], self.time[1:]
        simpson = self.impulse(start) + 4 * self.impulse((start + end) / 2) + self.impulse(end)
        mean = (end - start) @ simpson / (6 * self.duration * self.impulse(end[-1:])[0])
        if mean >= 1:
            raise InputError(
                "the force history pulls the ships together for so long that nothing is crushed",
                "End it where the force falls to zero",
            )
        return penetration / (speed * (1 - mean))


STEP = ForceHistory(np.array([0.0, 1.0]), np.array([1.0, 1.0]))
RAMP = ForceHistory(np.array([0.0, 1.0]), np.array([0.0, 1.0]))
