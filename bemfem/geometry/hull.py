"""A hull floating at a waterline."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base import limits
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.base.water import Water
from bemfem.base.work import kept
from bemfem.geometry.forms.lines import Lines, WettedLines
from bemfem.geometry.hydrostatics import Hydrostatics, WaterPlane, enclosed_volume
from bemfem.geometry.panels.footing import without_floor
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.quality import fit_to_solve
from bemfem.geometry.sections.section import Section
from bemfem.geometry.sheets.alone import WettedSheets
from bemfem.geometry.surfaces.surface import Surface
from bemfem.geometry.surfaces.wetted import WettedSurface

if TYPE_CHECKING:
    from bemfem.geometry.sheets.meshing import Plates

DEFAULT_PANELS = 5000
FEWEST_PANELS = 16
_FINE_PANELS = 20_000  # stand for a smooth form, in finding where plates meet it


@dataclass(frozen=True, eq=False)
class Hull:
    """A shape in its own axes, and where the water stands on it.

    The free surface is at z = waterline + trim (x − trim_origin), so a positive trim is by the
    bow. Meshes and sections are in water axes, where that surface is z = 0. `panels` is the usual
    size of `mesh()`, and `ready` says that the mesh is the surface's own faces.

    `sheets` are thin plates with the sea on both sides. With them the form may have no faces.
    A hull that is `grounded` has its lowest points on the sea bed, and is dry where it rests there.
    """

    form: Surface | Lines
    waterline: float = 0.0
    trim: float = 0.0
    panels: int | None = None
    ready: bool = False
    sheets: Surface | None = None
    grounded: bool = False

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
        if not len(form) and self.sheets:
            return self.sheets.bounds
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
    def _wetted(self) -> WettedLines | WettedSurface | WettedSheets:
        if isinstance(self.form, Lines):
            return WettedLines(self.form, self.plane)
        if not len(self.form) and self.sheets:
            return WettedSheets(self.sheets, self.plane)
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
        """The depth of the lowest point. Thin plates count only if there is nothing else."""
        return float(-self._wetted.bounds[0, 2])

    @property
    def deepest(self) -> float:
        """The depth of the lowest point, thin plates included."""
        points = self.sheets.vertices if self.sheets else np.zeros((0, 3))
        return float(np.max(-self.to_water(points)[:, 2], initial=self.draught))

    def require_depth(self, water: Water) -> None:
        """Refuse water that is too shallow, or whose bed is not the one that the hull stands on."""
        if not self.grounded:
            water.require_clearance(self.deepest)
        elif not math.isclose(self.deepest, water.depth, rel_tol=1e-10):
            raise InputError(
                f"the body stands on a sea bed {self.deepest:.6g} m down, but the water is "
                f"{water.depth:.6g} m deep",
                "Give both the same depth, and no trim",
            )

    @property
    def floats(self) -> bool:
        """Whether buoyancy could hold it up."""
        return not self.grounded and not isinstance(self._wetted, WettedSheets)

    def require_afloat(self, water: Water) -> None:
        if not self.floats:
            what = "stands on the sea bed" if self.grounded else "is only thin plates"
            raise InputError(
                f"the body {what}, so it does not float",
                "Use [radiation] without a loading for its wave forces and added mass, or "
                "[structure] for its modes",
            )
        self.require_depth(water)

    def warn_of_sheets(self, method: str) -> None:
        """For a method that sees only the sections."""
        if not self.floats:
            what = "a body on the sea bed" if self.grounded else "thin plates"
            raise InputError(f"{method} cannot solve {what}", 'Use the method "bem"')
        if self.sheets:
            warn(f'The hull\'s thin plates are left out of {method}. Only "bem" has them.')

    @cached_property
    def _meshes(self) -> dict[int, Mesh]:
        return {}

    @cached_property
    def _finished(self) -> dict[int | None, Mesh]:
        return {}

    def mesh(self, panels: int | None = None) -> Mesh:
        """The wetted surface in about `panels` panels, counted over the whole body.

        Thin plates add panels of their own, one on each face.
        """
        if not (self.sheets or self.grounded):
            return self._closed_mesh(panels)
        mesh = self._closed_mesh(panels)
        if panels not in self._finished:
            if self.grounded and len(mesh):
                mesh = without_floor(mesh, self.deepest)
            if self.plates is not None:
                asked = panels or self.panels or DEFAULT_PANELS
                mesh = self.plates.joined_to(mesh, asked)
            self._finished[panels] = mesh
        return self._finished[panels]

    @cached_property
    def plates(self) -> Plates | None:
        """What of the sheets is in the water, if anything is."""
        if not self.sheets:
            return None
        from bemfem.geometry.sheets.meshing import Plates

        wetted = self._wetted
        body = wetted.panels if isinstance(wetted, WettedSurface) else wetted.mesh(_FINE_PANELS)
        sheets = Surface(self.to_water(self.sheets.vertices), self.sheets.faces)
        return Plates.of(sheets, body.whole, -self.deepest if self.grounded else None)

    def _closed_mesh(self, panels: int | None) -> Mesh:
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
        if not (count := len(mesh) * len(mesh.reflections)):
            return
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
