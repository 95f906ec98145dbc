"""What loads the ship in time: a given force, a regular head sea, or an irregular one."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.inputs import Length, declared
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.seas.collision.force import History
from bemfem.seas.seaway.spectra import Period, Sea

HEAD_SEAS = 180.0
BREAKING, STEEP = 1 / 7, 0.08  # height over length

_SIGNALS_AT_ONCE = 16


@declared()
class Wave:
    """A regular wave from ahead."""

    height: Length
    """From crest to trough, m."""
    period: Period
    """In s, as seen from the shore."""


class Blow:
    """A force history at one point. Its `rise` is its peak over its steepest slope."""

    def __init__(self, history: History) -> None:
        self.history = history
        if not history.force.any() or history.time[0] < 0:
            raise InputError(
                "the force history is all zero, or starts before time 0",
                "Give upward forces in N, at times from 0",
            )
        with np.errstate(divide="ignore", invalid="ignore"):
            steepest = np.nanmax(np.abs(np.diff(history.force) / np.diff(history.time)))
        self.rise = min(np.abs(history.force).max() / max(steepest, 1e-300), np.ptp(history.time))

    def samples(self, time: Array) -> Array:
        """The mean force round each time, so that a blow shorter than a step keeps its impulse."""
        edges = np.append(0, time + time[1] / 2)
        impulse = self.history.impulse(edges.clip(self.history.time[0], self.history.time[-1]))
        if not impulse.any():
            raise InputError(
                f"the force history is zero throughout the {time[-1]:.4g} s of the record",
                "Lengthen the duration, or start the history's times from 0",
            )
        return np.diff(impulse) / np.diff(edges)


class Train(ABC):
    """Waves from ahead with the complex `amplitudes` at x = 0, which grow from calm water.

    `height` and `period` are those of the wave, or significant and peak; `met` is that period on
    board. The waves up to `large` in frequency are those that wet and bare the hull.
    """

    omega: Array
    amplitudes: Array
    large: float
    time: Array
    ramp: float

    def __init__(self, height: float, period: float, water: Water, speed: float) -> None:
        self.height, self.period, self.water, self.speed = height, period, water, speed
        self.met = float(2 * np.pi / self.encounter(np.array([2 * np.pi / period]))[0])
        k = water.wavenumber(2 * np.pi / period)
        self.steepness = height * k / (2 * np.pi)
        limit = math.tanh(k * water.depth)
        if self.steepness > BREAKING * limit:
            raise InputError(
                f"a wave of {height:.4g} m and {period:.4g} s would break: it is "
                f"{self.steepness:.1%} as high as it is long, and the limit is "
                f"{BREAKING * limit:.1%}",
                "Lower the height, or lengthen the period",
            )
        if self.steepness > STEEP * limit:
            warn(
                f"The wave is {self.steepness:.1%} as high as it is long. Beyond "
                f"{STEEP * limit:.1%} the flow round the hull is far from linear, and the loads "
                "are a rough guide."
            )

    def wavenumbers(self, omega: Array) -> Array:
        return np.array([self.water.wavenumber(rate) for rate in omega.tolist()])

    def encounter(self, omega: Array) -> Array:
        return omega + self.speed * self.wavenumbers(omega)

    @abstractmethod
    def _sums(self, amplitudes: Array) -> Array:
        """Re Σ amplitude × exp(−iωₑt), from (waves, signals) to (steps, signals)."""

    def record(self, transfer: Array) -> Array:
        """(steps, signals), from each signal's (waves, signals) response to a unit wave."""
        growth = self._growth(self.time)
        found = np.empty((len(self.time), transfer.shape[1]), np.float32)
        for start in range(0, transfer.shape[1], _SIGNALS_AT_ONCE):
            part = slice(start, start + _SIGNALS_AT_ONCE)
            found[:, part] = (
                self._sums(self.amplitudes[:, None] * transfer[:, part]) * growth[:, None]
            )
        return found

    def _growth(self, time: Array) -> Array:
        rise = np.minimum(time / self.ramp, 1)
        return rise - np.sin(2 * np.pi * rise) / (2 * np.pi)

    def elevation(self, x: Array, steps: Array) -> Array:
        """(steps, x): by a direct sum, for a few steps."""
        time, large = self.time[steps], self.omega <= self.large
        omega, amplitudes = self.omega[large], self.amplitudes[large]
        now = amplitudes * np.exp(-1j * np.outer(time, self.encounter(omega)))
        along = np.exp(-1j * np.outer(self.wavenumbers(omega), x))
        return (now @ along).real * self._growth(time)[:, None]

    @property
    def mean_wavenumber(self) -> float:
        weights = np.abs(self.amplitudes) ** 2 * (self.omega <= self.large)
        return float(np.average(self.wavenumbers(self.omega), weights=weights))

    def surface(self, x: Array) -> Array:
        """(steps, 4, x): the elevation, and the water's upward acceleration, upward speed and
        forward speed there."""
        k, large = self.wavenumbers(self.omega), self.omega <= self.large
        rates = [
            np.ones(len(k)),
            -(self.omega**2),
            -1j * self.omega,
            -self.water.gravity * k / self.omega,
        ]
        transfer = (np.array(rates) * large).T[..., None] * np.exp(-1j * np.outer(k, x))[:, None]
        return self.record(transfer.reshape(len(k), -1)).reshape(-1, 4, len(x))


class RegularTrain(Train):
    def __init__(self, wave: Wave, water: Water, speed: float) -> None:
        super().__init__(wave.height, wave.period, water, speed)
        self.omega, self.large = np.array([2 * np.pi / wave.period]), math.inf
        self.amplitudes = np.array([wave.height / 2 + 0j])

    def lay_out(self, duration: float, step: float) -> None:
        self.time = even_times(duration, step)
        self.ramp = min(4 * self.met, duration / 3)

    def _sums(self, amplitudes: Array) -> Array:
        return (np.exp(-2j * np.pi * self.time / self.met)[:, None] * amplitudes).real


class IrregularTrain(Train):
    """The spectrum's own amplitudes with random phases, too close in frequency to repeat."""

    def __init__(self, sea: Sea, water: Water, speed: float, seed: int) -> None:
        super().__init__(sea.significant_height, sea.peak_period, water, speed)
        self.sea, self.seed = sea, seed

    def lay_out(self, duration: float, step: float, resonance: float) -> None:
        """The waves go on past those that the ship meets at `resonance`, if the sea has any."""
        from scipy.fft import next_fast_len

        repeat = max(duration, 200 * self.met)
        self._count = next_fast_len(math.ceil(repeat / step), real=True)
        step = repeat / self._count
        self.time = step * np.arange(min(math.ceil(duration / step) + 1, self._count))
        self.ramp = min(3 * self.met, duration / 3)

        known = self.sea.frequencies
        density = self.sea.density(known)
        total = np.append(0, np.cumsum(np.diff(known) * (density[1:] + density[:-1]) / 2))
        least, self.large, usual, most = np.interp(
            [1e-5, 0.99, 0.997, 0.9999], total / total[-1], known
        )
        met = self.encounter(known)
        least, usual, most = np.interp([least, usual, most], known, met)
        highest = max(usual, 1.3 * resonance) if resonance < most else usual
        highest = min(highest, met[-1], np.pi / (2 * step))
        spacing = 2 * np.pi / repeat
        self._lines = np.arange(
            max(math.floor(least / spacing), 1), math.floor(highest / spacing) + 1
        )
        edges = np.append(self._lines - 0.5, self._lines[-1] + 0.5) * spacing
        self.omega = np.interp(self._lines * spacing, met, known)
        phases = np.exp(2j * np.pi * np.random.default_rng(self.seed).random(len(self._lines)))
        self.amplitudes = np.sqrt(2 * np.diff(np.interp(edges, met, total))) * phases

    def _sums(self, amplitudes: Array) -> Array:
        from scipy.fft import irfft

        lines = np.zeros((amplitudes.shape[1], self._lines[-1] + 1), np.complex64)
        lines[:, self._lines] = amplitudes.conj().T / 2
        return irfft(lines, self._count, norm="forward")[:, : len(self.time)].T


def even_times(duration: float, step: float) -> Array:
    return np.linspace(0, duration, math.ceil(duration / step - 1e-9) + 1)
