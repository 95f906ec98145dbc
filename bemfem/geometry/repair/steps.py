"""From faces as a file gives them to a whole, outward-facing hull.

Each step mends what is safe and says so, or refuses with coordinates. Only the part under water
is held to account. Seams where patches meet without sharing vertices are left as they are.
"""

import math
from dataclasses import dataclass

import numpy as np

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.base.messages import collect, note, warn
from bemfem.base.work import kept
from bemfem.geometry.repair import faces
from bemfem.geometry.repair.bed import floored, settled
from bemfem.geometry.repair.edges import Patches, close_gaps
from bemfem.geometry.repair.ends import cap_ends
from bemfem.geometry.repair.halves import Mirror, complete
from bemfem.geometry.repair.holes import close_holes
from bemfem.geometry.repair.plates import closed_by, is_flat, without_scraps
from bemfem.geometry.repair.tangles import drop_echoes, scraps, untangle
from bemfem.geometry.repair.waterline import Immersion, drop_lid, level_rim, require_wetted
from bemfem.geometry.surfaces.surface import Surface

_OPEN = 0.5  # of the area: one patch with more than this open may be a curved plate


@dataclass(frozen=True, eq=False)
class Repaired:
    """`skin` is closed under the water, with its normals pointing out. `sheets` are the faces that
    have the sea on both sides, in no particular orientation. Either may have no faces."""

    skin: Surface
    sheets: Surface


def repair(
    surface: Surface, waterline: float, mirror: Mirror | None = None, depth: float = math.inf
) -> Repaired:
    """A body may be open where it stands on a sea bed, `depth` below the waterline."""
    reaches = (surface.vertices[:, 2] < waterline - 0.99 * depth).any()
    return kept(_repaired, surface, waterline, mirror, depth if reaches else math.inf)


def _repaired(surface: Surface, waterline: float, mirror: Mirror | None, depth: float) -> Repaired:
    surface = faces.weld(sound(surface))
    require_wetted(surface, waterline)
    surface = faces.drop_repeats(faces.drop_degenerate(faces.untwist(surface)))
    surface = level_rim(drop_lid(surface, waterline), waterline)
    require_wetted(surface, waterline)
    surface = faces.split_warped(settled(surface, waterline, depth))
    given, skin = surface, surface.select(slice(0))
    if not is_flat(surface):
        with collect() as messages:
            surface = close_gaps(complete(surface, waterline, mirror), waterline)
            surface = drop_echoes(floored(surface, waterline - depth), waterline)
            require_wetted(surface, waterline)
            skin, sheets = _wetted_side_out(cap_ends(surface, waterline), waterline)
        if len(skin):
            messages.repeat()
        else:
            warn(
                "The faces enclose nothing, so all are taken as thin plates. Name the file as "
                "`sheets` to confirm. If it is a hull, close it, or set `mirror` or `waterline`."
            )
    if not len(skin):
        return Repaired(skin, complete(given, waterline, mirror or "none"))
    skin = close_holes(untangle(closed_by(sheets, skin), waterline), waterline)
    _require_thickness(skin, waterline)
    return Repaired(skin, without_scraps(sheets, skin, waterline))


def sound(surface: Surface) -> Surface:
    """Without the vertices that no face uses, whatever they hold."""
    if not len(surface):
        raise InputError("There are no faces", "Export the hull as triangles or quadrilaterals")
    limits.require_within(len(surface), limits.SURFACE_FACES, "faces", "Export a coarser surface")
    if surface.faces.min() < 0 or surface.faces.max() >= len(surface.vertices):
        raise InputError("A face uses a vertex that is not there", "Export the hull again")
    surface = surface.select(slice(None))
    wild = ~(np.abs(surface.vertices) < 1e12).all(axis=1)
    if wild.any():
        raise InputError(
            f"A vertex is at {faces.at(surface.vertices[wild][0])}",
            "Give finite coordinates, in metres",
        )
    if surface.size < 1e-9:
        raise InputError("All the vertices are at one point", "Check the file and the scale")
    return surface


def _wetted_side_out(surface: Surface, waterline: float) -> tuple[Surface, Surface]:
    """The skin, and the sheets."""
    patches = Patches.of(surface, waterline)
    if patches.is_one_skin and not _is_shallow(surface.flipped(patches.turn), waterline):
        turn = patches.turn
        volumes = Immersion.of(surface, waterline).volumes
        turn = turn ^ (np.where(turn, -volumes, volumes).sum() < 0)
        return _turned(surface, turn), surface.select(slice(0))

    # These compile a ray tracer, which a hull in one piece does without.
    from bemfem.geometry.repair.overlap import unite
    from bemfem.geometry.repair.skin import find_skin

    is_skin, is_sheet, turn = find_skin(surface, patches, waterline)
    if not (is_skin & patches.wet).any():
        return surface.select(slice(0)), surface.select(is_sheet)
    skin, body = _turned(surface.select(is_skin), turn[is_skin]), patches.bodies[is_skin]
    loose = scraps(skin, waterline)
    if loose.any():
        where = faces.extent(skin.corners[loose])
        note(f"Dropped {faces.counted(loose.sum(), 'stray face')}, {where}.")
    return unite(skin.select(~loose), body[~loose], waterline), surface.select(is_sheet)


def _is_shallow(patch: Surface, waterline: float) -> bool:
    """Whether the wet faces leave an opening, other than the waterplane, of much of their area."""
    wet = Immersion.of(patch, waterline).areas
    opening = (wet / patch.areas) @ patch.area_vectors
    if patch.bounds[1, 2] >= waterline:
        opening[2] = 0
    return bool(np.linalg.norm(opening) > _OPEN * wet.sum())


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
