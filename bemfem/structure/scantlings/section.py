"""A thin-walled half section as quadratic elements along its plates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.structure.girder.elements import gauss_points
from bemfem.structure.scantlings.cells import Cells, triangulated
from bemfem.structure.scantlings.joints import joined, nearest_on, port_half
from bemfem.structure.scantlings.plates import ALUMINIUM, Plate
from bemfem.structure.scantlings.profiles import profile

STEEL_DENSITY = 7850.0  # kg/m³, against which other materials are weighed
GAUSS, GAUSS_WEIGHTS = gauss_points(np.array([0.0, 1.0]), 3)
_SIDES = {"up": (0, 1), "down": (0, -1), "inboard": (-1, 0), "outboard": (1, 0)}


def quadratic(share: Array, slope: bool = False) -> Array:
    """(points, 3): the shape functions of an edge's start, end and middle, or their slopes."""
    if slope:
        return np.column_stack([4 * share - 3, 4 * share - 1, 4 - 8 * share])
    return np.column_stack(
        [(1 - share) * (1 - 2 * share), share * (2 * share - 1), 4 * share * (1 - share)]
    )


class Fibres(NamedTuple):
    """Lengthwise material of both sides: the plating at its Gauss points, then the stiffeners.

    `area` is scaled to the girder's modulus and `weight` to steel's density. `values` takes values
    at the nodes to the plating at each fibre.
    """

    points: Array
    area: Array
    weight: Array
    values: Array


@dataclass(frozen=True, eq=False)
class ThinSection:
    """The nodes are the vertices of the plates, and then the middles of their edges.

    `side` is 1 for an edge whose stiffeners stand to its left, and −1 otherwise. A row of `singles`
    is a plate's number, and the edge, share along it and side of one of its stiffeners.
    """

    plates: tuple[Plate, ...]
    cells: Cells
    vertices: Array
    side: Array
    singles: Array
    youngs_modulus: float

    @classmethod
    def of(
        cls, plates: Sequence[Plate], youngs_modulus: float, divisions: int = 8, chords: int = 3
    ) -> ThinSection:
        """With about `divisions` elements to its depth, and `chords` to a bilge."""
        plates = port_half(plates)
        lines = joined(plates, chords)
        cells = triangulated(lines, plates, np.ptp(lines.vertices, axis=0).max() / divisions)
        bare = cls(
            tuple(plates), cells, cells.lines.vertices, np.zeros(0), np.zeros(0), youngs_modulus
        )
        edges = range(len(bare.edges))
        side = np.array([bare._side(plates[bare.owner[edge]], edge) for edge in edges])
        return replace(bare, side=side, singles=np.array(bare._singles()).reshape(-1, 4))

    @property
    def edges(self) -> Array:
        return self.cells.lines.edges

    @property
    def owner(self) -> Array:
        return self.cells.lines.owner

    @cached_property
    def elements(self) -> Array:
        """(edges, 3): the nodes at each one's start, end and middle."""
        return np.column_stack([self.edges, self.edges.max() + 1 + np.arange(len(self.edges))])

    @cached_property
    def nodes(self) -> Array:
        return np.vstack([self.vertices[: self.edges.max() + 1], self.vertices[self.edges].mean(1)])

    @cached_property
    def lengths(self) -> Array:
        return np.hypot(*np.diff(self.vertices[self.edges], axis=1)[:, 0].T)

    @cached_property
    def tangents(self) -> Array:
        return np.diff(self.vertices[self.edges], axis=1)[:, 0] / self.lengths[:, None]

    @property
    def normals(self) -> Array:
        """To the left of each edge."""
        return self.tangents[:, ::-1] * [-1, 1]

    @cached_property
    def copies(self) -> Array:
        """Of each edge in the whole section: 1 on the centreline, and 2 elsewhere."""
        return 1.0 + self.vertices[self.edges, 0].any(axis=1)

    def _side(self, plate: Plate, edge: int) -> int:
        left, right = self.cells.room[edge]
        if plate.side is None and left != right and min(left, right) < 0.99 * max(left, right):
            return 1 if left < right else -1
        middle = np.array([0.0, np.mean([self.nodes[:, 1].min(), self.nodes[:, 1].max()])])
        towards = _SIDES[plate.side] if plate.side else middle - self.nodes[self.elements[edge, 2]]
        return 1 if self.normals[edge] @ towards >= 0 else -1

    def _singles(self) -> list[tuple[float, float, float, float]]:
        found: list[tuple[float, float, float, float]] = []
        start, end = self.vertices[self.edges.T]
        for number, plate in enumerate(self.plates):
            if plate.is_point:
                share, gap = nearest_on(np.array([[plate.y1, plate.z1]]), start, end)
                if gap.min() > profile(plate.stiffener).depth + 0.05:
                    problem = f"{plate} joins nothing: the nearest plate is {gap.min():.3g} m away"
                    raise InputError(problem, "Give the point where it meets its plate")
                edge = int(gap.argmin())
                found.append((number, edge, share[0, edge], self._side(plate, edge)))
            elif plate.stiffener and not plate.spacing:
                own = np.flatnonzero(self.owner == number)
                away = np.hypot(*(self.vertices[self.edges[own]] - [plate.y1, plate.z1]).T).T
                order = np.argsort(away.sum(axis=1))
                girth, count = np.append(0, self.lengths[own[order]].cumsum()), plate.count or 1
                shares = np.arange(1, count + 1) / (count + 1)
                for place in np.interp(shares * girth[-1], girth, np.arange(len(girth))):
                    index = order[int(place)]
                    share = place % 1 if away[index, 0] < away[index, 1] else 1 - place % 1
                    found.append((number, own[index], share, self._side(plate, own[index])))
        return found

    def moved(self, vertices: Array) -> ThinSection:
        """The same scantlings on other lines."""
        return replace(self, vertices=vertices)

    def nearest(self, points: Array, among: Array | None = None) -> tuple[Array, Array, Array]:
        """The edge of plating nearest each point (y, z), the share along it, and the distance."""
        edges = np.flatnonzero(self.thickness > 0 if among is None else among)
        share, gap = nearest_on(points, *self.vertices[self.edges[edges].T])
        best = gap.argmin(axis=1)
        return edges[best], *(part[np.arange(len(points)), best] for part in (share, gap))

    def values(self, edge: Array, share: Array, slope: bool = False) -> Array:
        """(points, nodes): from values at the nodes to values, or slopes, along these edges."""
        matrix = np.zeros((len(edge), len(self.nodes)))
        shapes = quadratic(share, slope) / (self.lengths[edge, None] if slope else 1)
        np.put_along_axis(matrix, self.elements[edge], shapes, axis=1)
        return matrix

    def at(self, edge: Array, share: Array) -> Array:
        return (
            self.vertices[self.edges[edge, 0]]
            + (share * self.lengths[edge])[:, None] * self.tangents[edge]
        )

    @cached_property
    def materials(self) -> Array:
        """(plates, 2): each one's modulus over the girder's, and density over steel's."""
        usual = {"steel": (self.youngs_modulus, STEEL_DENSITY), "aluminium": ALUMINIUM}
        found = [
            (p.youngs_modulus or usual[p.material][0], usual[p.material][1]) for p in self.plates
        ]
        return np.array(found) / usual["steel"]

    @cached_property
    def thickness(self) -> Array:
        """Of each edge."""
        return np.array([plate.thickness for plate in self.plates])[self.owner]

    @cached_property
    def gauss(self) -> tuple[Array, Array]:
        """The edge and share of three points on each edge."""
        return np.repeat(np.arange(len(self.edges)), 3), np.tile(GAUSS, len(self.edges))

    @cached_property
    def plating(self) -> Array:
        """The area at each Gauss point, of both sides and scaled to the girder's modulus."""
        area = self.copies * self.lengths * self.thickness * self.materials[self.owner, 0]
        return np.outer(area, GAUSS_WEIGHTS).ravel()

    @cached_property
    def open_torsion(self) -> float:
        """Σ l t³ / 3, which is all the torsion constant of a section with no closed cell."""
        return float(self.plating @ self.thickness[self.gauss[0]] ** 2 / 3)

    @cached_property
    def fibres(self) -> Fibres:
        """A stiffener is two fibres, either side of its centroid, that have its second moment."""
        edge, share = self.gauss
        girth = np.outer(
            self.copies * self.lengths * self.cells.lines.stretch, GAUSS_WEIGHTS
        ).ravel()
        spacing = np.array([plate.spacing or np.inf for plate in self.plates])[self.owner[edge]]
        single = self.singles[:, 1].astype(int)
        rows = np.vstack(
            [
                np.column_stack([self.owner[edge], edge, share, self.side[edge], girth / spacing]),
                np.column_stack(
                    [self.singles, 1.0 + (self.at(single, self.singles[:, 2])[:, 0] > 0)]
                ),
            ]
        )
        number, on, along, side, count = rows[rows[:, 4] > 0].T
        number, on = number.astype(int), on.astype(int)
        bars = np.array([profile(self.plates[n].stiffener) for n in number]).reshape(-1, 5)
        gyradius, offset = np.sqrt(bars[:, 2] / bars[:, 0]), bars[:, 1] + self.thickness[on] / 2
        offset = np.r_[0 * share, side * (offset - gyradius), side * (offset + gyradius)]
        area = np.r_[girth * self.thickness[edge], np.tile(count * bars[:, 0] / 2, 2)]
        modulus, density = self.materials[np.r_[self.owner[edge], number, number]].T
        edge, share = np.r_[edge, on, on], np.r_[share, along, along]
        points = self.at(edge, share) + offset[:, None] * self.normals[edge]
        return Fibres(points, area * modulus, area * density, self.values(edge, share))

    @cached_property
    def slopes(self) -> Array:
        """(Gauss points, nodes): ∂/∂s."""
        return self.values(*self.gauss, slope=True)

    def free_nodes(self, symmetric: bool) -> Array:
        """Those that can move lengthwise. In a sideways mode, the centreline cannot."""
        plated = np.isin(np.arange(len(self.nodes)), self.elements[self.thickness > 0])
        return np.flatnonzero(plated & (symmetric | (self.nodes[:, 0] > 0)))

    @cached_property
    def _laplacian(self) -> Array:
        return self.slopes.T @ (self.plating[:, None] * self.slopes)

    def warping(self, loads: Array, symmetric: bool) -> Array:
        """u at the nodes, from ∫ t u_s δu_s ds = loads · δu. Symmetric loads must balance."""
        free = self.free_nodes(symmetric)[int(symmetric) :]
        found = np.zeros(loads.shape)
        found[free] = np.linalg.solve(self._laplacian[np.ix_(free, free)], loads[free])
        return found
