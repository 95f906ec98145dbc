"""The wave frequencies at which a response is found, beyond those that were asked for."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.seas.elastic.equations import Resonance
from bemfem.seas.seakeeping.solve import frequencies_of

_USUAL_COUNT = 50
_LONGEST, _SHORT, _SHORTEST = 12.0, 1 / 10, 1 / 200  # waves, in ship lengths
_PAST_RESONANCE = 1.3
_A_WIDTH, _WIDTHS = 4, 12  # points in a resonance's half width, and half widths that are crowded
_SHARPEST = 5e-4  # damping ratio


def usual_frequencies(hull: Hull, water: Water, resonance: float, speeds: Array) -> Array:
    """From long waves to short, and on until a ship that has them 60° off the bow springs.

    A speed at which only ripples would do that does not count.
    """
    lowest, highest, limit = frequencies_of(
        hull.length * np.array([_LONGEST, _SHORT, _SHORTEST]), water
    )
    if math.isfinite(met := _PAST_RESONANCE * resonance):
        wanted = 2 * met / (1 + np.sqrt(1 + 2 * met * speeds / water.gravity))
        highest = wanted[wanted < limit].max(initial=highest)
    return np.geomspace(lowest, highest, _USUAL_COUNT)


class Crowding:
    """Frequencies between the least and the greatest of `asked`, as close as a response needs.

    They follow the humps that come with each wavelength along the hull, down to waves of L/8, and
    crowd round each resonance as the asinh of the distance from it.
    """

    def __init__(self, asked: Array, water: Water, length: float) -> None:
        self.asked = np.unique(asked)
        self.omega = np.geomspace(self.asked[0], self.asked[-1], 20_000)
        some = np.geomspace(self.asked[0], self.asked[-1], 500)
        ratios = [water.wavenumber(omega) / omega**2 for omega in some.tolist()]
        self.k = np.interp(self.omega, some, ratios) * self.omega**2
        steps = np.diff(np.log(self.omega))
        self.plain = np.maximum(steps / 0.04, np.minimum(np.diff(self.k) * length, steps / 0.01))

    def frequencies(self, speed: float, heading: float, resonances: Sequence[Resonance]) -> Array:
        met = np.abs(self.omega - self.k * speed * math.cos(math.radians(heading)))
        counts = self.plain
        for resonance in resonances:
            widths = (met / resonance.omega - 1) / max(resonance.damping_ratio, _SHARPEST)
            place = _A_WIDTH * np.arcsinh(widths.clip(-_WIDTHS, _WIDTHS))
            counts = np.maximum(counts, np.abs(np.diff(place)))
        total = np.append(0, np.cumsum(counts))
        more = np.linspace(0, total[-1], math.ceil(total[-1]) + 1)
        gaps = np.abs(more[:, None] - np.interp(self.asked, self.omega, total)).min(axis=1)
        return np.union1d(self.asked, np.interp(more[gaps > 0.3], total, self.omega))
