"""Local coordinate systems, as finite element decks define them."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.formats.hulls.lines import Line


@dataclass(frozen=True, eq=False)
class Axes:
    """`directions` has a row for each local axis. Angles are in degrees.

    The `kind` "R" has coordinates (x, y, z), "C" has (r, azimuth, z), and "S" has (r, angle from
    the z axis, azimuth).
    """

    kind: str = "R"
    origin: Array = field(default_factory=lambda: np.zeros(3))
    directions: Array = field(default_factory=lambda: np.eye(3))

    def place(self, coordinates: ArrayLike) -> Array:
        """Points in the basic system, from their (..., 3) coordinates in this one."""
        a, b, c = np.moveaxis(np.asarray(coordinates, float), -1, 0)
        if self.kind == "S":
            a, b, c = a * np.sin(np.radians(b)), c, a * np.cos(np.radians(b))
        if self.kind != "R":
            a, b = a * np.cos(np.radians(b)), a * np.sin(np.radians(b))
        return self.origin + np.stack([a, b, c], axis=-1) @ self.directions

    def frames(self, points: Array) -> Array:
        """(points, 3, 3): a column for the way that each coordinate grows, in the basic system."""
        x, y, z = self.directions @ (points - self.origin).T
        across, zero = np.hypot(x, y), 0 * x
        off_axis = across > 1e-7 * np.abs(points).max(initial=0)  # on it, the azimuth is zero
        azimuth = np.arctan2(y, x) * off_axis * (self.kind != "R")
        out = np.array([np.cos(azimuth), np.sin(azimuth), zero])
        around, up = np.array([-out[1], out[0], zero]), np.array([zero, zero, zero + 1])
        columns = [out, around, up]
        if self.kind == "S":
            sine, cosine = (f(np.arctan2(across, z)) for f in (np.sin, np.cos))
            columns = [sine * out + cosine * up, cosine * out - sine * up, around]
        return np.einsum("clp,lx->pxc", np.array(columns), self.directions)


def right_handed(first: Array, in_plane: Array, line: Line) -> Array:
    """Three unit vectors: along `first`, square to it towards `in_plane`, and square to both."""
    third = np.cross(first, in_plane)
    if not np.linalg.norm(third) > 1e-9 * np.linalg.norm(first) * np.linalg.norm(in_plane):
        raise line.error(
            "The points of this coordinate system lie on one line", "Give three that span a plane"
        )
    directions = np.array([first, np.cross(third, first), third])
    return directions / np.linalg.norm(directions, axis=1, keepdims=True)
