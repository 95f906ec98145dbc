"""The elastic ship in time: Wagner's wedge, the order of the steps, and small and steep waves."""

import numpy as np

import bemfem
from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from bemfem.case.cache import KeepingRunner, default_folder
from bemfem.loading.lumps import balanced
from bemfem.seas.whipping.kernel import section_forces
from bemfem.seas.whipping.sections import Immersion
from validation.comparison import Check, Comparison, data

BARGE = bemfem.box(80, 10, 3, depth=8, panels=300)
BARGE_GIRDER = bemfem.Girder([0, 80], mass=30750, vertical_inertia=0.6, vertical_shear_area=0.1)


def slam_over_wagner(deadrise: float) -> float:
    """On a long wedge that enters at a steady speed V, too fast for gravity to matter.

    At the depth r, Wagner's force a metre is ρ π³ V² r / (4 tan² β).
    """
    rise, speed, density = 5 * np.tan(np.radians(deadrise)), 10.0, 1025.0
    x, y, z = np.repeat([0, 400], 3), [0, 5, 5] * 2, [0, rise, 1.2 * rise] * 2
    hull = bemfem.Hull.from_offsets(x, y, z, rise / 100)
    tables = Immersion.of(hull, bemfem.Water(density), np.empty(0), 0.0, walled=False)
    depth, levels, count = 0.4 * rise, tables.levels, len(tables.x)
    step = rise / 20 / speed
    constants = np.array([density, 1e-6, 0.0, 0.0, step, levels[0], levels[1] - levels[0]])
    motion = np.outer([hull.waterline - depth, -speed, 0], np.ones(count))
    found = np.zeros((3, count))
    section_forces(tables.tables, constants, np.zeros((4, count)), motion, found)
    return found[0, count // 2] / (density * np.pi**3 / 4 * speed**2 * depth * (5 / rise) ** 2)


def step_order() -> float:
    """From the records of a smooth blow, with three steps that halve."""
    time = np.linspace(0, 0.64, 2001)
    blow = time, 1e6 * np.sin(np.pi * time / 0.64) ** 4
    options = {"x": 76.0, "method": "strip", "cuts": 40.0, "modes": 4}
    records = [
        bemfem.whipping(BARGE, BARGE_GIRDER, blow, 2.56, time_step=0.02 / n, **options).elastic[
            "bending_moment"
        ][::n]
        for n in (1, 2, 4)
    ]
    coarse, fine = np.abs(np.diff(records, axis=0)).max(axis=(1, 2))
    return float(np.log2(coarse / fine))


def small_wave_gap(
    hull: bemfem.Hull, girder: bemfem.Girder, period: float, speed: float, method: str
) -> float:
    """Of sagging or hogging at any of three cuts, over the greatest moment by `springing`."""
    options = {"method": method, "cuts": hull.aft + hull.length * np.array([0.25, 0.5, 0.75])}
    height = 1e-5 * hull.length
    linear = bemfem.springing(hull, girder, 2 * np.pi / period, speeds=speed, **options)
    wanted = linear.amplitude("bending_moment").ravel() * height / 2
    record = bemfem.whipping(hull, girder, bemfem.Wave(height, period), speed=speed, **options)
    return float(np.abs(record.peaks("bending_moment", steady=True) - wanted).max() / wanted.max())


def _dtc() -> tuple[bemfem.Hull, bemfem.Girder]:
    hull = bemfem.read_hull(data("hulls/DTC-scaled.stl.gz"), scale=59.407, waterline=14.5)
    x, mass = np.linspace(hull.aft, hull.fore, 21), 1025 * hull.hydrostatics.volume
    areas = np.array([section.area for section in hull.sections(x)])
    lengths = np.gradient(x) * np.r_[0.5, np.ones(19), 0.5]
    lumps = lengths * (areas + areas.max() / 4)
    centre = hull.hydrostatics.buoyancy_centre[0]
    lumps = balanced(x, lumps * mass / lumps.sum(), mass, centre, 0.245 * hull.length)
    return hull, bemfem.Girder(
        x, mass=lumps / lengths, vertical_inertia=750, vertical_shear_area=1.4
    )


def _steep(hull: bemfem.Hull, girder: bemfem.Girder, period: float, steepness: Array) -> Array:
    """(4, steepness): sagging and hogging over the linear moment, rigid and then elastic."""
    found, middle = [], (hull.aft + hull.fore) / 2
    for height in steepness * 9.81 * period**2 / (2 * np.pi):
        record = bemfem.whipping(hull, girder, bemfem.Wave(height, period), cuts=middle)
        peaks = [record.peaks("bending_moment", rigid=r, steady=True) for r in (True, False)]
        found.append(np.ravel(peaks) / record.linear.size)
    return np.transpose(found)


def run() -> Comparison:
    deadrise, period, steepness = [2, 5, 10, 20], 15.0, np.array([0.005, 0.02, 0.035, 0.05, 0.08])
    slams = np.array([slam_over_wagner(angle) for angle in deadrise])
    with work.using(KeepingRunner(default_folder())):
        hull, girder = _dtc()
        gaps = [
            small_wave_gap(hull, girder, period, *course) for course in ((0, "bem"), (10, "strip"))
        ]
        ratios = _steep(hull, girder, period, steepness)
    checks = [
        Check("Slam on a wedge of 2° against Wagner", 100 * (slams[0] - 1), 3, "%"),
        Check("Order of the time step, less 2", step_order() - 2, 0.15),
        Check("Small waves against springing, by panels at rest", 100 * gaps[0], 1, "%"),
        Check("Small waves against springing, by strips at 10 m/s", 100 * gaps[1], 1, "%"),
    ]
    wedge = [Column("deadrise", "deg", deadrise), Column("ours / Wagner's", "", slams, ".3f")]
    names = ("sagging, rigid", "hogging, rigid", "sagging", "hogging")
    peaks = [Column(name, "", row, ".2f") for name, row in zip(names, ratios, strict=True)]
    curves = [
        Curve(c.name, 100 * steepness, c.values, "line" if k > 1 else "dashed", k % 2)
        for k, c in enumerate(peaks)
    ]
    title = "The DTC's midship moment at rest, over the linear one"
    return Comparison(
        title="Whipping and slamming",
        source="Wagner's flat-plate theory of a wedge's entry (1932), and bemfem's own solution in "
        "the frequency domain. The Duisburg Test Case's hull is from OpenFOAM/OpenFOAM-dev.",
        published="The DTC's surface and draught.",
        assumed="Its girder and its masses, and head waves of 15 s, about as long as it.",
        checks=checks,
        tables=[
            Table("wedge", "The force on a wedge that enters at a steady speed", wedge),
            Table("steep", title, [Column("height / length", "%", 100 * steepness), *peaks]),
        ],
        charts=[Chart("steep", title, [Plot("", "Height / length [%]", "Peak / linear", curves)])],
        remarks="Wagner's theory is exact as the deadrise vanishes. Ours uses the wedge's own "
        "added mass, which is less than a plate's, so it falls below his for steeper wedges.\n\n"
        "The DTC's sagging and hogging are shown, not checked: **no measurement in steep waves "
        "has been compared.**",
    )
