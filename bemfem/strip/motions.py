"""The sway, heave and roll that stand for the motion of a section which may also give way."""

from collections.abc import Callable, Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.sections.section import Section

_POINTS = 12


def girth_points(sections: Sequence[Section]) -> Array:
    """(sections, points, 3): y and z at even steps round each girth, and a weight for heave.

    The weight is that of the pressure in heave, taken as elliptic across the breadth.
    """
    found = np.zeros((len(sections), _POINTS, 3))
    found[..., 2] = 1 / _POINTS
    for row, section in zip(found, sections, strict=True):
        if section.area > 0:
            start = np.vstack([contour[:-1] for contour in section.contours])
            step = np.vstack([np.diff(contour, axis=0) for contour in section.contours])
            girth = np.append(0, np.cumsum(np.hypot(*step.T)))
            along = (np.arange(_POINTS) + 0.5) / _POINTS * girth[-1]
            side = np.searchsorted(girth, along) - 1
            step = step[side] / np.diff(girth)[side, None]
            row[:, :2] = start[side] + step * (along - girth[side])[:, None]
            across = (row[:, 0] - start[:, 0].mean()) / (np.ptp(start[:, 0]) / 2 + 1e-9)
            weight = np.abs(step[:, 0]) * np.sqrt((1 - across**2).clip(0)) + 1e-9
            row[:, 2] = weight / weight.sum()
    return found


def section_motions(x: Array, girths: Array, displacement: Callable[[Array], Array]) -> Array:
    """(x, 3, shapes) about y = z = 0, by least squares. Exact where sections keep their shape.

    `displacement` takes points in water axes, and gives (points, 3, shapes).
    """
    y, z, weight = girths.transpose(2, 0, 1)
    moved = displacement(np.column_stack([np.repeat(x, _POINTS), y.ravel(), z.ravel()]))
    _, side, rise = moved.reshape(len(x), _POINTS, 3, -1).transpose(2, 0, 1, 3)
    across, up = y - y.mean(axis=1, keepdims=True), z - z.mean(axis=1, keepdims=True)
    roll = np.einsum("sp,spk->sk", across, rise) - np.einsum("sp,spk->sk", up, side)
    roll /= np.sum(across**2 + up**2, axis=1, keepdims=True) + 1e-30
    sway = side.mean(axis=1) + z.mean(axis=1, keepdims=True) * roll
    heave = np.einsum("sp,spk->sk", weight, rise) - np.sum(weight * y, axis=1)[:, None] * roll
    return np.stack([sway, heave, roll], axis=1)
