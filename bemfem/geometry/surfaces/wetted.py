"""The part of a panelled or triangulated surface that is under the water."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.work import ahead, kept, shared
from bemfem.geometry.hydrostatics import WaterPlane, surface_integrals
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.mirrors import halve_exactly
from bemfem.geometry.sections.section import Section
from bemfem.geometry.sections.slicing import slice_mesh
from bemfem.geometry.surfaces.clipping import clip
from bemfem.geometry.surfaces.surface import Surface

_WORTH_KEEPING = 200_000  # sections times faces


@dataclass(frozen=True, eq=False)
class WettedSurface:
    surface: Surface
    plane: WaterPlane

    def __post_init__(self) -> None:
        if not len(self._whole):
            raise self._missed("is below the hull")
        size = np.ptp(self._whole.vertices, axis=0)
        _, volume, _, _, _, waterplane = surface_integrals(self._whole, np.zeros(3))[:6]
        if abs(waterplane - _area_within_waterline(self._whole)) > 0.02 * size[0] * size[1]:
            raise self._missed("is above an open edge of the hull")
        if volume <= 1e-9 * size.prod():
            raise InputError(
                "the hull encloses no volume below the waterline",
                "Give a surface with some thickness, whose normals point into the water",
            )

    def _missed(self, problem: str) -> InputError:
        z = self.surface.vertices[:, 2]
        trim = f" with a trim of {self.plane.trim:.3g}" if self.plane.trim else ""
        return InputError(
            f"the waterline at z = {self.plane.waterline:.6g}{trim} {problem}, which runs from "
            f"z = {z.min():.6g} to {z.max():.6g}",
            "Give a waterline in that range and below any opening, in metres after scaling",
        )

    @cached_property
    def _whole(self) -> Mesh:
        vertices = self.plane.to_water(self.surface.vertices)
        tolerance = 1e-4 * min(abs(vertices[:, 2].min()), np.ptp(vertices[:, 2]))
        return Mesh(*clip(vertices, self.surface.faces, 2, 0.0, keep=-1, tolerance=tolerance))

    @cached_property
    def panels(self) -> Mesh:
        """The surface's own faces, halved where they are symmetric."""
        return kept(_own_panels, self._whole)

    @cached_property
    def bounds(self) -> Array:
        return np.array([self._whole.vertices.min(axis=0), self._whole.vertices.max(axis=0)])

    def integrals(self, about: Array) -> Array:
        return surface_integrals(self._whole, about)

    def sections(self, xs: Array) -> list[Section]:
        aft, fore = self.bounds[:, 0]
        inset = 2e-6 * (fore - aft)  # an end section is the one just inside a flat end
        wanted, cut = xs.clip(aft + inset, fore - inset).tolist(), self._cut
        if new := [x for x in wanted if x not in cut]:
            slow = len(new) * len(self.panels) > _WORTH_KEEPING
            cutting = partial(kept, slice_mesh) if slow else slice_mesh
            cut.update(zip(new, cutting(self.panels, np.array(new)), strict=True))
        return [cut[x] for x in wanted]

    @cached_property
    def _cut(self) -> dict[float, Section]:
        return {}

    def mesh(self, panels: int) -> Mesh:
        from bemfem.geometry.remeshing.remesh import remesh

        return shared(kept, remesh, self.panels, panels)

    def expect_meshes(self, counts: Sequence[int]) -> None:
        from bemfem.geometry.remeshing.remesh import remesh

        ahead(remesh, [(self.panels, count) for count in counts])


def _own_panels(whole: Mesh) -> Mesh:
    solid = whole.areas > 1e-16 * np.ptp(whole.vertices, axis=0).max() ** 2
    return halve_exactly(whole if solid.all() else Mesh(whole.vertices, whole.faces[solid]))


def _area_within_waterline(mesh: Mesh) -> float:
    """½∮(y dx − x dy) along the edges in z = 0. It equals −∫n_z dS if nothing else is open."""
    start, end = mesh.faces.ravel(), np.roll(mesh.faces, -1, axis=1).ravel()
    x, y, z = (mesh.vertices - mesh.vertices.mean(axis=0) * [1, 1, 0]).T
    afloat = z >= 2e-3 * z.min()
    rim = afloat[start] & afloat[end]
    return float(y[start[rim]] @ x[end[rim]] - x[start[rim]] @ y[end[rim]]) / 2
