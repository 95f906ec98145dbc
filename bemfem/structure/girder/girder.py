"""The hull girder as a structure."""

from collections.abc import Mapping, Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.result import Chart
from bemfem.structure.girder.dry import GirderModes, dry_modes
from bemfem.structure.girder.elements import gauss_points
from bemfem.structure.girder.horizontal import HorizontalModel
from bemfem.structure.girder.model import BeamModel
from bemfem.structure.girder.properties import Properties
from bemfem.structure.girder.tiers import question_set_in
from bemfem.structure.girder.vertical import VerticalModel
from bemfem.structure.seam import Masses, on_girder


class Girder(Properties):
    """A free beam whose properties are linear between the rows `x`; a repeated x is a step.

    Give each column by name, as one value a row or as one value for all:

    - `mass` (kg/m, without water), `vertical_inertia` (m⁴), `vertical_shear_area` (m², effective);
    - optionally `vertical_rotary_inertia` (kg m²/m) and `neutral_axis` (its z; by default the
      waterline);
    - for horizontal bending, `horizontal_inertia`, `horizontal_shear_area` and optionally
      `horizontal_rotary_inertia`;
    - for torsion, also `torsion_constant` (m⁴), `polar_inertia` (kg m²/m, about the mass
      centre), the z of the `shear_centre` and of the `mass_centre`, and optionally
      `warping_constant` (m⁶);
    - for axial modes and under `tiers`, `neutral_axis` and `area` (m² of continuous material),
      both of the hull alone;
    - for stresses, the section moduli `deck_modulus`, `keel_modulus` and `side_modulus` (m³).
    """

    @property
    def advice(self) -> str:
        return (
            "A plain beam leaves out the sag of the bottom: give the scantlings as "
            "girder.sections, with the webs and the `base` of each cargo, to narrow the bands"
        )

    @property
    def families(self) -> Mapping[str, Sequence[str]]:
        """A hull that nothing makes stretch as it bends has its axial modes apart."""
        found: dict[str, Sequence[str]] = {"vertical": ["vertical", *["axial"] * self.stretches]}
        if "horizontal_inertia" in self.columns:
            found["horizontal"] = ["horizontal", *["torsional"] * self.has_torsion]
        if "area" in self.columns and not self.stretches:
            found["axial"] = ["axial"]
        return found

    def model(self, family: str, elements: int = 40, degree: int = 3) -> BeamModel:
        question_set_in(self.tiers, self.length)
        if family == "horizontal":
            return HorizontalModel(self, elements, degree)
        return VerticalModel(self, elements, degree, stretches=family == "axial")

    def dry_modes(self, family: str, count: int) -> GirderModes:
        return dry_modes(self.model(family, max(40, count)), count)

    def masses(self, cuts: ArrayLike = ()) -> Masses:
        self.require_mass()
        kinks = [x for item in self.spread_masses for x in item.support]
        x, lengths = gauss_points(
            np.unique(np.r_[self.x, kinks, cuts].clip(self.aft, self.fore)), 3
        )
        own = ("polar_inertia", "vertical_rotary_inertia", "horizontal_rotary_inertia")

        def level(at: ArrayLike, z: float | None = None) -> Array:
            known = [name for name in ("mass_centre", "neutral_axis") if name in self.columns]
            return on_girder(at, 0.0, self.at(known[0], at) if z is None and known else z)

        table = np.column_stack([self.at(name, x) for name in ("mass", *own)])
        lumps = [np.c_[level(x), lengths[:, None] * table]]
        for item in self.spread_masses:
            mass, (across, up) = lengths * item.per_metre(x), item.spread
            lump = np.c_[level(x, item.z), np.outer(mass, [1, across + up, up, across])]
            lumps.append(lump[mass != 0])
        for point in self.point_masses:
            lumps.append(
                np.c_[level(point.x, point.z), [[getattr(point, k) for k in ("mass", *own)]]]
            )
        rows = np.vstack(lumps)
        broad = sum(item.mass for item in self.weights if item.across) > self.total_mass / 2
        return Masses(
            rows[:, :3], rows[:, 3], rows[:, 4:], broad or "polar_inertia" in self.columns
        )

    @property
    def deck_height(self) -> float:
        """z amidships, which a plain beam does not know."""
        return np.nan

    def drawings(self) -> list[Chart]:
        return []

    def section_moduli(self, x: Array) -> Mapping[str, Array]:
        places = [name for name in ("deck", "keel", "side") if f"{name}_modulus" in self.columns]
        return {name: self.at(f"{name}_modulus", x) for name in places}

    def centres(self, x: Array) -> Mapping[str, Array]:
        known = {"neutral_axis", "shear_centre"} & self.columns.keys()
        return {name: self.at(name, x) for name in known}

    def afloat(self, waterline: float) -> Self:
        return self if "neutral_axis" in self.columns else self.changed(neutral_axis=waterline)

    def probes(self, x: Array) -> Array:
        """The girder itself, and every tier's deck over it."""
        decks = [on_girder(x[(x >= t.start) & (x <= t.end)], 0.0, t.top) for t in self.tiers]
        return np.vstack([on_girder(self.require_on(x)), *decks])

    def unseen(self, hertz: float) -> list[str]:
        found = []
        if "horizontal" not in self.families:
            found.append("Horizontal modes are not checked, nor torsional: the girder has no data")
        elif not self.has_torsion:
            found.append("Torsional modes are not checked: the girder has no torsion_constant")
        if loose := [
            f'"{t.name}"'
            for t in self.tiers
            if t.mass and not t.sways and t.end - t.start < self.length / 3
        ]:
            found.append(f"The sway of {', '.join(loose)} is not checked: give end_thickness")
        if "area" not in self.columns:
            # No section has less area than its two shear areas, and ends lighter than the
            # middle raise the frequency from that of a uniform bar.
            area = self.at("vertical_shear_area", self.x) + self.at("horizontal_shear_area", self.x)
            stiffness = self.youngs_modulus * np.trapezoid(area, self.x) / self.length**2
            if hertz > 0.8 * np.sqrt(stiffness / self.total_mass) / 2:
                found.append("Axial modes are not checked: the girder has no area")
        return found
