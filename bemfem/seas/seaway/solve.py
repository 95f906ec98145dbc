"""Statistics of motions and loads in irregular seas, from those in regular waves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.seas.seakeeping.result import SeakeepingResult
from bemfem.seas.seaway.doubts import check_coverage
from bemfem.seas.seaway.fatigue import MPA, SNCurve, counted_rate, damage_rate
from bemfem.seas.seaway.lifetime import YEAR, Lifetime, Scatter
from bemfem.seas.seaway.moments import Band, mean_period, probable_maximum, spectral_moments
from bemfem.seas.seaway.result import SeawayResult
from bemfem.seas.seaway.spectra import (
    Sea,
    SeaState,
    WaveSpectrum,
    compass,
    described,
    even_shares,
    spread_shares,
)
from bemfem.seas.seaway.statistics import Counted, Source, Statistics
from bemfem.seas.springing.result import SpringingResult

FEWEST_FREQUENCIES = 4

_WIDEST_GAP = math.radians(60)
_COUNTING_GAP = 0.25

Regular = SeakeepingResult | SpringingResult


def seaway(
    responses: Regular | Sequence[Regular],
    seas: Sea | Sequence[Sea] = (),
    *,
    spreading: float | None = None,
    duration: float = 10800.0,
    scatter: Scatter | None = None,
    years: float = 25.0,
    at_sea: float = 1.0,
    heading_weights: ArrayLike | None = None,
    sn_curve: SNCurve | None = None,
    stress_concentration: float = 1.0,
    thickness: float | None = None,
) -> SeawayResult:
    """Statistics of the result of `seakeeping`, of `springing`, or of one of each.

    In each of `seas`: the standard deviation, the mean period, and the most probable maximum in
    `duration` seconds. Seas are long-crested, unless `spreading` gives the n of cosⁿ about each
    heading. With a `scatter` diagram: the amplitude passed once in `years`, of which the share
    `at_sea` is spent at sea, with waves from all round unless `heading_weights` says otherwise.
    With an `sn_curve` too: the fatigue of a detail with this `stress_concentration` and plate
    `thickness` in m.
    """
    results = [responses] if isinstance(responses, Regular) else list(responses)
    named = {"springing" if isinstance(r, SpringingResult) else "seakeeping": r for r in results}
    if not results or len(named) < len(results):
        raise InputError(
            f"{len(results)} results are given", "Give one of seakeeping, of springing, or of each"
        )
    states = [seas] if isinstance(seas, SeaState | WaveSpectrum) else list(seas)
    if not states and scatter is None:
        raise InputError("there is no sea", "Give sea states, or a scatter diagram")
    sizes = {"duration": duration, "years": years, "stress_concentration": stress_concentration}
    for name, value in (sizes | {"thickness": 1.0 if thickness is None else thickness}).items():
        if not 0 < value < math.inf:
            raise InputError(f"{name} is {value}", "Give a positive number")
    if not 0 < at_sea <= 1:
        raise InputError(f"at_sea is {at_sea}", "Give a share of the time, such as 0.85")
    if sn_curve:
        stressed = any("stress" in name for r in results for name in r.courses[0][0].amplitudes)
        require_fatigue(scatter is not None, stressed)
        stress_concentration *= sn_curve.thickness_factor(thickness)

    sources = {}
    for name, result in named.items():
        headings, life = result.conditions.headings, None
        require_frequencies(name, result.conditions.omega)
        if scatter:
            life = Lifetime(
                scatter, heading_shares(headings, heading_weights), years * at_sea * YEAR
            )
        shares = spread_shares(headings, spreading)
        job = _Job(result, states, shares, duration, life, sn_curve, stress_concentration / MPA)
        sources[name] = job.solve(name)
    return SeawayResult(states, duration, years, sources)


def require_frequencies(table: str, omega: Array) -> None:
    # The elastic ship is solved between those that are asked for, too.
    fewest = 2 if table == "springing" else FEWEST_FREQUENCIES
    if (count := len(np.unique(omega))) < fewest:
        raise InputError(
            f"[{table}] has too few wave frequencies to cover a spectrum: {count}",
            f"Give {table}.omega a range, such as {{ start = 0.2, stop = 2.0, count = 40 }}",
        )


def require_fatigue(scatter: bool, stresses: bool) -> None:
    if not scatter:
        raise InputError("fatigue needs the seas of the ship's life", "Give a scatter diagram")
    if not stresses:
        raise InputError(
            "fatigue needs stresses",
            "Run springing on a structure with section moduli, such as a girder's deck_modulus",
        )


def heading_shares(headings: Array, weights: ArrayLike | None) -> Array:
    if weights is None:
        if (gap := compass(headings)[2].max()) > _WIDEST_GAP * (1 + 1e-9):
            warn(
                f"The headings leave a gap of {math.degrees(gap):.0f}°, and each stands for all "
                "the directions nearest it in the ship's life. Run headings from 0 to 180, or give "
                "heading_weights."
            )
        return even_shares(headings)
    shares = np.array(weights, float, ndmin=1)
    if shares.shape != headings.shape or not (shares.min() >= 0 and 0 < shares.sum() < math.inf):
        raise InputError(
            f"heading_weights is {shares.tolist()}, for {len(headings)} headings",
            "Give one for each, with none negative and not all zero",
        )
    return shares / shares.sum()


@dataclass(frozen=True, eq=False)
class _Job:
    """`hot_spot` turns a nominal stress in Pa into that on the S-N curve."""

    result: Regular
    seas: Sequence[Sea]
    shares: Array
    duration: float
    life: Lifetime | None
    curve: SNCurve | None
    hot_spot: float

    def solve(self, table: str) -> Source:
        courses, conditions = self.result.courses, self.result.conditions
        seas = [*self.seas, *(self.life.scatter.seas if self.life else ())]
        own, rigid = (spectral_moments(courses, seas, self.shares, rigid=r) for r in (False, True))
        resonances = getattr(self.result, "resonances", [()] * len(courses))
        check_coverage(table, courses, resonances, seas, *self._mixes(len(seas)))
        return Source(
            conditions.speeds,
            conditions.headings,
            self.result.cuts,
            self.life.heading_shares if self.life else None,
            {name: self._statistics(name, moments) for name, moments in own.items()},
            {name: self._statistics(name, moments) for name, moments in rigid.items()},
            self._counted(own),
        )

    def _mixes(self, count: int) -> tuple[Array, list[str]]:
        """Each sea state, and the diagram's seas as they count in fatigue and in extremes."""
        mixes = list(np.eye(count)[: len(self.seas)])
        titles = [f"the sea of {described(sea)}" for sea in self.seas]
        if self.life:
            scatter = self.life.scatter
            for power, words in ((3, "usual"), (10, "highest")):
                mixes.append(
                    np.append(
                        np.zeros(len(self.seas)), scatter.heights**power @ scatter.occurrences
                    )
                )
                titles.append(f"the {words} seas of the scatter diagram")
        return np.array(mixes), titles

    def _statistics(self, name: str, moments: Array) -> Statistics:
        short, long = np.split(moments, [len(self.seas)], axis=1)
        damage = self._damage(long).sum(axis=(0, 2)) if self.curve and "stress" in name else None
        return Statistics(
            np.sqrt(short[0]),
            mean_period(short),
            probable_maximum(short, self.duration),
            self.life.extreme(long) if self.life else None,
            damage,
        )

    def _damage(self, moments: Array) -> Array:
        """(cells, speeds, headings, cuts)."""
        assert self.life and self.curve
        cells, time = self.life.exposure(moments)
        return time * damage_rate(cells * self.hot_spot**2, self.curve)

    def _counted(self, moments: dict[str, Array]) -> Counted | None:
        """Rainflow counting of the stress, sea and course that do the most damage."""
        stresses = {n: m[:, len(self.seas) :] for n, m in moments.items() if "stress" in n}
        if not (self.life and self.curve and stresses):
            return None
        damages = {name: self._damage(values) for name, values in stresses.items()}
        name = max(damages, key=lambda key: damages[key].max())
        cell, speed, heading, cut = map(
            int, np.unravel_index(damages[name].argmax(), damages[name].shape)
        )
        heights, periods, _ = self.life.scatter.cells
        unit = self.life.scatter.seas[periods[cell]]
        sea = SeaState(heights[cell], unit.peak_period, unit.gamma)
        bands = [Band(course) for course in self.result.courses[speed]]
        omega = np.concatenate([band.encounter for band in bands])
        variances = self.hot_spot**2 * np.concatenate(
            [
                share * band.energies([sea])[0] * band.squares(band.course.amplitudes[name][:, cut])
                for share, band in zip(self.shares[heading], bands, strict=True)
            ]
        )
        if not variances.any():
            return None
        counted, seconds = counted_rate(omega[variances > 0], variances[variances > 0], self.curve)
        own = stresses[name][:, periods[cell], speed, heading, cut]
        ratio = float(damage_rate(own * (heights[cell] * self.hot_spot) ** 2, self.curve) / counted)
        if abs(ratio - 1) > _COUNTING_GAP:
            warn(
                f"In the most damaging sea, the damage from the stress spectrum is {ratio:.2f} "
                f"times that by rainflow counting, more than {_COUNTING_GAP:.0%} from it. Allow "
                "for that in the fatigue lives."
            )
        return Counted(name, sea, speed, heading, cut, seconds, ratio)
