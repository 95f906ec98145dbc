"""Warnings that the frequencies solved do not show all of a response in a sea."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import warn
from bemfem.seas.elastic.courses import Course, excited
from bemfem.seas.elastic.equations import Resonance
from bemfem.seas.seakeeping.conditions import SURFING
from bemfem.seas.seaway.moments import Band
from bemfem.seas.seaway.spectra import Sea

LIMIT = 0.05  # of the variance

_EDGE = 1.1  # the response beyond the last frequency is taken as its mean within this factor
_FINDINGS = (
    "waves longer than those of {low:.3g} rad/s could add {share} to the variance of the {name}. "
    "Start {table}.omega lower",
    "waves shorter than those of {high:.3g} rad/s could add {share} to the variance of the {name}. "
    "Carry {table}.omega higher",
    "a resonance in waves shorter than those of {high:.3g} rad/s could add {share} to the variance "
    "of the {name}. Carry {table}.omega past it",
    "the frequencies are too far apart for the {name}: they leave its variance in doubt by "
    "{share}. Give {table}.omega closer steps",
    "{share} of the variance of the {name} comes from waves that the ship nearly keeps pace with, "
    "where linear theory overstates it. Disregard it in following seas",
)


def check_coverage(
    table: str,
    courses: Sequence[Sequence[Course]],
    resonances: Sequence[Sequence[Resonance]],
    seas: Sequence[Sea],
    mixes: Array,
    titles: Sequence[str],
) -> None:
    """For each of `mixes`, (titles, seas). A doubt is judged against the response's greatest
    variance at that speed, over the headings and cuts."""
    names = excited([course.amplitudes for row in courses for course in row])
    parts = np.array(
        [
            [_Doubts(course, modes, seas).of(names) for course in row]
            for row, modes in zip(courses, resonances, strict=True)
        ]
    )
    parts = (parts @ mixes.T).max(axis=1)
    shares = (parts[:, :, 1:] / (parts[:, :, :1] + 1e-300)).max(axis=0)
    low, high = courses[0][0].omega[[0, -1]]
    for finding, share in zip(_FINDINGS, shares.transpose(1, 0, 2), strict=True):
        if share.max() > LIMIT:
            response, mix = np.unravel_index(share.argmax(), share.shape)
            size = f"{share.max():.0%}" if share.max() <= 1 else "over 100%"
            name = names[response].replace("_", " ")
            text = finding.format(low=low, high=high, share=size, name=name, table=table)
            warn(f"In {titles[mix]}, {text}.")


class _Doubts:
    def __init__(
        self, course: Course, resonances: Sequence[Resonance], seas: Sequence[Sea]
    ) -> None:
        self.course, self.band = course, Band(course)
        self.energies = self.band.energies(seas)
        self.below, self.above = np.transpose([self._outside(sea) for sea in seas])
        self.resonant = np.zeros(len(seas))
        self.static = np.ones(len(course.omega))
        ahead = [r for r in resonances if r.elastic and r.omega > np.abs(course.encounter).max()]
        if ahead:
            self._add_resonance(ahead[0], seas)

    def _outside(self, sea: Sea) -> tuple[float, float]:
        omega = sea.frequencies
        density = sea.density(omega)
        total = np.append(0, np.cumsum(np.diff(omega) * (density[1:] + density[:-1]) / 2))
        low, high = np.interp(self.course.omega[[0, -1]], omega, total)
        return low, total[-1] - high

    def _add_resonance(self, resonance: Resonance, seas: Sequence[Sea]) -> None:
        """A mode's peak adds π ω/4ζ times its static response. Its load falls at least as 1/k."""
        last, met = self.course.omega[-1], self.course.encounter[-1]
        lag = (met - last) / last**2
        if lag < 0:
            return
        stretch = np.sqrt(1 + 4 * lag * resonance.omega)  # dωₑ/dω there
        omega = np.array([2 * resonance.omega / (1 + stretch)])
        width = np.pi * resonance.omega / (4 * max(resonance.damping_ratio, 1e-3) * stretch)
        self.resonant = np.ravel([width * sea.density(omega) * (last / omega) ** 4 for sea in seas])
        self.static = 1 - (self.course.encounter / resonance.omega) ** 2

    def of(self, names: Sequence[str]) -> Array:
        """(names, 1 + findings, seas): the variance and then each doubt, at their worst cuts."""
        omega, found = self.course.omega, []
        edge = omega >= omega[-1] / _EDGE
        slow = self.band.encounter < SURFING * self.band.rule[0]
        for name in names:
            amplitudes = self.course.amplitudes[name].reshape(len(omega), -1)
            squares = self.band.squares(amplitudes)
            variance = self.energies @ squares
            rough = variance  # the elastic ship's frequencies are chosen to suit it
            if not self.course.rigid:
                fewer = np.union1d(np.arange(0, len(omega), 2), len(omega) - 1)
                rough = self.energies @ self.band.squares(amplitudes, fewer)
            parts = [
                variance,
                np.outer(self.below, amplitudes[0] ** 2),
                np.outer(self.above, np.mean(amplitudes[edge] ** 2, axis=0)),
                np.outer(self.resonant, np.mean((amplitudes.T * self.static)[:, edge] ** 2, axis=1))
                * (self.course.amplitudes[name].ndim > 1),
                np.abs(rough - variance) / 3,
                self.energies * slow @ squares * (name in ("sway", "yaw")),
            ]
            found.append(np.max(parts, axis=2))
        return np.array(found)
