"""What the finite-element models of the girder's two planes have in common.

A model is a sum of energies ½ ∫ coefficient × (operator · unknowns)² dx. The deflection is one
degree higher than the section's rotation, so the shear strain can vanish everywhere and the
elements do not lock. With a rotation of degree p, frequencies converge as h^2p.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.structure.girder.elements import Field, Space, gauss_points, place_nodes, scaled
from bemfem.structure.girder.masses import PointMass
from bemfem.structure.girder.properties import Properties

Operators = tuple[sparse.csr_array, sparse.csr_array, sparse.csr_array]


class Term(NamedTuple):
    """One energy, at some points.

    Its force, coefficient × operator, adds to the bending moment with the arm `lever`, and to
    the shear force if `shear`. A strain energy has a `kind`, such as "bending".
    """

    coefficient: Array | float
    operator: sparse.csr_array
    lever: Array | float = 0.0
    shear: bool = False
    kind: str = ""


def energy(terms: Iterable[Term], vectors: Array) -> Array:
    """(points, vectors): ½ coefficient × (operator · vector)², summed."""
    parts = [np.reshape(t.coefficient, (-1, 1)) * (t.operator @ vectors) ** 2 / 2 for t in terms]
    return np.sum(parts, axis=0)


def _products(terms: Iterable[Term], left: Array, right: Array) -> Array:
    sides = [(scaled(t.coefficient, t.operator) @ left, t.operator @ right) for t in terms]
    return np.einsum("tpl,tpr->plr", *map(np.array, zip(*sides, strict=True)))


class BeamModel(ABC):
    """Sparse `stiffness` and `mass` matrices, and matrices that evaluate a solution at any x.

    An evaluation matrix is (points, unknowns). Its transpose turns point loads into a load
    vector: forces for `deflection`, couples for `rotation`, torques for `twist`. Deflection is
    up or to port, and rotation is the slope that the deflection would have without shear.
    """

    plane: ClassVar[str]  # the prefix of its columns in the girder table
    theory = "beam"  # or "sections", if they give way: see `uncertainty`

    def __init__(self, girder: Properties, elements: int = 40, degree: int = 3) -> None:
        girder.require_mass()
        self.girder, self.elements, self.degree = girder, elements, degree
        jumps = [girder.aft, girder.fore, *girder.x[1:][np.diff(girder.x) == 0]]
        jumps += [point.x for point in girder.point_masses]
        jumps += [x for tier in girder.tiers for x in (tier.start, tier.end, *tier.joints)]
        kinks = [*girder.x, *(x for item in girder.weights for x in item.support)]
        nodes = place_nodes(jumps, kinks, elements)
        self.space = Space(nodes, self._fields())
        self.breaks = np.unique([*nodes, *kinks])
        self.points, self.weights = gauss_points(self.breaks, degree + 3)

    def _along(self, degree: int) -> Field:
        return Field(degree, self.girder.aft, self.girder.fore)

    @abstractmethod
    def _fields(self) -> dict[str, Field]: ...

    @abstractmethod
    def _strain_terms(self, x: Array) -> Iterator[Term]:
        """Those beyond the hull's own bending and shear."""

    @abstractmethod
    def carried(self, x: Array, mass: Array, z: float | None) -> Iterator[Term]:
        """The kinetic energy of masses fixed to the hull, at the height z if that is given."""

    @abstractmethod
    def _other_masses(self, x: Array) -> Iterator[Term]:
        """Kinetic energies beyond those of the table's mass and rotary inertia and the weights."""

    @abstractmethod
    def rigid_motions(self) -> dict[str, Array]:
        """The unknowns of each motion without strain, by name."""

    @abstractmethod
    def motion(self, points: Array) -> Operators:
        """How points move along x, y and z. A z of NaN is on the girder's own axis."""

    def turning(self, x: Array) -> Operators:
        """How sections turn about x, y and z."""
        rotation = self.rotation(x)
        if self.plane == "vertical":
            return 0 * rotation, -rotation, 0 * rotation
        return self.twist(x), 0 * rotation, rotation

    def displacement(self, points: Array, vectors: Array) -> Array:
        """(points, 3, vectors), for (unknowns, vectors)."""
        return np.stack([part @ vectors for part in self.motion(points)], axis=1)

    @property
    def motions(self) -> tuple[str, ...]:
        """Those by whose nodes modes are named."""
        return tuple(
            name for name in ("deflection", "twist", "stretch") if name in self.space.fields
        )

    def stretch(self, x: ArrayLike) -> sparse.csr_array:
        """Forward, at one height for the whole hull; zero in a model that does not stretch."""
        return self.space.matrix("stretch", self.girder.require_on(x))

    def deflection(self, x: ArrayLike, z: ArrayLike | None = None) -> sparse.csr_array:
        """Of the centre plane. The height z matters only with torsion."""
        return self.space.matrix("deflection", self.girder.require_on(x))

    def rotation(self, x: ArrayLike) -> sparse.csr_array:
        return self.space.matrix("rotation", self.girder.require_on(x))

    def twist(self, x: ArrayLike) -> sparse.csr_array:
        """About +x; zero in a model without torsion."""
        return self.space.matrix("twist", self.girder.require_on(x))

    def curvature(self, x: ArrayLike) -> sparse.csr_array:
        return self.space.matrix("rotation", self.girder.require_on(x), 1)

    def shear_strain(self, x: ArrayLike) -> sparse.csr_array:
        return self.space.matrix("deflection", self.girder.require_on(x), 1) - self.rotation(x)

    def bending_moment(self, x: ArrayLike) -> sparse.csr_array:
        """N m, of the hull and any tiers together, with the sign of the curvature."""
        terms = self._stiffness_terms(self.girder.require_on(x))
        return sum(scaled(term.lever * term.coefficient, term.operator) for term in terms)

    def shear_force(self, x: ArrayLike) -> sparse.csr_array:
        """N, of the hull and any tiers together, with the sign of the shear strain."""
        terms = self._stiffness_terms(self.girder.require_on(x))
        return sum(scaled(term.coefficient, term.operator) for term in terms if term.shear)

    def _stiffness_terms(self, x: Array) -> Iterator[Term]:
        girder = self.girder
        bending = girder.youngs_modulus * girder.at(f"{self.plane}_inertia", x)
        shear = girder.shear_modulus * girder.at(f"{self.plane}_shear_area", x)
        yield Term(bending, self.curvature(x), lever=1.0, kind="bending")
        yield Term(shear, self.shear_strain(x), shear=True, kind="shear")
        yield from self._strain_terms(x)

    def spread_mass_terms(self, x: Array) -> Iterator[Term]:
        girder = self.girder
        level = sum(item.per_metre(x) for item in girder.weights if item.z is None)
        yield from self.carried(x, girder.at("mass", x) + level, None)
        own = np.zeros((2, len(x)))  # the weights' ∫ y² dm and ∫ z² dm about their own centres
        for item in girder.weights:
            own += np.outer(item.spread, item.per_metre(x))
            if item.z is not None:
                yield from self.carried(x, item.per_metre(x), item.z)
        turning = girder.at(f"{self.plane}_rotary_inertia", x) + own[int(self.plane == "vertical")]
        yield Term(turning, self.rotation(x))
        yield Term(own.sum(axis=0), self.twist(x))
        yield from self._other_masses(x)

    def _point_terms(self, point: PointMass) -> Iterator[Term]:
        x = np.array([point.x])
        yield from self.carried(x, np.array([point.mass]), point.z)
        yield Term(getattr(point, f"{self.plane}_rotary_inertia"), self.rotation(x))
        yield Term(point.polar_inertia, self.twist(x))

    def strain_energies(self, x: Array, vectors: Array) -> dict[str, Array]:
        """(x, vectors) a metre, of each kind."""
        found: dict[str, Array] = {}
        for term in self._stiffness_terms(x):
            if term.operator.nnz:
                found[term.kind] = found.get(term.kind, 0) + energy([term], vectors)
        return found

    def local_shares(self, vectors: Array) -> dict[str, Array]:
        """Of each vector's kinetic energy, in parts that can vibrate on their own.

        A part is named "kind" or "kind, direction".
        """
        return {}

    def kinetic_energy(self, x: Array, vectors: Array) -> Array:
        """(x, vectors) a metre at unit frequency, without the point masses."""
        return energy(self.spread_mass_terms(x), vectors)

    def inertia_forward(self, cuts: Array, left: Array, right: Array) -> Array:
        """(cuts, left, right): leftᵀ M right, with only the mass forward of each cut in M."""
        x, lengths = gauss_points(np.union1d(self.breaks, cuts), self.degree + 3)
        total = np.tensordot((x > cuts[:, None]) * lengths, self._inertia(x, left, right), 1)
        for point in self.girder.point_masses:
            own = _products(self._point_terms(point), left, right)
            total += ((point.x > cuts) | (cuts <= self.girder.aft))[:, None, None] * own
        return total

    def _inertia(self, x: Array, left: Array, right: Array) -> Array:
        return _products(self.spread_mass_terms(x), left, right)

    def _assemble(self, terms: Iterable[Term], weights: Array | float) -> sparse.csr_array:
        total = sparse.csr_array((self.space.size, self.space.size))
        for term in terms:
            total += term.operator.T @ scaled(term.coefficient * weights, term.operator)
        return total

    @cached_property
    def stiffness(self) -> sparse.csr_array:
        return self._assemble(self._stiffness_terms(self.points), self.weights)

    @cached_property
    def mass(self) -> sparse.csr_array:
        spread = self._assemble(self.spread_mass_terms(self.points), self.weights)
        points = (term for point in self.girder.point_masses for term in self._point_terms(point))
        return spread + self._assemble(points, 1.0)

    @cached_property
    def rigid_modes(self) -> Array:
        """(unknowns, motions): `rigid_motions`, made orthonormal in mass in their order."""
        motions = np.column_stack(list(self.rigid_motions().values()))
        gram = motions.T @ (self.mass @ motions)
        size = np.sqrt(np.diag(gram))
        if size.min() == 0 or np.linalg.eigvalsh(gram / np.outer(size, size))[0] < 1e-12:
            raise InputError(
                "the girder has no inertia against turning as a whole",
                "Spread its mass along the length, and give a polar_inertia if it has torsion",
            )
        return np.linalg.solve(np.linalg.cholesky(gram), motions.T).T

    @property
    def centre_of_gravity_z(self) -> float:
        """Of a model that twists: the height about which a roll has no sideways momentum."""
        motions = self.rigid_motions()
        at_keel = self.deflection(self.girder.aft, 0.0) @ motions["roll"]
        moment = motions["roll"] @ (self.mass @ motions["sway"])
        return float(at_keel[0] - moment / self.girder.total_mass)

    def _mean_height(self, column: str) -> float:
        return float(self.weights @ self.girder.at(column, self.points) / self.girder.length)
