"""Superstructure tiers, and how they stand on the hull and on each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from bemfem.base.errors import InputError
from bemfem.structure.girder.masses import Weight, require_extent, require_numbers

RULES = ("mechanics", "none", "full", "efficiency", "todd")
TODD_SHARE = 0.6  # of the length: Todd and Marwood (1948) count a deck at least this long
_LEVEL = 0.02  # a base within this share of a tier's height from its deck stands on that deck


@dataclass(frozen=True)
class Tier:
    """Two sides and a deck, from `start` to `end`, standing on the deck at z = `base`.

    A tier whose base is the deck of another stands on that one; any other stands on the hull.

    - `deck_area`: m² of continuous material at its deck. `side_thickness`: m, of each side.
    - `mass`: kg, spread evenly, on top of the girder table's mass.
    - `breadth`: m between the sides. If given, the deck lags behind its edges in shear.
    - `deck_stiffness`, `deck_shear_stiffness`: N/m a metre of length, both sides together, with
      which the deck below resists the sides' moving vertically and lengthwise. None is rigid,
      as for sides flush with those below.
    - `joints`: the x of expansion joints, which cut this tier and all above it.
    - `rule`: "mechanics", or plane sections with a share of the tier's stiffness: "none",
      "full", "efficiency" (the share is `efficiency`) or "todd" (all of it where the tier runs
      unbroken for 60% of the length, else none).
    """

    name: str
    start: float
    end: float
    base: float
    height: float
    deck_area: float
    side_thickness: float
    mass: float = 0.0
    breadth: float | None = None
    deck_stiffness: float | None = None
    deck_shear_stiffness: float | None = None
    joints: Sequence[float] = ()
    rule: str = "mechanics"
    efficiency: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "joints", tuple(sorted(set(self.joints))))
        owner = f'the tier "{self.name}"'
        require_extent(owner, self.start, self.end)
        require_numbers(owner, signed=True, base=self.base)
        require_numbers(owner, signed=False, mass=self.mass)
        sizes = ("height", "deck_area", "side_thickness", "breadth")
        for name in (*sizes, "deck_stiffness", "deck_shear_stiffness"):
            value = getattr(self, name)
            require_numbers(owner, signed=True, **{name: value})
            if value is not None and value <= 0:
                raise InputError(f"the {name} of {owner} is {value:g}", "Give a positive number")
        for joint in self.joints:
            if not self.start < joint < self.end:
                raise InputError(
                    f"{owner} has a joint at x = {joint:g} m, which is not inside its extent of "
                    f"{self.start:g} to {self.end:g} m",
                    "Move the joint or remove it",
                )
        self._check_rule(owner)

    def _check_rule(self, owner: str) -> None:
        if self.rule not in RULES:
            raise InputError(f'{owner} has the rule "{self.rule}"', f"Use {', '.join(RULES)}")
        if self.efficiency is not None and self.rule == "mechanics":
            object.__setattr__(self, "rule", "efficiency")
        if (self.efficiency is None) == (self.rule == "efficiency"):
            raise InputError(
                f'{owner} has the rule "{self.rule}" and the efficiency {self.efficiency}',
                'Give an efficiency with the rule "efficiency", and with no other',
            )
        if self.efficiency is not None and not 0 <= self.efficiency <= 1:
            raise InputError(
                f"the efficiency of {owner} is {self.efficiency:g}", "Give a share from 0 to 1"
            )

    @property
    def top(self) -> float:
        return self.base + self.height

    @property
    def side_area(self) -> float:
        return 2 * self.side_thickness * self.height

    @property
    def weight(self) -> Weight:
        """Its mass, at the centroid of its section."""
        drop = self.height / 2 * self.side_area / (self.side_area + self.deck_area)
        return Weight(self.name, self.mass, self.start, self.end, z=self.top - drop)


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
