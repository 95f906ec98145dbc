"""A hull floating at a waterline."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base import limits
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.base.work import kept
from bemfem.geometry.forms.lines import Lines, WettedLines
from bemfem.geometry.hydrostatics import Hydrostatics, WaterPlane, enclosed_volume
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.quality import fit_to_solve
from bemfem.geometry.sections.section import Section
from bemfem.geometry.surfaces.surface import Surface
from bemfem.geometry.surfaces.wetted import WettedSurface

DEFAULT_PANELS = 5000
FEWEST_PANELS = 16


@dataclass(frozen=True, eq=False)
class Hull:
    """A shape in its own axes, and where the water stands on it.

    The free surface is at z = waterline + trim (x − trim_origin), so a positive trim is by the
    bow. Meshes and sections are in water axes, where that surface is z = 0. `panels` is the usual
    size of `mesh()`, and `ready` says that the mesh is the surface's own faces.
    """

    form: Surface | Lines
    waterline: float = 0.0
    trim: float = 0.0
    panels: int | None = None
    ready: bool = False

    def __post_init__(self) -> None:
        if not (math.isfinite(self.waterline) and math.isfinite(self.trim)):
            raise InputError(
                f"the waterline is {self.waterline} and the trim {self.trim}", "Give finite numbers"
            )
        if self.panels is not None:
            _require_panel_count(self.panels)
        self._wetted  # noqa: B018  (refuses a waterline that misses the hull)

    @classmethod
    def from_surface(
        cls,
        surface: Surface,
        waterline: float = 0.0,
        *,
        panels: int | None = None,
        remesh: bool | None = None,
    ) -> Hull:
        """From a whole, repaired surface.

        With `remesh` False its faces are the panels, cut at the waterline; with None they are if
        their number and quality allow. Giving `panels` always remeshes.
        """
        hull = cls(surface, waterline, panels=panels, ready=panels is None and remesh is False)
        if panels is None and remesh is None:
            assert isinstance(hull._wetted, WettedSurface)
            if fit_to_solve(hull._wetted.panels):
                return replace(hull, ready=True)
        return hull

    @classmethod
    def from_offsets(
        cls,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        waterline: float = 0.0,
        *,
        panels: int | None = None,
    ) -> Hull:
        """From points of half sections, grouped by x and in order along the girth."""
        from bemfem.geometry.lofting.loft import loft

        return cls(kept(loft, x, y, z, waterline), waterline, panels=panels)

    def at(self, waterline: float, trim: float = 0.0) -> Hull:
        """The same hull, floating otherwise."""
        if (waterline, trim) == (self.waterline, self.trim):
            return self
        return replace(self, waterline=waterline, trim=trim)

    @cached_property
    def extent(self) -> Array:
        """(2, 3): the least and greatest coordinates in hull axes, dry parts included."""
        form = self.form
        if isinstance(form, Lines):
            return np.array([[0, -form.beam / 2, 0], [form.length, form.beam / 2, form.depth]])
        return np.array([form.vertices.min(axis=0), form.vertices.max(axis=0)])

    @property
    def trim_origin(self) -> float:
        """The x at which the water stands at `waterline`: the middle of the length overall."""
        return float(self.extent[:, 0].mean())

    @cached_property
    def plane(self) -> WaterPlane:
        return WaterPlane(self.waterline, self.trim, self.trim_origin)

    def to_water(self, points: ArrayLike) -> Array:
        return self.plane.to_water(points)

    def to_hull(self, points: ArrayLike) -> Array:
        return self.plane.to_hull(points)

    @cached_property
    def _wetted(self) -> WettedLines | WettedSurface:
        if isinstance(self.form, Lines):
            return WettedLines(self.form, self.plane)
        return WettedSurface(self.form, self.plane)

    @property
    def aft(self) -> float:
        return float(self._wetted.bounds[0, 0])

    @property
    def fore(self) -> float:
        return float(self._wetted.bounds[1, 0])

    @property
    def length(self) -> float:
        return self.fore - self.aft

    @property
    def beam(self) -> float:
        return float(np.ptp(self._wetted.bounds[:, 1]))

    @property
    def draught(self) -> float:
        """The depth of the lowest point."""
        return float(-self._wetted.bounds[0, 2])

    @cached_property
    def _meshes(self) -> dict[int, Mesh]:
        return {}

    def mesh(self, panels: int | None = None) -> Mesh:
        """The wetted surface in about `panels` panels, counted over the whole body."""
        if panels is None:
            if self.ready and isinstance(self._wetted, WettedSurface):
                return self._wetted.panels
            panels = self.panels or DEFAULT_PANELS
        _require_panel_count(panels)
        if panels not in self._meshes:
            self._meshes[panels] = self._wetted.mesh(int(panels))
        self._report(self._meshes[panels], panels)
        return self._meshes[panels]

    def expect_meshes(self, counts: Sequence[int]) -> None:
        """Say that these meshes will be wanted, so that they can be made meanwhile."""
        if isinstance(self._wetted, WettedSurface):
            self._wetted.expect_meshes([n for n in counts if n not in self._meshes])

    def _report(self, mesh: Mesh, asked: int) -> None:
        count = len(mesh) * len(mesh.reflections)
        if count > 1.3 * asked:
            note(f"Keeping the hull's edges and details took {count:,} panels, not {asked:,}.")
        error = enclosed_volume(mesh) / self.hydrostatics.volume - 1
        if abs(error) > 0.005:
            warn(
                f"The mesh of {count:,} panels differs from the hull in volume by {error:+.1%}, "
                "and should be within 0.5%. Ask for more panels, or give a cleaner surface."
            )

    def sections(self, xs: ArrayLike) -> list[Section]:
        """The section at each x: dry beyond the ends, and the transom itself at a flat end."""
        xs = np.atleast_1d(np.asarray(xs, float))
        if xs.ndim != 1 or not np.isfinite(xs).all():
            raise InputError("the stations are not a list of finite numbers", "Give each x in m")
        within = xs.clip(self.aft, self.fore)
        wet = np.abs(within - xs) <= 1e-9 * self.length
        found = iter(self._wetted.sections(within[wet]))
        return [next(found) if is_wet else Section(()) for is_wet in wet]

    def section(self, x: float) -> Section:
        return self.sections([x])[0]

    @cached_property
    def hydrostatics(self) -> Hydrostatics:
        """Of the shape itself, whatever the panels."""
        about = self._wetted.bounds.mean(axis=0) * [1, 1, 0]
        sections = self.sections(np.linspace(self.aft, self.fore, 21))
        return Hydrostatics.from_integrals(
            self._wetted.integrals(about),
            about,
            self.plane,
            np.array([self.length, self.beam, self.draught]),
            max(section.area for section in sections),
        )


def _require_panel_count(panels: int) -> None:
    if not panels >= FEWEST_PANELS:
        raise InputError(
            f"{panels} panels cannot describe a hull",
            f"Ask for at least {FEWEST_PANELS}; a ship needs a few thousand",
        )
    limits.require_within(panels, limits.PANELS, "panels", "Ask for fewer")
