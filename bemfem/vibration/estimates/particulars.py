"""A ship's principal particulars: their units, their sense, and the range of Todd's data."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Finite,
    Length,
    Modulus,
    NonNegative,
    Number,
    PositiveMass,
    Settings,
    unit,
)
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.classical import todd


@dataclass(frozen=True)
class Units:
    """The size of each unit, in SI."""

    length: float = 1.0
    mass: float = 1.0
    inertia: float = 1.0
    modulus: float = 1.0


UNITS = {"si": Units(), "imperial": Units(todd.FOOT, todd.LONG_TON, todd.INCH2_FOOT2, todd.PSI)}


class Particulars(Settings):
    """A size of NaN is one not yet known. An error's `place` is the name of the key at fault."""

    units: Literal["si", "imperial"] = "si"
    """Of this table alone: m, kg, m⁴ and Pa, or ft, long tons, in²ft² and psi."""
    length: Length = math.nan
    """Between perpendiculars, m or ft."""
    beam: Length = math.nan
    """Moulded, m or ft."""
    draught: Length = math.nan
    """Mean, in this condition, m or ft."""
    depth: Length
    """Moulded, to the highest continuous deck, m or ft."""
    displacement: PositiveMass = math.nan
    """In this condition, kg or long tons."""
    inertia: Annotated[Number, Field(gt=0), unit("m^4")] | None = None
    """The midship section's second moment of area, m⁴ or in²ft², counting the decks that cover 60%
    of the length or more. Without it, only `todd_depth` is estimated."""
    decks: list[todd.Deck] = Field(default_factory=list)
    """The decks above `depth`, each as `{ depth, share }`."""
    ship_type: Literal["cargo", "passenger", "tanker", "destroyer"] = "cargo"
    """Chooses Schlick's constant, and Todd's line for tankers."""
    virtual_inertia_factor: Annotated[Finite, Field(ge=1)] | None = None
    """The mass with its entrained water, over the mass. Default: 1.2 + beam/(3 draught)."""
    weight_curve: Annotated[list[NonNegative], Field(min_length=2)] | None = None
    """Weights to any scale at equally spaced stations from aft to fore, for `todd_detailed`.
    Default: half the weight spread evenly, and half following the buoyancy."""
    youngs_modulus: Modulus | None = None
    """For `todd_detailed`, Pa or psi. Default: Todd's 30 million psi, or 207 GPa."""

    @model_validator(mode="before")
    @classmethod
    def _one_system(cls, keys: dict[str, Any]) -> dict[str, Any]:
        if keys.get("units") == "imperial" and re.search(r"'[\d.]+[^']*'", repr(keys)):
            raise ValueError('numbers with their own units do not go with units = "imperial"')
        return keys

    def in_si(self) -> Self:
        """Converted, with the decks in order upwards."""
        units, decks = UNITS[self.units], sorted(self.decks, key=lambda deck: deck.depth)
        converted = {
            "units": "si",
            "length": self.length * units.length,
            "beam": self.beam * units.length,
            "draught": self.draught * units.length,
            "depth": self.depth * units.length,
            "displacement": self.displacement * units.mass,
            "inertia": self.inertia and self.inertia * units.inertia,
            "decks": tuple(todd.Deck(deck.depth * units.length, deck.share) for deck in decks),
            "youngs_modulus": self.youngs_modulus and self.youngs_modulus * units.modulus,
        }
        return self.model_copy(update=converted)

    def block_coefficient(self, water: Water) -> float:
        return self.displacement / (water.density * self.length * self.beam * self.draught)

    def require_possible(self, water: Water) -> None:
        """Refuse what no ship can have."""
        _require(
            self.depth > self.draught,
            "depth",
            "is no more than the draught",
            "Give the depth from the keel to the highest continuous deck",
        )
        block = self.block_coefficient(water)
        _require(
            0.05 < block < 1.05,
            "displacement",
            f"makes the block coefficient {block:.3g}",
            'Give it in kg, or in long tons with units = "imperial", and check the dimensions',
        )
        self._check_decks()
        curve = self.weight_curve
        _require(curve is None or any(curve), "weight_curve", "is all zero", "Give some weights")

    def _check_decks(self) -> None:
        below = todd.Deck(self.depth, 1.0)
        for deck in self.decks:
            _require(
                below.depth < deck.depth < math.inf,
                "decks",
                "include one that is no higher than the deck below it",
                "Measure each deck's depth from the keel",
            )
            _require(
                0 < deck.share <= below.share,
                "decks",
                f"include one with a share of {deck.share:g}, over one with {below.share:g}",
                "Give shares of the ship's length from 0 to 1, none more than that below it",
            )
            below = deck

    def warn_of_range(self, water: Water) -> None:
        """The limits are those of the ships in Todd and Marwood's Table I."""
        warn_outside("The length", self.length, (54.8, 198.2), " m")
        if self.virtual_inertia_factor is None:
            warn_outside("Beam over draught", self.beam / self.draught, (2.34, 6.34))
        warn_outside("Length over depth", self.length / self.depth, (8.7, 20.4))
        if self.ship_type == "destroyer":
            warn("Todd's lines were drawn through merchant ships only. Prefer Schlick's estimate.")
        if not water.deep:
            warn(
                f"The estimates are for deep water, not {water.depth:.4g} m. Shallow water lowers "
                "the frequency: compute the wet modes to find by how much."
            )
        if self.inertia is not None:
            share = self.inertia / (self.beam * todd.effective_depth(self.depth, self.decks) ** 3)
            if not 1e-4 < share < 1e-2:
                warn(
                    f"The inertia is {share:.2g} BD³, where a steel hull's is about 0.001 BD³. "
                    "Check that it is in m⁴, or in in²ft² with imperial units."
                )
        if self.youngs_modulus and not 0.9 < self.youngs_modulus / todd.STEEL < 1.1:
            warn(
                f"Young's modulus is {self.youngs_modulus / 1e9:.3g} GPa, but the formulas are for "
                "steel of 207 GPa. Only the todd_detailed estimate allows for it."
            )


def warn_outside(name: str, value: float, limits: tuple[float, float], unit: str = "") -> None:
    low, high = limits
    if not low <= value <= high:
        warn(
            f"{name} is {value:.4g}{unit}, outside the {low:.3g} to {high:.3g}{unit} of the ships "
            "behind Todd's formulas. Treat the estimates as rough, and compute the wet modes."
        )


def _require(holds: bool, name: str, problem: str, remedy: str) -> None:
    if not holds:
        raise InputError(f"the {name.replace('_', ' ')} {problem}", remedy, place=name)
