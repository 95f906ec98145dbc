"""Records of an elastic ship in time, as numbers, tables and charts."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.film import Film
from bemfem.base.result import Chart, Column, Conclusion, Result, Table
from bemfem.seas.elastic.courses import UNITS, title_of
from bemfem.seas.elastic.showing import amount, on_course
from bemfem.seas.whipping.charts import charts
from bemfem.seas.whipping.film import film_of
from bemfem.seas.whipping.loads import HEAD_SEAS
from bemfem.seas.whipping.records import Records, peaks_of

if TYPE_CHECKING:
    import xarray


class WhippingResult(Records, Result):
    """Sagging, hogging and whipping in time."""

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
            size = "amplitude" if self.regular else "std"
            found["linear"] = {
                self.linear.response: {size: self.linear.size},
                "gap": self.linear.gap,
            }
            found["water_on_deck"] = self.water_on_deck
        if self.regular:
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
        name, steady = self.main[0], self.regular
        ways = ("Sagging", "Hogging") if name == "bending_moment" else ("Up", "Down")
        columns = [Column("x", "m", self.cuts)]
        for rigid in (False, True):
            peaks = self.peaks(name, rigid=rigid, steady=steady)
            titles = [way + ", rigid" * rigid for way in ways]
            columns += [Column(t, UNITS[name], v) for t, v in zip(titles, peaks, strict=True)]
        if self.linear:
            size = peaks_of(self.linear.size[None]).up
            columns.append(Column("Linear" + ", std" * (not steady), UNITS[name], size))
        caption = "Without the still-water part. A rigid ship neither whips nor gives to the waves."
        title = f"Peaks of {name.replace('_', ' ')} " + (
            "in the last waves" if steady else f"in {_lasting(self.time[-1])}"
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

    @property
    def _load(self) -> str:
        if not (train := self.train):
            return "Under the given force"
        waves = "regular waves" if self.regular else f"{_lasting(self.time[-1])} of a sea"
        course = on_course(train.speed, HEAD_SEAS)
        return f"In {waves} of {train.height:.3g} m and {train.period:.3g} s, {course}"

    def film(self) -> Film:
        """The ship round its greatest peak, for the viewer."""
        return film_of(self, self._load)

    def conclusions(self) -> list[Conclusion]:
        name, cut = self.main
        own, rigid = (
            np.array(self.peaks(name, rigid=r, steady=self.regular)) for r in (False, True)
        )
        ways = ("sagging", "hogging") if name == "bending_moment" else ("up", "down")

        def both(peaks: Array) -> str:
            return " and ".join(f"{amount(name, peaks[k].max())} {ways[k]}" for k in (0, 1))

        details = [
            f"{self._load}, it is greatest at x = {self.cuts[cut]:.4g} m.",
            f"A rigid ship, which cannot whip, would have {both(rigid)}.",
        ]
        if self.linear and self.regular:
            details.append(f"Linear theory gives {amount(name, self.linear.size.max())} each way.")
        details.append("The still-water part is left out.")
        headline = f"Whipping: the {title_of(name).lower()} reaches {both(own)}."
        return [Conclusion("plain", headline, details)]

    def charts(self) -> list[Chart]:
        return charts(self)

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


def _lasting(seconds: float) -> str:
    return f"{seconds / 3600:.3g} h" if seconds >= 3600 else f"{seconds:.4g} s"
