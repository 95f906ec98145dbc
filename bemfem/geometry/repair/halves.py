"""Completing half and quarter hulls that do not say what they are."""

from typing import Literal

import numpy as np

from bemfem.base.messages import note, warn
from bemfem.geometry.repair.edges import GAP, wet_edges
from bemfem.geometry.repair.faces import drop_repeats, weld
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.surface import Surface


def complete(surface: Surface, waterline: float) -> Surface:
    """Mirror a hull that is cut off at y = 0, at x = 0, or at both."""
    half = _cut(surface, waterline, axis=1)
    if half == "open":
        note("The hull is a half, cut at y = 0: added its mirror image.")
    elif half == "walled":
        warn(
            "The hull ends in a flat wall at y = 0, so it is taken as a half: added its mirror "
            "image. If it is whole, move it off that plane."
        )
    if half:
        surface = _mirrored(surface, axis=1)
    if _cut(surface, waterline, axis=0) == "open":
        # The same faces could be a hull whose flat end was left out.
        (note if half else warn)(
            "The hull is open across its full section at x = 0: added its mirror image, which "
            "doubles its length. If that is its end, close it in the file."
        )
        surface = _mirrored(surface, axis=0)
    return surface


def _mirrored(surface: Surface, axis: int) -> Surface:
    return drop_repeats(weld(surface.with_mirror_image(axis)))


def _cut(surface: Surface, waterline: float, axis: int) -> Literal["open", "walled"] | None:
    """How the hull stops at the plane where coordinate `axis` is zero, if it does."""
    tolerance = GAP * surface.size
    low, high = surface.bounds[:, axis]
    if min(abs(low), abs(high)) > tolerance or high - low < 4 * tolerance:
        return None
    distance = np.abs(surface.vertices[:, axis])
    wetted = Immersion.of(surface, waterline).areas
    on_plane = (distance <= tolerance)[surface.faces].all(axis=1)
    profile = (wetted * np.abs(surface.area_vectors[:, axis]) / surface.areas)[~on_plane].sum()
    wall = wetted[on_plane].sum()
    if wall > 0.5 * profile:
        # A half that is closed along the centreplane, unless it is a whole with two flat sides.
        opposite = (distance >= distance.max() - tolerance)[surface.faces].all(axis=1)
        return "walled" if wall > 0.98 * profile and wetted[opposite].sum() < 0.95 * wall else None

    edges = wet_edges(surface, waterline).unpaired()
    edges = edges.select(np.maximum(distance[edges.a], distance[edges.b]) <= tolerance)
    if not len(edges) or not profile:
        return None
    if axis == 1:
        return "open"
    # A cut amidships spans the hull, as an open transom does not.
    cut, body = surface.vertices[np.r_[edges.start, edges.end]], surface.corners[wetted > 0]
    wide = np.ptp(cut[:, 1]) > 0.95 * np.ptp(body[..., 1])
    deep = waterline - cut[:, 2].min() > 0.95 * (waterline - body[..., 2].min())
    return "open" if wide and deep else None
