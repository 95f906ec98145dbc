"""What is under the water, and the repairs that are made at the waterline."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.repair.edges import is_wet
from bemfem.geometry.repair.faces import WELD, counted
from bemfem.geometry.surfaces.surface import Surface

LEVEL = 2e-3  # of the draught: a rim or a lid this near the waterline was meant to be on it


@dataclass(frozen=True, eq=False)
class Immersion:
    """Each face's wetted area, and its share −∫ depth n_z dS of the displaced volume."""

    areas: Array
    volumes: Array

    @classmethod
    @lru_cache(maxsize=1)  # each step of a repair asks again
    def of(cls, surface: Surface, waterline: float) -> "Immersion":
        a, b, c = surface.vertices[surface.triangles.T]
        vectors = np.cross(b - a, c - a) / 2
        depths = np.sort(waterline - np.stack([a[:, 2], b[:, 2], c[:, 2]]), axis=0)
        share = (depths[0] >= 0) * 1.0
        mean_depth = share * depths.mean(axis=0)
        # The waterline cuts a similar triangle off the corner that is alone on its side.
        cut = np.flatnonzero((depths[0] < 0) & (depths[2] > 0))
        least, middle, most = depths[:, cut]
        tip_is_wet = middle <= 0
        tip = tip_is_wet * most + ~tip_is_wet * least
        far = least + most - tip
        tip_share = tip**2 / ((tip - middle) * (tip - far))
        share[cut] = np.where(tip_is_wet, tip_share, 1 - tip_share)
        tip_depth = tip_share * tip / 3
        mean_depth[cut] = np.where(tip_is_wet, tip_depth, (least + middle + most) / 3 - tip_depth)
        return cls(
            np.bincount(surface.triangle_faces, share * np.linalg.norm(vectors, axis=1)),
            np.bincount(surface.triangle_faces, -mean_depth * vectors[:, 2]),
        )


def require_wetted(surface: Surface, waterline: float) -> None:
    if not len(surface) or not is_wet(surface, waterline).any():
        low, high = surface.bounds[:, 2]
        raise InputError(
            f"The waterline, z = {waterline:g}, misses the hull, "
            f"which runs from z = {round(low, 6) + 0.0:.5g} to {high:.5g}",
            "Set `waterline` to the height of the water in the hull's own axes, after `scale`",
        )


def drop_lid(surface: Surface, waterline: float) -> Surface:
    """Drop the faces that lie in the free surface."""
    near = np.abs(surface.vertices[:, 2] - waterline) <= _tolerance(surface, waterline)
    level = np.abs(surface.area_vectors[:, 2]) > 0.9999 * surface.areas
    lid = near[surface.faces].all(axis=1) & level
    if not lid.any() or lid.all():
        return surface
    note(f"Dropped {counted(lid.sum(), 'panel')} lying in the free surface.")
    return surface.select(~lid)


def level_rim(surface: Surface, waterline: float) -> Surface:
    """Put on the waterline an open rim that misses it by rounding."""
    offset = np.abs(surface.vertices[:, 2] - waterline)
    near = offset <= _tolerance(surface, waterline)
    with_freeboard = ((surface.vertices[:, 2] > waterline) & ~near)[surface.faces].any(axis=1)
    near[surface.faces[with_freeboard]] = False
    edges = surface.edges
    rim = edges.select(near[edges.a] & near[edges.b]).unpaired()
    moved = np.union1d(rim.start, rim.end)
    if not offset[moved].any():
        return surface
    if offset[moved].max() > WELD * surface.size:
        note(
            f"Moved the hull's open rim onto the waterline, by {offset[moved].max():.2g} m at most."
        )
    vertices = surface.vertices.copy()
    vertices[moved, 2] = waterline
    return Surface(vertices, surface.faces)


def _tolerance(surface: Surface, waterline: float) -> float:
    low, high = surface.bounds[:, 2]
    return max(WELD * surface.size, LEVEL * (min(waterline, high) - low))
