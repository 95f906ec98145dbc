"""The table [seakeeping]."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Angle,
    Finite,
    Number,
    Point,
    Share,
    Speed,
    listed,
    unit,
)
from bemfem.base.water import KNOT
from bemfem.case.tables.base import AnalysisTable, Frequencies, Values

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.seas.seakeeping.result import SeakeepingResult

_GRID = "[speed][heading][omega]"


class Courses(Frequencies):
    """Speeds, headings and regular waves."""

    speeds: Values[Speed] | None = None
    """Speeds ahead, m/s. Default: at rest."""
    knots: Values[Annotated[Number, unit("knots")]] | None = None
    """Speeds ahead, knots. In place of `speeds`."""
    froude_numbers: Values[Finite] | None = None
    """Speeds over √(gL), in place of `speeds`. L is the wetted length."""
    headings: Values[Angle] = Field([180.0])
    """Directions that the waves travel in, degrees. 0 is following seas, 90 is from starboard, and
    180 is head seas."""
    wavelength_ratios: Values[Finite] | None = None
    """Wavelengths over the wetted length, in place of `omega`."""

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if sum(given is not None for given in (self.speeds, self.knots, self.froude_numbers)) > 1:
            raise ValueError("give only one of speeds, knots and froude_numbers")
        if self.wavelength_ratios and self.has_frequencies:
            raise ValueError("give either wavelength_ratios or frequencies")
        return self

    def speeds_for(self, inputs: Inputs, table: str) -> Array:
        units = {
            "speeds": 1.0,
            "knots": KNOT,
            "froude_numbers": math.sqrt(inputs.water.gravity * inputs.hull.length),
        }
        for key, size in units.items():
            if given := getattr(self, key):
                if min(given) < 0:
                    remedy = "Give speeds ahead, from 0"
                    raise InputError(f"{key} holds {min(given):g}", remedy, place=f"{table}.{key}")
                return size * np.array(given)
        return np.zeros(1)

    def omega_for(self, inputs: Inputs, table: str) -> Array | None:
        """None if the table gives no frequencies."""
        from bemfem.seas.seakeeping.solve import frequencies_of

        if self.wavelength_ratios:
            if (least := min(self.wavelength_ratios)) <= 0:
                raise InputError(
                    f"wavelength_ratios holds {least:g}",
                    "Give positive ratios",
                    place=f"{table}.wavelength_ratios",
                )
            lengths = inputs.hull.length * np.array(self.wavelength_ratios)
            return frequencies_of(lengths, inputs.water)
        return self.angular_frequencies() if self.has_frequencies else None

    def check_courses(self, inputs: Inputs, table: str) -> None:
        from bemfem.seas.seakeeping.conditions import Conditions

        speeds, omega = self.speeds_for(inputs, table), self.omega_for(inputs, table)
        omega = np.ones(1) if omega is None else omega
        Conditions(speeds, np.array(self.headings), omega, inputs.water, inputs.hull.length)


class SeakeepingTable(Courses, AnalysisTable):
    """Motions in regular waves, with the mass from [loading]. With a [girder], also the vertical
    shear force and bending moment along the hull. Frequencies are those of the waves; by default,
    40 with wavelengths from 5 ship lengths to a quarter."""

    key: ClassVar[str] = "seakeeping"
    results: ClassVar[dict[str, str]] = {
        "speeds": "m/s",
        "froude_numbers": "The speeds over √(gL), with L the wetted length",
        "headings": "Degrees",
        "omega": "Wave frequencies, rad/s",
        "wavelength_ratios": "Their wavelengths over the wetted length",
        "encounter_omega": f"{_GRID}, rad/s; negative where the ship overtakes the waves",
        "flagged": f"{_GRID}: true where the ship nearly keeps pace with the waves",
        "centre": "The point whose motion is given, m",
        "loading.<key>": "The `mass`, `centre_of_gravity` and `gyradii` that were used",
        "<method>.<motion>.amplitude": f"{_GRID}, m/m or rad/m",
        "<method>.<motion>.phase": f"{_GRID}: the lag behind the crest at the centre, degrees",
        "<method>.<motion>.peak": "[speed]: the greatest amplitude that is not flagged",
        "bem.solved": "[omega]: false where the water's forces were interpolated",
        "<method>.coefficients.<letter>": f"{_GRID}: a, b, c, d, e, h, A, B, C, D, E and H about "
        "the centre of gravity, in SI units, when any of the eight theories is run",
        "<method>.<load>.x": "The cuts at which `shear_force` and `bending_moment` are found, m",
        "<method>.<load>.amidships": f"{_GRID}: the amplitude at the middle cut, N/m or N m/m",
        "<method>.<load>.envelope": "[speed][x]: the greatest amplitude that is not flagged",
    }

    methods: Annotated[list[str], BeforeValidator(listed)] = Field(["salvesen-tuck-faltinsen"])
    """Theories to run. `salvesen-tuck-faltinsen` gives sway, heave, roll, pitch and yaw; `bem`, all
    six motions in 3D at zero speed. Heave and pitch alone: `ordinary`, `vossers`, `vugts`,
    `gerritsma-beukelman`, `ogilvie-tuck`, `tasai-takaki`, `korvin-kroukovsky-jacobs`,
    `vassilopoulos-mandel`."""
    centre: Point | None = None
    """The point whose motion is given, m. Default: the centre of gravity."""
    roll_damping: Annotated[Number, Field(ge=0), unit("N m s/rad")] = 0.0
    """Linear roll damping beyond that of wave-making, N m s/rad."""
    roll_damping_ratio: Share = 0.0
    """The same as a fraction of critical damping, such as 0.05. The two are added."""
    stations: Annotated[int, Field(ge=5, le=400, strict=True)] | None = None
    """Sections along the hull, for the strip theories. Default: 41."""
    interpolate: Annotated[bool, Field(strict=True)] = True
    """Whether `bem` may solve a sweep of 30 frequencies or more at only some of them, and
    interpolate the rest to within 0.2%."""

    def check(self, inputs: Inputs) -> None:
        from bemfem.seas.seakeeping.solve import checked_methods

        checked_methods(self.methods, self.speeds_for(inputs, self.key))
        self.check_courses(inputs, self.key)
        inputs.built("loading")

    def run(self, inputs: Inputs) -> SeakeepingResult:
        from bemfem.seas.seakeeping.solve import seakeeping

        return seakeeping(
            inputs.hull,
            self.omega_for(inputs, self.key),
            water=inputs.water,
            loading=inputs.built("loading"),
            speeds=self.speeds_for(inputs, self.key),
            headings=self.headings,
            methods=self.methods,
            centre=self.centre,
            roll_damping=self.roll_damping,
            roll_damping_ratio=self.roll_damping_ratio,
            girder=inputs.structure if inputs.has_structure else None,
            stations=self.stations,
            interpolate=self.interpolate,
        )

    def main_results(self) -> dict[str, str]:
        return {"*.heave.peak": "m/m", "*.roll.peak": "rad/m", "*.pitch.peak": "rad/m"}

    def export(self, result: SeakeepingResult, folder: Path) -> None:
        result.to_xarray().to_netcdf(folder / "seakeeping.nc")


TABLE = SeakeepingTable
