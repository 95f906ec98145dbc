"""Telling thin plates that are meant from scraps, and from a hull with a hole."""

import numpy as np

from bemfem.base.messages import note
from bemfem.geometry.repair.bed import closed_over
from bemfem.geometry.repair.cuts import joined_bodies
from bemfem.geometry.repair.edges import GAP
from bemfem.geometry.repair.faces import counted, extent
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.surface import Surface

_SCRAP = 5e-4  # of the wetted area


def is_flat(surface: Surface) -> bool:
    spread = np.linalg.svd(surface.vertices - surface.vertices.mean(axis=0), compute_uv=False)
    return bool(spread[-1] < 1e-5 * spread[0])


def without_scraps(sheets: Surface, skin: Surface, waterline: float) -> Surface:
    """Less the pieces that are too small to be fins, such as CAD leaves behind."""
    if not len(sheets) or not len(skin):
        return sheets
    piece, areas = joined_bodies(sheets), Immersion.of(sheets, waterline).areas
    small = np.bincount(piece, areas)[piece] < _SCRAP * Immersion.of(skin, waterline).areas.sum()
    if small.any():
        note(
            f"Dropped {counted(len(np.unique(piece[small])), 'scrap')} of no thickness, "
            f"{areas @ small:.3g} m² in all, {extent(sheets.corners[small])}."
        )
    return sheets.select(~small)


def closed_by(sheets: Surface, skin: Surface) -> Surface:
    """The skin, closed where an open end of it stands on a sheet, as a column on a heave plate."""
    if not len(sheets):
        return skin
    from bemfem.geometry.remeshing.nearest import Target

    edges, among = skin.edges.unpaired(), np.zeros(len(skin.vertices), bool)
    points = skin.vertices[edges.a]
    feet = Target(sheets.vertices[sheets.triangles]).project(points)[0]
    among[edges.a] = np.linalg.norm(feet - points, axis=1) < GAP * skin.size
    return closed_over(skin, among)


def mirrored_as(sheets: Surface, part: Surface, whole: Surface) -> Surface:
    """Sheets that were given with a half or a quarter of a hull, with the same images."""
    slack = GAP * whole.size
    for axis in (1, 0):
        plane = whole.bounds[:, axis].mean()
        if np.ptp(whole.bounds[:, axis]) > 1.5 * np.ptp(part.bounds[:, axis]):
            side = np.sign(part.bounds[:, axis].mean() - plane)
            if (side * (sheets.bounds[:, axis] - plane) > -slack).all():
                sheets = sheets.with_mirror_image(axis, 0.0 if abs(plane) < slack else plane)
    return sheets
