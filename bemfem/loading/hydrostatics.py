"""Displacement, centres, form coefficients and lines of a hull at rest."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import figure, tonnes
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Result, Table
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.geometry.hydrostatics import Hydrostatics
from bemfem.geometry.sections.section import Section

# Each key of the summary, with its meaning and unit. Points are in the hull's own axes.
RESULTS = {
    "volume": "Displaced volume, m³.",
    "displacement": "Displaced mass, kg.",
    "waterline": "z of the free surface at the middle of the length overall, m.",
    "trim": "Slope of the free surface in hull axes, positive by the bow, m/m.",
    "aft": "x of the aft end of the wetted body, m.",
    "fore": "x of the forward end of the wetted body, m.",
    "length": "Length of the wetted body, m.",
    "beam": "Greatest breadth of the wetted body, m.",
    "draught": "Depth of the lowest point, m.",
    "wetted_area": "Wetted surface, m².",
    "waterplane_area": "Area of the waterplane, m².",
    "buoyancy_centre": "Centre of buoyancy, [x, y, z] in m.",
    "flotation_centre": "Centre of the waterplane, [x, y, z] in m.",
    "transverse_moment": "Waterplane's ∫y² dA about its centre, m⁴.",
    "longitudinal_moment": "Waterplane's ∫x² dA about its centre, m⁴.",
    "transverse_metacentre": "z of the transverse metacentre, m.",
    "longitudinal_metacentre": "z of the longitudinal metacentre, m.",
    "block_coefficient": "Volume over wetted length × beam × draught.",
    "midship_coefficient": "Largest section's area over beam × draught.",
    "prismatic_coefficient": "Block over midship coefficient.",
    "waterplane_coefficient": "Waterplane area over wetted length × beam.",
}


@dataclass(frozen=True, eq=False)
class HydrostaticsResult(Result):
    """`figures` of the whole hull, and its `sections` at evenly spaced stations `x`."""

    figures: Hydrostatics
    water: Water
    x: Array
    sections: list[Section]

    @property
    def volume(self) -> float:
        return self.figures.volume

    @property
    def displacement(self) -> float:
        """In kg."""
        return self.water.density * self.figures.volume

    def summary(self) -> dict[str, Any]:
        own = {
            "displacement": self.displacement,
            "waterline": self.figures.plane.waterline,
            "trim": self.figures.plane.trim,
            "aft": float(self.x[0]),
            "fore": float(self.x[-1]),
        }
        return {key: own[key] if key in own else getattr(self.figures, key) for key in RESULTS}

    def conclusions(self) -> list[Conclusion]:
        figures, mass = self.figures, tonnes(self.displacement)
        size = f"{figure(figures.length, 4)} m long and {figure(figures.beam)} m broad"
        afloat = f"it displaces {mass} at a draught of {figure(figures.draught)} m"
        return [Conclusion("plain", f"The wetted hull: {size}; {afloat}.")]

    def tables(self) -> list[Table]:
        figures = self.figures
        headline = [
            Column("length", "m", [figures.length], ".5g"),
            Column("beam", "m", [figures.beam]),
            Column("draught", "m", [figures.draught]),
            Column("volume", "m³", [figures.volume], ".6g"),
            Column("displacement", "t", [self.displacement / 1000], ".6g"),
            Column("block", "", [figures.block_coefficient], ".3f"),
            Column("LCB", "m", [round(float(figures.buoyancy_centre[0]), 9) + 0.0], ".5g"),
        ]
        stations = [
            Column("x", "m", self.x),
            Column("area", "m²", [section.area for section in self.sections]),
            Column("waterline beam", "m", [section.waterline_beam for section in self.sections]),
            Column("draught", "m", [section.draught for section in self.sections]),
        ]
        return [
            Table("hydrostatics", "Hydrostatics of the wetted body", headline, headline=True),
            Table("stations", "Sections along the hull", stations),
        ]

    def charts(self) -> list[Chart]:
        area = Curve("", self.x, [section.area for section in self.sections])
        plan = Plot(
            "Aft body to the left, fore body to the right",
            "y [m]",
            "z [m]",
            [self._body_half("aft body", -1), self._body_half("fore body", 1)],
            equal_axes=True,
        )
        return [
            Chart("body_plan", "Body plan", [plan]),
            Chart(
                "sectional_area",
                "Sectional-area curve",
                [Plot("Wetted area of each section", "x [m]", "area [m²]", [area])],
            ),
        ]

    def _body_half(self, label: str, side: int) -> Curve:
        """Every third station of one end, as one curve broken by NaN."""
        middle = len(self.x) // 2
        centreline = self.figures.buoyancy_centre[1]
        pieces = [np.full((1, 2), np.nan)]
        for index in range(middle, middle + side * (middle + 1), 3 * side):
            for contour in self.sections[index].contours:
                points = contour + np.array([0, self.figures.plane.height(self.x[index])])
                beyond = side * (points[:, 0] - centreline) < 0
                points[beyond, 0] = centreline  # so that a flat bottom runs to the centreline
                points[beyond & np.r_[True, beyond[:-1]] & np.r_[beyond[1:], True]] = np.nan
                pieces += [points, pieces[0]]
        return Curve(label, *np.concatenate(pieces).T)


def hydrostatics(hull: Hull, *, water: Water = Water()) -> HydrostaticsResult:
    """The hull's hydrostatic figures, body plan and sectional-area curve."""
    x = np.linspace(hull.aft, hull.fore, 61)
    return HydrostaticsResult(hull.hydrostatics, water, x, hull.sections(x))
