"""The responses of an elastic ship in regular waves, as numbers, tables and charts."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from bemfem.base.figures import figure
from bemfem.base.result import Chart, Column, Conclusion, Result, Table
from bemfem.seas.elastic.courses import UNITS, title_of
from bemfem.seas.elastic.equations import Resonance
from bemfem.seas.elastic.showing import amount, by_response, on_course
from bemfem.seas.springing.charts import charts
from bemfem.seas.springing.responses import Responses

if TYPE_CHECKING:
    import xarray


class SpringingResult(Responses, Result):
    """Deflection, loads and stress in regular waves."""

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
            "axes": dict(self.axes),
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
            Column("Period", "s", [2 * np.pi / one.omega for _, one in rows], ".3g"),
            Column("Frequency", "Hz", [one.omega / (2 * np.pi) for _, one in rows]),
            Column("Damping", "%", [100 * one.damping_ratio for _, one in rows], ".2f"),
        ]
        caption = "Damping is that of the structure and the water, as a share of critical."
        if self.method == "strip":
            caption += " Strips overstate the added mass in bending, so those frequencies are low."
        return Table("springing_resonances", "Resonances in waves", columns, True, caption)

    def _greatest(self, response: str) -> tuple[float, float, float, float, float]:
        """The greatest amplitude, and its x, speed, heading and wave frequency."""
        peaks = self.peak(response)
        speed, heading, cut = np.unravel_index(peaks.argmax(), peaks.shape)
        course, asked = self.courses[int(speed)][int(heading)], self.conditions
        omega = course.omega[np.abs(course.amplitudes[response][:, cut] - peaks.max()).argmin()]
        return peaks.max(), self.cuts[cut], asked.speeds[speed], asked.headings[heading], omega

    def _peaks(self) -> Table:
        names = self.shown
        peaks, x, speeds, headings, omega = np.transpose([self._greatest(name) for name in names])
        columns = [
            Column("Response", "", [title_of(name, unit=True) for name in names]),
            Column("Elastic", "", peaks),
            Column("Rigid", "", [self.peak(name, rigid=True).max() for name in names]),
            Column("x", "m", x),
            Column("Speed", "m/s", speeds),
            Column("Heading", "deg", headings),
            Column("Omega", "rad/s", omega, ".3g"),
        ]
        caption = "Rigid is the greatest anywhere for the same ship if it did not bend."
        if "torque" in names:
            z = self.axes["torque"][self.peak("torque").max(axis=(0, 1)).argmax()]
            caption += f" The torque is about z = {z:.3g} m."
        title = "Greatest responses per metre of wave amplitude"
        table = Table("springing_peaks", title, columns, headline=True, caption=caption)
        return by_response(table, names, ("Elastic", "Rigid"))

    def conclusions(self) -> list[Conclusion]:
        name = "bending_moment" if "bending_moment" in self.elastic else "deflection"
        peak, x, speed, heading, omega = self._greatest(name)
        details = [
            f"That is at x = {x:.4g} m, {on_course(speed, heading)}, in waves of "
            f"{figure(2 * np.pi / omega)} s.",
            f"A rigid ship would have {amount(name, self.peak(name, rigid=True).max())}.",
        ]
        fastest = int(self.conditions.speeds.argmax())
        if modes := [one for one in self.resonances[fastest] if one.elastic]:
            upright = [one for one in modes if one.name.endswith("vertical")]
            details.append(self._springs((upright or modes)[0]))
        headline = (
            f"The elastic ship: its greatest {title_of(name).lower()} is {amount(name, peak)} "
            "per metre of wave amplitude."
        )
        return [Conclusion("plain", headline, details)]

    def _springs(self, mode: Resonance) -> str:
        """Of the longest waves that the ship meets at that mode's frequency."""
        subject = f"The {mode.name} mode, at {figure(mode.omega / (2 * np.pi))} Hz,"
        found = [
            (course.omega[reached.argmax()], speed, heading)
            for speed, row in zip(self.conditions.speeds, self.courses, strict=True)
            for heading, course in zip(self.conditions.headings, row, strict=True)
            if (reached := np.abs(course.encounter) >= mode.omega).any()
        ]
        if not found:
            return f"{subject} is faster than any of these waves."
        omega, speed, heading = min(found)
        period = figure(2 * np.pi / omega, 2)
        return f"{subject} is met by waves of {period} s, {on_course(speed, heading)}."

    def _all(self) -> Table:
        listed = zip(("Speed", "Heading", "Omega"), ("m/s", "deg", "rad/s"), strict=True)
        columns = [
            Column(name, unit, np.repeat(values, len(self.cuts)))
            for (name, unit), values in zip(listed, self.conditions.listed(), strict=True)
        ]
        columns.append(Column("x", "m", np.resize(self.cuts, len(columns[0].values))))
        for name in self.shown:
            unit = f"{UNITS[name]} per m"
            columns.append(Column(title_of(name), unit, self.amplitude(name).ravel()))
            rigid = self.amplitude(name, rigid=True).ravel()
            columns.append(Column(f"{title_of(name)}, rigid", unit, rigid))
        return Table("springing_responses", "Amplitudes at each cut", columns)

    def charts(self) -> list[Chart]:
        return charts(self)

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
