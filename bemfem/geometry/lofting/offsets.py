"""Checking a table of offsets, and putting its stations in one order."""

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.lofting.sides import one_side
from bemfem.geometry.sections.contours import enclosed_area
from bemfem.geometry.sections.section import Section


def half_stations(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, waterline: float
) -> tuple[Array, list[Array]]:
    """Rising x, and at each the (y, z) of the port half, from the keel to the deck edge."""
    points = _checked(x, y, z)
    low, high = points[:, 2].min(), points[:, 2].max()
    points[np.abs(points[:, 2] - waterline) < 1e-4 * (high - low), 2] = waterline
    points = points[np.argsort(points[:, 0], kind="stable")]
    xs, starts = np.unique(points[:, 0], return_index=True)
    if len(xs) < 2:
        raise InputError("the offsets have only one station", "Give stations at two or more x")
    if points[:, 1].min() < 0 < points[:, 1].max():
        note("The offsets lie on both sides of the centreline. Half of each station is mirrored.")
    half_breadth = np.abs(points[:, 1]).max()
    stations = zip(xs, np.split(points[:, 1:], starts[1:]), strict=True)
    outlines = [one_side(at, outline, half_breadth, waterline) for at, outline in stations]
    points[:, 1] = np.abs(points[:, 1])
    twin = points[:, 1].min() > 0 and any(_hangs_free(outline, waterline) for outline in outlines)
    outlines = [_upwards(outline, twin) for outline in outlines]
    if not any(np.ptp(outline[:, 0]) for outline in outlines) or low == high:
        raise InputError("the offsets enclose no volume", "Give each station a breadth and height")

    open_top = np.array([o[-1, 0] > 0 and (o[0] != o[-1]).any() for o in outlines])
    top = points[:, 2].max()
    if not waterline > low or (open_top.any() and waterline > top):
        raise InputError(
            f"the waterline at z = {waterline:g} misses the hull, which runs from z = {low:g} to "
            f"{high:g}",
            "Give a waterline in that range",
        )
    for index, station in enumerate(xs):
        outline = outlines[index]
        if np.ptp(outline[:, 0]) == 0:
            continue
        if not twin and open_top[index] and _is_bulb(outline, points, waterline):
            outlines[index] = np.vstack([outline, [0, outline[-1, 1]]])
            open_top[index] = False
        _require_section(station, outlines[index], waterline)
    return xs, outlines if twin else _with_stems(outlines, open_top)


def _checked(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
    x, y, z = (np.asarray(values, float) for values in (x, y, z))
    if x.ndim != 1 or not x.shape == y.shape == z.shape or len(x) < 3:
        raise InputError("the offsets are too few, or uneven", "Give an x, y and z for each point")
    if not (np.abs([x, y, z]) < 1e9).all():
        raise InputError("the offsets hold a value that is not a length", "Give finite numbers")
    y = np.where(np.abs(y) < 1e-5 * np.abs(y).max(), 0.0, y)
    return np.column_stack([x, y, z])


def _hangs_free(points: Array, waterline: float) -> bool:
    """Whether a station is one hull of a pair: a loop, or with both ends clear of the water."""
    looped = len(points) > 3 and (points[0] == points[-1]).all()
    return bool(looped or points[[0, -1], 1].min() >= waterline > points[:, 1].min())


def _upwards(points: Array, twin: bool) -> Array:
    """Anticlockwise, starting where the outline leaves the centreline."""
    points = points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
    if not points[:, 0].any():
        return points
    closed = points if twin else np.vstack([[0, points[0, 1]], points, [0, points[-1, 1]]])
    area = enclosed_area(closed)
    if area < 0 or (area == 0 and points[0, 0] > points[-1, 0]):
        points = points[::-1]
    if twin:
        return points
    if points[0, 0] > 0:
        return np.vstack([[0, points[0, 1]], points])
    return points[np.flatnonzero(points[:, 0])[0] - 1 :]


def _is_bulb(outline: Array, points: Array, waterline: float) -> bool:
    """Whether a station stops under water, narrow enough there to be the top of a bulb."""
    y, z = outline[-1]
    return bool(z < waterline and y < min(0.25 * points[:, 1].max(), outline[:, 0].max()))


def _require_section(station: float, outline: Array, waterline: float) -> None:
    """Refuse a station that is open under water or crosses itself."""
    if outline[:, 1].min() < waterline and outline[:, 0].any() and np.ptp(outline[:, 1]) > 0:
        try:
            Section.from_points(outline[:, 0], outline[:, 1], waterline)
        except InputError as error:
            if "no area" not in error.problem:
                raise InputError(f"at x = {station:g}, {error.problem}", error.remedy) from None


def _with_stems(outlines: list[Array], open_top: Array) -> list[Array]:
    """Carry closed stations, such as a bulb's, up the centreline to the nearest deck edge."""
    decked = np.flatnonzero(open_top)
    for index in np.flatnonzero(~open_top) if len(decked) else ():
        top = outlines[decked[np.abs(decked - index).argmin()]][-1, 1]
        outline = outlines[index]
        if top > outline[-1, 1] and outline[:, 0].any():
            outlines[index] = np.vstack([outline, [0, top]])
    return outlines
