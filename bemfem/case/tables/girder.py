"""The table [girder]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from bemfem.base.errors import InputError
from bemfem.case.tables.base import Finite, NonNegative, Positive, Settings

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.structure.girder.properties import Girder

Rule = Literal["mechanics", "none", "full", "efficiency", "todd"]


class PointMassTable(Settings):
    """A mass at one point, such as an engine."""

    x: Finite
    """Its position, m."""
    mass: NonNegative
    """In kg."""
    z: Finite | None = None
    """Its height, m. Default: the neutral axis in bending, and the mass centre in torsion."""
    vertical_rotary_inertia: NonNegative = 0.0
    """About a transverse axis through its own centre, kg m²."""
    horizontal_rotary_inertia: NonNegative = 0.0
    """About a vertical axis through its own centre, kg m²."""
    polar_inertia: NonNegative = 0.0
    """About a lengthwise axis through its own centre, kg m²."""


class TierTable(Settings):
    """A superstructure tier: two sides and a deck. It stiffens vertical bending only.

    The girder table then describes the hull without its tiers, and needs `area` and
    `neutral_axis`.
    """

    name: str = Field(min_length=1)
    """Its name in the results."""
    start: Finite
    """The x of its aft end, m."""
    end: Finite
    """The x of its forward end, m."""
    base: Finite
    """The z of the deck that it stands on, m: the hull's, or another tier's."""
    height: Positive
    """From its base to its own deck, m."""
    deck_area: Positive
    """Section area of the continuous material at its deck, m²."""
    side_thickness: Positive
    """Effective thickness of each of its two sides, m."""
    mass: NonNegative = 0.0
    """In kg, spread evenly, on top of the girder table's mass."""
    breadth: Positive | None = None
    """Between its sides, m. If given, the shear lag across its deck is allowed for."""
    deck_stiffness: Positive | None = None
    """Vertical stiffness of the deck below under both sides together, N/m a metre of length.
    Default: rigid, as for sides flush with those below."""
    deck_shear_stiffness: Positive | None = None
    """Lengthwise stiffness of the deck below under both sides together, N/m a metre of length:
    2 G t / e for plating of thickness t and sides set in by e. Default: rigid."""
    joints: list[Finite] = Field(default=[])
    """The x of expansion joints, m. They also cut the tiers above."""
    rule: Rule | None = None
    """How its stiffness counts. Default: `efficiency` if one is given, else the girder's
    `superstructure`."""
    efficiency: Annotated[Finite, Field(ge=0, le=1)] | None = None
    """The share of its stiffness that counts, with plane sections, under the rule `efficiency`."""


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
    youngs_modulus: Positive = 206e9
    """In Pa."""
    poisson_ratio: Annotated[Finite, Field(gt=-1, le=0.5)] = 0.3
    """Gives the shear modulus."""
    point_masses: list[PointMassTable] = Field(default=[])
    """Masses at points, each a `[[girder.point_masses]]`."""
    tiers: list[TierTable] = Field(default=[], max_length=100)
    """Superstructure tiers, each a `[[girder.tiers]]`."""
    superstructure: Literal["mechanics", "none", "full", "todd"] = "mechanics"
    """The rule for tiers that give none. `mechanics` finds how much each carries; `none` and
    `full` count nothing or all of it; `todd` counts one that runs unbroken for 60% of the
    girder's length."""

    def build(self, inputs: Inputs) -> Girder:
        from bemfem.formats.tables.girder import read_girder
        from bemfem.structure.girder.masses import PointMass
        from bemfem.structure.girder.tiers import Tier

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
                girder = girder.with_weights([PointMass(**point.model_dump())])
            for number, tier in tiers:
                place = f"girder.tiers.{number}"
                girder = girder.changed(tiers=(*girder.tiers, Tier(**self._tier_keys(tier))))
        except InputError as error:
            raise InputError(error.problem, error.remedy, place=place) from None
        return girder

    def _tier_keys(self, tier: TierTable) -> dict[str, Any]:
        default = self.superstructure if tier.efficiency is None else "efficiency"
        return tier.model_dump() | {"rule": tier.rule or default}


TABLE = GirderTable
