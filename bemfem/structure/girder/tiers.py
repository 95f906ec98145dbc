"""Superstructure tiers, and how they stand on the hull and on each other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Area,
    Coordinate,
    Length,
    Modulus,
    Number,
    Share,
    declared,
    listed,
    unit,
)
from bemfem.base.messages import warn
from bemfem.structure.girder.masses import Weight, require_extent

_NEEDS = (
    ("end_thickness", "breadth"),
    ("bulkheads", "end_thickness"),
    ("end_stiffness", "end_thickness"),
    ("end_stiffness", "deck_stiffness"),
)
TODD_SHARE = 0.6  # of the length: Todd and Marwood (1948) count a deck at least this long
_SET_IN = 0.95  # of the breadth of the tier below
_LEVEL = 0.02  # a base within this share of a tier's height from its deck stands on that deck


@declared()
class Tier:
    """A superstructure tier: two sides and a deck.

    The girder table then describes the hull without its tiers, and needs `area` and
    `neutral_axis`.
    """

    name: Annotated[str, Field(min_length=1)]
    """Its name in the results."""
    start: Coordinate
    """The x of its aft end, m."""
    end: Coordinate
    """The x of its forward end, m."""
    base: Coordinate
    """The z of the deck that it stands on, m: the hull's, or another tier's."""
    height: Length
    """From its base to its own deck, m."""
    deck_area: Area
    """Section area of the continuous material at its deck, m²."""
    side_thickness: Length
    """Effective thickness of each of its two sides, m."""
    mass: Annotated[Number, Field(ge=0), unit("kg")] = 0.0
    """In kg, spread evenly, on top of the girder table's mass."""
    breadth: Length | None = None
    """Between its sides, m. If given, the shear lag across its deck is allowed for."""
    deck_stiffness: Modulus | None = None
    """Vertical stiffness of the deck below under both sides together, N/m a metre of length.
    Default: rigid, as for sides flush with those below."""
    deck_shear_stiffness: Modulus | None = None
    """Lengthwise stiffness of the deck below under both sides together, N/m a metre of length:
    2 G t / e for plating of thickness t and sides set in by e. Default: rigid."""
    joints: Annotated[Sequence[Coordinate], BeforeValidator(listed)] = ()
    """The x of expansion joints, m. They also cut the tiers above."""
    rule: Literal["mechanics", "none", "full", "efficiency", "todd"] = "mechanics"
    """How its stiffness counts: by `mechanics`, or with plane sections and `none` of it, the
    `full` amount, a given `efficiency`, or by `todd`'s rule. In a case the default is the girder's
    `superstructure`."""
    efficiency: Share | None = None
    """The share of its stiffness that counts, with plane sections, under the rule `efficiency`."""

    end_thickness: Length | None = None
    """Effective thickness of its end walls, m. It needs `breadth`. The walls stiffen it fore and
    aft, and hold it athwartships: without them it only adds mass to the lateral modes."""
    bulkheads: Annotated[Sequence[Coordinate], BeforeValidator(listed)] = ()
    """The x of further cross walls, as thick as its ends, m."""
    end_stiffness: Annotated[Number, Field(gt=0), unit("N/m")] | None = None
    """Vertical stiffness of the deck under each cross wall, N/m, beside `deck_stiffness`. Default:
    none on such an elastic deck; rigid otherwise."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "joints", tuple(sorted(set(self.joints))))
        object.__setattr__(self, "bulkheads", tuple(sorted(set(self.bulkheads))))
        owner = f'the tier "{self.name}"'
        require_extent(owner, self.start, self.end)
        for joint in (*self.joints, *self.bulkheads):
            if not self.start < joint < self.end:
                raise InputError(
                    f"{owner} has a joint or bulkhead at x = {joint:g} m, which is not inside its "
                    f"extent of {self.start:g} to {self.end:g} m",
                    "Move it or remove it",
                )
        self._check_rule(owner)
        for key, needs in _NEEDS:
            if getattr(self, key) and not getattr(self, needs):
                raise InputError(f"{owner} has {key} but no {needs}", f"Add {needs}")

    def _check_rule(self, owner: str) -> None:
        if self.efficiency is not None and self.rule == "mechanics":
            object.__setattr__(self, "rule", "efficiency")
        if (self.efficiency is None) == (self.rule == "efficiency"):
            raise InputError(
                f'{owner} has the rule "{self.rule}" and the efficiency {self.efficiency}',
                'Give an efficiency with the rule "efficiency", and with no other',
            )

    @property
    def top(self) -> float:
        return self.base + self.height

    @property
    def side_area(self) -> float:
        return 2 * self.side_thickness * self.height

    @property
    def sways(self) -> bool:
        return self.end_thickness is not None and self.rule == "mechanics"

    @cached_property
    def weight(self) -> Weight:
        """Its mass, with the centre and the inertias of the steel in its section."""
        sides = self.side_area / (self.side_area + self.deck_area)
        outer = (self.breadth or 0.0) / 2 * math.sqrt(1 + 2 * sides)
        extent = self.height * math.sqrt(4 * sides - 3 * sides**2)
        z = self.top - self.height / 2 * sides
        return Weight(self.name, self.mass, self.start, self.end, None, z, (0.0, outer), extent)


@dataclass(frozen=True)
class Piece:
    """An unbroken length of a tier.

    `below` numbers the piece that it stands on, and `share` scales its stiffness.
    """

    tier: Tier
    start: float
    end: float
    below: int | None
    share: float


def stack(tiers: Sequence[Tier], length: float) -> list[Piece]:
    """Cut tiers at their joints and at those below, lowest first, on a girder this long."""
    names = [tier.name for tier in tiers]
    if repeated := {name for name in names if names.count(name) > 1}:
        raise InputError(f'two tiers are named "{min(repeated)}"', "Give each its own name")
    pieces: list[Piece] = []
    for tier in sorted(tiers, key=lambda tier: tier.base):
        under = _pieces_under(tier, pieces)
        inherited = [pieces[index].start for index in under[1:]]
        for start, end in pairwise(sorted({tier.start, *tier.joints, *inherited, tier.end})):
            below = next((i for i in under if pieces[i].start <= start < pieces[i].end), None)
            pieces.append(Piece(tier, start, end, below, _share(tier, (end - start) / length)))
    return pieces


def question_set_in(tiers: Sequence[Tier], length: float) -> None:
    """With nothing under its sides, a house of such tiers came out 16 to 18% too high."""
    pieces = stack(tiers, length)
    names = dict.fromkeys(
        f'"{tier.name}"'
        for tier, under in ((p.tier, pieces[p.below].tier) for p in pieces if p.below is not None)
        if tier.sways
        and not tier.deck_stiffness
        and (tier.breadth or 0) < _SET_IN * (under.breadth or 0)
    )
    if names:
        warn(
            f"The sides of {', '.join(names)} are set in from those below, but are taken to stand "
            "firm. Unless bulkheads run under them, the house's frequencies are too high: give "
            "their deck_stiffness and end_stiffness."
        )


def _pieces_under(tier: Tier, pieces: Sequence[Piece]) -> list[int]:
    """The pieces whose deck the tier stands on, from aft."""
    beside = [i for i, p in enumerate(pieces) if p.start < tier.end and p.end > tier.start]
    if not beside:
        return []
    highest = max((pieces[i].tier for i in beside), key=lambda other: other.top)
    slack = _LEVEL * highest.height
    if abs(tier.base - highest.top) > slack:
        raise InputError(
            f'the tier "{tier.name}" has its base at z = {tier.base:g} m, but shares its length '
            f'with "{highest.name}", whose deck is at z = {highest.top:g} m',
            "Set its base to that deck, or correct the extents",
        )
    under = [i for i in beside if abs(pieces[i].tier.top - tier.base) <= slack]
    under.sort(key=lambda i: pieces[i].start)
    covered = pieces[under[0]].start <= tier.start and pieces[under[-1]].end >= tier.end
    if not covered or any(pieces[a].end < pieces[b].start for a, b in pairwise(under)):
        raise InputError(
            f'the tier "{tier.name}" overhangs "{highest.name}", which it stands on',
            f"Keep it within x = {highest.start:g} to {highest.end:g} m",
        )
    return under


def _share(tier: Tier, share_of_length: float) -> float:
    if tier.rule == "todd":
        return float(share_of_length >= TODD_SHARE - 1e-9)
    if tier.efficiency is not None:
        return tier.efficiency
    return float(tier.rule != "none")
