"""Vertical bending of a Timoshenko beam, whose sections move as planes."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.girder.elements import Field, Operators, Term
from bemfem.structure.girder.model import BeamModel
from bemfem.structure.girder.properties import Properties


class VerticalModel(BeamModel):
    """Deflection and rotation; if it `stretches`, or under tiers that carry load, also that."""

    plane = "vertical"

    def __init__(
        self, girder: Properties, elements: int = 40, degree: int = 3, stretches: bool = False
    ) -> None:
        self._stretches = stretches or girder.stretches
        super().__init__(girder, elements, degree)

    @cached_property
    def _pivot(self) -> float:
        return self._mean_height("neutral_axis")

    def _fields(self) -> dict[str, Field]:
        degree = self.degree
        fields = {"deflection": self._along(degree + 1), "rotation": self._along(degree)}
        if self._stretches:
            fields["stretch"] = self._along(degree)
        return fields

    def rigid_motions(self) -> dict[str, Array]:
        straight = self.space.straight
        centre = self.girder.centre_of_gravity_x
        surge = {"surge": straight(stretch=(1, 0))} if self._stretches else {}
        return surge | {
            "heave": straight(deflection=(1, 0)),
            "pitch": straight(deflection=(centre, -1), rotation=(-1, 0)),
        }

    def anchor(
        self, x: Array, y: Array | float, z: Array | float, derivative: int = 0
    ) -> Operators:
        axis = self._pivot if self._stretches else self.girder.at("neutral_axis", x)
        total = partial(self.space.sum, x=x, derivative=derivative)
        return (
            total([("stretch", 1.0), ("rotation", axis - z)]),
            total([]),
            total([("deflection", 1.0)]),
        )

    def displacement(self, points: Array, vectors: Array) -> Array:
        x, moved = points[:, 0], super().displacement(points, vectors)
        if not self._stretches:
            # Pitch turns the whole hull about one height, even where the neutral axis wanders.
            pitch = self.rigid_modes[:, -1]
            angle = (self.rotation(x[:1]) @ pitch) * ((self.mass @ pitch) @ vectors)
            moved[:, 0] += np.outer(self._pivot - self.girder.at("neutral_axis", x), angle)
        return moved

    def _strain_terms(self, x: Array) -> Iterator[Term]:
        if self._stretches:
            girder = self.girder
            strain = self.anchor(x, 0.0, girder.at("neutral_axis", x), 1)[0]
            yield Term(girder.youngs_modulus * girder.at("area", x), strain, kind="axial")

    def carried(self, x: Array, mass: Array, z: float | None) -> Iterator[Term]:
        height = self.girder.at("neutral_axis", x) if z is None else z
        yield from (Term(mass, part) for part in self.anchor(x, 0.0, height)[::2])
