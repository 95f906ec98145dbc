"""Cross-sections of a panelled surface."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.sections.contours import chain, mirrored
from bemfem.geometry.sections.section import Section


def slice_mesh(mesh: Mesh, xs: Array) -> list[Section]:
    """The section of the whole body at each x."""
    x = mesh.vertices[:, 0].take(mesh.faces.T)
    low, high = x.min(axis=0), x.max(axis=0)
    if mesh.mirror_x is not None:  # the stored half is the forward one
        xs = mesh.mirror_x + np.maximum(np.abs(xs - mesh.mirror_x), 1e-9 * np.ptp(x))
    sections = []
    for station in xs:
        crossing = np.flatnonzero((low < station) & (station <= high))
        segments = _segments(mesh.vertices.take(mesh.faces[crossing], axis=0), station)
        if mesh.mirror_y is not None:
            segments = mirrored(segments, mesh.mirror_y)
        sections.append(Section(chain(segments)))
    return sections


def _segments(corners: Array, station: float) -> Array:
    """One segment a face, from the side that runs aft through the plane to the one that returns."""
    following = corners.take([1, 2, 3, 0], axis=1)
    ahead, next_ahead = corners[..., 0] >= station, following[..., 0] >= station
    leaving, returning = ahead & ~next_ahead, ~ahead & next_ahead
    ends = []
    for fore, aft in (
        (corners[leaving], following[leaving]),
        (following[returning], corners[returning]),
    ):
        # The same arithmetic from either face of an edge, so that the ends match exactly.
        share = (fore[:, :1] - station) / (fore[:, :1] - aft[:, :1])
        ends.append(fore[:, 1:] + share * (aft[:, 1:] - fore[:, 1:]))
    return np.stack(ends, axis=1)
