"""Fatigue damage by Miner's sum: from a stress spectrum, and by rainflow counting of a record."""

from __future__ import annotations

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.inputs import Finite, NonNegative, Positive, declared

MPA = 1e6
REFERENCE_THICKNESS = 0.025  # m

_Slope = Annotated[Finite, Field(ge=1, le=30)]
_Intercept = Annotated[Finite, Field(gt=0, le=80)]
_SAMPLES, _A_CYCLE = 2**20, 16


@declared()
class SNCurve:
    """The cycles N to failure under a stress range S in MPa: log₁₀ N = log a − m log₁₀ S."""

    m1: _Slope
    """The slope at high stress."""
    log_a1: _Intercept
    """Its intercept."""
    m2: _Slope | None = None
    """The slope at low stress, if there is a second one."""
    log_a2: _Intercept | None = None
    """Its intercept. Default: the two lines meet at `knee_cycles`."""
    knee_cycles: Positive | None = None
    """Where the slope changes. Default: where the two lines meet."""
    thickness_exponent: NonNegative = 0.0
    """A plate thicker than 25 mm has its stress raised by this power of the ratio."""

    def __post_init__(self) -> None:
        rest = (self.log_a2, self.knee_cycles) != (None, None)
        if (self.m2 is not None) != rest:
            raise InputError(
                "the S-N curve has only a part of its second slope",
                "Give m2 with log_a2 or knee_cycles, or none of them",
            )
        if self.m2 and self.log_a2 is not None:
            gap = self.log_a2 - self.log_a1 - (self.m2 - self.m1) * math.log10(self.knee)
            if abs(gap) > 0.05:
                raise InputError(
                    f"the S-N curve's two lines differ by a factor of "
                    f"{10 ** min(abs(gap), 99):.3g} in cycles at its knee",
                    "Check the slopes, the intercepts and knee_cycles",
                )

    @property
    def knee(self) -> float:
        """The range at which the slope changes, MPa."""
        if self.knee_cycles:
            return float((10**self.log_a1 / self.knee_cycles) ** (1 / self.m1))
        if self.m2 in (None, self.m1):
            return 1.0
        assert self.m2 and self.log_a2 is not None
        return float(10 ** ((self.log_a2 - self.log_a1) / (self.m2 - self.m1)))

    @property
    def _lower(self) -> tuple[float, float]:
        """m and a below the knee."""
        m = self.m2 or self.m1
        meeting = 10**self.log_a1 * self.knee ** (m - self.m1)
        return m, meeting if self.log_a2 is None else 10**self.log_a2

    def strength(self, cycles: float) -> float:
        """The range that lasts this many cycles, MPa."""
        (m, a), upper = self._lower, (10**self.log_a1 / cycles) ** (1 / self.m1)
        return float(upper if upper > self.knee else (a / cycles) ** (1 / m))

    def thickness_factor(self, thickness: float | None) -> float:
        return float(max((thickness or 0) / REFERENCE_THICKNESS, 1) ** self.thickness_exponent)

    def damage(self, ranges: Array) -> Array:
        """1/N of each range, in MPa."""
        m, a = self._lower
        return np.where(ranges > self.knee, ranges**self.m1 / 10**self.log_a1, ranges**m / a)

    def rayleigh_damage(self, std: Array) -> Array:
        """The mean of 1/N over the cycles of a narrow-band stress of this deviation, in MPa."""
        from scipy.special import gamma, gammainc, gammaincc

        scale, (m, a) = 2 * math.sqrt(2) * np.maximum(std, 1e-30), self._lower
        knee, upper, lower = (self.knee / scale) ** 2, 1 + self.m1 / 2, 1 + m / 2
        above = scale**self.m1 / 10**self.log_a1 * gamma(upper) * gammaincc(upper, knee)
        return above + scale**m / a * gamma(lower) * gammainc(lower, knee)


def damage_rate(moments: Array, curve: SNCurve) -> Array:
    """A second, from the moments m₀, m₁, m₂ and m₄ of a stress in MPa.

    Springing makes the spectrum broad, where a narrow band would overstate the damage. Benasciutti
    and Tovo (Int. J. Fatigue 27, 2005) weigh that bound against the lower one of range counting.
    """
    m0, m1, m2, m4 = np.maximum(moments, 1e-100)
    first, second = (m1 / np.sqrt(m0 * m2)).clip(0, 1), (m2 / np.sqrt(m0 * m4)).clip(1e-9, 1 - 1e-9)
    gap = (first - second).clip(0)
    share = gap * (1.112 * (1 - first) * (1 - second) * np.exp(2.11 * second) + gap)
    share = (share / (1 - second) ** 2).clip(0, 1)
    narrow = curve.rayleigh_damage(np.sqrt(m0))
    ranges = curve.rayleigh_damage(second * np.sqrt(m0)) / second
    return np.sqrt(m2 / m0) / (2 * np.pi) * (share * narrow + (1 - share) * ranges)


def counted_rate(omega: Array, variances: Array, curve: SNCurve) -> tuple[float, float]:
    """The damage a second, and the length of the record, for a stress in MPa that has these
    variances at these frequencies. Its phases are random, and the same each time."""
    import rainflow

    order = np.argsort(omega)
    omega, variances = omega[order], variances[order]
    quick = np.cumsum(variances * omega**2)
    step = 2 * np.pi / (_A_CYCLE * omega[np.searchsorted(quick, 0.99 * quick[-1])])
    edges = 2 * np.pi * (np.arange(_SAMPLES // 2 + 2) - 0.5) / (_SAMPLES * step)
    lines = np.diff(np.interp(edges, omega, np.cumsum(variances) - variances / 2))
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(len(lines)))
    record = np.fft.irfft(np.sqrt(lines / 2) * phases, norm="forward")
    turning = np.diff(record)
    turns = record[1:-1][turning[1:] * turning[:-1] < 0]
    ranges, _, counts = np.array(list(rainflow.extract_cycles(turns.tolist())))[:, :3].T
    return float(counts @ curve.damage(ranges) / (_SAMPLES * step)), float(_SAMPLES * step)
