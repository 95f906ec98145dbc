"""Horizontal bending, coupled with torsion and warping where the girder has data for them.

With v the deflection at a fixed height z₀, ψ the section's rotation and φ its twist, a point moves
by (−y ψ, v − (z − z₀) φ, y φ). The strain energy a metre is half of

    E I ψ′² + G A (v′ − (z_s − z₀) φ′ − ψ)² + G J φ′² + E I_w φ″²,

with z_s the shear centre, and the mass moves with the point at the mass centre. Warping has no
inertia and pushes no water.
"""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from bemfem.base.arrays import Array
from bemfem.structure.girder.elements import Field, Operators, Term, scaled
from bemfem.structure.girder.model import BeamModel

# Warping is a field of its own, tied to φ′ as a Timoshenko beam's rotation is to its slope. The
# tie gives way only on waves this much shorter than the girder, which recovers Vlasov's theory.
_TIE = 1e4
_SLACK_TIE = 1e-6  # of G J: keeps the field defined where the warping constant is zero


class HorizontalModel(BeamModel):
    """Deflection and rotation; with torsion data, also twist and warping."""

    plane = "horizontal"

    @cached_property
    def _pivot(self) -> float:
        return self._mean_height("mass_centre")

    def _fields(self) -> dict[str, Field]:
        girder = self.girder
        girder.require(("horizontal_inertia", "horizontal_shear_area"), "horizontal bending")
        fields = {"deflection": self._along(self.degree + 1), "rotation": self._along(self.degree)}
        if girder.has_torsion:
            fields["twist"] = self._along(self.degree + 1)
        if "warping_constant" in girder.columns:
            fields["warping"] = self._along(self.degree)
        return fields

    def rigid_motions(self) -> dict[str, Array]:
        straight = self.space.straight
        centre = self.girder.centre_of_gravity_x
        roll = {"roll": straight(twist=(1, 0))} if self.girder.has_torsion else {}
        return {
            "sway": straight(deflection=(1, 0)),
            "yaw": straight(deflection=(-centre, 1), rotation=(1, 0)),
        } | roll

    def deflection(self, x: ArrayLike, z: ArrayLike | None = None) -> sparse.csr_array:
        """At the height z, by default that of the mass centre."""
        height = (
            self.girder.at("mass_centre", self.girder.require_on(x)) if z is None else np.asarray(z)
        )
        return super().deflection(x) + scaled(self._pivot - height, self.twist(x))

    def shear_strain(self, x: ArrayLike) -> sparse.csr_array:
        x = self.girder.require_on(x)
        lever = self._pivot - self.girder.at("shear_centre", x)
        return super().shear_strain(x) + scaled(lever, self.space.matrix("twist", x, 1))

    def anchor(
        self, x: Array, y: Array | float, z: Array | float, derivative: int = 0
    ) -> Operators:
        total = partial(self.space.sum, x=x, derivative=derivative)
        side = total([("deflection", 1.0), ("twist", self._pivot - z)])
        return total([("rotation", -y)]), side, total([("twist", y)])

    def _strain_terms(self, x: Array) -> Iterator[Term]:
        girder, matrix = self.girder, self.space.matrix
        torsion = girder.shear_modulus * girder.at("torsion_constant", x)
        yield Term(torsion, matrix("twist", x, 1), kind="torsion")
        if "warping" in self.space.fields:
            warping = girder.youngs_modulus * girder.at("warping_constant", x)
            tie = warping * (_TIE / girder.length) ** 2 + _SLACK_TIE * torsion
            yield Term(warping, matrix("warping", x, 1), kind="warping")
            yield Term(tie, matrix("twist", x, 1) - matrix("warping", x), kind="warping")

    def carried(self, x: Array, mass: Array, z: float | None) -> Iterator[Term]:
        yield Term(mass, self.deflection(x, z))
