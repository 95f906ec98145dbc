"""Formulas for a ship's two-node vertical frequency, from its principal particulars.

They are those of F. H. Todd and W. J. Marwood, "Ship vibration", Trans. N.E.C. Inst. 64 (1948),
and of its discussion. Their constants are for feet, long tons, in²ft² and cycles a minute; the
functions here take SI units and return hertz.
"""

import math
from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from bemfem.base.inputs import (
    Length,
    Positive,
    declared,
)

FOOT = 0.3048
LONG_TON = 1016.0469088
INCH2_FOOT2 = (0.0254 * FOOT) ** 2
PSI = 6894.757293168
STEEL = 30e6 * PSI  # the Young's modulus of Todd's calculations

# Schlick's constants for destroyers, liners and full cargo ships, as Gawn quotes them.
SCHLICK = {"destroyer": 156_850, "passenger": 143_500, "cargo": 127_900, "tanker": 127_900}

# (slope, intercept) of the mean lines in Todd's Figs. 3 and 5, as Vedeler reads them.
INERTIA_LINE = (110_000, 29.0)
DEPTH_LINE = (46_500, 27.0)
TANKER_DEPTH_LINE = (52_200, 28.8)

# Todd counts a deck as fully effective if it covers this share of the length, and else not at all.
EFFECTIVE_SHARE = 0.6


@declared()
class Deck:
    """A superstructure deck. Leave out short poops, forecastles and tankers' bridges."""

    depth: Length
    """Its height above the keel, m or ft."""
    share: Annotated[Positive, Field(le=1)]
    """Its length over the ship's."""


def virtual_inertia_factor(beam: float, draught: float) -> float:
    """Δ₁/Δ = 1.2 + B/3d: the mass with its entrained water, over the mass (eq. 4)."""
    return 1.2 + beam / (3 * draught)


def equivalent_depth(depth: float, decks: Sequence[Deck]) -> float:
    """Ljungberg's D_E: the cube root of the mean of D³ along the length (eq. 3).

    The decks go upwards, and none is longer than the one below.
    """
    cubed, below = depth**3, depth
    for deck in decks:
        cubed += (deck.depth**3 - below**3) * deck.share
        below = deck.depth
    return cubed ** (1 / 3)


def effective_depth(depth: float, decks: Sequence[Deck]) -> float:
    """The depth to the highest deck that Todd's 60% rule counts."""
    return max([depth] + [deck.depth for deck in decks if deck.share >= EFFECTIVE_SHARE])


def inertia_parameter(inertia: float, mass: float, length: float) -> float:
    """√(I/ΔL³), in the paper's units."""
    return math.sqrt(inertia / INCH2_FOOT2 / (mass / LONG_TON * (length / FOOT) ** 3))


def depth_parameter(beam: float, depth: float, mass: float, length: float) -> float:
    """√(BD³/ΔL³), in the paper's units."""
    return math.sqrt(beam / FOOT * (depth / length) ** 3 / (mass / LONG_TON))


def schlick(parameter: float, ship_type: str) -> float:
    """Eq. 1, from the `inertia_parameter` of the ship's own mass, without water."""
    return SCHLICK[ship_type] * parameter / 60


def inertia_formula(parameter: float) -> float:
    """Fig. 3, from the `inertia_parameter` of the mass with its entrained water."""
    slope, intercept = INERTIA_LINE
    return (slope * parameter + intercept) / 60


def depth_formula(parameter: float, ship_type: str) -> float:
    """Fig. 5, from the `depth_parameter` of D_E and the mass with its entrained water."""
    slope, intercept = TANKER_DEPTH_LINE if ship_type == "tanker" else DEPTH_LINE
    return (slope * parameter + intercept) / 60


def shear_factor(length: float, beam: float, depth: float) -> float:
    """Lockwood Taylor's ratio of the frequency with shear to that without, for a uniform box.

    1/√(1 + r), with r = 3.5 (D/L)² (3a³ + 9a² + 6a + 1.2)/(3a + 1) and a = B/D.
    """
    a = beam / depth
    r = 3.5 * (depth / length) ** 2 * (3 * a**3 + 9 * a**2 + 6 * a + 1.2) / (3 * a + 1)
    return 1 / math.sqrt(1 + r)
