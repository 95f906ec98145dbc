"""Spectral moments of responses, and what the frequencies that were solved leave out of them.

A moment is mₙ = ∫ |ωₑ|ⁿ |H(ω)|² S(ω) dω. It is taken over the wave frequency ω, so nothing is
singular or counted twice in following seas, where three waves can share one encounter frequency.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.seas.elastic.courses import Course
from bemfem.seas.seaway.spectra import Sea

ORDERS = (0, 1, 2, 4)

_STEP = 0.01  # in ln ω
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


@dataclass(frozen=True, eq=False)
class Band:
    """The frequencies of a course, and a quadrature over them that resolves any spectrum."""

    course: Course

    @cached_property
    def rule(self) -> tuple[Array, Array]:
        low, high = self.course.omega[[0, -1]]
        even = np.geomspace(low, high, 2 + int(np.log(high / low) / _STEP))
        edges = np.union1d(self.course.omega, even)
        steps = np.diff(edges)[:, None]
        return (edges[:-1, None] + steps * _GAUSS).ravel(), np.repeat(steps / 2, 2)

    @cached_property
    def encounter(self) -> Array:
        """Its size at the rule's points. The interpolation is exact in deep water."""
        omega, known = self.rule[0], self.course.omega
        lag = np.interp(omega, known, (known - self.course.encounter) / known**2)
        return np.abs(omega - lag * omega**2)

    def energies(self, seas: Sequence[Sea]) -> Array:
        """(seas, points): S dω."""
        omega, weights = self.rule
        return np.array([sea.density(omega) for sea in seas]) * weights

    def squares(self, amplitudes: Array, kept: Array | slice = slice(None)) -> Array:
        """(points, ...): |H|², by monotone cubics through the frequencies that are `kept`."""
        from scipy.interpolate import PchipInterpolator

        with np.errstate(over="ignore"):
            return PchipInterpolator(self.course.omega[kept], amplitudes[kept] ** 2)(self.rule[0])

    def moments(self, amplitudes: Mapping[str, Array], energies: Array) -> dict[str, Array]:
        """(orders, seas, ...) of each response."""
        weights = np.array([energies * self.encounter**order for order in ORDERS])
        return {name: np.tensordot(weights, self.squares(a), 1) for name, a in amplitudes.items()}


def spectral_moments(
    courses: Sequence[Sequence[Course]], seas: Sequence[Sea], shares: Array, *, rigid: bool = False
) -> dict[str, Array]:
    """(orders, seas, speeds, mean headings, ...), with these `shares` of each heading's energy."""
    found = [
        [
            band.moments(
                band.course.rigid if rigid else band.course.amplitudes, band.energies(seas)
            )
            for band in map(Band, row)
        ]
        for row in courses
    ]
    return {
        name: np.einsum(
            "mh,shoe...->oesm...", shares, [[one[name] for one in row] for row in found]
        )
        for name in found[0][0]
    }


def mean_period(moments: Array) -> Array:
    """Between upward zero crossings, as the ship meets them. NaN where there is no response."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return 2 * np.pi * np.sqrt(moments[0] / moments[2])


def probable_maximum(moments: Array, duration: float) -> Array:
    """σ √(2 ln N), for the greatest of N Rayleigh amplitudes."""
    return np.sqrt(2 * moments[0] * np.log(np.fmax(duration / mean_period(moments), np.e)))
