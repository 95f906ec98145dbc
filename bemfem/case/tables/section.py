"""The table [section]."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Annotated, ClassVar

import numpy as np
from pydantic import Field

from bemfem.base.errors import InputError, located
from bemfem.base.inputs import (
    Angle,
    Coordinate,
    Length,
    Positive,
    Settings,
)
from bemfem.case.tables.base import AnalysisTable, Frequencies

if TYPE_CHECKING:
    from bemfem.base.result import Result
    from bemfem.case.inputs import Inputs
    from bemfem.geometry.sections.section import Section


class Lewis(Settings):
    """A Lewis form, with its keel at z = 0 and upright sides above the water."""

    beam: Length
    """Breadth at the waterline, m."""
    draught: Length
    """Draught, m."""
    area_coefficient: Positive
    """Area over beam × draught."""


class SectionTable(AnalysisTable, Frequencies):
    """Added mass, damping and wave forces of one section in sway, heave and roll, per metre.

    Give one of `file`, `lewis` and `x`. A frequency may be 0 or `inf`.
    """

    key: ClassVar[str] = "section"
    results: ClassVar[dict[str, str]] = {
        "omega": "The frequencies, rad/s, in the order given.",
        "headings": "90° and 270°: waves that travel to port and to starboard.",
        "area": "Wetted area of the section, m².",
        "waterline_beam": "Breadth of the waterplane, m.",
        "draught": "Depth of the lowest point, m.",
        "panels": "Panels used on the whole section.",
        "added_mass.<force>.<motion>": "A list over `omega`, for `sway`, `heave` and `roll`: kg/m, "
        "times m for each roll.",
        "damping.<force>.<motion>": "A list over `omega`: kg/s/m, times m for each roll.",
        "excitation.<force>.amplitude": "[heading][omega], in N/m or N m/m, per metre of wave "
        "amplitude.",
        "excitation.<force>.phase": "[heading][omega]: degrees of lag behind a crest at y = 0.",
        "far_field.<motion>.amplitude": "[port, starboard][omega]: amplitude of the radiated wave, "
        "m/m or m/rad.",
        "far_field.<motion>.phase": "[port, starboard][omega]: degrees of lag behind the motion, "
        "with the wave traced back to y = 0.",
        "error": "A list over `omega`: the estimated relative error of the coefficients.",
        "checks.<name>": "A list over `omega`, for `panel_over_wavelength`, `asymmetry`, "
        "`negative_damping` and `energy_mismatch`.",
    }

    file: str | None = None
    """A table with the columns `y` and `z`, in m, in order along the girth. Points on one side of
    y = 0 are a half section, and are mirrored."""
    waterline: Coordinate | None = None
    """The z of the free surface in `file`, m. Default: 0."""
    lewis: Lewis | None = None
    """A Lewis form: `{ beam = 20.0, draught = 8.0, area_coefficient = 0.95 }`."""
    x: Coordinate | None = None
    """Where to cut the case's hull, m."""
    heel: Annotated[Angle, Field(ge=-180, le=180)] = 0.0
    """Heel to starboard, degrees. The section turns about the point where its centreline meets
    the waterline. Not for a section cut from the hull."""
    centre: tuple[Coordinate, Coordinate] | None = None
    """The roll axis [y, z] in the section's own upright axes, m. Default: on the centreline, at
    the waterline."""
    panels: Annotated[int, Field(ge=4, le=2000, strict=True)] | None = None
    """About how many panels to put on the whole section. Default: enough for 0.1%."""

    def check(self, inputs: Inputs) -> None:
        self.angular_frequencies()
        section, _ = self._section(inputs)
        inputs.water.require_clearance(section.draught)

    def run(self, inputs: Inputs) -> Result:
        from bemfem.seas.section.solve import section_coefficients

        section, waterline = self._section(inputs)
        y, z = self.centre or (0.0, waterline)
        centre = complex(y, z - waterline) * np.exp(1j * math.radians(self.heel))
        return section_coefficients(
            section,
            self.angular_frequencies(),
            water=inputs.water,
            centre=(centre.real, centre.imag),
            panels=self.panels,
        )

    def main_results(self) -> dict[str, str]:
        return {"added_mass.heave.heave": "kg/m", "damping.heave.heave": "kg/s/m"}

    def _section(self, inputs: Inputs) -> tuple[Section, float]:
        """The section in water axes, and the waterline's z in its own."""
        if sum(source is not None for source in (self.file, self.lewis, self.x)) != 1:
            raise InputError(
                "a section needs exactly one shape",
                "Give one of file, lewis and x",
                place="section",
            )
        if self.file is not None:
            return self._from_file(inputs, self.file), self.waterline or 0.0
        if self.waterline is not None:
            raise InputError(
                "waterline is only for a section read from a file",
                "Remove it, and set the Lewis form's draught or hull.waterline",
                place="section.waterline",
            )
        if self.lewis is not None:
            from bemfem.seas.section.solve import lewis_section

            beam, draught = self.lewis.beam, self.lewis.draught
            area = self.lewis.area_coefficient * beam * draught
            return lewis_section(beam, draught, area, heel=self.heel), draught
        assert self.x is not None
        return self._from_hull(inputs, self.x)

    def _from_file(self, inputs: Inputs, name: str) -> Section:
        from bemfem.formats.tables.reader import read_table
        from bemfem.geometry.sections.section import Section

        path = inputs.path(name, place="section.file")
        points = read_table(path, {"y": "m", "z": "m"}).columns
        with located(path):
            return Section.from_points(points["y"], points["z"], self.waterline or 0.0, self.heel)

    def _from_hull(self, inputs: Inputs, x: float) -> tuple[Section, float]:
        if self.heel:
            raise InputError(
                "a section cut from the hull cannot be heeled",
                "Give its points in a file, with the sides above the water",
                place="section.heel",
            )
        hull = inputs.hull
        section = hull.section(x)
        if not section.contours:
            raise InputError(
                f"the hull has no wetted section at x = {x:g} m",
                f"Give an x between {hull.aft:.5g} and {hull.fore:.5g} m",
                place="section.x",
            )
        return section, float(hull.to_hull([x, 0.0, 0.0])[2])


TABLE = SectionTable
