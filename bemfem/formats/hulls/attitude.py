"""Signs that a hull is on its side, back to front, or at the wrong depth."""

import numpy as np

from bemfem.base.messages import warn
from bemfem.formats.hulls.kinds import HullFile
from bemfem.geometry.hull import Hull
from bemfem.geometry.surfaces.surface import Surface

Y_UP = 'The hull looks to have y up, where z is expected. If so, set up = "y"; if not, up = "z".'


def looks_y_up(surface: Surface) -> bool:
    """Whether the hull's one plane of symmetry is where a level one would be if y were up.

    It is then even across z, or across x if it lies along z, and uneven along y.
    """
    if not len(surface):
        return False
    low, high = surface.bounds
    spans, middle = high - low, (low + high) / 2
    across = 0 if spans[2] > 1.5 * spans[:2].max() else 2
    if spans.min() <= 0 or spans[1] > 3 * spans[across]:
        return False
    off_origin = np.abs(middle) / spans
    if off_origin[1] < 0.004 < off_origin[across] or not surface.areas.any():
        return False
    corners = surface.corners
    centres = np.where(surface.is_triangle[:, None], corners[:, :3].mean(axis=1), corners.mean(1))
    lopsided = np.abs(surface.areas @ centres / surface.areas.sum() - middle) / spans
    is_half = spans[0] > 3 * spans[1:].max() and abs(off_origin[2] - 0.5) < 0.004
    if is_half and off_origin[1] < 0.35 and lopsided[1] > 0.015:
        return True  # a slender half, cut at z = 0
    if lopsided[across] > 0.004 or spans[1] > 1.5 * spans[across]:
        return False
    if across == 2 and abs(low[1]) < 1e-3 * spans[1] and _is_open_below(surface):
        return False  # the port half of a body of revolution
    is_centred = off_origin[across] < 0.004 and spans[across] > spans[1]
    return bool(lopsided[1] > 0.015 or (is_centred and 0.02 < off_origin[1] < 0.6))


def _is_open_below(surface: Surface) -> bool:
    """Whether most of what faces along y is high up, so that the lowest y is no bottom."""
    low, high = surface.bounds[:, 1]
    shown = np.abs(surface.area_vectors[:, 1])
    return bool(
        shown @ (surface.corners[..., 1].mean(axis=1) - low) > 0.6 * (high - low) * shown.sum()
    )


def check_depth(hull: Hull, file: HullFile) -> None:
    """Catch a waterline that was left out, or given without its scale."""
    keel, top = hull.extent[:, 2]
    span = f"which runs from z = {round(keel, 6) + 0.0:.5g} to {top:.5g}"
    if top < hull.waterline - 1e-3 * (top - keel):
        warn(
            f"The hull, {span}, is wholly under water, with the surface at "
            f"z = {hull.waterline:g}. If it should float, check `waterline` and `scale`."
        )
    elif file.waterline and not hull.waterline:
        warn(f"The waterline is z = 0, but the file has z = {file.waterline:g}. Set `waterline`.")
    elif file.kind == "pdstrip" and not hull.waterline and top > 1e-3 * (top - keel):
        warn(f"The waterline is z = 0, but pdstrip's sections end at theirs: set it to {top:g}.")
    elif hull.draught < 0.05 * (top - keel):
        warn(
            f"The draught is only {hull.draught:.3g} m, under 5% of the hull, {span}. "
            "Check `waterline` and `scale`."
        )


def check_heading(hull: Hull, bow: str) -> None:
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
    return float(fore / max(aft, 0.25))  # a rudder alone is finer than any bow
