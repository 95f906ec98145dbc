"""The table [girder]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, model_validator

from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Density,
    Finite,
    Modulus,
    Settings,
    declared,
)
from bemfem.base.messages import note
from bemfem.structure.girder.masses import PointMass
from bemfem.structure.girder.tiers import Tier
from bemfem.structure.scantlings.plates import Bulkhead, Scantlings

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.structure.girder.girder import Girder


@declared(kw_only=True)
class SectionEntry(Scantlings):
    """One cross-section, and the length of the hull that is [built to it](scantlings.md)."""

    plates: str  # type: ignore[assignment]
    webs: str | None = None  # type: ignore[assignment]

    def read(self, inputs: Inputs, key: str) -> Scantlings:
        from bemfem.formats.tables.scantlings import read_plates, read_webs

        path = inputs.path(self.plates, place=f"{key}.plates")
        webs = read_webs(inputs.path(self.webs, place=f"{key}.webs")) if self.webs else []
        keys: dict[str, Any] = vars(self) | {"plates": read_plates(path), "webs": webs}
        return Scantlings(**keys)


class GirderTable(Settings):
    """The hull as a beam: its mass and stiffness along the ship."""

    table: str | None = None
    """A table with the columns `x` (m), `mass` (kg/m, without water), `vertical_inertia` (m⁴) and
    `vertical_shear_area` (m², effective). Values are linear between rows, and a repeated x is a
    step. Optional columns: `vertical_rotary_inertia` (kg m²/m), `neutral_axis` (its z; by default
    the waterline) and `area` (m², needed under tiers). For horizontal bending:
    `horizontal_inertia`, `horizontal_shear_area` and optionally `horizontal_rotary_inertia`. For
    torsion, also `torsion_constant` (m⁴), `polar_inertia` (kg m²/m, about the mass centre), the z
    of the `shear_centre` and of the `mass_centre`, and optionally `warping_constant` (m⁶). For
    stresses: `deck_modulus`, `keel_modulus` and `side_modulus` (m³). With `sections` it is
    optional, and gives mass alone."""
    sections: list[SectionEntry] = Field(default=[], max_length=100)
    """The scantlings, each a `[[girder.sections]]`. They build a girder whose sections give way."""
    bulkheads: list[Bulkhead] = Field(default=[])
    """Transverse bulkheads, each a `[[girder.bulkheads]]`."""
    steel_density: Density | None = None
    """If given, the sections' lengthwise material has mass, at this density for steel, kg/m³.
    Webs and bulkheads never add mass."""
    youngs_modulus: Modulus = 206e9
    """In Pa."""
    poisson_ratio: Annotated[Finite, Field(gt=-1, le=0.5)] = 0.3
    """Gives the shear modulus."""
    point_masses: list[PointMass] = Field(default=[])
    """Masses at points, each a `[[girder.point_masses]]`."""
    tiers: list[Tier] = Field(default=[], max_length=100)
    """Superstructure tiers, each a `[[girder.tiers]]`."""
    superstructure: Literal["mechanics", "none", "full", "todd"] = "mechanics"
    """The rule for tiers that give none. `mechanics` finds how much each carries; `none` and
    `full` count nothing or all of it; `todd` counts one that runs unbroken for 60% of the
    girder's length."""

    @model_validator(mode="before")
    @classmethod
    def _default_rule(cls, keys: Any) -> Any:
        rule, tiers = keys.get("superstructure"), keys.get("tiers")
        if rule in ("none", "full", "todd") and isinstance(tiers, list):
            ruled = [
                {"rule": rule} | tier
                if isinstance(tier, dict) and "efficiency" not in tier
                else tier
                for tier in tiers
            ]
            return keys | {"tiers": ruled}
        return keys

    def build(self, inputs: Inputs) -> Girder:
        girder = self._from_sections(inputs) if self.sections else self._from_table(inputs)
        # One item at a time, from the lowest tier up, so that an error can name its entry.
        tiers = sorted(enumerate(self.tiers, start=1), key=lambda entry: entry[1].base)
        try:
            for number, point in enumerate(self.point_masses, start=1):
                place = f"girder.point_masses.{number}"
                girder = girder.with_weights([point])
            for number, tier in tiers:
                place = f"girder.tiers.{number}"
                girder = girder.changed(tiers=(*girder.tiers, tier))
        except InputError as error:
            raise InputError(error.problem, error.remedy, place=place) from None
        return girder

    def _from_table(self, inputs: Inputs) -> Girder:
        from bemfem.formats.tables.girder import read_girder

        if self.table is None:
            raise InputError("`table` is missing", "Add it, or give the scantlings as `sections`")
        for key in ("bulkheads", "steel_density"):
            if getattr(self, key):
                problem = f"`{key}` is for a girder that is built from `sections`"
                raise InputError(problem, "Add those, or remove it", place=f"girder.{key}")
        return read_girder(
            inputs.path(self.table, place="girder.table"),
            youngs_modulus=self.youngs_modulus,
            poisson_ratio=self.poisson_ratio,
        )

    def _from_sections(self, inputs: Inputs) -> Girder:
        from bemfem.formats.tables.girder import read_mass
        from bemfem.structure.scantlings.build import girder_from_scantlings

        if self.table is None and self.steel_density is None:
            note("Without girder.steel_density the steel has no mass, unless the weights hold it.")
        table = self.table and inputs.path(self.table, place="girder.table")
        sections = [s.read(inputs, f"girder.sections.{n}") for n, s in enumerate(self.sections, 1)]
        return girder_from_scantlings(
            inputs.built("hull"),
            sections,
            bulkheads=self.bulkheads,
            steel_density=self.steel_density,
            mass=read_mass(table) if table else None,
            youngs_modulus=self.youngs_modulus,
            poisson_ratio=self.poisson_ratio,
        )


TABLE = GirderTable
