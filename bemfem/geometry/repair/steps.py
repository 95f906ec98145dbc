"""From faces as a file gives them to a whole, outward-facing hull.

Each step mends what is safe and says so, or refuses with coordinates. Only the part under water
is held to account. Seams where patches meet without sharing vertices are left as they are.
"""

import numpy as np

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.repair import faces
from bemfem.geometry.repair.edges import Patches, close_gaps
from bemfem.geometry.repair.halves import complete
from bemfem.geometry.repair.holes import close_holes
from bemfem.geometry.repair.waterline import Immersion, drop_lid, level_rim, require_wetted
from bemfem.geometry.surfaces.surface import Surface


def repair(surface: Surface, waterline: float) -> Surface:
    """A surface that is closed under the water, with its normals pointing out."""
    _require_sound(surface)
    surface = faces.weld(surface.select(np.arange(len(surface))))
    require_wetted(surface, waterline)
    surface = faces.drop_repeats(faces.drop_degenerate(faces.untwist(surface)))
    surface = level_rim(drop_lid(surface, waterline), waterline)
    require_wetted(surface, waterline)
    surface = faces.split_warped(surface)
    surface = close_gaps(complete(surface, waterline), waterline)
    surface = close_holes(_wetted_side_out(surface, waterline), waterline)
    _require_thickness(surface, waterline)
    return surface


def _require_sound(surface: Surface) -> None:
    if not len(surface):
        raise InputError("There are no faces", "Export the hull as triangles or quadrilaterals")
    limits.require_within(len(surface), limits.SURFACE_FACES, "faces", "Export a coarser surface")
    if surface.faces.min() < 0 or surface.faces.max() >= len(surface.vertices):
        raise InputError("A face uses a vertex that is not there", "Export the hull again")
    wild = ~(np.abs(surface.vertices) < 1e12).all(axis=1)
    if wild.any():
        raise InputError(
            f"A vertex is at {faces.at(surface.vertices[wild][0])}",
            "Give finite coordinates, in metres",
        )
    if surface.size < 1e-9:
        raise InputError("All the vertices are at one point", "Check the file and the scale")


def _wetted_side_out(surface: Surface, waterline: float) -> Surface:
    patches = Patches.of(surface, waterline)
    if patches.is_one_skin:
        turn = patches.turn
        volumes = Immersion.of(surface, waterline).volumes
        return _turned(surface, turn ^ (np.where(turn, -volumes, volumes).sum() < 0))

    # These compile a ray tracer, which a hull in one piece does without.
    from bemfem.geometry.repair.overlap import unite
    from bemfem.geometry.repair.skin import find_skin

    skin, turn = find_skin(surface, patches, waterline)
    return unite(_turned(surface.select(skin), turn[skin]), waterline)


def _turned(surface: Surface, turn: np.ndarray) -> Surface:
    if not turn.any():
        return surface
    count = "all" if turn.all() else f"{turn.sum():,} of"
    note(f"Turned {count} {len(turn):,} faces over, so that their normals point into the water.")
    return surface.flipped(turn)


def _require_thickness(surface: Surface, waterline: float) -> None:
    immersion = Immersion.of(surface, waterline)
    if immersion.volumes.sum() <= faces.WELD * surface.size * immersion.areas.sum():
        raise faces.sheet_error(surface.corners[immersion.areas > 0])
