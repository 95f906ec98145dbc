"""Reading a hull from any kind of file."""

import math
from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, located
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.formats.hulls.attitude import Y_UP, check_depth, check_heading, looks_y_up
from bemfem.formats.hulls.kinds import HullFile, read_hull_file
from bemfem.formats.tables.offsets import Offsets
from bemfem.formats.text import FilePath
from bemfem.geometry.hull import Hull
from bemfem.geometry.repair.faces import weld
from bemfem.geometry.repair.halves import Mirror, complete
from bemfem.geometry.repair.plates import is_flat, mirrored_as
from bemfem.geometry.repair.steps import Repaired, repair, sound
from bemfem.geometry.sheets.fitting import fitted
from bemfem.geometry.surfaces.surface import Surface

Bow = Literal["+x", "-x"]
Up = Literal["z", "y"]

LONGEST_SHIP = 600.0  # m
FEW_PANELS = 150


def read_hull(
    path: FilePath | None,
    *,
    waterline: float = 0.0,
    scale: float = 1.0,
    bow: Bow = "+x",
    panels: int | None = None,
    mirror: Mirror | None = None,
    up: Up | None = None,
    water: Water = Water(),
    sheets: FilePath | None = None,
) -> Hull:
    """Read, complete and repair a hull, and float it with the water at z = `waterline`.

    Coordinates are multiplied by `scale`, and turned about the z axis if `bow` is "-x";
    `waterline` is in metres after that. `panels` remeshes to about that many.

    `mirror` says what the file leaves out, beyond its own symmetry flags: "y" for a half, "x" for a
    fore or aft body, "xy" for a quarter, or "none". Without it the faces decide. With `up` = "y",
    the file's y becomes z, and its z becomes −y.

    Faces with the sea on both sides are thin plates, and so are all those in the file `sheets`,
    which has the same axes and units. With `sheets`, `path` may be None. A body that ends at the
    bed of the `water` stands on it.
    """
    if not 1e-9 <= scale <= 1e9:
        raise InputError(f"The scale is {scale}", "Give a positive number, such as 0.001 for mm")
    if bow not in ("+x", "-x"):
        raise InputError(f"The bow is '{bow}'", 'Give "+x" or "-x"')
    if mirror not in (None, *get_args(Mirror)):
        raise InputError(f"The mirror is '{mirror}'", 'Give "none", "y", "x" or "xy"')
    if up not in (None, *get_args(Up)):
        raise InputError(f"Up is '{up}'", 'Give "z" or "y"')
    if not math.isfinite(waterline):
        raise InputError(f"The waterline is {waterline}", "Give its z in metres")
    plates = None if sheets is None else read_sheets(sheets, scale=scale, bow=bow, up=up)
    if path is None:
        if sheets is None or plates is None:
            raise InputError("There is no file to read", "Give a hull, or `sheets`")
        with located(sheets):
            plates = complete(plates, waterline, mirror or "none")
            return fitted(Hull(plates.select(slice(0)), waterline, 0, panels, sheets=plates), water)
    with located(path):
        file = _placed(read_hull_file(path, waterline, scale), scale, bow, up)
        doubts = _doubts(file.form, scale, up)
        try:
            hull = _afloat(file, plates, waterline, water, panels, mirror)
        except InputError as error:
            error.remedy = " ".join([f"{error.remedy.rstrip('.')}.", *doubts]).lstrip(". ")
            raise
        for doubt in doubts:
            warn(doubt)
        if hull.hydrostatics.volume and not hull.grounded:
            check_depth(hull, file)
            check_heading(hull, bow)
    return hull


def read_sheets(
    path: FilePath, *, scale: float = 1.0, bow: Bow = "+x", up: Up | None = None
) -> Surface:
    """All the faces of a file, as thin plates in the hull's axes."""
    with located(path):
        file = _placed(read_hull_file(path, 0.0, scale), scale, bow, up)
        if isinstance(file.form, Offsets):
            raise InputError("Offsets cannot describe thin plates", "Give a mesh or a CAD file")
        return weld(sound(file.form.joined(file.dipoles) if file.dipoles else file.form))


def _placed(file: HullFile, scale: float, bow: Bow, up: Up | None) -> HullFile:
    """In the hull's axes and in metres, without the points that no face uses."""
    turn = -1 if bow == "-x" else 1

    def moved(points: Array) -> Array:
        if not (np.abs(points) < 1e12).all():
            raise InputError("A coordinate is not a finite length", "Export the hull again")
        upright = points[:, [0, 2, 1]] * [1, -1, 1] if up == "y" else points
        return upright * [turn * scale, turn * scale, scale]

    def placed(surface: Surface) -> Surface:
        used = surface.select(slice(None))
        return Surface(moved(used.vertices), used.faces)

    if not isinstance(file.form, Offsets):
        return replace(file, form=placed(file.form), dipoles=file.dipoles and placed(file.dipoles))
    if up == "y":
        raise InputError("`up` does not apply to offsets", "Remove it, and name the heights z")
    return replace(file, form=replace(file.form, points=moved(file.form.points)))


def _doubts(form: Surface | Offsets, scale: float, up: Up | None) -> list[str]:
    """What may be wrong with the file's units and axes, whether or not it can be floated."""
    points = form.points if isinstance(form, Offsets) else form.vertices
    size = float(np.ptp(points, axis=0).max()) if len(points) else 0.0
    doubts = []
    if size > LONGEST_SHIP:
        doubts.append(
            f"The hull is {size:,.0f} m long, and no ship is over {LONGEST_SHIP:.0f} m. "
            f"If it is in millimetres, set scale = {scale / 1000:g}."
        )
    if up is None and isinstance(form, Surface) and looks_y_up(form) and not is_flat(form):
        doubts.append(Y_UP)
    return doubts


def _afloat(
    file: HullFile,
    plates: Surface | None,
    waterline: float,
    water: Water,
    panels: int | None,
    mirror: Mirror | None,
) -> Hull:
    if isinstance(file.form, Offsets):
        if "x" in (mirror or ""):
            raise InputError("Offsets are not mirrored in x", "Give the stations of both ends")
        x, y, z = file.form.points.T
        hull = Hull.from_offsets(x, y, z, waterline, panels=panels)
        sheets = plates and complete(plates, waterline, mirror or "none")
        return fitted(replace(hull, sheets=sheets), water) if sheets else hull
    found = Repaired(file.form, file.form)
    if len(file.form) or not file.dipoles:
        found = repair(file.form, waterline, mirror, water.depth)
    skin, sheets = found.skin, found.sheets
    for given in filter(None, (file.dipoles, plates)):
        sheets = sheets.joined(mirrored_as(given, file.form, skin) if len(skin) else given)
    if not len(skin):
        return fitted(Hull(skin, waterline, panels=panels, sheets=sheets), water)
    remesh = False if file.is_panel_file else None
    hull = Hull.from_surface(skin, waterline, panels=panels, remesh=remesh)
    if hull.ready and (count := len(hull.mesh()) * len(hull.mesh().reflections)) < FEW_PANELS:
        warn(
            f"The file's {count} wetted panels are used as they are, and fewer than {FEW_PANELS} "
            "give rough results. Set panels = 3000 to remesh."
        )
    return fitted(replace(hull, sheets=sheets) if len(sheets) else hull, water)
