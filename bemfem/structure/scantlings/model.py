"""A Timoshenko girder whose sections give way: the beam, with a few more fields along it.

Each slice has its own shapes, and its own unknowns for them. Stiff springs close the joints
between slices, and each bulkhead is a spring on the distortions. Shear is integrated with one
point too few, so that fields of one degree do not lock.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from bemfem.base.arrays import Array
from bemfem.structure.girder.elements import Field, Operators, Term, energy, gauss_points, scaled
from bemfem.structure.girder.masses import PointMass, Weight
from bemfem.structure.girder.model import BeamModel
from bemfem.structure.girder.properties import Properties
from bemfem.structure.scantlings.beam import BEAM, beam_shapes
from bemfem.structure.scantlings.carrying import carried_shapes, side_shapes
from bemfem.structure.scantlings.energies import local_energies, strain_energies
from bemfem.structure.scantlings.pillars import places
from bemfem.structure.scantlings.slices import Slice, joint

_JOINT = 1e-5  # of the length: a joint gives as much as this much plating


class SectionedModel(BeamModel):
    """`bulkheads` holds each one's x and thickness. The unknowns run point by point along x."""

    def __init__(
        self,
        girder: Properties,
        slices: Sequence[Slice],
        bulkheads: Sequence[tuple[float, float]],
        plane: str,
        elements: int,
        degree: int,
    ) -> None:
        self.plane, self.symmetric = plane, plane == "vertical"
        self.slices, self.bulkheads = slices, bulkheads
        self.shapes = [part.shapes(self.symmetric, girder.poisson_ratio) for part in slices]
        self.fields = self.shapes[0].fields
        self.theory = "sections" if slices[0].distortions else "beam"
        walls = [girder.aft, girder.fore, *(x for x, _ in bulkheads)]
        self.pillars = [
            (x, shapes.pillars[spacing])
            for part, shapes in zip(slices, self.shapes, strict=True)
            for spacing in shapes.pillars
            for x in places(spacing, walls)
            if part.start <= x < part.end
        ]
        super().__init__(girder, 12 + elements // 4, degree)
        self.elements = elements
        middles = (self.space.nodes[1:] + self.space.nodes[:-1]) / 2
        self._slice_of = np.searchsorted([part.end for part in slices[:-1]], middles)

    def _jumps(self) -> list[float]:
        return [*super()._jumps(), *(x for x, _ in (*self.bulkheads, *self.pillars))]

    def _kinks(self, given: list[float]) -> list[float]:
        return super()._kinks([])

    def _reserved(self, nodes: Array) -> int:
        return ((len(nodes) - 1) * self.degree + len(self.slices)) * self.fields

    def _fields(self) -> dict[str, Field]:
        return {}

    @property
    def motions(self) -> tuple[str, ...]:
        return "deflection", "stretch" if self.symmetric else "twist"

    def slice_at(self, x: Array) -> Array:
        return self._slice_of[self.space.element(x)]

    def _points_of(self, element: Array) -> Array:
        """(elements, degree + 1): the numbers of their points."""
        return (element * self.degree + self._slice_of[element])[:, None] + np.arange(
            self.degree + 1
        )

    def operator(self, x: Array, factors: ArrayLike, derivative: int = 0) -> sparse.csr_array:
        """(points, unknowns): a sum of the fields, with (fields) or (points, fields) of factors."""
        factors = np.broadcast_to(factors, (len(x), self.fields))
        used = np.flatnonzero(factors.any(axis=0))
        values = self.space.shapes(x, self.degree, derivative)[:, :, None] * factors[:, None, used]
        columns = self._points_of(self.space.element(x))[:, :, None] * self.fields + used
        rows = np.arange(len(x) + 1) * (self.degree + 1) * len(used)
        return sparse.csr_array((values.ravel(), columns.ravel(), rows), (len(x), self.space.size))

    def values(self, x: Array, vectors: Array, derivative: int = 0) -> Array:
        """(points, fields, vectors)."""
        nodal = vectors[: self._reserved(self.space.nodes)].reshape(
            -1, self.fields * vectors.shape[1]
        )
        columns = self._points_of(self.space.element(x))
        rows = np.arange(len(x) + 1) * (self.degree + 1)
        entries = self.space.shapes(x, self.degree, derivative).ravel(), columns.ravel(), rows
        return (sparse.csr_array(entries, (len(x), len(nodal))) @ nodal).reshape(
            len(x), self.fields, -1
        )

    def _operators(self, x: Array, shapes: Array, derivative: int = 0) -> Operators:
        u, v, w = (self.operator(x, shapes[:, axis], derivative) for axis in range(3))
        return u, v, w

    def _beam(self, x: ArrayLike, field: int, derivative: int = 0) -> sparse.csr_array:
        return self.operator(self.girder.require_on(x), np.eye(self.fields)[field], derivative)

    def deflection(self, x: ArrayLike, z: ArrayLike | None = None) -> sparse.csr_array:
        height = self.girder.at("mass_centre", self.girder.require_on(x)) if z is None else z
        return self._beam(x, 0) - scaled(np.asarray(height), self.twist(x))

    def rotation(self, x: ArrayLike) -> sparse.csr_array:
        return self._beam(x, 1)

    def twist(self, x: ArrayLike) -> sparse.csr_array:
        return self._beam(x, 2) * (not self.symmetric)

    def stretch(self, x: ArrayLike) -> sparse.csr_array:
        axis = self.girder.at("neutral_axis", self.girder.require_on(x))
        return (self._beam(x, 2) - scaled(axis, self._beam(x, 1))) * self.symmetric

    def surveyed(self, motion: str, x: Array) -> sparse.csr_array:
        """Vertical nodes are those of the mean motion of the mass, which the bottom leads."""
        if not (self.symmetric and motion == "deflection"):
            return super().surveyed(motion, x)
        mass = self.section_mass(x)[:, 0]
        total = np.maximum(mass[:, :1], 1e-6 * mass[:, 0].max())
        return self.operator(x, np.c_[np.ones(len(x)), mass[:, 1:] / total])

    def rigid_motions(self) -> dict[str, Array]:
        nodes, girder = self.space.nodes, self.girder
        x = np.zeros(self._reserved(nodes) // self.fields)
        x[self._points_of(np.arange(len(nodes) - 1))] = np.linspace(
            nodes[:-1], nodes[1:], self.degree + 1
        ).T
        arm, height = x - girder.centre_of_gravity_x, self._mean_height("mass_centre")

        def unknowns(*beam: Array | float) -> Array:
            vector = np.zeros(self.space.size)
            for field, values in enumerate(beam):
                vector[field : len(x) * self.fields : self.fields] = values
            return vector

        if self.symmetric:
            return {
                "surge": unknowns(0, 0, 1),
                "heave": unknowns(1),
                "pitch": unknowns(-arm, -1, -height),
            }
        return {"sway": unknowns(1), "yaw": unknowns(arm, 1), "roll": unknowns(height, 0, 1)}

    def _by_slice(self, x: Array) -> Iterator[tuple[int, Array]]:
        slices = self.slice_at(x)
        return ((number, slices == number) for number in np.unique(slices))

    def anchor(
        self, x: Array, y: Array | float, z: Array | float, derivative: int = 0
    ) -> Operators:
        """What is fixed to the hull moves with its sides."""
        points = np.column_stack(np.broadcast_arrays(y, z, x)[:2])
        shapes = np.zeros((len(x), 3, self.fields))
        for number, own in self._by_slice(x):
            shapes[own] = side_shapes(self.shapes[number], points[own])
        return self._operators(x, shapes, derivative)

    def _hull_motion(self, x: Array, y: Array, z: Array) -> Operators:
        """A point moves with the plating nearest it."""
        on_axis = np.isnan(z)
        axis = self.girder.at("neutral_axis" if self.symmetric else "mass_centre", x)
        points = np.column_stack([y, np.where(on_axis, axis, z)])
        shapes = np.zeros((len(x), 3, self.fields))
        for number, own in self._by_slice(x):
            part, at = self.shapes[number], points[own]
            nearest = part.section.nearest(np.c_[np.abs(at[:, 0]), at[:, 1]])
            shapes[own] = part.on_plating(*nearest[:2])
            if (own := own & on_axis).any():
                shapes[own] = side_shapes(part, points[own])
        mirror = np.array([1, -1, 1]) * (1 if self.symmetric else -1)
        shapes[(y < 0) & ~on_axis] *= mirror[:, None]
        shapes[..., :BEAM] = beam_shapes(points, self.symmetric, BEAM)
        return self._operators(x, shapes)

    def carried(self, x: Array, mass: Array, z: float | None) -> Iterator[Term]:
        height = self.girder.at("mass_centre", x) if z is None else z
        yield from (Term(mass, part) for part in self.anchor(x, 0.0, height))

    def _point_terms(self, point: PointMass) -> Iterator[Term]:
        x = np.array([point.x])
        item = Weight(point.name, point.mass, point.x, point.x, z=point.z, base=point.base)
        (shapes,) = self._carrying(item, self.slice_at(x)[0])
        yield from (Term(point.mass, part) for part in self._operators(x, shapes[None]))
        yield Term(getattr(point, f"{self.plane}_rotary_inertia"), self.rotation(x))
        yield Term(point.polar_inertia, self.twist(x))

    def _carrying(self, item: Weight, number: int) -> Array:
        part = self.slices[number]
        level = self.girder.at("mass_centre", (part.start + part.end) / 2)
        return carried_shapes(self.shapes[number], item, float(level))

    @cached_property
    def _weight_masses(self) -> list[tuple[Weight, int, Array]]:
        """(fields, fields) for 1 kg of each weight, in each slice that it reaches."""
        found = []
        for item in self.girder.weights:
            for number, part in enumerate(self.slices):
                if item.start < part.end and item.end > part.start:
                    shapes = self._carrying(item, number)
                    flat = shapes.reshape(-1, self.fields)
                    found.append((item, number, flat.T @ flat / len(shapes)))
        return found

    def section_mass(self, x: Array) -> Array:
        """(x, fields, fields) a metre. The table's mass lies as the steel does."""
        at, slices = self.girder.at, self.slice_at(x)
        mass = at("mass", x)[:, None, None] * np.array([part.mass for part in self.shapes])[slices]
        centre = beam_shapes(np.c_[0 * x, at("mass_centre", x)], self.symmetric, BEAM)
        mass[:, :BEAM, :BEAM] = at("mass", x)[:, None, None] * (centre.swapaxes(1, 2) @ centre)
        mass[:, 1, 1] += at(f"{self.plane}_rotary_inertia", x)
        mass[:, 2, 2] += at("polar_inertia", x) * (not self.symmetric)
        for item, number, unit in self._weight_masses:
            own = np.flatnonzero((slices == number) & (x >= item.start) & (x <= item.end))
            mass[own] += item.per_metre(x[own])[:, None, None] * unit
        return mass

    def spread_mass_terms(self, x: Array) -> Iterator[Term]:
        return self.house.mass_terms(x)

    def _strain_terms(self, x: Array) -> Iterator[Term]:
        return iter(())

    def _stiffness_terms(self, x: Array) -> Iterator[Term]:
        return self.house.strain_terms(x)

    def _integrated(
        self, x: Array, weights: Array, matrices: Array, orders: tuple[int, int]
    ) -> Array:
        """(elements, points, points, fields, fields), from (x, fields, fields)."""
        left, right = (self.space.shapes(x, self.degree, order) for order in orders)
        pairs = (weights[:, None, None] * left[:, :, None] * right[:, None]).reshape(len(x), -1)
        rows = self.space.element(x)[:, None] * pairs.shape[1] + np.arange(pairs.shape[1])
        entries = pairs.ravel(), rows.ravel(), np.arange(len(x) + 1) * pairs.shape[1]
        summed = sparse.csc_array(entries, (len(self._slice_of) * pairs.shape[1], len(x)))
        return (summed @ matrices.reshape(len(x), -1)).reshape(
            -1, *[self.degree + 1] * 2, *matrices.shape[1:]
        )

    def _from_blocks(self, points: Array, blocks: Array) -> sparse.csr_array:
        """From a (fields, fields) block between each pair in each row of `points`."""
        rows, columns = np.broadcast_arrays(points[:, :, None], points[:, None])
        count = self._reserved(self.space.nodes) // self.fields
        pairs, place = np.unique(rows.ravel() * count + columns.ravel(), return_inverse=True)
        gather = sparse.csr_array((np.ones(len(place)), (place, np.arange(len(place)))))
        data = (gather @ blocks.reshape(len(place), -1)).reshape(-1, self.fields, self.fields)
        starts = np.searchsorted(pairs // count, np.arange(count + 1))
        matrix = sparse.bsr_array((data, pairs % count, starts), (count * self.fields,) * 2).tocsr()
        matrix.eliminate_zeros()
        matrix.resize((self.space.size,) * 2)
        return matrix

    def _from_elements(self, blocks: Array) -> sparse.csr_array:
        return self._from_blocks(self._points_of(np.arange(len(blocks))), blocks)

    @cached_property
    def springs(self) -> list[tuple[float, Array]]:
        """The x and stiffness of each bulkhead and pillar, and of the webs that end a section."""
        inset, girder = 1e-9 * self.girder.length, self.girder
        found = [
            (np.clip(x, part.start + inset, part.end - inset), length * shapes.stiffness[3])
            for part, shapes in zip(self.slices, self.shapes, strict=True)
            for x, length in part.end_webs
        ]
        found += [(x + inset, matrix) for x, matrix in self.pillars]
        for x, thickness in self.bulkheads:
            # One at a joint is shared between the slices that meet on it.
            sides = np.clip(x + np.array([-inset, inset]), girder.aft, girder.fore)
            found += [
                (at, thickness / 2 * self.shapes[n].bulkhead)
                for at, n in zip(sides, self.slice_at(sides), strict=True)
            ]
        return [(float(x), girder.youngs_modulus * matrix) for x, matrix in found]

    @cached_property
    def stiffness(self) -> sparse.csr_array:
        young, nodes = self.girder.youngs_modulus, self.space.nodes
        k11, k01, k00, frame = young * np.array([part.stiffness for part in self.shapes]).swapaxes(
            0, 1
        )
        few, many = gauss_points(nodes, self.degree), gauss_points(nodes, self.degree + 1)
        mixed = self._integrated(*few, k01[self.slice_at(few[0])], (0, 1))
        blocks = mixed + mixed.transpose(0, 2, 1, 4, 3)
        for rule, matrices, orders in (
            (few, k11, (1, 1)),
            (few, k00, (0, 0)),
            (many, frame, (0, 0)),
        ):
            blocks += self._integrated(*rule, matrices[self.slice_at(rule[0])], orders)
        x, springs = map(np.array, zip(*self.springs, strict=True))
        blocks += self._integrated(x, np.ones(len(x)), springs, (0, 0))
        return self._from_elements(blocks) + self._joints() + super().stiffness

    def _joints(self) -> sparse.csr_array:
        if len(self.slices) == 1:
            return sparse.csr_array((self.space.size,) * 2)
        spring, blocks = self.girder.youngs_modulus / (_JOINT * self.girder.length), []
        for number, part in enumerate(self.slices[1:]):
            assert part.overlap is not None
            gaps = joint(self.shapes[number], self.shapes[number + 1], part.overlap)
            blocks.append(spring * (gaps.T @ gaps).reshape(2, self.fields, 2, -1).swapaxes(1, 2))
        first = self._points_of(np.flatnonzero(np.diff(self._slice_of)))[:, -1:] + [0, 1]
        return self._from_blocks(first, np.array(blocks))

    @cached_property
    def mass(self) -> sparse.csr_array:
        blocks = self._integrated(self.points, self.weights, self.section_mass(self.points), (0, 0))
        return self._from_elements(blocks) + super().mass

    def _resultants(self, x: ArrayLike, factors: Array) -> sparse.csr_array:
        """∂U/∂q′, summed over the beam's fields with (points, 3) of factors."""
        x = self.girder.require_on(x)
        k11, k01 = np.array([part.stiffness[:2] for part in self.shapes])[
            self.slice_at(x)
        ].swapaxes(0, 1)
        rows = (
            self.girder.youngs_modulus * (k[:, :, :BEAM] @ factors[..., None])[..., 0]
            for k in (k01, k11)
        )
        return sum(self.operator(x, row, order) for order, row in enumerate(rows))

    def bending_moment(self, x: ArrayLike) -> sparse.csr_array:
        axis = self.girder.at("neutral_axis", self.girder.require_on(x)) * self.symmetric
        return self._resultants(x, np.c_[0 * axis, 1 + 0 * axis, axis]) + super().bending_moment(x)

    def shear_force(self, x: ArrayLike) -> sparse.csr_array:
        return self._resultants(x, np.eye(BEAM)[:1]) + super().shear_force(x)

    def strain_energies(self, x: Array, vectors: Array) -> dict[str, Array]:
        found: dict[str, Array] = {}
        values, slopes = self.values(x, vectors), self.values(x, vectors, 1)
        for number, own in self._by_slice(x):
            parts = strain_energies(
                self.slices[number], self.shapes[number], values[own], slopes[own]
            )
            for kind, part in parts.items():
                density = found.setdefault(kind, np.zeros((len(x), vectors.shape[1])))
                density[own] = self.girder.youngs_modulus * part
        at, springs = map(np.array, zip(*self.springs, strict=True))
        moved = self.values(at, vectors)
        for place, own in zip(at, np.sum(moved * (springs @ moved), axis=1) / 2, strict=True):
            found["frames"] += self._smeared(place, x, own)
        return found | super().strain_energies(x, vectors)

    def kinetic_energy(self, x: Array, vectors: Array) -> Array:
        values = self.values(x, vectors)
        own = np.sum(values * (self.section_mass(x) @ values), axis=1) / 2
        return own + super().kinetic_energy(x, vectors)

    def _inertia(self, x: Array, left: Array, right: Array) -> Array:
        own = self.values(x, left).swapaxes(1, 2) @ self.section_mass(x) @ self.values(x, right)
        return own + super()._inertia(x, left, right) if self.girder.tiers else own

    def local_shares(self, vectors: Array) -> dict[str, Array]:
        x, whole = self.points, np.sum(vectors * (self.mass @ vectors), axis=0)
        values, mass = self.values(x, vectors), self.weights[:, None, None] * self.section_mass(x)
        parts = [
            local_energies(self.shapes[n], mass[own], values[own]) for n, own in self._by_slice(x)
        ]
        found = {name: sum(part[name] for part in parts) / whole for name in parts[0]}
        found |= super().local_shares(vectors)
        # A house also swings as the hull gives way under it: that counts, less its share of mass.
        axis, way = ("x", "fore-and-aft") if self.symmetric else ("y", "athwartships")
        if terms := [term for term in self.house.mass_terms(x) if term.kind == axis]:
            swing = 2 * self.weights @ energy(terms, vectors) / whole
            swing -= sum(tier.mass for tier in self.girder.tiers) / self.girder.total_mass
            found[f"deckhouse, {way}"] = np.maximum(found.get(f"deckhouse, {way}", 0), swing)
        return found
