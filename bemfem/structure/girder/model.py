"""What the finite-element models of the girder's two planes have in common.

A model is a sum of energies ½ ∫ coefficient × (operator · unknowns)² dx. The deflection is one
degree higher than the section's rotation, so the shear strain can vanish everywhere and the
elements do not lock. With a rotation of degree p, frequencies converge as h^2p.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.structure.girder.elements import (
    Field,
    Operators,
    Space,
    Term,
    assemble,
    energy,
    gauss_points,
    place_nodes,
    products,
    scaled,
)
from bemfem.structure.girder.house import House
from bemfem.structure.girder.masses import PointMass
from bemfem.structure.girder.properties import Properties

_Value = TypeVar("_Value")
_WAYS = {"x": "fore-and-aft", "y": "athwartships", "z": "vertical"}


class BeamModel(ABC):
    """Sparse `stiffness` and `mass` matrices, and matrices that evaluate a solution at any x.

    An evaluation matrix is (points, unknowns). Its transpose turns point loads into a load
    vector: forces for `deflection`, couples for `rotation`, torques for `twist`. Deflection is
    up or to port, and rotation is the slope that the deflection would have without shear.
    """

    plane: str  # the prefix of its columns in the girder table
    theory = "beam"  # or "sections", if they give way: see `uncertainty`

    def __init__(self, girder: Properties, elements: int = 40, degree: int = 3) -> None:
        girder.require_mass()
        self.girder, self.elements, self.degree = girder, elements, degree
        self._last: dict[str, tuple[bytes, Any]] = {}
        self.house = House(girder, self.plane, self.anchor)
        kinks = [*girder.x, *(x for item in girder.weights for x in item.support)]
        nodes = place_nodes(self._jumps(), self._kinks(kinks), elements)
        fields = self._fields() | self.house.fields(degree)
        self.space = self.house.space = Space(nodes, fields, self._reserved(nodes))
        self.breaks = np.unique([*nodes, *kinks])
        self.points, self.weights = gauss_points(self.breaks, degree + 3)

    def _jumps(self) -> list[float]:
        girder = self.girder
        jumps = [girder.aft, girder.fore, *girder.x[1:][np.diff(girder.x) == 0]]
        jumps += [point.x for point in girder.point_masses]
        return jumps + [x for t in girder.tiers for x in (t.start, t.end, *t.joints, *t.bulkheads)]

    def _kinks(self, given: list[float]) -> list[float]:
        """Short tiers need elements of their own."""
        return [*given, *((tier.start + tier.end) / 2 for tier in self.girder.tiers)]

    def _reserved(self, nodes: Array) -> int:
        return 0

    def _along(self, degree: int) -> Field:
        return Field(degree, self.girder.aft, self.girder.fore)

    @abstractmethod
    def _fields(self) -> dict[str, Field]: ...

    @abstractmethod
    def _strain_terms(self, x: Array) -> Iterator[Term]:
        """Those of the hull beyond its bending and shear."""

    @abstractmethod
    def carried(self, x: Array, mass: Array, z: float | None) -> Iterator[Term]:
        """The kinetic energy of masses fixed to the hull, at the height z if that is given."""

    @abstractmethod
    def rigid_motions(self) -> dict[str, Array]:
        """The unknowns of each motion without strain, by name."""

    @abstractmethod
    def anchor(
        self, x: Array, y: Array | float, z: Array | float, derivative: int = 0
    ) -> Operators:
        """How points fixed to the hull move along x, y and z, or the slopes of that along x."""

    def _hull_motion(self, x: Array, y: Array, z: Array) -> Operators:
        axis = self.girder.at("neutral_axis" if self.plane == "vertical" else "mass_centre", x)
        return self.anchor(x, y, np.where(np.isnan(z), axis, z))

    def motion(self, points: Array) -> Operators:
        """Of the hull and its tiers. A z of NaN is on the girder's own axis."""
        return self._kept(
            "motion", points, lambda: self.house.motion(points, self._hull_motion(*points.T))
        )

    def _kept(self, name: str, where: Array, make: Callable[[], _Value]) -> _Value:
        """The last of each operator is kept, since modes are often evaluated one by one."""
        key = where.tobytes()
        if (last := self._last.get(name)) is None or last[0] != key:
            last = self._last[name] = key, make()
        return last[1]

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
        terms = self._stiffness_terms(at := self.girder.require_on(x))
        parts = (scaled(t.lever * t.coefficient, t.operator) for t in terms if np.any(t.lever))
        return self._kept(
            "moment", at, lambda: sum(parts, sparse.csr_array((len(at), self.space.size)))
        )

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
        yield from self.house.strain_terms(x)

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
        yield Term(girder.at("polar_inertia", x) + own.sum(axis=0), self.twist(x))
        yield from self.house.mass_terms(x)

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
        for at, term in self.house.wall_terms:
            found["deckhouse"] += self._smeared(at, x, energy([term], vectors))
        return found

    def _smeared(self, at: float, x: Array, energies: Array) -> Array:
        """(x, vectors): energies at one point, spread over the element that holds it."""
        (element,) = self.space.element(np.array([at]))
        return (
            (self.space.element(x) == element)[:, None]
            * energies
            / np.diff(self.space.nodes)[element]
        )

    def local_shares(self, vectors: Array) -> dict[str, Array]:
        """Of each vector's kinetic energy, in parts that can vibrate on their own.

        A part is named "kind" or "kind, direction".
        """
        whole = np.sum(vectors * (self.mass @ vectors), axis=0) / 2
        found: dict[str, Array] = {}
        for term in self.house.mass_terms(self.points, relative=True):
            way = _WAYS[term.kind if self.plane == "vertical" else "y"]
            share = self.weights @ energy([term], vectors) / whole
            found[f"deckhouse, {way}"] = found.get(f"deckhouse, {way}", 0) + share
        return found

    def surveyed(self, motion: str, x: Array) -> sparse.csr_array:
        """What the nodes of one of `motions` are counted on."""
        return getattr(self, motion)(x)

    def kinetic_energy(self, x: Array, vectors: Array) -> Array:
        """(x, vectors) a metre at unit frequency, without the point masses."""
        return energy(self.spread_mass_terms(x), vectors)

    def inertia_forward(self, cuts: Array, left: Array, right: Array) -> Array:
        """(cuts, left, right): leftᵀ M right, with only the mass forward of each cut in M."""
        x, lengths = gauss_points(np.union1d(self.breaks, cuts), self.degree + 3)
        total = np.tensordot((x > cuts[:, None]) * lengths, self._inertia(x, left, right), 1)
        for point in self.girder.point_masses:
            own = products(self._point_terms(point), left, right)
            total += ((point.x > cuts) | (cuts <= self.girder.aft))[:, None, None] * own
        return total

    def _inertia(self, x: Array, left: Array, right: Array) -> Array:
        return products(self.spread_mass_terms(x), left, right)

    def _assemble(self, terms: Iterable[Term], weights: Array | float) -> sparse.csr_array:
        return assemble(terms, weights, self.space.size)

    @cached_property
    def stiffness(self) -> sparse.csr_array:
        walls = self._assemble((term for _, term in self.house.wall_terms), 1.0)
        return self._assemble(self._stiffness_terms(self.points), self.weights) + walls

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
