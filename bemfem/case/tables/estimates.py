"""[estimates]"""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import Field

from bemfem.base.errors import InputError
from bemfem.case.tables.base import AnalysisTable, Finite, NonNegative, Positive, Settings

if TYPE_CHECKING:
    from bemfem.base.result import Result
    from bemfem.case.inputs import Inputs
    from bemfem.vibration.estimates.particulars import Particulars


class DeckSettings(Settings):
    """A superstructure deck. Leave out short poops, forecastles and tankers' bridges."""

    depth: Positive
    """Its height above the keel, m or ft."""
    share: Annotated[Positive, Field(le=1)]
    """Its length over the ship's."""


class EstimatesTable(AnalysisTable):
    """Schlick's and Todd's estimates of the two-node vertical frequency, for early design.

    It needs no other table. Length, beam, draught and displacement default to those of `[hull]`.
    """

    key: ClassVar[str] = "estimates"
    results: ClassVar[dict[str, str]] = {
        "frequency_hz.<method>": "The two-node vertical frequency, Hz, by `todd_depth` and, given "
        "the inertia, by `schlick`, `todd_inertia` and `todd_detailed`.",
        "frequency_cpm.<method>": "The same in cycles a minute.",
        "virtual_inertia_factor": "The mass with its entrained water, over the mass.",
        "equivalent_depth": "Ljungberg's equivalent depth, m, whatever the units of the input.",
        "block_coefficient": "The block coefficient that the particulars imply.",
        "shear_factor": "Taylor's factor on the frequency of `todd_detailed`.",
    }

    units: Literal["si", "imperial"] = "si"
    """Of this table alone: m, kg, m⁴ and Pa, or ft, long tons, in²ft² and psi."""
    length: Positive | None = None
    """Between perpendiculars, m or ft."""
    beam: Positive | None = None
    """Moulded, m or ft."""
    draught: Positive | None = None
    """Mean, in this condition, m or ft."""
    depth: Positive
    """Moulded, to the highest continuous deck, m or ft."""
    displacement: Positive | None = None
    """In this condition, kg or long tons."""
    inertia: Positive | None = None
    """The midship section's second moment of area, m⁴ or in²ft², counting the decks that cover 60%
    of the length or more. Without it, only `todd_depth` is estimated."""
    decks: list[DeckSettings] = Field(default_factory=list)
    """The decks above `depth`, each as `{ depth, share }`."""
    ship_type: Literal["cargo", "passenger", "tanker", "destroyer"] = "cargo"
    """Chooses Schlick's constant, and Todd's line for tankers."""
    virtual_inertia_factor: Annotated[Finite, Field(ge=1)] | None = None
    """The mass with its entrained water, over the mass. Default: 1.2 + beam/(3 draught)."""
    weight_curve: Annotated[list[NonNegative], Field(min_length=2)] | None = None
    """Weights to any scale at equally spaced stations from aft to fore, for `todd_detailed`.
    Default: half the weight spread evenly, and half following the buoyancy."""
    youngs_modulus: Positive | None = None
    """For `todd_detailed`, Pa or psi. Default: Todd's 30 million psi, or 207 GPa."""

    def check(self, inputs: Inputs) -> None:
        self._particulars(inputs)

    def run(self, inputs: Inputs) -> Result:
        from bemfem.vibration.estimates.solve import estimate

        return estimate(self._particulars(inputs), inputs.water)

    def main_results(self) -> dict[str, str]:
        return {"frequency_hz.*": "Hz"}

    def _particulars(self, inputs: Inputs) -> Particulars:
        from bemfem.classical.todd import Deck
        from bemfem.vibration.estimates.particulars import UNITS, Particulars

        ship = Particulars(
            length=self._dimension(inputs, "length"),
            beam=self._dimension(inputs, "beam"),
            draught=self._dimension(inputs, "draught"),
            depth=self.depth,
            displacement=self._dimension(inputs, "displacement"),
            inertia=self.inertia,
            decks=tuple(Deck(deck.depth, deck.share) for deck in self.decks),
            ship_type=self.ship_type,
            virtual_inertia_factor=self.virtual_inertia_factor,
            weight_curve=None if self.weight_curve is None else tuple(self.weight_curve),
            youngs_modulus=self.youngs_modulus,
        ).in_si(UNITS[self.units])
        try:
            ship.check(inputs.water)
        except InputError as error:
            error.place = f"estimates.{error.place}"
            raise
        return ship

    def _dimension(self, inputs: Inputs, name: str) -> float:
        """As given, or else the hull's, in this table's units."""
        from bemfem.vibration.estimates.particulars import UNITS

        if (value := getattr(self, name)) is not None:
            return value
        if inputs.table("hull") is None:
            raise InputError(
                f"the estimates need the ship's {name}",
                f"Add {name}, or a [hull] table to take it from",
                place="estimates",
            )
        if name == "displacement":
            return inputs.water.density * inputs.hull.hydrostatics.volume / UNITS[self.units].mass
        return getattr(inputs.hull, name) / UNITS[self.units].length


TABLE = EstimatesTable
