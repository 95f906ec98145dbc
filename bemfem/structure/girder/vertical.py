"""Vertical bending: a Timoshenko beam, with superstructure tiers that slip and lift on it.

A hull section moves as a plane. A tier is a pair of side walls, whose lengthwise displacement is
linear in height, under a deck. Its unknowns are departures from the plane of the hull's section:

- slip: of its base on the deck below, against `deck_shear_stiffness`;
- rack: of the top of its sides past their base, which shears them;
- lag: of the mean of its deck behind the edges. With the shear flow linear across a deck of area A
  and breadth b, this is a spring of 12 G A / b² a metre;
- lift: off the deck below, against `deck_stiffness`.

Nothing holds these at a tier's ends or joints, so its deck is free of stress there.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from bemfem.base.arrays import Array
from bemfem.structure.girder.elements import Field, scaled
from bemfem.structure.girder.model import BeamModel, Operators, Term
from bemfem.structure.girder.properties import Properties
from bemfem.structure.girder.tiers import Piece, stack

_WALL_POINTS = (0.5 - 12**-0.5, 0.5 + 12**-0.5)  # Gauss's rule up a side


class _Fibre(NamedTuple):
    """Part of a tier's section: its area, height, and lengthwise displacement or strain."""

    area: float
    z: float
    operator: sparse.csr_array


class VerticalModel(BeamModel):
    """Deflection and rotation; under tiers that carry load, also the hull's stretching."""

    plane = "vertical"

    def __init__(
        self, girder: Properties, elements: int = 40, degree: int = 3, stretches: bool = False
    ) -> None:
        self._stretches = stretches or girder.stretches
        super().__init__(girder, elements, degree)

    @cached_property
    def pieces(self) -> list[Piece]:
        return stack(self.girder.tiers, self.girder.length)

    @cached_property
    def _pivot(self) -> float:
        return self._mean_height("neutral_axis")

    def _fields(self) -> dict[str, Field]:
        degree = self.degree
        fields = {"deflection": self._along(degree + 1), "rotation": self._along(degree)}
        if self._stretches:
            fields["stretch"] = self._along(degree)
        for index, piece in enumerate(self.pieces):
            tier = piece.tier
            if tier.rule != "mechanics":
                continue
            for name, wanted, order in (
                ("slip", tier.deck_shear_stiffness, degree),
                ("rack", True, degree),
                ("lag", tier.breadth, degree),
                ("lift", tier.deck_stiffness, degree + 1),
            ):
                if wanted:
                    fields[f"{name} {index}"] = Field(order, piece.start, piece.end)
        return fields

    def rigid_motions(self) -> dict[str, Array]:
        straight = self.space.straight
        centre = self.girder.centre_of_gravity_x
        surge = {"surge": straight(stretch=(1, 0))} if self._stretches else {}
        return surge | {
            "heave": straight(deflection=(1, 0)),
            "pitch": straight(deflection=(centre, -1), rotation=(-1, 0)),
        }

    def axial(self, x: ArrayLike, z: ArrayLike, derivative: int = 0) -> sparse.csr_array:
        """The lengthwise displacement, or strain, of the hull's plane section at the height z."""
        x = self.girder.require_on(x)
        axis = self._pivot if self._stretches else self.girder.at("neutral_axis", x)
        turning = scaled(axis - np.asarray(z), self.space.matrix("rotation", x, derivative))
        return self.space.matrix("stretch", x, derivative) + turning

    def motion(self, points: Array) -> Operators:
        x, z = points[:, 0], points[:, 2]
        up = self.deflection(x)
        return (
            self.axial(x, np.where(np.isnan(z), self.girder.at("neutral_axis", x), z)),
            0 * up,
            up,
        )

    def displacement(self, points: Array, vectors: Array) -> Array:
        x, moved = points[:, 0], super().displacement(points, vectors)
        if not self._stretches:
            # Pitch turns the whole hull about one height, even where the neutral axis wanders.
            pitch = self.rigid_modes[:, -1]
            angle = (self.rotation(x[:1]) @ pitch) * ((self.mass @ pitch) @ vectors)
            moved[:, 0] += np.outer(self._pivot - self.girder.at("neutral_axis", x), angle)
        return moved

    def _summed(
        self, index: int | None, names: tuple[str, ...], x: Array, derivative: int
    ) -> sparse.csr_array:
        """These fields of a piece and of all below it, added up."""
        total = sparse.csr_array((len(x), self.space.size))
        while index is not None:
            total += sum(self.space.matrix(f"{name} {index}", x, derivative) for name in names)
            index = self.pieces[index].below
        return total

    def _fibres(self, index: int, x: Array, derivative: int) -> Iterator[_Fibre]:
        tier = self.pieces[index].tier
        top = self._summed(index, ("slip", "rack"), x, derivative)
        rack, lag = (self.space.matrix(f"{n} {index}", x, derivative) for n in ("rack", "lag"))
        yield _Fibre(tier.deck_area, tier.top, self.axial(x, tier.top, derivative) + top + lag)
        for up in _WALL_POINTS:
            z = tier.base + up * tier.height
            wall = self.axial(x, z, derivative) + top - (1 - up) * rack
            yield _Fibre(tier.side_area / 2, z, wall)

    def _strain_terms(self, x: Array) -> Iterator[Term]:
        if not self._stretches:
            return
        girder = self.girder
        young, shear = girder.youngs_modulus, girder.shear_modulus
        axis = girder.at("neutral_axis", x)
        yield Term(young * girder.at("area", x), self.axial(x, axis, 1), kind="axial")
        for index, piece in enumerate(self.pieces):
            tier = piece.tier
            share = piece.share * self.space.covers(piece.start, piece.end, x)
            for fibre in self._fibres(index, x, 1):
                yield Term(
                    share * young * fibre.area,
                    fibre.operator,
                    lever=axis - fibre.z,
                    kind="deckhouse",
                )
            racking = self.space.matrix(f"rack {index}", x) / tier.height
            strain = self.shear_strain(x) + racking + self._summed(index, ("lift",), x, 1)
            yield Term(share * shear * tier.side_area, strain, shear=True, kind="deckhouse")
            for name, spring in (
                ("slip", tier.deck_shear_stiffness),
                ("lag", tier.breadth and 12 * shear * tier.deck_area / tier.breadth**2),
                ("lift", tier.deck_stiffness),
            ):
                if spring:
                    yield Term(spring, self.space.matrix(f"{name} {index}", x), kind="deckhouse")

    def carried(self, x: Array, mass: Array, z: float | None) -> Iterator[Term]:
        yield Term(mass, self.deflection(x))
        yield Term(mass, self.axial(x, self.girder.at("neutral_axis", x) if z is None else z))

    def _other_masses(self, x: Array) -> Iterator[Term]:
        for index, piece in enumerate(self.pieces):
            tier = piece.tier
            mass = (
                tier.mass / (tier.end - tier.start) * self.space.covers(piece.start, piece.end, x)
            )
            yield Term(mass, self.deflection(x) + self._summed(index, ("lift",), x, 0))
            for fibre in self._fibres(index, x, 0):
                yield Term(mass * fibre.area / (tier.deck_area + tier.side_area), fibre.operator)

    def effectiveness(self, vectors: Array) -> dict[str, Array]:
        """For each tier and vector, its deck's stress over the stress that plane sections give.

        The ratio is a least-squares fit along the tier: ∫ σ σ_plane dx / ∫ σ_plane² dx.
        """
        x, found = self.points, {}
        for tier in self.girder.tiers:
            plane = self.axial(x, tier.top, 1) @ vectors
            carried, whole = np.zeros((2, vectors.shape[1]))
            for index, piece in enumerate(self.pieces):
                if piece.tier is tier:
                    weights = self.weights * self.space.covers(piece.start, piece.end, x)
                    strain = next(self._fibres(index, x, 1)).operator @ vectors
                    carried += piece.share * weights @ (strain * plane)
                    whole += weights @ plane**2
            found[tier.name] = carried / whole
        return found
