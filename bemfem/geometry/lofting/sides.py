"""The half of a station that was given on both sides of the centreline."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError

_UNEVEN = 0.02  # of the hull's half-breadth: the two sides may be drawn through different points


def one_side(station: float, outline: Array, half_breadth: float, waterline: float) -> Array:
    """(y, z) with y ≥ 0. The points may run round the section, or up each side in turn, or up both
    at once. The sides must mirror each other."""
    y = outline[:, 0]
    if y.min() >= 0 or y.max() <= 0:
        return np.column_stack([np.abs(y), outline[:, 1]])
    outline = outline * [np.sign(y[np.flatnonzero(y)[0]]), 1]
    first, second = _halves(outline, waterline)
    for points, other in (first, second), (second, first):
        points = points[points[:, 0] > 0]
        gaps = _distances(points, other)
        if gaps.max() > _UNEVEN * half_breadth:
            y, z = points[gaps.argmax()]
            raise InputError(
                f"the offsets lie on both sides of the centreline, and the sides differ by "
                f"{gaps.max():.3g} at x = {station:g}, y = ±{y:g}, z = {z:g}",
                "Give half sections, with y as the half-breadth, or an uneven hull as a surface",
            )
    # A flat deck that closes some loops and not others would twist the surface between them.
    first = first[::-1] if first[0, 1] > first[-1, 1] else first
    decked = len(first) > 2 and not first[-1, 0] and first[-1, 1] == first[-2, 1] >= waterline
    return first[:-1] if decked and first[:-1, 0].any() else first


def _halves(outline: Array, waterline: float) -> tuple[Array, Array]:
    """Both with y ≥ 0, of an outline whose first point off the centreline has y > 0."""
    off = np.flatnonzero(outline[:, 0])
    crossings = np.flatnonzero(np.diff(np.sign(outline[off, 0])))
    if len(crossings) > 2:
        return outline[outline[:, 0] >= 0], outline[outline[:, 0] <= 0] * [-1, 1]
    if len(crossings) == 2:  # a loop that starts part of the way up one side
        return _halves(np.roll(outline, -off[crossings[1]] - 1, axis=0), waterline)
    last, resumed = off[crossings[0]], off[crossings[0] + 1]
    first, second = outline[: last + 1], outline[resumed - (resumed > last + 1) :] * [-1, 1]
    joint = outline[last + 1] if resumed > last + 1 else None
    # A centreline point after the first side belongs to it, unless it starts the other afresh.
    if joint is not None and (joint != first[0]).any():
        first = np.vstack([first, joint])
    elif joint is None and (first[-1] == second[0]).all() and (first[0] != first[-1]).any():
        submerged = first[-1, 1] < waterline
        first = np.vstack([first, [0, first[-1, 1]]]) if submerged else first
    if first[0, 0] and not outline[-1, 0] and (outline[-1] != first[-1]).any():
        first = np.vstack([outline[-1], first])
    return first, second


def _distances(points: Array, outline: Array) -> Array:
    """From each point to the nearest part of an outline, which is closed to the centreline."""
    corners = np.vstack([[0, outline[0, 1]], outline, [0, outline[-1, 1]]]) @ [1, 1j]
    start, step = corners[:-1], np.diff(corners)
    reach = (points @ [1, 1j])[:, None] - start
    along = np.clip((reach * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-300), 0, 1)
    return np.abs(reach - along * step).min(axis=1)
