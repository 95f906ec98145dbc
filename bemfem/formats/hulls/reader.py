"""Reading a hull from any kind of file."""

import math
from typing import Literal

import numpy as np

from bemfem.base.errors import InputError, located
from bemfem.base.messages import warn
from bemfem.formats.hulls.kinds import HullFile, read_hull_file
from bemfem.formats.tables.offsets import Offsets
from bemfem.formats.text import FilePath
from bemfem.geometry.hull import Hull
from bemfem.geometry.repair.steps import repair
from bemfem.geometry.surfaces.surface import Surface

Bow = Literal["+x", "-x"]

LONGEST_SHIP = 600.0  # m
FEW_PANELS = 150


def read_hull(
    path: FilePath,
    *,
    waterline: float = 0.0,
    scale: float = 1.0,
    bow: Bow = "+x",
    panels: int | None = None,
) -> Hull:
    """Read, complete and repair a hull, and float it with the water at z = `waterline`.

    Coordinates are multiplied by `scale`, and turned about the z axis if `bow` is "-x";
    `waterline` is in metres after that. `panels` remeshes to about that many.
    """
    if not 1e-9 <= scale <= 1e9:
        raise InputError(f"The scale is {scale}", "Give a positive number, such as 0.001 for mm")
    if bow not in ("+x", "-x"):
        raise InputError(f"The bow is '{bow}'", 'Give "+x" or "-x"')
    if not math.isfinite(waterline):
        raise InputError(f"The waterline is {waterline}", "Give its z in metres")
    with located(path):
        file = read_hull_file(path, waterline, scale)
        points = file.form.points if isinstance(file.form, Offsets) else file.form.vertices
        if not (np.abs(points) < 1e12).all():
            raise InputError("A coordinate is not a finite length", "Export the hull again")
        turn = -1 if bow == "-x" else 1
        points = points * [turn * scale, turn * scale, scale]
        size = float(np.ptp(points, axis=0).max()) if len(points) else 0.0
        millimetres = (
            f"The hull is {size:,.0f} m long, and no ship is over {LONGEST_SHIP:.0f} m. "
            f"If it is in millimetres, set scale = {scale / 1000:g}."
        )
        try:
            hull = _afloat(file, points, waterline, panels)
        except InputError as error:
            if size > LONGEST_SHIP:
                error.remedy = f"{error.remedy.rstrip('.')}. {millimetres}"
            raise
        if size > LONGEST_SHIP:
            warn(millimetres)
        _check_depth(hull, file)
        _check_heading(hull, bow)
    return hull


def _afloat(file: HullFile, points: np.ndarray, waterline: float, panels: int | None) -> Hull:
    if isinstance(file.form, Offsets):
        x, y, z = points.T
        return Hull.from_offsets(x, y, z, waterline, panels=panels)
    surface = repair(Surface(points, file.form.faces), waterline)
    remesh = False if file.is_panel_file else None
    hull = Hull.from_surface(surface, waterline, panels=panels, remesh=remesh)
    if hull.ready and (count := len(hull.mesh()) * len(hull.mesh().reflections)) < FEW_PANELS:
        warn(
            f"The file's {count} wetted panels are used as they are, and fewer than {FEW_PANELS} "
            "give rough results. Set panels = 3000 to remesh."
        )
    return hull


def _check_depth(hull: Hull, file: HullFile) -> None:
    """Catch a waterline that was left out, or given without its scale."""
    keel, top = hull.extent[:, 2]
    span = f"which runs from z = {round(keel, 6) + 0.0:.5g} to {top:.5g}"
    if top < hull.waterline - 1e-3 * (top - keel):
        if hull.waterline:
            raise InputError(
                f"The waterline, z = {hull.waterline:g}, misses the hull, {span}",
                "Check `waterline` and `scale`. A submerged body must have the surface at z = 0",
            )
        warn(f"The hull, {span}, is wholly under water. If it should float, set `waterline`.")
    elif file.kind == "pdstrip" and not hull.waterline and top > 1e-3 * (top - keel):
        warn(f"The waterline is z = 0, but pdstrip's sections end at theirs: set it to {top:g}.")
    elif hull.draught < 0.05 * (top - keel):
        warn(
            f"The draught is only {hull.draught:.3g} m, under 5% of the hull, {span}. "
            "Check `waterline` and `scale`."
        )


def _check_heading(hull: Hull, bow: Bow) -> None:
    if hull.beam > 2 * hull.length:
        warn(
            f"The hull is {hull.length:.4g} m along x and {hull.beam:.4g} m along y. "
            "If it is a ship, export it with x forward and z up."
        )
    elif hull.length > 2.5 * hull.beam and sternness(hull) > 1.8:
        other = "+x" if bow == "-x" else "-x"
        warn(
            "The hull looks back to front: its forward end is wide and shallow, like a stern. "
            f'If it is, set bow = "{other}".'
        )


def sternness(hull: Hull) -> float:
    """Waterline beam over mean depth near the forward end, as a ratio to that near the aft end."""
    reach = hull.length * np.array([0.02, 0.04, 0.06])
    sections = hull.sections(np.r_[hull.fore - reach, hull.aft + reach])
    beams = np.reshape([s.waterline_beam / hull.beam for s in sections], (2, -1)).mean(axis=1)
    areas = np.reshape([s.area / hull.beam / hull.draught for s in sections], (2, -1)).mean(axis=1)
    fore, aft = (beams + 0.02) ** 2 / (areas + 0.01)
    return float(fore / aft)
