"""The responses of an elastic ship in regular waves, as numbers, tables and charts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.result import Chart, Column, Curve, Plot, Result, Table
from bemfem.seas.elastic.courses import UNITS, Course, excited, title_of
from bemfem.seas.elastic.equations import Resonance
from bemfem.seas.seakeeping.charts import spread
from bemfem.seas.seakeeping.conditions import SURFING, Conditions

if TYPE_CHECKING:
    import xarray

_MOST_CURVES = 4


@dataclass(frozen=True, eq=False)
class SpringingResult(Result):
    """`elastic` and `rigid` hold each complex response, per metre of wave amplitude.

    Their axes are (speeds, headings, omega, cuts). The six motions of the centre of gravity have
    no cuts. Phases refer to a wave crest at that centre. `courses[speed][heading]` has the
    amplitudes at closer frequencies, crowded round `resonances[speed]`.
    """

    conditions: Conditions
    method: str
    cuts: Array
    elastic: Mapping[str, Array]
    rigid: Mapping[str, Array]
    courses: Sequence[Sequence[Course]]
    resonances: Sequence[Sequence[Resonance]]
    modes: int
    mode_change: float
    panels: int
    panels_up_to: float

    def amplitude(self, response: str, *, rigid: bool = False) -> Array:
        """Of the elastic ship, or of the same ship if it were `rigid`."""
        if response not in self.elastic:
            raise InputError(f'there is no response "{response}"', f"Use {', '.join(self.elastic)}")
        return np.abs((self.rigid if rigid else self.elastic)[response])

    def peak(self, response: str, *, rigid: bool = False) -> Array:
        """(speeds, headings, cuts): the greatest amplitude at any frequency that is not flagged."""

        def greatest(course: Course) -> Array:
            values = (course.rigid if rigid else course.amplitudes)[response]
            return values[np.abs(course.encounter) >= SURFING * course.omega].max(0, initial=0)

        return np.array([[greatest(course) for course in row] for row in self.courses])

    @cached_property
    def _shown(self) -> list[str]:
        """The responses at cuts that these waves excite."""
        return [name for name in excited([self.elastic]) if self.elastic[name].ndim == 4]

    def summary(self) -> dict[str, Any]:
        conditions = self.conditions
        return {
            "method": self.method,
            "panels": self.panels,
            "panels_up_to": self.panels_up_to,
            "modes": self.modes,
            "mode_change": self.mode_change,
            "speeds": conditions.speeds,
            "headings": conditions.headings,
            "omega": conditions.omega,
            "encounter_omega": conditions.encounter,
            "flagged": conditions.flagged,
            "cuts": self.cuts,
            "resonances": {
                key: [[getattr(one, key) for one in row] for row in self.resonances]
                for key in ("name", "omega", "damping_ratio")
            },
            **self._entries(rigid=False),
            "rigid": self._entries(rigid=True),
        }

    def _entries(self, rigid: bool) -> dict[str, Any]:
        return {
            name: {
                "amplitude": self.amplitude(name, rigid=rigid),
                "peak": self.peak(name, rigid=rigid),
            }
            for name in self.elastic
        }

    def tables(self) -> list[Table]:
        found = [self._peaks(), self._all()]
        return [self._resonances(), *found] if any(self.resonances) else found

    def _resonances(self) -> Table:
        rows = [
            (speed, one)
            for speed, row in zip(self.conditions.speeds, self.resonances, strict=True)
            for one in row
        ]
        columns = [
            Column("Speed", "m/s", [speed for speed, _ in rows]),
            Column("Mode", "", [one.name for _, one in rows]),
            Column("Encounter", "rad/s", [one.omega for _, one in rows]),
            Column("Frequency", "Hz", [one.omega / (2 * np.pi) for _, one in rows]),
            Column("Damping", "%", [100 * one.damping_ratio for _, one in rows], ".2f"),
        ]
        caption = "Damping is that of the structure and the water, as a share of critical."
        if self.method == "strip":
            caption += " Strips overstate the added mass in bending, so those frequencies are low."
        return Table("springing_resonances", "Resonances in waves", columns, True, caption)

    def _peaks(self) -> Table:
        peaks = {name: self.peak(name) for name in self._shown}
        places = [np.unravel_index(peak.argmax(), peak.shape) for peak in peaks.values()]
        speeds, headings, cuts = np.array(places).T
        courses = [
            self.courses[speed][heading] for speed, heading in zip(speeds, headings, strict=True)
        ]
        omega = [
            course.omega[np.abs(course.amplitudes[name][:, cut] - peak.max()).argmin()]
            for (name, peak), course, cut in zip(peaks.items(), courses, cuts, strict=True)
        ]
        columns = [
            Column("Response", "", [title_of(name, unit=True) for name in peaks]),
            Column("Elastic", "", [peak.max() for peak in peaks.values()]),
            Column("x", "m", self.cuts[cuts]),
            Column("Speed", "m/s", self.conditions.speeds[speeds]),
            Column("Heading", "deg", self.conditions.headings[headings]),
            Column("Omega", "rad/s", omega),
            Column("Rigid", "", [self.peak(name, rigid=True).max() for name in peaks]),
        ]
        caption = "Rigid is the greatest anywhere for the same ship if it did not bend."
        title = "Greatest responses per metre of wave amplitude"
        return Table("springing_peaks", title, columns, headline=True, caption=caption)

    def _all(self) -> Table:
        listed = zip(("Speed", "Heading", "Omega"), ("m/s", "deg", "rad/s"), strict=True)
        columns = [
            Column(name, unit, np.repeat(values, len(self.cuts)))
            for (name, unit), values in zip(listed, self.conditions.listed(), strict=True)
        ]
        columns.append(Column("x", "m", np.resize(self.cuts, len(columns[0].values))))
        for name in self._shown:
            unit = f"{UNITS[name]} per m"
            columns.append(Column(title_of(name), unit, self.amplitude(name).ravel()))
            rigid = self.amplitude(name, rigid=True).ravel()
            columns.append(Column(f"{title_of(name)}, rigid", unit, rigid))
        return Table("springing_responses", "Amplitudes at each cut", columns)

    def charts(self) -> list[Chart]:
        found = [self._against_frequency(speed) for speed in spread(self.conditions.speeds, 2)]
        return found + [self._along()] * (len(self.cuts) > 2)

    def _against_frequency(self, speed: int) -> Chart:
        conditions, plots = self.conditions, []
        headings = spread(np.abs((conditions.headings + 180) % 360 - 180), _MOST_CURVES)
        for name in [name for name in self._shown if "stress" not in name]:
            cut, curves = self.peak(name)[speed].max(axis=0).argmax(), []
            for colour, heading in enumerate(headings):
                course, label = self.courses[speed][heading], f"{conditions.headings[heading]:g}°"
                gaps = np.where(np.abs(course.encounter) < SURFING * course.omega, np.nan, 1)
                own, rigid = (
                    gaps * part[name][:, cut] for part in (course.amplitudes, course.rigid)
                )
                curves.append(Curve(label, course.omega, own, colour=colour))
                curves.append(Curve("rigid" * (not colour), course.omega, rigid, "dashed", colour))
            title = f"{title_of(name)} at x = {self.cuts[cut]:.4g} m"
            plots.append(Plot(title, "Wave frequency [rad/s]", f"{UNITS[name]} per m", curves))
        title = f"The elastic ship in regular waves at {conditions.speeds[speed]:.3g} m/s"
        return Chart(f"springing_{speed + 1}", title, plots)

    def _along(self) -> Chart:
        order, plots = np.argsort(self.cuts), []
        for name in self._shown:
            own, rigid = (self.peak(name, rigid=r).max(axis=(0, 1))[order] for r in (False, True))
            x = self.cuts[order]
            curves = [Curve("elastic", x, own), Curve("rigid", x, rigid, "dashed")]
            plots.append(Plot(title_of(name), "x [m]", f"{UNITS[name]} per m", curves))
        return Chart("springing_along", "Greatest responses along the hull", plots)

    def to_xarray(self) -> xarray.Dataset:
        """Every response, labelled. Complex values are split along `complex`, as `re` and `im`."""
        import xarray

        conditions, axes = self.conditions, ("speed", "heading", "omega", "x")
        variables: dict[str, Any] = {
            "encounter_omega": (axes[:3], conditions.encounter, {"units": "rad/s"})
        }
        for name, values in self.elastic.items():
            both = np.array([values, self.rigid[name]])
            variables[name] = (
                ("complex", "ship", *axes[: values.ndim]),
                np.array([both.real, both.imag]),
                {"units": f"{UNITS[name]} per m"},
            )
        coordinates = {
            "complex": ["re", "im"],
            "ship": ["elastic", "rigid"],
            "speed": ("speed", conditions.speeds, {"units": "m/s"}),
            "heading": ("heading", conditions.headings, {"units": "degree"}),
            "omega": ("omega", conditions.omega, {"units": "rad/s"}),
            "x": ("x", self.cuts, {"units": "m"}),
        }
        factor = "exp(-i encounter_omega t), with a wave crest at the centre of gravity at t = 0"
        return xarray.Dataset(
            variables, coordinates, {"time_factor": factor, "method": self.method}
        )
