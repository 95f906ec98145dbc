"""Thin plates with no body, as a hull's wetted part."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.geometry.hydrostatics import WaterPlane
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.sections.section import Section
from bemfem.geometry.surfaces.clipping import clip
from bemfem.geometry.surfaces.surface import Surface


@dataclass(frozen=True, eq=False)
class WettedSheets:
    """They are wet on both sides, and displace nothing."""

    sheets: Surface
    plane: WaterPlane

    def __post_init__(self) -> None:
        if not len(self._wet):
            low, high = self.sheets.bounds[:, 2]
            raise InputError(
                f"the waterline at z = {self.plane.waterline:.6g} is not above the plate, which "
                f"runs from z = {low:.6g} to {high:.6g}",
                "Give a higher waterline, in metres after scaling",
            )

    @cached_property
    def _wet(self) -> Mesh:
        vertices, slack = self.plane.to_water(self.sheets.vertices), 1e-6 * self.sheets.size
        return Mesh(*clip(vertices, self.sheets.faces, 2, 0.0, keep=-1, tolerance=slack))

    @cached_property
    def bounds(self) -> Array:
        return np.array([self._wet.vertices.min(axis=0), self._wet.vertices.max(axis=0)])

    def integrals(self, about: Array) -> Array:
        return np.r_[2 * self._wet.areas.sum(), np.zeros(10)]

    def sections(self, xs: Array) -> list[Section]:
        return [Section(()) for _ in xs]

    def mesh(self, panels: int) -> Mesh:
        return Mesh(np.zeros((0, 3)), np.zeros((0, 4), int))
