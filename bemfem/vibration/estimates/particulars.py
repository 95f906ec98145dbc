"""A ship's principal particulars: their units, their sense, and the range of Todd's data."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from bemfem.base.errors import InputError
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


@dataclass(frozen=True)
class Particulars:
    """The arguments of `estimates`. An error's `place` is the name of the one at fault."""

    length: float
    beam: float
    draught: float
    depth: float
    displacement: float
    inertia: float | None = None
    decks: tuple[todd.Deck, ...] = ()
    ship_type: str = "cargo"
    virtual_inertia_factor: float | None = None
    weight_curve: tuple[float, ...] | None = None
    youngs_modulus: float | None = None

    def in_si(self, units: Units) -> Particulars:
        """Converted from these units, with the decks in order upwards."""
        decks = sorted(self.decks, key=lambda deck: deck.depth)
        return replace(
            self,
            length=self.length * units.length,
            beam=self.beam * units.length,
            draught=self.draught * units.length,
            depth=self.depth * units.length,
            displacement=self.displacement * units.mass,
            inertia=self.inertia and self.inertia * units.inertia,
            decks=tuple(todd.Deck(deck.depth * units.length, deck.share) for deck in decks),
            youngs_modulus=self.youngs_modulus and self.youngs_modulus * units.modulus,
        )

    def block_coefficient(self, water: Water) -> float:
        return self.displacement / (water.density * self.length * self.beam * self.draught)

    def check(self, water: Water) -> None:
        """Refuse what no ship can have."""
        sizes = ("length", "beam", "draught", "depth", "displacement", "inertia", "youngs_modulus")
        for name in sizes:
            value = getattr(self, name)
            _require(value is None or 0 < value < math.inf, name, "is not a positive number", "")
        _require(
            self.ship_type in todd.SCHLICK,
            "ship_type",
            f"{self.ship_type!r} is unknown",
            f"Use one of {', '.join(todd.SCHLICK)}",
        )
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
        factor = self.virtual_inertia_factor
        _require(
            factor is None or 1 <= factor < math.inf,
            "virtual_inertia_factor",
            f"is {factor}",
            "It includes the ship's own mass, so give 1 or more",
        )
        self._check_decks()
        if (curve := self.weight_curve) is not None:
            _require(
                len(curve) >= 2 and all(0 <= w < math.inf for w in curve) and max(curve) > 0,
                "weight_curve",
                "needs two or more weights, none negative and not all zero",
                "Give them at equally spaced stations from aft to fore",
            )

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
