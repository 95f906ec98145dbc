"""Thin plates and piles, against exact flows, finite volumes, and bodies that grow thin."""

import math
import tempfile
from pathlib import Path

import numpy as np

import bemfem
from bemfem.base.arrays import Array
from bemfem.base.result import Column, Table
from bemfem.formats.exports.meshes import write_mesh
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.surfaces.surface import Surface
from validation.comparison import Check, Comparison
from validation.thin_bodies import disc_mass, fan, heave_plate_mass, pile_force, pile_surge, tube

X, Y, Z = np.eye(3)
DEEP, SHALLOW = bemfem.Water(density=1.0), bemfem.Water(density=1.0, depth=4.0)
Row = tuple[str, float, float]  # what, found, expected


def read(*parts: Array, water: bemfem.Water = DEEP, thin: bool = False) -> bemfem.Hull:
    """Through a file, with the default panels."""
    faces = Surface.from_corners(np.concatenate(parts))
    with tempfile.TemporaryDirectory() as folder:
        write_mesh(Mesh(faces.vertices, faces.faces), path := Path(folder, "body.obj"))
        return bemfem.read_hull(None if thin else path, sheets=path if thin else None, water=water)


def solved(hull: bemfem.Hull, omega: list[float], water: bemfem.Water = DEEP, heading: float = 0):
    centre = [(hull.aft + hull.fore) / 2, 0, hull.waterline]
    return bemfem.radiation(
        hull, omega, water=water, headings=[heading], centre=centre, estimate_error=False
    )


def at_limits() -> list[Row]:
    def mass(hull: bemfem.Hull, motion: int, omega: float = math.inf) -> float:
        return solved(hull, [omega]).added_mass[0, motion, motion]

    disc, upright = read(fan(-50 * Z, X, Y)), read(fan(0 * Z, X, Z))
    coarse, fine = (heave_plate_mass(1, 2.5, 5, cells) for cells in (80, 160))
    spar = read(tube(1, -5, 1), fan(-5 * Z, 2.5 * X, 2.5 * Y))
    return [
        ("Disc, heave", mass(disc, 2), 8 / 3),
        ("Disc, roll", mass(disc, 3), 16 / 45),
        ("Ellipse of 20 to 1, heave", mass(read(fan(-300 * Z, 20 * X, Y)), 2), disc_mass(20, 1)),
        ("Half disc through the surface, sway at ω = 0", mass(upright, 1, 0.0), 4 / 3),
        ("The same, roll at ω = ∞", mass(upright, 3), 8 / 45),
        ("Column on a heave plate, heave", mass(spar, 2), fine + (fine - coarse) / 3),
    ]


def piles(flooded: bool) -> list[Row]:
    omega = [0.8, 2.0, 4.34]  # the last is irregular, for the pile that is dry inside
    found = solved(read(tube(2, -4, 1), water=SHALLOW, thin=flooded), omega, SHALLOW)
    forces, rows = np.abs(found.froude_krylov + found.diffraction)[0, :, 0], []
    for index, rate in enumerate(omega):
        exact = pile_surge(2, SHALLOW, rate, flooded)
        rows += [
            (f"Force at {rate} rad/s", forces[index], pile_force(2, SHALLOW, rate)),
            (f"Added mass at {rate} rad/s", found.added_mass[index, 0, 0], exact.real),
            (f"Damping at {rate} rad/s", found.damping[index, 0, 0], rate * exact.imag),
        ]
    return rows


def thin_limit() -> list[Row]:
    """Half ellipsoids of beam 0.2, 0.1 and 0.05, taken to no beam by a parabola."""
    omega = [2.0, 3.0, 4.0]

    def values(hull: bemfem.Hull) -> Array:
        found = solved(hull, omega, heading=90)
        forces = np.abs(found.froude_krylov + found.diffraction)[0, :, 1]
        return np.array([found.added_mass[:, 1, 1], found.damping[:, 1, 1], forces]).T.ravel()

    thick = [values(bemfem.ellipsoid(4, beam, 1, panels=10_000)) for beam in (0.2, 0.1, 0.05)]
    names = [f"{name} at {w} rad/s" for w in omega for name in ("Added mass", "Damping", "Force")]
    limit = np.array([1, -6, 8]) / 3 @ thick
    return list(zip(names, values(read(fan(0 * Z, 2 * X, Z))), limit, strict=True))


def run() -> Comparison:
    groups = [
        ("limits", "Added mass at the limit frequencies", at_limits(), 2.0),
        ("thin", "An upright plate in sway, and ellipsoids that thin to it", thin_limit(), 3.0),
        ("pile", "A pile in surge", piles(False), 2.0),
        ("flooded", "The same pile flooded, as a thin plate", piles(True), 10.0),
    ]
    checks, tables = [], []
    for key, title, rows, tolerance in groups:
        names, found, expected = zip(*rows, strict=True)
        off = 100 * (np.divide(found, expected) - 1)
        checks.append(Check(f"{title}, worst", off[np.abs(off).argmax()], tolerance, "%"))
        columns = [
            Column("case", "", names),
            Column("found", "", found, ".4g"),
            Column("expected", "", expected, ".4g"),
            Column("off", "%", off, "+.2f"),
        ]
        tables.append(Table(key, title, columns))
    return Comparison(
        title="Thin plates, and piles on the sea bed",
        source="Lamb's discs, MacCamy and Fuchs's force, and a pile's modes of the depth. The "
        "heave plate is solved again by finite volumes. `validation/thin_bodies.py` has them all.",
        published="None: these are formulas.",
        assumed="SI units, a density of 1, and the default panels. Discs have a radius of 1. The "
        "column has a radius of 1 and a draught of 5, on a plate of radius 2.5. The upright plate "
        "is half an ellipse, 4 long and 1 deep. The pile has a radius of 2, in a depth of 4.",
        checks=checks,
        tables=tables,
        remarks="The ellipsoids are solved by ordinary panels, whose own error is part of that "
        "gap. Where a plate pierces the surface, its error in waves falls only as the size of "
        "its panels. The flooded pile in short waves shows that at its worst, since the flow "
        "inside it must cancel the incident wave. Its tolerance records that error, and is no aim.",
    )
