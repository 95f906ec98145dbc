"""Where a hull stops at a plane, open or walled."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.repair.edges import GAP, is_wet, open_edges, without_gaps
from bemfem.geometry.repair.faces import WELD
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.edges import Edges, groups
from bemfem.geometry.surfaces.surface import Surface


@dataclass(frozen=True, eq=False)
class Cut:
    """Open edges in a plane normal to an axis, with the hull to one side.

    `rim` has their ends, and `opening` a label for each end that is shared along one opening.
    If any opening is wet, those that are dry are left out.
    """

    plane: float
    rim: Array
    opening: Array
    is_wet: bool
    is_overhung: bool  # whether anything reaches past the plane
    is_walled: bool  # whether faces close part of it


def find_cut(surface: Surface, waterline: float, axis: int) -> Cut | None:
    """Where the hull stops with open edges: at zero, or else at either extreme."""
    surface = without_gaps(surface)
    edges = open_edges(surface)
    low, high = surface.bounds[:, axis]
    if not len(edges) or high - low < 4 * GAP * surface.size:
        return None
    cuts = (_cut_at(surface, edges, waterline, axis, float(plane)) for plane in (0, low, high))
    return next(filter(None, cuts), None)


def _cut_at(
    surface: Surface, edges: Edges, waterline: float, axis: int, plane: float
) -> Cut | None:
    tolerance, offsets = GAP * surface.size, surface.vertices[:, axis] - plane
    near: Array = np.abs(offsets) <= tolerance
    if not (found := near[edges.a] & near[edges.b]).any():
        return None
    offsets = offsets * np.sign(offsets[surface.faces].mean(axis=1) @ surface.areas)
    # Their faces lead away to the hull's side, as those of a fin in the plane do not.
    edges = edges.select(
        found & (offsets[surface.faces[edges.left]].max(1) > 10 * WELD * surface.size)
    )
    if not len(edges):
        return None
    ends = np.r_[edges.a, edges.b]
    rim, along = surface.vertices[ends], 1 - axis
    is_long = np.ptp(rim[:, along]) > 0.5 * np.ptp(surface.bounds[:, along])
    beyond = surface.areas @ (offsets[surface.faces].mean(axis=1) < -tolerance)
    is_overhung = bool(offsets.min() < -tolerance)
    if is_overhung and (not is_long or beyond > 0.35 * surface.areas.sum()):
        return None  # what lies past the plane is more than a rudder
    wall = (
        surface.areas
        @ near[surface.faces].all(axis=1)
        / max(np.ptp(rim, axis=0)[[along, 2]].prod(), 1e-300)
    )
    if (axis == 0 and wall > 0.9) or (axis == 1 and plane and (wall > 0.1 or not is_long)):
        return None  # cracks round a flat end or side
    under = bool(is_wet(surface, waterline)[ends].any())
    # A cut crosses the faces, where the open rim of a side that touches the plane does not.
    lengths = np.linalg.norm(surface.vertices[edges.b] - surface.vertices[edges.a], axis=1)
    square = np.abs(surface.area_vectors[edges.left, axis]) < 0.5 * surface.areas[edges.left]
    if not under and (plane or lengths @ square <= 0.5 * lengths.sum()):
        return None
    opening = groups(len(offsets), edges.a, edges.b)[ends]
    if (plane or axis == 0) and all(_is_straight(rim[opening == n]) for n in np.unique(opening)):
        return None  # the free edges of plates
    if under:
        kept = np.isin(opening, opening[is_wet(surface, waterline)[ends]])
        ends, rim, opening = ends[kept], rim[kept], opening[kept]
        if axis == 0 and rim[:, 2].max() < waterline - tolerance and 1 in np.bincount(ends):
            return None  # the foot of a raked end
    return Cut(plane, rim, opening, under, is_overhung, bool(wall > 0.02))


def _is_straight(points: Array) -> bool:
    spread = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    return bool(spread[1] < 1e-3 * spread[0])


def side_walls(surface: Surface, waterline: float) -> Literal["one", "two"] | None:
    """Whether the largest body stops at a wall on y = 0, and if it has a like one opposite."""
    tolerance = GAP * surface.size
    on_plane = np.abs(surface.corners[..., 1]).max(axis=1) <= tolerance
    if surface.areas[on_plane].sum() < 0.01 * surface.areas.sum():
        return None
    if min(np.abs(surface.bounds[:, 1])) > tolerance:
        body = joined_bodies(surface)
        main = body == np.bincount(body, surface.areas).argmax()
        surface, on_plane = surface.select(main), on_plane[main]
    low, high = surface.bounds[:, 1]
    if min(abs(low), abs(high)) > tolerance or high - low < 4 * tolerance:
        return None
    wetted = Immersion.of(surface, waterline).areas
    profile = (wetted * np.abs(surface.area_vectors[:, 1]) / surface.areas)[~on_plane].sum()
    wall = wetted[on_plane].sum()
    if wall <= 0.5 * profile:
        return None
    return "one" if wall > 0.98 * profile and not has_flat_side(surface, waterline, 0) else "two"


def has_flat_side(surface: Surface, waterline: float, plane: float) -> bool:
    """Whether the side away from y = `plane` is one flat wall."""
    distance, tolerance = np.abs(surface.vertices[:, 1] - plane), GAP * surface.size
    shown = Immersion.of(surface, waterline).areas * np.abs(surface.area_vectors[:, 1])
    shown /= surface.areas
    far = (distance >= distance.max() - tolerance)[surface.faces].all(axis=1)
    return bool(
        shown[far].sum() >= 0.95 * shown[(distance > tolerance)[surface.faces].any(1)].sum()
    )


def joined_bodies(surface: Surface) -> Array:
    """A label for each face, shared by those that are joined through vertices."""
    return groups(len(surface.vertices), surface.edges.a, surface.edges.b)[surface.faces[:, 0]]
