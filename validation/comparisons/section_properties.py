"""Thin-walled section properties against closed forms, solid elements and the rules' example."""

import numpy as np

import bemfem
from bemfem import Plate, section_properties
from bemfem.base.result import Column, Table
from bemfem.structure.scantlings.properties import UNITS
from validation.comparison import Check, Comparison, MissingDataError, data

Row = tuple[str, str, float, float, float]  # the section, the property, theirs, ours, the error
B, H, T = 8.0, 6.0, 0.01  # half-breadth, depth and thickness
TEE, WEB, FLANGE = "T 400x20+200x30", (0.4, 0.02), (0.2, 0.03)
_BOTTOM = [Plate(0, 0, 8, 0, 0.03), Plate(8, 0, 8, 9, 0.025)]
SECTIONS = {
    "open double hull": [
        *_BOTTOM,
        Plate(0, 1, 8, 1, 0.02),
        Plate(7, 0, 7, 9, 0.02),
        Plate(7, 9, 8, 9, 0.05),
        Plate(3, 0, 3, 1, 0.02),
    ],
    "hoppers and wing tanks": [
        *_BOTTOM,
        *(
            Plate(*ends, 0.02)
            for ends in ((0, 1, 6, 1), (6, 1, 8, 3), (6, 0, 6, 1), (8, 6.5, 4, 9))
        ),
        Plate(4, 9, 8, 9, 0.04),
    ],
    "two tanks, tees under the deck": [
        *_BOTTOM,
        Plate(0, 0, 0, 9, 0.02),
        Plate(0, 9, 8, 9, 0.025, stiffener=TEE, count=3),
    ],
}


def run() -> Comparison:
    closed, solid, rules = _closed_forms(), [], _rules()
    changes = []
    for name, plates in SECTIONS.items():
        coarse, fine = (_solid(plates, angle) for angle in (8, 15))
        solid += _compared(name, plates, fine)
        changes += [_error(key, coarse[key], fine[key], plates) for key in fine]
    return Comparison(
        title="Section properties",
        source="Closed forms of thin-walled theory; the package sectionproperties; and the worked "
        "section of the IACS Common Structural Rules (2019, Part 1, Chapter 5, Appendix 1).",
        published="The rules' section and its moments of area, at second hand.",
        assumed="The other sections. Those for sectionproperties are 16 × 9 m, with plates of 20 "
        "to 50 mm, so that its mesh stays small.",
        checks=[
            Check("Closed forms, worst", _worst(closed), 0.5, "%"),
            Check("sectionproperties, worst", _worst(solid), 2, "%"),
            Check("Its change on a finer mesh", np.abs(changes).max(), 0.5, "%"),
            Check("The rules' example, worst", _worst(rules), 0.05, "%"),
        ],
        tables=[
            _table("closed", "Closed forms", "exact", closed),
            _table("solid", "Solid sections", "sectionproperties", solid),
            _table("rules", "The rules' half section, about its base line", "published", rules),
        ],
        remarks="The error of a height is over the section's depth. sectionproperties meshes the "
        "solid plates with six-node triangles, and has a Poisson's ratio of 0 here, as thin-walled "
        "shear flow does. It counts the steel at a joint once, where mid-lines count it twice. "
        "Bulb flats are the rules' equivalent angles, and are not checked against a maker's table.",
    )


def _error(key: str, value: float, wanted: float, plates: list[Plate]) -> float:
    depth = max(max(plate.z1, plate.z2) for plate in plates)
    return 100 * (value - wanted) / (depth if UNITS[key] == "m" else wanted)


def _compared(name: str, plates: list[Plate], wanted: dict[str, float]) -> list[Row]:
    ours = section_properties(plates)
    return [
        (name, f"{k.replace('_', ' ')} [{UNITS[k]}]", v, ours[k], _error(k, ours[k], v, plates))
        for k, v in wanted.items()
    ]


def _worst(rows: list[Row]) -> float:
    return max(abs(row[-1]) for row in rows)


def _table(name: str, title: str, source: str, rows: list[Row]) -> Table:
    names, keys, theirs, ours, errors = zip(*rows, strict=True)
    columns = [
        Column("section", "", [own * (own not in names[:n]) for n, own in enumerate(names)]),
        Column("property", "", keys),
        Column(source, "", [f"{value:.5g}" for value in theirs]),
        Column("ours", "", [f"{value:.5g}" for value in ours]),
        Column("error", "%", errors, "+.2f"),
    ]
    return Table(f"section_{name}", title, columns)


def _closed_forms() -> list[Row]:
    channel, across, radius = [Plate(0, 0, B, 0, T), Plate(B, 0, B, H, T)], 2 * B, H / 2
    inertia, ring = T * (H**3 / 6 + across * H**2 / 2), np.pi * H * T
    # ∫ S² ds / t round the box, with S the first moment outboard of a cut.
    flow = T * (H**2 * B**3 / 3 + H**3 * B**2 / 2 + H**4 * B / 6 + H**5 / 60)
    of_channel = {
        "shear_centre": -3 * H**2 / (6 * H + across),
        "warping_constant": T * H**3 * across**2 / 12 * (3 * H + 2 * across) / (6 * H + across),
        "torsion_constant": (across + 2 * H) * T**3 / 3,
    }
    of_box = {
        "vertical_inertia": inertia,
        "vertical_shear_area": inertia**2 / flow,
        "torsion_constant": 2 * T * (across * H) ** 2 / (across + H),
        "warping_constant": T * (across * H) ** 2 * (across - H) ** 2 / (24 * (across + H)),
    }
    of_tube = {
        "area": ring,
        "vertical_inertia": ring * radius**2 / 2,
        "vertical_shear_area": ring / 2,
        "torsion_constant": ring * radius**2,
    }
    tube = [Plate(0, z, radius, radius, T, radius=radius) for z in (0, H)]
    return [
        *_compared("channel", channel, of_channel),
        *_compared("box", [*channel, Plate(0, H, B, H, T)], of_box),
        *_compared("tube", tube, of_tube),
    ]


def _solid(plates: list[Plate], least_angle: float) -> dict[str, float]:
    try:
        import shapely
        from sectionproperties.analysis import Section
        from sectionproperties.pre import Geometry
    except ImportError as error:
        raise MissingDataError("sectionproperties is not installed") from error
    strips = [(p.y1, p.z1, p.y2, p.z2, p.thickness) for p in plates]
    for p in (plate for plate in plates if plate.stiffener):  # under a level plate
        low = p.z1 - p.thickness / 2 - WEB[0] - FLANGE[1] / 2
        for y in np.linspace(p.y1, p.y2, (p.count or 1) + 2)[1:-1]:
            half = FLANGE[0] / 2
            strips += [(y, p.z1, y, low, WEB[1]), (y - half, low, y + half, low, FLANGE[1])]
    parts = [
        shapely.LineString([(side * y1, z1), (side * y2, z2)]).buffer(t / 2, cap_style="flat")
        for y1, z1, y2, z2, t in strips
        for side in (1, -1)
    ]
    geometry = Geometry(shapely.union_all(parts, grid_size=1e-6).simplify(1e-6))
    section = Section(geometry.create_mesh(mesh_sizes=0, min_angle=least_angle))
    section.calculate_geometric_properties()
    section.calculate_warping_properties()
    (upright, sideways, _), (aside, up) = section.get_ic(), section.get_as()
    found = (
        *(section.get_area(), section.get_c()[1], upright, up, sideways, aside),
        *(section.get_j(), section.get_sc_t()[1], section.get_gamma()),
    )
    return dict(zip(UNITS, found, strict=False))


def _rules() -> list[Row]:
    found = section_properties(bemfem.read_plates(data("rules/csr_half_section.csv")))
    area, axis = found["area"] / 2, found["neutral_axis"]
    rows = (
        ("area [m²]", 1.416, area),
        ("first moment [m³]", 11.686, area * axis),
        ("second moment [m⁴]", 185.138, found["vertical_inertia"] / 2 + area * axis**2),
    )
    return [("bulk carrier", *row, 100 * (row[2] / row[1] - 1)) for row in rows]
