"""Placing a hull's thin plates, and standing it on the sea bed if it reaches there."""

from dataclasses import replace

from bemfem.base.messages import note, warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.geometry.repair.bed import settled
from bemfem.geometry.repair.faces import extent
from bemfem.geometry.sheets.wet import TOUCHING

_NARROW = 0.1  # of a plate's width


def fitted(hull: Hull, water: Water) -> Hull:
    """Says how the plates and the bed are taken, since either changes the answer greatly."""
    if hull.sheets:
        hull = replace(hull, sheets=settled(hull.sheets, hull.waterline, water.depth))
    if abs(hull.deepest / water.depth - 1) < 1e-10:
        hull = replace(hull, grounded=True)
        foot = " No water presses on its foot, though the hydrostatics count its whole volume."
        note(
            f"The body stands on the sea bed, {water.depth:.6g} m down."
            + foot * bool(hull.hydrostatics.volume)
        )
    if not hull.sheets:
        return hull
    if (plates := hull.plates) is None:
        warn(f"The thin plates {extent(hull.sheets.corners)} are all dry, or within the body.")
        return replace(hull, sheets=None)
    joint = f"They join the body along {plates.root_length:.3g} m."
    if not plates.root_length:
        joint = "They do not touch the body." if plates.skin else "There is no other body."
    note(
        f"Took {plates.sheet.areas.sum():.3g} m² as thin plates with the sea on both sides, "
        f"{extent(hull.to_hull(plates.sheet.points))}. {joint}"
    )
    width = plates.sheet.width
    if (beside := plates.length_within(_NARROW) - plates.root_length) > width:
        warn(
            f"For {beside:.3g} m a thin plate stands {TOUCHING * width:.2g} to "
            f"{_NARROW * width:.2g} m off the body. Water is let through that gap, which is too "
            "narrow to be solved well. If there should be none, draw the plate into the body."
        )
    return hull
