"""The beam properties of a thin-walled section, open or with any number of cells.

One equation gives them all: the lengthwise balance of the walls, −(t u_s)_s = f. With f the
gradient of a bending stress it gives the shear flow t u_s, whose strain energy defines the shear
area. With the walls twisted at a unit rate it gives the warping ω. Then J = ∫ t (ω_s + r)² ds, the
shear centre is the pole about which ω has no bending moment (Trefftz), and I_w = ∫ ω² dA.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import figure
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Result, Table, in_row_units
from bemfem.structure.scantlings.cells import deck_level
from bemfem.structure.scantlings.joints import cross
from bemfem.structure.scantlings.plates import Plate
from bemfem.structure.scantlings.profiles import profile
from bemfem.structure.scantlings.section import STEEL_DENSITY, ThinSection

UNITS = {
    "area": "m²",
    "neutral_axis": "m",
    "vertical_inertia": "m⁴",
    "vertical_shear_area": "m²",
    "horizontal_inertia": "m⁴",
    "horizontal_shear_area": "m²",
    "torsion_constant": "m⁴",
    "shear_centre": "m",
    "warping_constant": "m⁶",
    "deck_modulus": "m³",
    "keel_modulus": "m³",
    "side_modulus": "m³",
    "top_modulus": "m³",
    "mass": "kg/m",
    "mass_centre": "m",
    "vertical_rotary_inertia": "kg m²/m",
    "horizontal_rotary_inertia": "kg m²/m",
    "polar_inertia": "kg m²/m",
}


class Analysis(NamedTuple):
    """The `columns` of UNITS. The potentials at the nodes give the flow of a unit shear force."""

    columns: dict[str, float]
    vertical: Array
    horizontal: Array
    torsional_strain: Array  # at the Gauss points, for a unit rate of twist


def analysed(section: ThinSection, density: float = STEEL_DENSITY) -> Analysis:
    points, area, weight, values = section.fibres
    y, z = points.T
    axis, centre = area @ z / area.sum(), weight @ z / weight.sum()
    upright, sideways = area @ (z - axis) ** 2, area @ y**2
    up, aside = values.T @ (area * (z - axis)) / upright, values.T @ (area * y) / sideways

    edge, share = section.gauss
    arm = cross(section.at(edge, share), section.tangents[edge])  # about y = z = 0
    twisted = -section.slopes.T @ (section.plating * arm)
    horizontal, warping = section.warping(np.column_stack([aside, twisted]), symmetric=False).T
    vertical = section.warping(up, symmetric=True)
    strain = section.slopes @ warping + arm
    # A stiffener's own offset carries the warping on, at the same slope as the plate's plane.
    plated = values @ section.nodes
    sectorial = values @ warping - cross(plated, points - plated)
    pole = area @ (sectorial * y) / sideways

    nodes = section.nodes[section.free_nodes(True)]
    turning = density * weight @ np.column_stack([(z - centre) ** 2, y**2])
    columns = (
        *(area.sum(), axis, upright, 1 / (up @ vertical), sideways, 1 / (aside @ horizontal)),
        section.plating @ strain**2 + section.open_torsion,
        *(pole, area @ (sectorial - pole * y) ** 2),
        *(
            upright / max(abs(level - axis), 1e-9)
            for level in (deck_level(nodes), nodes[:, 1].min())
        ),
        *(sideways / nodes[:, 0].max(), upright / (nodes[:, 1].max() - axis)),
        *(density * weight.sum(), centre, *turning, turning.sum()),
    )
    return Analysis(
        dict(zip(UNITS, map(float, columns), strict=True)), vertical, horizontal, strain
    )


@dataclass(frozen=True, eq=False)
class SectionPropertiesResult(Result):
    """`result["vertical_inertia"]` gives a column of the girder table, for the whole section."""

    covers = "none"
    section: ThinSection
    analysis: Analysis

    def __getitem__(self, name: str) -> float:
        return self.analysis.columns[name]

    def shear_flow(self, direction: str = "vertical") -> tuple[Array, Array]:
        """Points (y, z) along the port half's plates, and the size of the flow there: N/m a N."""
        section, (edge, share) = self.section, self.section.gauss
        thickness = (section.thickness * section.materials[section.owner, 0])[edge]
        potential = self.analysis.vertical if direction == "vertical" else self.analysis.horizontal
        return section.at(edge, share), np.abs(thickness * (section.slopes @ potential))

    def summary(self) -> dict[str, Any]:
        return dict(self.analysis.columns)

    def conclusions(self) -> list[Conclusion]:
        area, inertia, axis = (
            figure(self[name], 4) for name in ("area", "vertical_inertia", "neutral_axis")
        )
        headline = (
            f"The section's plates: {area} m², with a second moment of {inertia} m⁴ about a "
            f"neutral axis at z = {axis} m."
        )
        return [Conclusion("plain", headline)]

    def tables(self) -> list[Table]:
        names = [name.replace("_", " ") for name in UNITS]
        listed = [
            Column("property", "", names),
            Column("value", "", list(self.analysis.columns.values()), ",.6g"),
            Column("unit", "", list(UNITS.values())),
        ]
        caption = (
            "Of the whole section. Shear areas give the shear flow's strain energy. Moduli are at "
            "the deck at side, the keel, the side and the highest plate. Masses are the lengthwise "
            "material's alone."
        )
        labels = [f"{name} [{unit}]" for name, unit in zip(names, UNITS.values(), strict=True)]
        shown = [Column("property", "", labels), Column("value", "", listed[1].values, ",.5g")]
        shown = in_row_units(shown, "property", ["value"])
        points, _ = self.shear_flow()
        flows = [Column("y", "m", points[:, 0]), Column("z", "m", points[:, 1])] + [
            Column(f"{way} shear", "N/m a N", self.shear_flow(way)[1])
            for way in ("vertical", "horizontal")
        ]
        return [
            Table("section_properties", "Section properties", listed, True, caption, shown=shown),
            Table("section_properties_shear_flow", "Shear flow of a unit force", flows),
        ]

    def charts(self) -> list[Chart]:
        plots = [self._flow_plot(way) for way in ("vertical", "horizontal")]
        return [
            Chart("section_drawing", "The section", [drawing(self.section, self.analysis.columns)]),
            Chart(
                "shear_flow", "Shear flow in the port half, drawn to the side of each plate", plots
            ),
        ]

    def _flow_plot(self, way: str) -> Plot:
        section, (points, flow) = self.section, self.shear_flow(way)
        height = 0.08 * np.ptp(section.nodes, axis=0).max() * flow / flow.max()
        tips = (
            points
            + (height * np.repeat(section.side, 3))[:, None] * section.normals[section.gauss[0]]
        )
        curves = [
            Curve("plates", *_strokes(*section.vertices[section.edges.T]), colour=7),
            Curve("shear flow", *_strokes(points, tips), colour=0),
        ]
        title = f"{way.capitalize()} force: at most {1e3 * flow.max():.3g} kN/m a MN"
        return Plot(title, "y [m]", "z [m]", curves, equal_axes=True)


def _strokes(start: Array, end: Array, mirrored: bool = False) -> tuple[Array, Array]:
    """y and z of separate lines, as one curve broken by NaN."""
    points = np.stack([start, end, np.nan * end], axis=1).reshape(-1, 2)
    y, z = (np.vstack([points, points * [-1, 1]]) if mirrored else points).T
    return y, z


def drawing(section: ThinSection, columns: dict[str, float], title: str = "") -> Plot:
    (start, end), plated = section.vertices[section.edges.T], section.thickness > 0
    curves = [Curve("plates", *_strokes(start[plated], end[plated], True), colour=7)]
    if not plated.all():
        curves.append(Curve("pillars", *_strokes(start[~plated], end[~plated], True), "dashed", 7))
    bars = [tuple(row) for row in section.singles]
    for edge, number in enumerate(section.owner):
        if spacing := section.plates[number].spacing:
            count = round(section.lengths[edge] / spacing)
            bars += [(number, edge, (n + 0.5) / count, section.side[edge]) for n in range(count)]
    if bars:
        numbers, edges, share, side = np.transpose(bars)
        roots = section.at(edges.astype(int), share)
        depth = side * [profile(section.plates[int(n)].stiffener).depth for n in numbers]
        tips = roots + depth[:, None] * section.normals[edges.astype(int)]
        curves.append(Curve("stiffeners", *_strokes(roots, tips, True), colour=0))
    half = 1.1 * section.nodes[:, 0].max()
    curves += [
        Curve("neutral axis", [-half, half], [columns["neutral_axis"]] * 2, "dashed", 3),
        Curve("shear centre", [0], [columns["shear_centre"]], "points", 2),
    ]
    return Plot(title, "y [m]", "z [m]", curves, equal_axes=True)


def section_properties(
    plates: Sequence[Plate], *, youngs_modulus: float = 206e9, steel_density: float = STEEL_DENSITY
) -> SectionPropertiesResult:
    """Every column of the girder table, from the plates of the port half.

    Plates of another modulus count in proportion to it, over `youngs_modulus`.
    """
    section = ThinSection.of(plates, youngs_modulus, divisions=24, chords=16)
    return SectionPropertiesResult(section, analysed(section, steel_density))
