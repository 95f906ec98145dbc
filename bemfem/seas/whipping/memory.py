"""Cummins's equation for the rows and modes of a ship: M a + D v + C ξ + ∫ K(τ) v(t − τ) dτ = f.

Each of the water's terms T(ω) is its limit at infinite frequency and a memory, whose retardation
function is the cosine transform of ω Im T. Under way there are three, as s² T₀ + s U T₁ + U² T₂,
and each lower power of s integrates its retardation function once more.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.seas.elastic.equations import Dynamics
from bemfem.seas.retardation import cosine_transforms

_SPACING = 0.015  # in ln ω


@dataclass(frozen=True, eq=False)
class Cummins:
    """Matrices are (rows, modes). `memory` holds K Δt at each lag from none.

    The integral is taken by the trapezium rule, and its term at no lag is part of `damping`.
    """

    step: float
    mass: Array
    damping: Array
    stiffness: Array
    memory: Array

    @classmethod
    def of(
        cls, dynamics: Dynamics, speed: float, span: tuple[float, float], time: Array, fade: float
    ) -> Cummins:
        """From the frequencies of `span`, at the lags `time`. The memory is gone after `fade`."""
        from scipy.integrate import cumulative_trapezoid

        omega = np.geomspace(*span, 2 + int(np.log(span[1] / span[0]) / _SPACING))
        terms, limits = dynamics.water.terms(omega)
        powers = speed ** np.arange(3 if speed else 1)
        damping = omega * np.moveaxis(terms[:, : len(powers)].imag, 0, -1)
        beyond = np.geomspace(1, 10, 30)[1:]  # where the damping falls at least as 1/ω³
        damping = np.concatenate([0 * damping[..., :1], damping, damping[..., -1:] / beyond**3], -1)
        omega = np.r_[0, omega, omega[-1] * beyond]
        kernels = cosine_transforms(omega, damping.reshape(-1, len(omega)), time)
        kernels = kernels.reshape(*damping.shape[:-1], -1)

        taper = np.cos(np.pi * (time / fade - 0.5).clip(0, 0.5)) ** 2
        kernel = kernels[0] * taper
        mass, drag = dynamics.ship.inertia + limits[0], dynamics.damping
        stiffness = dynamics.stiffness
        if speed:
            first, second = speed * cumulative_trapezoid(kernels[1:], time, initial=0) * taper
            lasting = speed * cumulative_trapezoid(second, time, initial=0)
            kernel += first + lasting - lasting[..., -1:]
            drag = drag + speed * limits[1]
            stiffness = stiffness + speed**2 * limits[2] + lasting[..., -1]
        memory = np.moveaxis(kernel, -1, 0) * time[1]
        drag, memory[0] = drag + memory[0] / 2, 0
        return cls(float(time[1]), mass, drag, stiffness, memory)

    def impedance(self, omega: Array) -> Array:
        """(omega, rows, modes): what the equation asks for a steady harmonic motion."""
        lags = np.outer(omega, self.step * np.arange(len(self.memory)))
        even, odd = np.tensordot([np.cos(lags), np.sin(lags)], self.memory, 1)
        s = -1j * omega[:, None, None]
        return s**2 * self.mass + s * (self.damping + even + 1j * odd) + self.stiffness

    def matched(self, impedance: Array, omega: float, modes: Array) -> Cummins:
        """With the mass by Ogilvie's relation, so that these modes have their own at `omega`.

        The damping is not known at every frequency, so its memory misses a little added mass.
        """
        mass = self.mass.copy()
        mass[:, modes] += (self.impedance(np.array([omega]))[0] - impedance).real[
            :, modes
        ] / omega**2
        return replace(self, mass=mass)


class Convolution:
    """Σ kernel[lag] v[n − lag] for `block` steps at a time, by Fourier transforms."""

    def __init__(self, kernel: Array, block: int) -> None:
        from scipy import fft

        self.before, self.block = len(kernel) - 1, block
        self.size = fft.next_fast_len(self.before + block, real=True)
        self.spectrum = np.ascontiguousarray(fft.rfft(kernel, self.size, axis=0))

    def __call__(self, velocity: Array, start: int) -> Array:
        from scipy import fft

        first = max(start - self.before, 0)
        recent = fft.rfft(velocity[first : start + self.block], self.size, axis=0)
        found = fft.irfft((self.spectrum @ recent[..., None])[..., 0], self.size, axis=0)
        return found[start - first :][: min(self.block, len(velocity) - start)]
