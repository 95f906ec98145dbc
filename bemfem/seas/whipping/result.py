"""Records of an elastic ship in time, as numbers, tables and charts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.result import Chart, Column, Curve, Plot, Result, Table
from bemfem.seas.elastic.courses import UNITS, title_of
from bemfem.seas.elastic.ship import Ship
from bemfem.seas.whipping.loads import RegularTrain, Train

if TYPE_CHECKING:
    import xarray

_STEADY_PERIODS = 4
_UNSETTLED = 0.03
_SHOWN_PERIODS, _MOST_POINTS = 8, 1500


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
class WhippingResult(Result):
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

    def peaks(self, response: str, *, rigid: bool = False, steady: bool = False) -> Peaks:
        """Of the bending moment, these are sagging and hogging. A `rigid` ship does not whip, and
        `steady` keeps to the last periods of a regular wave."""
        if response not in self.elastic:
            raise InputError(f'there is no record "{response}"', f"Use {', '.join(self.elastic)}")
        if steady and not isinstance(self.train, RegularTrain):
            raise InputError("only a regular wave has a steady state", "Leave `steady` out")
        values = (self.rigid if rigid else self.elastic)[response]
        return _peaks(values[-self._steady_steps :] if steady else values)

    @cached_property
    def _steady_steps(self) -> int:
        assert self.train
        periods = np.clip(
            (self.time[-1] - self.train.ramp) // (3 * self.train.met), 1, _STEADY_PERIODS
        )
        return int(periods * self.train.met / self.time[1]) + 1

    @cached_property
    def _main(self) -> tuple[str, int]:
        """The response that stands for the rest, and the cut where it is greatest."""
        name = "bending_moment" if "bending_moment" in self.elastic else "deflection"
        return name, int(np.max(self.peaks(name), axis=0).argmax())

    @cached_property
    def steady_change(self) -> float:
        """Between the peaks of the last periods and of as many before, over the greater."""
        (name, cut), count = self._main, self._steady_steps
        values = self.elastic[name][:, cut]
        last, before = np.array(_peaks(values[-count:])), _peaks(values[-2 * count : -count])
        return float(np.abs(last - before).max() / (last.max() or 1.0))

    def report(self) -> None:
        if isinstance(self.train, RegularTrain) and self.steady_change > _UNSETTLED:
            warn(
                f"The record has not settled: its peaks still change by {self.steady_change:.1%} "
                f"over the last periods, more than {_UNSETTLED:.0%}. Lengthen whipping.duration."
            )

    def summary(self) -> dict[str, Any]:
        found: dict[str, Any] = {
            "method": self.method,
            "modes": sum(family.count for family in self.ship.families),
            "cuts": self.cuts,
            "duration": self.time[-1],
            "time_step": self.time[1],
            "resonance_omega": self.resonance,
            **self._entries(steady=False),
        }
        if self.linear:
            size = "amplitude" if isinstance(self.train, RegularTrain) else "std"
            found["linear"] = {
                self.linear.response: {size: self.linear.size},
                "gap": self.linear.gap,
            }
            found["water_on_deck"] = self.water_on_deck
        if isinstance(self.train, RegularTrain):
            found["steady"] = self._entries(steady=True) | {"change": self.steady_change}
        return found

    def _entries(self, steady: bool) -> dict[str, Any]:
        def entry(name: str, rigid: bool) -> dict[str, Array]:
            keys = ("sagging", "hogging") if name == "bending_moment" else ("positive", "negative")
            found = dict(zip(keys, self.peaks(name, rigid=rigid, steady=steady), strict=True))
            values = (self.rigid if rigid else self.elastic)[name]
            return found if steady else found | {"std": values.std(axis=0, dtype=float)}

        own, rigid = ({name: entry(name, r) for name in self.elastic} for r in (False, True))
        return own | {"rigid": rigid}

    def tables(self) -> list[Table]:
        name, steady = self._main[0], isinstance(self.train, RegularTrain)
        ways = ("Sagging", "Hogging") if name == "bending_moment" else ("Up", "Down")
        columns = [Column("x", "m", self.cuts)]
        for rigid in (False, True):
            peaks = self.peaks(name, rigid=rigid, steady=steady)
            titles = [way + ", rigid" * rigid for way in ways]
            columns += [Column(t, UNITS[name], v) for t, v in zip(titles, peaks, strict=True)]
        if self.linear:
            columns.append(Column("Linear" + ", std" * (not steady), UNITS[name], self.linear.size))
        caption = "Without the still-water part. The rigid ship is the same one with no whipping."
        title = f"Peaks of {name.replace('_', ' ')} " + (
            "in the last waves" if steady else f"in {self.time[-1]:.5g} s"
        )
        others = [Column("x", "m", self.cuts)] + [
            Column(f"{title_of(key)}, {way}", UNITS[key], values)
            for key, record in self.elastic.items()
            if record.ndim == 2
            for way, values in zip(("positive", "negative"), self.peaks(key), strict=True)
        ]
        return [
            Table("whipping", title, columns, headline=True, caption=caption),
            Table("whipping_peaks", "Every peak of the elastic ship, in the whole record", others),
        ]

    @cached_property
    def window(self) -> slice:
        """The steps round the greatest peak, or the last ones of a regular wave."""
        if self.train is None:
            return slice(0, len(self.time))
        name, cut = self._main
        count = int(_SHOWN_PERIODS * self.train.met / self.time[1])
        start = int(np.abs(self.elastic[name][:, cut]).argmax()) - count // 2
        if isinstance(self.train, RegularTrain):
            count = count // 2
            start = len(self.time) - count
        start = max(min(start, len(self.time) - count), 0)
        return slice(start, start + count)

    def charts(self) -> list[Chart]:
        name, cut = self._main
        plots = [self._plot(name, cut, slice(None), "the whole record")] * bool(self.train)
        plots.append(self._plot(name, cut, self.window))
        shaken = int(np.max(self.peaks("acceleration"), axis=0).argmax())
        plots.append(self._plot("acceleration", shaken, self.window))
        plots += [
            self._plot(key, 0, self.window)
            for key in ("wave", "force", "heave", "pitch")
            if key in self.elastic
        ]
        found = [Chart("whipping", "Records in time", plots)]
        if len(self.cuts) > 2:
            along = [
                self._along(key)
                for key in (name, "shear_force", "acceleration")
                if key in self.elastic
            ]
            found.append(Chart("whipping_along", "Peaks along the hull", along))
        return found

    def _plot(self, name: str, cut: int, steps: slice, words: str = "") -> Plot:
        curves, title = [], title_of(name)
        ships = {"elastic": self.elastic, "rigid": self.rigid}
        for label, records in list(ships.items())[: 1 if name in ("wave", "force") else 2]:
            values = records[name][steps, cut] if records[name].ndim == 2 else records[name][steps]
            kept = _extremes(values)
            curves.append(
                Curve(label * (name not in ("wave", "force")), self.time[steps][kept], values[kept])
            )
        if self.elastic[name].ndim == 2:
            title += f" at x = {self.cuts[cut]:.4g} m"
        return Plot(", ".join(filter(None, [title, words])), "Time [s]", UNITS[name], curves)

    def _along(self, name: str) -> Plot:
        order, curves = np.argsort(self.cuts), []
        for colour, label in enumerate(("elastic", "rigid")):
            up, down = self.peaks(name, rigid=bool(colour))
            curves.append(Curve(label, self.cuts[order], up[order], colour=colour))
            curves.append(Curve("", self.cuts[order], -down[order], colour=colour))
        title = title_of(name) + ", sagging positive" * (name == "bending_moment")
        return Plot(title, "x [m]", UNITS[name], curves)

    def to_xarray(self) -> xarray.Dataset:
        """Every record, labelled."""
        import xarray

        variables = {
            name: (
                ("ship", "time", "x")[: 1 + v.ndim],
                [v, self.rigid[name]],
                {"units": UNITS[name]},
            )
            for name, v in self.elastic.items()
        }
        coordinates = {
            "ship": ["elastic", "rigid"],
            "time": ("time", self.time, {"units": "s"}),
            "x": ("x", self.cuts, {"units": "m"}),
        }
        signs = "up, bow down, sagging and tension are positive; still-water values are left out"
        return xarray.Dataset(variables, coordinates, {"method": self.method, "signs": signs})


def _peaks(values: Array) -> Peaks:
    return Peaks(*((sign * values).max(axis=0, initial=0).astype(float) + 0.0 for sign in (1, -1)))


def _extremes(values: Array) -> Array:
    """The steps that a plot needs: in a long record, the highest and lowest of each stretch."""
    if len(values) <= 2 * _MOST_POINTS:
        return np.arange(len(values))
    size = -(-len(values) // _MOST_POINTS)
    stretches = np.pad(values, (0, -len(values) % size), "edge").reshape(-1, size)
    starts = size * np.arange(len(stretches))
    return np.union1d(starts + stretches.argmax(axis=1), starts + stretches.argmin(axis=1))
