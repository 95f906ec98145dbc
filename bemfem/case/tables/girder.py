"""The table [girder]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, model_validator

from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Finite,
    Modulus,
    Settings,
)
from bemfem.structure.girder.masses import PointMass
from bemfem.structure.girder.tiers import Tier

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.structure.girder.girder import Girder


class GirderTable(Settings):
    """The hull as a beam: its mass and stiffness along the ship."""

    table: str
    """A table with the columns `x` (m), `mass` (kg/m, without water), `vertical_inertia` (m⁴) and
    `vertical_shear_area` (m², effective). Values are linear between rows, and a repeated x is a
    step. Optional columns: `vertical_rotary_inertia` (kg m²/m), `neutral_axis` (its z; by default
    the waterline) and `area` (m², needed under tiers). For horizontal bending:
    `horizontal_inertia`, `horizontal_shear_area` and optionally `horizontal_rotary_inertia`. For
    torsion, also `torsion_constant` (m⁴), `polar_inertia` (kg m²/m, about the mass centre), the z
    of the `shear_centre` and of the `mass_centre`, and optionally `warping_constant` (m⁶)."""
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
        from bemfem.formats.tables.girder import read_girder

        girder = read_girder(
            inputs.path(self.table, place="girder.table"),
            youngs_modulus=self.youngs_modulus,
            poisson_ratio=self.poisson_ratio,
        )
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


TABLE = GirderTable
