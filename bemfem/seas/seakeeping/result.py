"""The motions and wave loads of a ship, as numbers and tables."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import figure, in_words, knots, quantity
from bemfem.base.result import Chart, Column, Conclusion, Result, Table
from bemfem.seas.seakeeping.answers import (
    COEFFICIENT_UNITS,
    LOAD_UNITS,
    UNITS,
    Answers,
    Motions,
)
from bemfem.seas.seakeeping.charts import charts
from bemfem.seas.seakeeping.periods import conclusions, period_table
from bemfem.strip.theories import COEFFICIENTS

if TYPE_CHECKING:
    import xarray


@dataclass(frozen=True, eq=False)
class SeakeepingResult(Answers, Result):
    """Motions and loads in regular waves."""

    metacentric_height: float = np.nan

    def summary(self) -> dict[str, Any]:
        conditions = self.conditions
        return {
            "speeds": conditions.speeds,
            "froude_numbers": conditions.froude_numbers,
            "headings": conditions.headings,
            "omega": conditions.omega,
            "wavelength_ratios": conditions.wavelength_ratios,
            "encounter_omega": conditions.encounter,
            "flagged": conditions.flagged,
            "centre": self.centre,
            "loading": {
                "mass": self.loading.mass,
                "centre_of_gravity": list(self.loading.centre_of_gravity),
                "gyradii": list(self.loading.gyradii),
            },
            **{name: self._entry(motions) for name, motions in self.motions.items()},
        }

    def _entry(self, motions: Motions) -> dict[str, Any]:
        entry: dict[str, Any] = {
            name: {
                "amplitude": np.abs(motions[name]),
                "phase": np.angle(motions[name], deg=True),
                "peak": self.greatest(motions[name], (1, 2)),
            }
            for name in motions.dofs
        }
        if self.compares_theories:
            entry["coefficients"] = motions.coefficients
        if motions.solved is not None:
            entry["solved"] = motions.solved
        if motions.loads:
            for name in LOAD_UNITS:
                values = getattr(motions.loads, name)
                entry[name] = {
                    "x": motions.loads.x,
                    "amidships": np.abs(values[..., len(motions.loads.x) // 2]),
                    "envelope": self.greatest(values, (1, 2)),
                }
        return entry

    def conclusions(self) -> list[Conclusion]:
        method, motions = next(iter(self.motions.items()))
        names = filter(motions.dofs.__contains__, ("heave", "pitch", "roll"))
        sizes = {name: motions[name] for name in names}
        sizes |= {"bending_moment": motions.loads.bending_moment} if motions.loads else {}
        listed, details = [], []
        for name, values in sizes.items():
            flagged = self.conditions.flagged[(..., *[None] * (values.ndim - 3))]
            amplitudes = np.where(flagged, 0, np.abs(values))
            speed, heading, wave, *_ = at = np.unravel_index(amplitudes.argmax(), values.shape)
            if (peak := amplitudes[at]) > 1e-9:
                unit, word = (UNITS | LOAD_UNITS)[name].removesuffix("/m"), name.replace("_", " ")
                size = f"{figure(np.degrees(peak))}°" if unit == "rad" else quantity(peak, unit)
                listed.append(f"{word} {size}")
                details.append(
                    f"{word.capitalize()} is greatest at {knots(self.conditions.speeds[speed])}, "
                    f"heading {self.conditions.headings[heading]:g}°, in waves of "
                    f"{figure(2 * np.pi / self.conditions.omega[wave])} s."
                )
        if len(self.motions) > 1:
            details.append(f'That is by "{method}". The table has the other methods.')
        headline = f"The most in regular waves of 1 m amplitude: {in_words(listed)}."
        peaks = [Conclusion("plain", headline, details)] * bool(listed)
        return peaks + conclusions(self, self.metacentric_height)

    def tables(self) -> list[Table]:
        tables = [period_table(self, self.metacentric_height), self._peaks(), self._motion_table()]
        if self.compares_theories:
            tables.append(self._coefficient_table())
        if self.loads:
            tables += self._load_tables(self.loads.x)
        return tables

    def charts(self) -> list[Chart]:
        return charts(self)

    def _gathered(self, motion: str) -> Array:
        """(methods, speeds, headings, omega), with NaN where a method lacks the motion."""
        blank = np.full(self.conditions.shape, np.nan)
        return np.array([m[motion] if motion in m.dofs else blank for m in self.motions.values()])

    def _peaks(self) -> Table:
        speeds, count = self.conditions.speeds, len(self.motions)
        columns = [
            Column("Method", "", np.repeat(list(self.motions), len(speeds)).tolist()),
            Column("Speed", "m/s", np.tile(speeds, count)),
            Column("Fn", "", np.tile(self.conditions.froude_numbers, count), ".3f"),
        ]
        for name in self.dofs:
            peaks = np.concatenate([self.greatest(m, (1, 2)) for m in self._gathered(name)])
            if UNITS[name] == "m/m":
                columns.append(Column(name.capitalize(), "m/m", peaks, ".3f"))
            else:
                columns.append(Column(name.capitalize(), "deg/m", np.degrees(peaks), ".3f"))
        caption = "Over the headings and frequencies that were run"
        caption += ", flagged conditions apart." if self.conditions.flagged.any() else "."
        title = "Greatest motions per metre of wave amplitude"
        return Table("seakeeping_peaks", title, columns, headline=True, caption=caption)

    def _condition_columns(self) -> list[Column]:
        conditions, count = self.conditions, len(self.motions)
        speed, heading, omega = (np.tile(values, count) for values in conditions.listed())
        flags = np.where(conditions.flagged, "yes", "").ravel().tolist()
        return [
            Column("Method", "", np.repeat(list(self.motions), len(flags)).tolist()),
            Column("Speed", "m/s", speed),
            Column("Heading", "deg", heading),
            Column("Omega", "rad/s", omega),
            Column("Wavelength/L", "", np.resize(conditions.wavelength_ratios, len(omega))),
            Column("Encounter", "rad/s", np.tile(conditions.encounter.ravel(), count)),
            Column("Flagged", "", flags * count),
        ]

    def _motion_table(self) -> Table:
        columns = self._condition_columns()
        for name in self.dofs:
            values = self._gathered(name).ravel()
            columns.append(Column(name.capitalize(), UNITS[name], np.abs(values)))
            columns.append(Column(f"{name.capitalize()} phase", "deg", np.angle(values, deg=True)))
        caption = "A phase is the lag behind the wave's crest at the centre."
        return Table("seakeeping_motions", "Motions", columns, caption=caption)

    def _coefficient_table(self) -> Table:
        terms = [motions.coefficients for motions in self.motions.values()]
        columns = self._condition_columns() + [
            Column(letter, unit, np.ravel([term[letter] for term in terms]))
            for letter, unit in COEFFICIENT_UNITS.items()
        ]
        title = "Coefficients of heave and pitch, about the centre of gravity"
        return Table("seakeeping_coefficients", title, columns)

    def _load_tables(self, x: Array) -> list[Table]:
        by_method = self.loads_by_method
        speeds = np.tile(self.conditions.speeds, len(by_method))
        methods = np.repeat(list(by_method), len(self.conditions.speeds))
        peaks = [Column("Speed", "m/s", speeds)]
        along = [
            Column("Speed", "m/s", np.repeat(speeds, len(x))),
            Column("x", "m", np.tile(x, len(speeds))),
        ]
        for name, unit in LOAD_UNITS.items():
            title = name.replace("_", " ").capitalize()
            envelope = np.vstack(
                [self.greatest(getattr(loads, name), (1, 2)) for loads in by_method.values()]
            )
            peak = envelope.max(axis=1)
            place = np.where(np.isnan(peak), np.nan, x[envelope.argmax(axis=1)])
            peaks += [Column(title, unit, peak), Column(f"x of {title.lower()}", "m", place)]
            along.append(Column(title, unit, envelope.ravel()))
        if len(by_method) > 1:
            peaks.append(Column("Method", "", methods.tolist()))
            along.append(Column("Method", "", np.repeat(methods, len(x)).tolist()))
        title = "Greatest vertical wave loads"
        return [
            Table("seakeeping_load_peaks", f"{title} per metre of amplitude", peaks, headline=True),
            Table("seakeeping_loads", f"{title} along the hull", along),
        ]

    def to_xarray(self) -> xarray.Dataset:
        """Everything, labelled. Complex values are split along `complex`, as `re` and `im`."""
        import xarray

        conditions, dofs = self.conditions, self.dofs
        axes = ("speed", "heading", "omega")
        matrix = ("method", *axes, "influenced_dof", "radiating_dof")
        vector = ("complex", "method", *axes)
        about = {"units": "SI", "about": "centre of gravity"}
        variables: dict[str, Any] = {
            "encounter_omega": (axes, conditions.encounter, {"units": "rad/s"}),
            "flagged": (axes, conditions.flagged.astype("i1"), {}),
            "motion": (
                (*vector, "radiating_dof"),
                _split(self._padded("response", 1)),
                {"units": "m/m or rad/m", "about": "centre"},
            ),
            "excitation": (
                (*vector, "influenced_dof"),
                _split(self._padded("excitation", 1)),
                about,
            ),
            **{kind: (matrix, self._padded(kind, 2), about) for kind in COEFFICIENTS},
        }
        coordinates: dict[str, Any] = {
            "complex": (("complex",), ["re", "im"], {}),
            "method": (("method",), list(self.motions), {}),
            "speed": (("speed",), conditions.speeds, {"units": "m/s"}),
            "heading": (("heading",), conditions.headings, {"units": "degree"}),
            "omega": (("omega",), conditions.omega, {"units": "rad/s"}),
            "influenced_dof": (("influenced_dof",), dofs, {}),
            "radiating_dof": (("radiating_dof",), dofs, {}),
        }
        if self.loads:
            coordinates["x"] = (("x",), self.loads.x, {"units": "m"})
            for name, unit in LOAD_UNITS.items():
                values = _split(getattr(self.loads, name))
                variables[name] = (("complex", *axes, "x"), values, {"units": unit})
                if len(self.loads_by_method) > 1:
                    values = _split(getattr(self.loads_by_method["bem"], name))
                    variables[f"{name}_bem"] = (("complex", *axes, "x"), values, {"units": unit})
        attributes = {
            "time_factor": "exp(-i encounter_omega t), with a wave crest at the centre at t = 0",
            "centre": self.centre,
            "centre_of_gravity": np.array(self.loading.centre_of_gravity),
            "mass": self.loading.mass,
            "gyradii": np.array(self.loading.gyradii),
            "rho": conditions.water.density,
            "g": conditions.water.gravity,
            "water_depth": conditions.water.depth,
        }
        return xarray.Dataset(variables, coordinates, attributes)

    def _padded(self, name: str, axes: int) -> Array:
        """One array of every method over all the motions, with NaN for those that it lacks."""
        dofs = self.dofs
        blank = np.nan if axes == 2 else complex(np.nan, np.nan)
        padded = np.full((len(self.motions), *self.conditions.shape, *[len(dofs)] * axes), blank)
        for target, motions in zip(padded, self.motions.values(), strict=True):
            places = np.ix_(*[[dofs.index(dof) for dof in motions.dofs]] * axes)
            target[(..., *places)] = getattr(motions, name)
        return padded


def _split(values: Array) -> Array:
    return np.stack([values.real, values.imag])
