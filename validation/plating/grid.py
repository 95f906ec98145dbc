"""The port half of a ship as four-node plates and bars, on one grid of y and z."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from bemfem import Plate, Tier, Web, Weight
from bemfem.base.arrays import Array

YOUNG, POISSON, DENSITY = 206e9, 0.3, 7850.0
Point = tuple[float, float, float]


class Plating(NamedTuple):
    """A triangle repeats a node. `mass` is (nodes, 3): that which moves along x, y and z."""

    points: Array
    quads: Array
    thickness: Array
    bars: Array
    areas: Array
    mass: Array


@dataclass
class Grid:
    """Plates on these lines of y and z. What lies on the centreline is halved.

    `lines` takes each point of the grid, which is a box, to its place on the hull.
    """

    y: Array
    z: Array
    lines: Callable[[float, float, float], Point] | None = None
    nodes: dict[Point, int] = field(default_factory=dict)
    points: list[Array] = field(default_factory=list)
    quads: list[tuple[list[int], float]] = field(default_factory=list)
    bars: dict[tuple[int, int], float] = field(default_factory=dict)
    masses: list[tuple[int, Array]] = field(default_factory=list)

    def node(self, x: float, y: float, z: float) -> int:
        if (key := (round(x, 5), round(y, 5), round(z, 5))) not in self.nodes:
            self.nodes[key] = len(self.nodes)
            self.points.append(np.array(self.lines(*key) if self.lines else key))
        return self.nodes[key]

    def along(self, y1: float, z1: float, y2: float, z2: float) -> list[list[float]]:
        """The grid's points on a line."""
        cuts, a, b = (self.y, y1, y2) if y1 != y2 else (self.z, z1, z2)
        share = np.sort((cuts - a) / (b - a))
        share = share[(share > -1e-6) & (share < 1 + 1e-6)]
        return np.c_[y1 + share * (y2 - y1), z1 + share * (z2 - z1)].tolist()

    def lengthwise(self, xs: Iterable[float], plate: Plate, density: float) -> None:
        thickness = plate.thickness / (1 if plate.y1 or plate.y2 else 2)
        for (a, b), (p, q) in product(pairwise(xs), pairwise(self.along(*ends(plate)))):
            ring = [self.node(a, *p), self.node(b, *p), self.node(b, *q), self.node(a, *q)]
            self.quads.append((ring, thickness))
            one, two, three, four = (self.points[n] for n in ring)
            area = np.linalg.norm(np.cross(three - one, four - two)) / 2
            self.masses += [(n, np.full(3, density * thickness * area / 4)) for n in ring]

    def pieces(self, slopes: Sequence[Plate] = ()) -> list[Array]:
        """The corners of each cell of the grid, or of its halves where a plate cuts it."""
        cuts = {
            frozenset(tuple(np.round(point, 5)) for point in pair)
            for plate in slopes
            for pair in pairwise(self.along(*ends(plate)))
        }
        found = []
        for (a, b), (c, d) in product(pairwise(self.y.round(5)), pairwise(self.z.round(5))):
            ring = [(a, c), (b, c), (b, d), (a, d)]
            halves = [
                [ring[(k + n) % 4] for n in (0, 1, 2, 2)]
                for k in range(4)
                if frozenset([ring[k], ring[k - 2]]) in cuts
            ]
            found += map(np.array, halves or [ring])
        return found

    def transverse(self, x: float, pieces: Sequence[Array], thickness: Array) -> None:
        for piece, own in zip(pieces, thickness, strict=True):
            if own:
                self.quads.append(([self.node(x, *corner) for corner in piece.tolist()], own))

    def bar(self, x: float, path: Iterable[Sequence[float]], area: float) -> None:
        for p, q in pairwise(path):
            a, b = sorted((self.node(x, *p), self.node(x, *q)))
            self.bars[a, b] = max(area / (1 if p[0] or q[0] else 2), self.bars.get((a, b), 0))

    def load(self, xs: Array, item: Weight) -> None:
        """Half of a weight, shared among the nodes of the level plating under it."""
        assert item.across and item.base is not None and item.z == item.base
        samples = (np.arange(600) + 0.5) / 600
        lengthwise = _shares(np.interp(samples, [0, 1], [item.start, item.end]), xs)
        for x, share in zip(xs[lengthwise > 0].tolist(), lengthwise[lengthwise > 0], strict=True):
            keys = [(round(x, 5), y, item.base) for y in self.y.round(5).tolist()]
            row = [self.nodes[key] for key in keys if key in self.nodes]
            across = np.interp(samples, [0, 1], item.across)
            parts = item.mass / 2 * share * _shares(across, [self.points[n][1] for n in row])
            self.masses += [(n, np.full(3, part)) for n, part in zip(row, parts, strict=True)]

    def house(self, xs: Array, tier: Tier) -> None:
        """Its mass lies as the steel of its sides and deck. That which would move a panel out of
        its plane goes to the panel's edge, as beams would take it there."""
        assert tier.breadth and tier.end_thickness
        half, xs = tier.breadth / 2, xs[(xs > tier.start - 1e-6) & (xs < tier.end + 1e-6)]
        density = tier.mass / (tier.end - tier.start) / (tier.deck_area + tier.side_area)
        first = len(self.masses)
        side = Plate(half, tier.base, half, tier.top, tier.side_thickness)
        deck = Plate(0, tier.top, half, tier.top, tier.deck_area / tier.breadth)
        for plate in (side, deck):
            self.lengthwise(xs.tolist(), plate, density)
        keys = list(self.nodes)
        for node, mass in self.masses[first:]:
            x, y, z = keys[node]
            up = (z - tier.base) / tier.height
            if y < half - 1e-4:  # a beam across the deck, as a rigid link to each side
                self.masses.append((self.node(x, half, z), mass * [0, 0, 1]))
                mass[2] = 0
            else:
                for level, share in ((tier.base, 1 - up), (tier.top, up)):
                    self.masses.append((self.node(x, y, level), mass * [0, share, 0]))
                mass[1] = 0
        pieces = self.pieces()
        wall = inside(Web(0, tier.base, half, tier.top, 0.01), centres(pieces))
        for x in (tier.start, *tier.bulkheads, tier.end):
            self.transverse(x, pieces, tier.end_thickness * wall)

    def plating(self) -> Plating:
        mass = np.zeros((len(self.points), 3))
        np.add.at(mass, [n for n, _ in self.masses], [m for _, m in self.masses])
        quads, thickness = map(np.array, zip(*self.quads, strict=True))
        bars, areas = np.array(list(self.bars), int).reshape(-1, 2), np.array([*self.bars.values()])
        return Plating(np.array(self.points), quads, thickness, bars, areas, mass)


def ends(part: Plate | Web) -> tuple[float, float, float, float]:
    return part.y1, part.z1, part.y2, part.z2


def _shares(samples: Array, nodes: Sequence[float] | Array) -> Array:
    return np.array([np.interp(samples, nodes, unit).mean() for unit in np.eye(len(nodes))])


def centres(pieces: Sequence[Array]) -> Array:
    return np.array([np.unique(piece, axis=0).mean(axis=0) for piece in pieces])


def inside(web: Web, points: Array) -> Array:
    low, high = np.sort(np.reshape(ends(web), (2, 2)), axis=0)
    return ((points > low) & (points < high)).all(axis=1)


def divided(cuts: Sequence[float] | Array, size: float, parts: int = 1) -> Array:
    """With steps of no more than about `size` between these, each in so many parts."""
    cuts = np.unique(np.round(cuts, 5))
    steps = [np.linspace(a, b, parts * int((b - a) / size + 0.99) + 1) for a, b in pairwise(cuts)]
    return np.unique(np.concatenate(steps))
