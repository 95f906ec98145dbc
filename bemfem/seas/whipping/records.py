"""The records of an elastic ship in time, and their peaks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.seas.elastic.ship import Ship
from bemfem.seas.whipping.loads import RegularTrain, Train

_STEADY_PERIODS = 4
_UNSETTLED = 0.03
_SHOWN_PERIODS = 8
_ROUNDING = 1e-5  # of the greatest peak: what single precision leaves at a free end


class Linear(NamedTuple):
    """By linear theory: a response's amplitude in a regular wave, or its standard deviation in a
    sea. `gap` is the share by which the equation in time would miss it in small waves."""

    response: str
    size: Array
    gap: float


class Peaks(NamedTuple):
    """The greatest value either way, each as a positive number, at each cut."""

    up: Array
    down: Array


@dataclass(frozen=True, eq=False)
class Records:
    """`elastic` and `rigid` hold each record, (time,) or (time, cuts), less its still-water value.

    `motion` is that of each of the `ship`'s modes.
    """

    method: str
    ship: Ship
    time: Array
    elastic: Mapping[str, Array]
    rigid: Mapping[str, Array]
    motion: Array
    train: Train | None
    linear: Linear | None
    resonance: float
    water_on_deck: float

    @property
    def cuts(self) -> Array:
        return self.ship.cuts

    @property
    def regular(self) -> bool:
        return isinstance(self.train, RegularTrain)

    def peaks(self, response: str, *, rigid: bool = False, steady: bool = False) -> Peaks:
        """Of the bending moment, these are sagging and hogging. A `rigid` ship does not whip, and
        `steady` keeps to the last periods of a regular wave."""
        if response not in self.elastic:
            raise InputError(f'there is no record "{response}"', f"Use {', '.join(self.elastic)}")
        if steady and not self.regular:
            raise InputError("only a regular wave has a steady state", "Leave `steady` out")
        values = (self.rigid if rigid else self.elastic)[response]
        return peaks_of(values[-self._steady_steps :] if steady else values)

    @cached_property
    def _steady_steps(self) -> int:
        assert self.train
        periods = np.clip(
            (self.time[-1] - self.train.ramp) // (3 * self.train.met), 1, _STEADY_PERIODS
        )
        return int(periods * self.train.met / self.time[1]) + 1

    @cached_property
    def main(self) -> tuple[str, int]:
        """The response that stands for the rest, and the cut where it is greatest."""
        name = "bending_moment" if "bending_moment" in self.elastic else "deflection"
        return name, int(np.max(self.peaks(name), axis=0).argmax())

    @cached_property
    def steady_change(self) -> float:
        """Between the peaks of the last periods and of as many before, over the greater."""
        (name, cut), count = self.main, self._steady_steps
        values = self.elastic[name][:, cut]
        last, before = np.array(peaks_of(values[-count:])), peaks_of(values[-2 * count : -count])
        return float(np.abs(last - before).max() / (last.max() or 1.0))

    def report(self) -> None:
        if self.regular and self.steady_change > _UNSETTLED:
            warn(
                f"The record has not settled: its peaks still change by {self.steady_change:.1%} "
                f"over the last periods, more than {_UNSETTLED:.0%}. Lengthen whipping.duration."
            )

    @cached_property
    def window(self) -> slice:
        """The steps round the greatest peak, or the last ones of a regular wave."""
        if self.train is None:
            return slice(0, len(self.time))
        name, cut = self.main
        count = int(_SHOWN_PERIODS * self.train.met / self.time[1])
        start = int(np.abs(self.elastic[name][:, cut]).argmax()) - count // 2
        if self.regular:
            count = count // 2
            start = len(self.time) - count
        start = max(min(start, len(self.time) - count), 0)
        return slice(start, start + count)


def peaks_of(values: Array) -> Peaks:
    found = np.array([values.max(axis=0, initial=0), -values.min(axis=0, initial=0)], float)
    return Peaks(*np.where(found > _ROUNDING * found.max(), found, 0.0))
