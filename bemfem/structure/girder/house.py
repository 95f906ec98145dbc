"""Superstructure tiers as thin-walled boxes that stand on the hull and on each other.

The sides are in plane stress, with displacements quadratic in height. Every unknown is a departure
from the motion of the deck below:

- slip, rack, bow: lengthwise, of the sides' foot, of their top past the foot, and of their middle;
- lift, rise, swell: the same, upwards. Rise lets a tall house bend as well as shear;
- lag: of the mean of its deck behind the edges. With the shear flow linear across a deck of area A
  and breadth b, this is a spring of 12 G A / b² a metre;
- spread: of the edges of a deck between end walls, outwards, so that it bends in its plane too;
- sway: of its deck to port, which its end walls resist in shear;
- droop: of the middle of an end wall behind the sides, as a parabola. The walls are flanges when
  the house bends fore and aft, and this is their shear lag. In lateral modes it is a cubic.

In horizontal bending and torsion the sides move in opposite senses, and the first six are a metre
of half-breadth. Nothing holds the fields at a tier's ends or joints.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial

import numpy as np
from scipy import sparse

from bemfem.base.arrays import Array
from bemfem.structure.girder.elements import Field, Operators, Space, Term, gauss_points, scaled
from bemfem.structure.girder.properties import Properties
from bemfem.structure.girder.tiers import Piece, stack

Anchor = Callable[[Array, Array | float, Array | float, int], Operators]
"""From x, y, z and an order of derivative in x, to the motion of points fixed to the hull."""

_LEVELS = tuple(zip(*gauss_points(np.array([0.0, 1.0]), 3), strict=True))  # a share, its weight
_ALONG, _UP = ("slip", "rack", "bow"), ("lift", "rise", "swell")


class House:
    """The tiers of a girder, in one plane."""

    def __init__(self, girder: Properties, plane: str, anchor: Anchor) -> None:
        self.girder, self.vertical, self.anchor = girder, plane == "vertical", anchor
        self.pieces = stack(girder.tiers, girder.length)
        self.space: Space
        self._sides: dict[tuple[int, bytes, int], list[Operators]] = {}
        self._climbs: dict[tuple[int, bytes, int], tuple[sparse.csr_array, sparse.csr_array]] = {}

    def _chain(self, index: int | None) -> Iterator[int]:
        while index is not None:
            yield index
            index = self.pieces[index].below

    def stiff(self, index: int) -> bool:
        """Sideways, a tier counts only if it and all below it have end walls to hold them."""
        return self.vertical or all(self.pieces[i].tier.sways for i in self._chain(index))

    def _free(self, index: int) -> bool:
        return self.pieces[index].tier.rule == "mechanics" and self.stiff(index)

    @cached_property
    def _walls(self) -> list[tuple[int, float, int | None]]:
        """The piece and x of each cross wall, and the number of any wall that it stands on."""
        walls: list[tuple[int, float, int | None]] = []
        for index, piece in enumerate(self.pieces):
            if self._free(index) and piece.tier.end_thickness:
                inner = [x for x in piece.tier.bulkheads if piece.start < x < piece.end]
                for x in (piece.start, *inner, piece.end):
                    under = (n for n, w in enumerate(walls) if w[0] == piece.below and w[1] == x)
                    walls.append((index, x, next(under, None)))
        return walls

    def fields(self, degree: int) -> dict[str, Field]:
        found: dict[str, Field] = {}
        for index, piece in enumerate(self.pieces):
            tier = piece.tier
            orders = {"rack": degree, "bow": degree, "rise": degree, "swell": degree}
            orders |= {"slip": degree} if tier.deck_shear_stiffness else {}
            orders |= {"lift": degree + 1} if tier.deck_stiffness else {}
            orders |= {"lag": degree} if self.vertical and tier.breadth else {}
            orders |= {"spread": degree} if self.vertical and tier.end_thickness else {}
            orders |= {} if self.vertical else {"sway": degree + 1}
            if self._free(index):
                found |= {
                    f"{n} {index}": Field(p, piece.start, piece.end) for n, p in orders.items()
                }
        for number, (index, _, under) in enumerate(self._walls):
            piece = self.pieces[index]
            found[f"droop {number}"] = Field(0, piece.start, piece.end)
            soft = piece.below is not None or piece.tier.deck_stiffness
            if self.vertical and under is None and soft:
                found[f"foot {number}"] = Field(0, piece.start, piece.end)
        return found

    def _field(self, name: str, index: int | None, x: Array, order: int = 0) -> sparse.csr_array:
        return self.space.matrix(f"{name} {index}", x, order)

    def _departure(
        self, names: tuple[str, ...], index: int, x: Array, up: Array | float, order: int
    ) -> sparse.csr_array:
        """At the share `up` of a piece's height, from its own fields and those of all below."""
        shapes = (1.0, up, 4 * up * (1 - up))
        terms = [(f"{name} {index}", shape) for name, shape in zip(names, shapes, strict=False)]
        terms += [(f"{n} {i}", 1.0) for i in list(self._chain(index))[1:] for n in names[:2]]
        return self.space.sum(terms, x, order)

    def relative(
        self, index: int, x: Array, y: Array | float, up: Array | float, order: int = 0
    ) -> Operators:
        arm = 1.0 if self.vertical else y
        along, rise = (self._departure(names, index, x, up, order) for names in (_ALONG, _UP))
        return (
            scaled(arm, along),
            self._departure(("", "sway"), index, x, up, order),
            scaled(arm, rise),
        )

    def point(
        self, index: int, x: Array, y: Array | float, up: Array | float, order: int = 0
    ) -> Operators:
        """The whole motion, or its slope along x, at the share `up` of a piece's height."""
        tier = self.pieces[index].tier
        hull = self.anchor(x, y, tier.base + up * tier.height, order)
        own = self.relative(index, x, y, np.minimum(up, 1.0), order)
        return hull[0] + own[0], hull[1] + own[1], hull[2] + own[2]

    def _side(self, index: int, x: Array, order: int = 0) -> list[Operators]:
        """`point` on the port side, at each of _LEVELS and then at the deck. It is kept."""
        if (key := (index, x.tobytes(), order)) not in self._sides:
            y, shares = _half_breadth(self.pieces[index]), (*(up for up, _ in _LEVELS), 1.0)
            u, v, w = self.point(index, np.tile(x, 4), y, np.repeat(shares, len(x)), order)
            levels = (slice(level * len(x), (level + 1) * len(x)) for level in range(4))
            self._sides[key] = [(u[rows], v[rows], w[rows]) for rows in levels]
        return self._sides[key]

    def _climb(self, index: int, x: Array, up: float, axis: int) -> sparse.csr_array:
        """∂/∂z up the side, from the parabola through its three levels."""
        if (key := (index, x.tobytes(), axis)) not in self._climbs:
            low, middle, high = (motion[axis] for motion in self._side(index, x)[:3])
            step, height = _LEVELS[2][0] - 0.5, self.pieces[index].tier.height
            slope, bend = high - low, high + low - middle - middle
            self._climbs[key] = slope / (2 * step * height), bend / (step**2 * height)
        slope, bend = self._climbs[key]
        return slope if up == 0.5 else slope + (up - 0.5) * bend

    def _deck(self, index: int, x: Array, order: int) -> sparse.csr_array:
        """The root mean square across the deck of its lengthwise displacement or strain."""
        edge = self._side(index, x, order)[-1][0]
        return edge + self._field("lag", index, x, order) if self.vertical else edge / 3**0.5

    def motion(self, points: Array, hull: Operators) -> Operators:
        """That of the `hull`, but for points in or over a tier."""
        x, y, z = points.T
        for index, piece in enumerate(self.pieces):
            inside = (x >= piece.start) & (x <= piece.end) & (z > piece.tier.base)
            if inside.any():
                up = np.where(inside, z - piece.tier.base, 0) / piece.tier.height
                u, v, w = self.point(index, at := self._within(piece, x), y, up)
                across = 1 - (y / (_half_breadth(piece) or 1.0)).clip(-1, 1) ** 2
                u = u + scaled(1.5 * across * up.clip(0, 1), self._field("lag", index, at))
                u, v, w = (
                    scaled(inside, a) + scaled(~inside, b)
                    for a, b in zip((u, v, w), hull, strict=True)
                )
                hull = u, v, w
        return hull

    def _within(self, piece: Piece, x: Array | float) -> Array:
        inset = 1e-9 * self.girder.length
        return np.clip(np.atleast_1d(x), piece.start + inset, piece.end - inset)

    def _along(self, x: Array, terms: Callable[[int, Array], Iterator[Term]]) -> Iterator[Term]:
        """The terms of each piece, worked out at those x alone that it covers."""
        for index, piece in enumerate(self.pieces):
            if not (inside := self.space.covers(piece.start, piece.end, x)).any() and index:
                continue
            rows = np.append(0, np.cumsum(inside))
            for term in terms(index, x[inside]):
                own, lever = term.operator, np.zeros(len(x))
                lever[inside] = term.lever
                whole = sparse.csr_array(
                    (own.data, own.indices, own.indptr[rows]), (len(x), own.shape[1])
                )
                yield term._replace(operator=whole, lever=lever, kind=term.kind or "deckhouse")

    def strain_terms(self, x: Array) -> Iterator[Term]:
        return self._along(x, self._strains)

    def _strains(self, index: int, x: Array) -> Iterator[Term]:
        girder, piece = self.girder, self.pieces[index]
        if not (piece.share and self.stiff(index)):
            return
        young, shear = piece.share * girder.youngs_modulus, piece.share * girder.shear_modulus
        tier, y, poisson = piece.tier, _half_breadth(piece), girder.poisson_ratio
        axis, slopes = girder.at("neutral_axis", x), self._side(index, x, 1)
        lever = axis - tier.top if self.vertical else -y / 3**0.5
        yield Term(young * tier.deck_area, self._deck(index, x, 1), lever)
        for (up, weight), (stretch, _, slope) in zip(_LEVELS, slopes, strict=False):
            area = weight * tier.side_area
            lever = axis - tier.base - up * tier.height if self.vertical else -y
            yield Term(young * area, stretch, lever)
            yield Term(shear * area, self._climb(index, x, up, 0) + slope, shear=self.vertical)
            if self._free(index):  # what plane stress adds to a lengthwise stress alone
                strain = self._climb(index, x, up, 2) + poisson * stretch
                yield Term(young / (1 - poisson**2) * area, strain, poisson * lever)
        if not self.vertical:
            strain = slopes[-1][1] + self._side(index, x)[-1][0] / y
            yield Term(shear * tier.deck_area, strain, shear=True)
        elif tier.end_thickness:
            yield Term(young * tier.deck_area, self._field("spread", index, x) / y)
        if self.vertical and tier.breadth:
            strain = 3 / y * self._field("lag", index, x) - self._field("spread", index, x, 1)
            yield Term(shear * tier.deck_area / 3, strain)
        for name, spring in (
            ("slip", tier.deck_shear_stiffness),
            ("lift", tier.deck_stiffness),
        ):
            if spring:
                yield Term(spring * (1.0 if self.vertical else y**2), self._field(name, index, x))

    @cached_property
    def wall_terms(self) -> list[tuple[float, Term]]:
        """The strain energy of each cross wall as a whole, with its x."""
        return list(self._wall_strains())

    def _wall_strains(self) -> Iterator[tuple[float, Term]]:
        young, shear = self.girder.youngs_modulus, self.girder.shear_modulus
        poisson = self.girder.poisson_ratio
        for number, (index, at, under) in enumerate(self._walls):
            piece = self.pieces[index]
            tier, y, x = piece.tier, _half_breadth(piece), self._within(piece, at)
            volume = 2 * y * tier.height * (tier.end_thickness or 0.0)
            top, lift = self._field("droop", number, x), self._field("lift", index, x)
            foot = self._field("foot", number, x) + self._field("droop", under, x)
            low, high = (self._field("spread", i, x) for i in (piece.below, index))
            change = (top - foot) / tier.height
            # Across the wall, η = y / half-breadth. The droop 1 − η² has a mean of 2/3 and a
            # variance of 4/45. The droop η − η³ is 2η/5, and a rest of mean square 4/175.
            for up, weight in _LEVELS:
                rise, part = self._climb(index, x, up, 2), weight * volume
                droop = (foot + up * (top - foot)) / y
                if self.vertical:
                    rise = rise + change / 1.5
                    across = (low + up * (high - low)) / y + poisson * rise
                    yield at, Term(young * part, rise)
                    yield at, Term(young / (1 - poisson**2) * part, across)
                    yield at, Term(shear * part / 3, 2 * droop - (high - low) / tier.height)
                else:
                    yield at, Term(young * part / 3, rise + 0.4 * change)
                    yield at, Term(shear * part * 4 / 5, droop)
            yield at, Term(young * volume * (4 / 45 if self.vertical else 4 / 175), change)
            if not self.vertical:
                tilt = (
                    sum(
                        w * at[2] for (_, w), at in zip(_LEVELS, self._side(index, x), strict=False)
                    )
                    / y
                )
                yield at, Term(shear * volume, self._climb(index, x, 0.5, 1) + tilt)
            if spring := tier.end_stiffness:
                mean = lift + foot / 1.5 if self.vertical else lift * y / 3**0.5
                yield from ((at, Term(spring, mean)), (at, Term(spring * 4 / 45, foot)))

    def mass_terms(self, x: Array, *, relative: bool = False) -> Iterator[Term]:
        """Each tier's mass lies as the steel of its sides and deck. `kind` names the axis."""
        return self._along(x, partial(self._masses, relative))

    def _masses(self, relative: bool, index: int, x: Array) -> Iterator[Term]:
        tier, y = self.pieces[index].tier, _half_breadth(self.pieces[index])
        density = tier.mass / (tier.end - tier.start) / (tier.deck_area + tier.side_area)
        if relative:  # roughly
            areas = [tier.side_area, tier.deck_area]
            *sides, (u, v, w) = (self.relative(index, x, y, up) for up in (0.5, 1.0))
        else:
            areas = [*(weight * tier.side_area for _, weight in _LEVELS), tier.deck_area]
            *sides, (u, v, w) = self._side(index, x)
        mean = 1.0 if self.vertical else 3**-0.5
        deck = mean * u + self._field("lag", index, x), v, mean * w
        for area, motion in zip(areas, (*sides, deck), strict=True):
            for axis, operator in zip("xyz", motion, strict=True):
                if operator.nnz:
                    yield Term(density * area, operator, kind=axis)
        if self.vertical and tier.end_thickness:  # a parabola's variance is 1/5 of its mean²
            yield Term(density * tier.deck_area / 5, self._field("lag", index, x), kind="x")

    def effectiveness(self, x: Array, lengths: Array, vectors: Array) -> dict[str, Array]:
        """For each tier and vector, its deck's stress over the stress that plane sections give.

        The ratio is a least-squares fit along the tier: ∫ σ σ_plane dx / ∫ σ_plane² dx.
        """
        found = {}
        for tier in self.girder.tiers:
            plane = self.anchor(x, 0.0, tier.top, 1)[0] @ vectors
            carried, whole = np.zeros((2, vectors.shape[1]))
            for index, piece in enumerate(self.pieces):
                if piece.tier is tier:
                    weights = lengths * self.space.covers(piece.start, piece.end, x)
                    carried += piece.share * weights @ (self._deck(index, x, 1) @ vectors * plane)
                    whole += weights @ plane**2
            found[tier.name] = carried / whole
        return found


def _half_breadth(piece: Piece) -> float:
    return (piece.tier.breadth or 0.0) / 2
