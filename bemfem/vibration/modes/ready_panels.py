"""How much added mass a given set of panels gets wrong, without solving another in 3D.

A vibrating hull is slender, so the error has two nearly separate parts. Round the girth, it is
the error that the 2D problem has on the same panel edges, found by halving them. Along the hull,
panels of length h turn a wave of number k into steps, which lose (k h)²/12 of its energy.
"""

from collections.abc import Callable

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh

Displacement = Callable[[Array], Array]
"""From points (n, 3) to the displacement of each mode there, (n, 3, modes)."""

_STATIONS = 12
_ORDER = 4 / 3  # of even panels at a square bilge, the slowest that ships show


def added_mass_error(mesh: Mesh, displacement: Displacement) -> Array:
    """The relative error in each mode's added mass. The two parts are not let cancel."""
    return _girthwise(mesh.whole, displacement) + _lengthwise(mesh.whole, displacement)


def _lengthwise(mesh: Mesh, displacement: Displacement) -> Array:
    half = np.ptp(mesh.corners[..., 0], axis=1)[:, None] * [0.5, 0, 0]
    aft, fore = (
        np.einsum("pxk,px->pk", displacement(mesh.centres + sign * half), mesh.normals)
        for sign in (-1, 1)
    )
    return mesh.areas @ (fore - aft) ** 2 / 12 / (mesh.areas @ (fore**2 + aft**2) / 2)


def _girthwise(mesh: Mesh, displacement: Displacement) -> Array:
    first, last = mesh.vertices[:, 0].min(), mesh.vertices[:, 0].max()
    coarse = fine = np.zeros(1)
    # Off the even spacing, so that no station falls on a row of vertices.
    for x in first + (last - first) * (np.arange(_STATIONS) + 0.4837) / _STATIONS:
        start, end = _cut(mesh, x)
        middle = (start + end) / 2
        halves = np.append(start, middle), np.append(middle, end)
        coarse = coarse + _section_added_mass(x, start, end, displacement)
        fine = fine + _section_added_mass(x, *halves, displacement)
    return np.abs(coarse / fine - 1) / (1 - 2**-_ORDER)


def _cut(mesh: Mesh, x: float) -> tuple[Array, Array]:
    """The ends, as y + iz and anticlockwise, of each panel's segment in the plane at x."""
    corners = mesh.vertices[mesh.faces]
    ahead = corners[..., 0] > x
    corners, ahead = (part[ahead.any(axis=1) & ~ahead.all(axis=1)] for part in (corners, ahead))
    following, panels = np.roll(corners, -1, axis=1), np.arange(len(corners))
    ends = []
    for side in (ahead, ~ahead):
        edge = (side & ~np.roll(side, -1, axis=1)).argmax(axis=1)
        a, b = corners[panels, edge], following[panels, edge]
        ends.append((a + (b - a) * ((x - a[:, 0]) / (b[:, 0] - a[:, 0]))[:, None]) @ [0, 1, 1j])
    start, end = ends
    real = np.abs(end - start) > 1e-7 * np.abs(end - start).sum()
    return start[real], end[real]


def _section_added_mass(x: float, start: Array, end: Array, displacement: Displacement) -> Array:
    """Over ρ, by the 3D solver's rule: constant potentials, collocated at the middles."""
    middle, length = (start + end) / 2, np.abs(end - start)
    along = (end - start) / length
    moved = displacement(np.column_stack([np.full(len(middle), x), middle.real, middle.imag]))
    velocity = moved[:, 1] * along.imag[:, None] - moved[:, 2] * along.real[:, None]
    angle, logarithm = _integrals(middle, start, along, length)
    np.fill_diagonal(angle, 0.0)
    image_angle, image_logarithm = _integrals(middle.conj(), start, along, length)
    potential = np.linalg.solve(
        np.pi * np.eye(len(middle)) + angle - image_angle, (logarithm - image_logarithm) @ velocity
    )
    return -length @ (potential * velocity)


def _integrals(points: Array, start: Array, along: Array, length: Array) -> tuple[Array, Array]:
    """(points, segments): the angle that each segment subtends, and ∫ ln r ds."""
    a = (start - points[:, None]) * along.conj()
    b = a + length
    angle = np.angle(b * a.conj())
    return angle, b.real * np.log(np.abs(b)) - a.real * np.log(np.abs(a)) - length - a.imag * angle
