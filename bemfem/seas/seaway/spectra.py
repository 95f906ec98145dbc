"""Spectra of the sea, in m² s/rad against the wave frequency, and their spread in direction."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Annotated

import numpy as np
from pydantic import Field

from bemfem.base.arrays import Array, frozen
from bemfem.base.errors import InputError
from bemfem.base.inputs import Duration, Finite, Length, declared

Period = Annotated[Duration, Field(gt=0)]
Peakedness = Annotated[Finite, Field(ge=1, le=20)]
# The orders of the two moments whose ratio gives each kind of mean period.
PERIODS = {"peak": None, "zero-crossing": (0, 2), "mean": (0, 1), "energy": (-1, 0)}

_RATIOS = np.geomspace(0.3, 300, 4000)  # to the peak frequency
_WIDEST_GAP = 1.5  # between headings, in standard deviations of the spread


@declared()
class SeaState:
    """A sea with the JONSWAP spectrum."""

    significant_height: Length
    """Four standard deviations of the surface, m."""
    peak_period: Period
    """In s."""
    gamma: Peakedness = 3.3
    """The peak's enhancement. 1 gives the Pierson-Moskowitz spectrum."""

    def density(self, omega: Array) -> Array:
        peak = 2 * np.pi / self.peak_period
        variance = self.significant_height**2 / 16
        return variance / peak * _shape(omega / peak, self.gamma) / _moment(0, self.gamma)

    @property
    def frequencies(self) -> Array:
        """Close enough to integrate the spectrum by the trapezium rule."""
        return 2 * np.pi / self.peak_period * _RATIOS


def _shape(ratio: Array, gamma: float) -> Array:
    """Hasselmann and others (1973), at this ratio to the peak frequency."""
    ratio = np.maximum(ratio, 0.1)
    width = np.where(ratio <= 1, 0.07, 0.09)
    peak = gamma ** np.exp(-(((ratio - 1) / width) ** 2) / 2)
    return ratio**-5 * np.exp(-1.25 / ratio**4) * peak


@cache
def _moment(order: int, gamma: float) -> float:
    return float(np.trapezoid(_RATIOS**order * _shape(_RATIOS, gamma), _RATIOS))


def period_over_peak(kind: str, gamma: float) -> float:
    if (orders := PERIODS[kind]) is None:
        return 1.0
    low, high = orders
    return (_moment(low, gamma) / _moment(high, gamma)) ** (1 / (high - low))


@dataclass(frozen=True, eq=False)
class WaveSpectrum:
    """A sea with `values` in m² s/rad at each `omega` in rad/s: straight between, nil beyond."""

    omega: Array
    values: Array

    def __post_init__(self) -> None:
        omega, values = frozen(self.omega), frozen(self.values)
        if omega.ndim != 1 or omega.shape != values.shape or len(omega) < 2:
            raise InputError("the spectrum is not two lists of the same length", "Give two or more")
        order = np.argsort(omega)
        if not (np.isfinite([omega, values]).all() and min(omega.min(), values.min()) >= 0):
            raise InputError("the spectrum has a negative or endless value", "Give zero or more")
        if not np.diff(omega[order]).all():
            raise InputError("the spectrum has a frequency twice", "Give one value at each")
        if not values[omega > 0].any():
            raise InputError("the spectrum has no energy", "Give its density at each frequency")
        object.__setattr__(self, "omega", frozen(omega[order]))
        object.__setattr__(self, "values", frozen(values[order]))

    def density(self, omega: Array) -> Array:
        return np.interp(omega, self.omega, self.values, 0, 0)

    @property
    def frequencies(self) -> Array:
        return np.union1d(self.omega, np.linspace(self.omega[0], self.omega[-1], 2000))

    @property
    def significant_height(self) -> float:
        return float(4 * np.sqrt(np.trapezoid(self.values, self.omega)))

    @property
    def peak_period(self) -> float:
        moving = self.omega > 0
        return float(2 * np.pi / self.omega[moving][self.values[moving].argmax()])


Sea = SeaState | WaveSpectrum


def described(sea: Sea) -> str:
    return f"{sea.significant_height:.3g} m and {sea.peak_period:.3g} s"


def compass(headings: Array) -> tuple[Array, Array, Array]:
    """Directions round the circle in radians, the heading that serves each, and the gap after it.

    A heading also serves its mirror image in the ship's centre plane, unless that was run too.
    """
    both = np.round(np.r_[headings, -headings] % 360, 6) % 360
    directions, first = np.unique(both, return_index=True)
    gaps = np.diff(directions, append=directions[0] + 360)
    return np.radians(directions), first % len(headings), np.radians(gaps)


def even_shares(headings: Array) -> Array:
    """Of the time on each heading, if waves come equally from all round."""
    _, served, gaps = compass(headings)
    return np.bincount(served, gaps + np.roll(gaps, 1), len(headings)) / (4 * np.pi)


def spread_shares(headings: Array, exponent: float | None) -> Array:
    """(mean heading, heading): of the energy of a sea that is spread as cosⁿ over ±90°."""
    if exponent is None:
        return np.eye(len(headings))
    if not 0 < exponent < np.inf:
        raise InputError(f"the spreading is {exponent}", "Give the n of cosⁿ, such as 2")
    directions, served, gaps = compass(headings)
    # The shares of the gaps' own middles show where there is energy that no heading stands for.
    inside, between = (
        np.cos(angles - np.radians(headings)[:, None]).clip(0) ** exponent
        for angles in (directions, directions + gaps / 2)
    )
    near = np.maximum(np.maximum(inside, np.roll(inside, -1, axis=1)), between) > 0.05
    widest, allowed = gaps[near.any(axis=0)].max(), _WIDEST_GAP / np.sqrt(exponent + 1)
    if widest > allowed:
        raise InputError(
            f"the headings are up to {np.degrees(widest):.0f}° apart, and a sea that is spread as "
            f"cos^{exponent:g} needs them within {np.degrees(allowed):.0f}°",
            "Run headings from 0 to 180 in closer steps, or leave the spreading out",
        )
    shares = inside * (gaps + np.roll(gaps, 1)) @ np.eye(len(headings))[served]
    return shares / shares.sum(axis=1, keepdims=True)
