"""The motions of a radiation problem: six rigid ones, then any prescribed shapes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array, frozen
from bemfem.base.errors import InputError
from bemfem.base.water import Water
from bemfem.geometry.hydrostatics import side_midpoints
from bemfem.geometry.motions import NAMES, rigid_displacement
from bemfem.geometry.panels.mesh import Mesh

if TYPE_CHECKING:
    from bemfem.geometry.hull import Hull

MOST_SHAPES = 200
_OVERHANG = 0.005  # of the length: so much of the hull may lie past a table's end


@dataclass(frozen=True, eq=False)
class Shapes:
    """Named vertical deflections, linear between the points `x`. Sections do not turn."""

    x: Array
    names: tuple[str, ...]
    deflections: Array

    @classmethod
    def from_columns(cls, columns: Mapping[str, ArrayLike], hull: Hull) -> Shapes:
        """From `x` and one column a shape, which must cover the wetted length."""
        names = tuple(name for name in columns if name != "x")
        if "x" not in columns or not 1 <= len(names) <= MOST_SHAPES:
            raise InputError(
                f"the shapes have {len(columns)} columns",
                f"Give x, and one named column of deflection for each of 1 to {MOST_SHAPES} shapes",
            )
        x, *values = (np.asarray(columns[name], float) for name in ("x", *names))
        if x.ndim != 1 or len(x) < 2 or not np.isfinite(x).all():
            raise InputError("the shapes' x is not a list of numbers", "Give two or more, in m")
        for name, column in zip(names, values, strict=True):
            if name.lower() in NAMES:
                raise InputError(f"a shape is named {name}, like a rigid motion", "Rename it")
            if column.shape != x.shape or not np.isfinite(column).all() or not column.any():
                raise InputError(
                    f"the shape {name} is all zero, or lacks a finite value for some x",
                    "Give a deflection at each x",
                )
        order = slice(None, None, 1 if x[-1] > x[0] else -1)
        _require_cover(x[order], hull)
        return cls(frozen(x[order]), names, frozen(np.column_stack(values)[order]))

    def __call__(self, x: Array) -> Array:
        """(points, shapes)."""
        return np.column_stack([np.interp(x, self.x, column) for column in self.deflections.T])


def _require_cover(x: Array, hull: Hull) -> None:
    if (back := np.flatnonzero(np.diff(x) < 0)).size:
        raise InputError(
            f"the shapes' x is out of order at {x[back[0]]:g} and {x[back[0] + 1]:g} m",
            "Sort the rows by x",
        )
    if max(x[0] - hull.aft, hull.fore - x[-1]) > _OVERHANG * hull.length:
        raise InputError(
            f"the shapes run from x = {x[0]:.5g} to {x[-1]:.5g} m, but the wetted hull runs from "
            f"{hull.aft:.5g} to {hull.fore:.5g} m",
            "Give x in the hull's own axes, over its whole length",
        )


@dataclass(frozen=True, eq=False)
class Motions:
    """Rotations are about `centre`, in water axes."""

    centre: Array
    shapes: Shapes | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return NAMES + (self.shapes.names if self.shapes else ())

    def displacement(self, points: Array) -> Array:
        """(points, motions, 3)."""
        rigid = rigid_displacement(points, self.centre)
        if self.shapes is None:
            return rigid
        return np.concatenate([rigid, self.shapes(points[:, 0])[..., None] * [0, 0, 1]], axis=1)

    def normal_velocity(self, mesh: Mesh) -> Array:
        """(whole panels, motions)."""
        whole = mesh.whole
        return np.einsum("pmx,px->pm", self.displacement(whole.centres), whole.normals)

    def waterplane_stiffness(self, mesh: Mesh, water: Water) -> Array:
        """ρg ∫ w_i w_j dA over the waterplane, which is −ρg ∮ w_i w_j n_z dS over the hull.

        This is all the stiffness of a shape, with itself and with any other motion.
        """
        points, weights = side_midpoints(mesh.whole)
        rise = self.displacement(points)[..., 2]
        return -water.density * water.gravity * (rise.T * weights[:, 2]) @ rise
