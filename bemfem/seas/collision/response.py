"""How a ship sways under a transient force, by two independent routes.

After Motora, Fujino, Sugiura and Sugita, "Equivalent added mass of ships in collisions" (1969).
With m(ω) the ship's mass and added mass and c(ω) its damping, a unit step of force gives the
acceleration (their eqs. 11 and 14)

    a(t) = 1/m(∞) − (2/π) ∫ c / (m²ω² + c²) (1 − cos ωt) dω,

and any other force is a sum of steps: v(t) = ∫ a(t − τ) f(τ) dτ.

The other route is Cummins's equation, m(∞) v′ + ∫ K(t − τ) v(τ) dτ = f, with the retardation
function K(t) = (2/π) ∫ c cos ωt dω. Integrated once, it is ∫ M(t − τ) v′(τ) dτ = ∫ f dt, where
M″ = K. This is marched in time, and uses no added mass but that at infinite frequency.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.seas.collision.force import ForceHistory
from bemfem.seas.collision.sway import SwayCoefficients, spread
from bemfem.seas.retardation import cosine_transforms

KINDS = ("acceleration", "velocity", "energy")
LONGEST = 1e6  # s

_STEPS = 1000


@dataclass(frozen=True, eq=False)
class Motion:
    """Impulse and velocity at even times, and the force and acceleration at the end."""

    time: Array
    impulse: Array
    velocity: Array
    force: float
    acceleration: float

    def masses(self) -> Array:
        """The constant masses that give the same final acceleration, velocity and energy.

        They are f/a, ∫ f dt / v and ∫ f v dt / (½v²): eqs. 17, 18 and 21. The first is NaN if
        the force ends at zero.
        """
        work = np.diff(self.impulse) @ (self.velocity[:-1] + self.velocity[1:]) / 2
        speed = self.velocity[-1]
        first = self.force / self.acceleration if self.force else math.nan
        return np.array([first, self.impulse[-1] / speed, 2 * work / speed**2])


class SwayResponse:
    """The response of a ship of `mass` kg. `retardation` is K in kg/s², at `time`."""

    def __init__(self, sway: SwayCoefficients, mass: float) -> None:
        from scipy.interpolate import CubicSpline

        top = float(sway.omega[-1])
        omega = np.append(spread(sway.scale, top, 900), top * np.geomspace(1, 100, 300)[1:])
        omega[0] = 0.1 * omega[1]  # c/ω² has a limit at zero, but no value
        added_mass, damping = sway.at(omega)
        spectra = np.array(
            [
                damping / (((mass + added_mass) * omega) ** 2 + damping**2),
                damping / omega**2,
                damping,
            ]
        )
        omega[0] = 0.0
        near = np.arange(1000) * 0.25 / top
        self.time = np.append(near, np.geomspace(near[-1], 2 * LONGEST, 400)[1:])
        step, inertia, self.retardation = cosine_transforms(omega, spectra, self.time)

        self._first = mass + sway.limit
        self._step = CubicSpline(self.time, step - step[0])  # a(t) − a(0)
        self._inertia = CubicSpline(self.time, inertia[0] - inertia)  # M(t) − M(0)
        self._step_integral = self._step.antiderivative()
        self._inertia_integral = self._inertia.antiderivative()
        self.sum_rule = float(step[0] / (1 / self._first - 1 / (mass + sway.added_mass[0])))
        """The right side of eq. 14 over its left, which should be 1."""
        tail = omega >= top * (1 - 1e-9)
        self.tail_share = float(2 / np.pi * np.trapezoid(spectra[0, tail], omega[tail]) / step[0])
        """The part of that integral from above the highest frequency solved."""

    def by_transform(self, history: ForceHistory, duration: float) -> Motion:
        """The motion under `history`, stretched to last `duration`, as a sum of steps."""
        time, impulse = _impulses(history, duration)
        pushes = np.diff(impulse)
        means = 1 / self._first + _means(self._step_integral, time)
        velocity = np.append(0, np.convolve(means, pushes)[:_STEPS])
        # The latest time step acts with its final force, in case it outlasts the water's memory.
        rates, force = _means(self._step, time), history.last_force
        acceleration = force * (1 / self._first + rates[0] * time[1]) + rates[1:] @ pushes[-2::-1]
        return Motion(time, impulse, velocity, force, acceleration)

    def in_time(self, history: ForceHistory, duration: float) -> Motion:
        """The same from Cummins's equation, with a constant acceleration over each time step."""
        time, impulse = _impulses(history, duration)
        means = self._first + _means(self._inertia_integral, time)
        gains = np.zeros(_STEPS)
        for n in range(_STEPS):
            gains[n] = (impulse[n + 1] - means[n:0:-1] @ gains[:n]) / means[0]
        rates, force = _means(self._inertia, time), history.last_force
        acceleration = (force - rates[1:] @ gains[-2::-1]) / (self._first + rates[0] * time[1])
        return Motion(time, impulse, np.append(0, np.cumsum(gains)), force, acceleration)


def _impulses(history: ForceHistory, duration: float) -> tuple[Array, Array]:
    fractions = np.linspace(0, 1, _STEPS + 1)
    duration = max(duration, 1e-12)
    impulse = history.impulse(fractions * history.duration) * duration / history.duration
    return fractions * duration, impulse


def _means(primitive: Callable[[Array], Array], time: Array) -> Array:
    return np.diff(primitive(time)) / time[1]
