"""Continuous piecewise polynomials along the girder, several fields on one row of elements."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial
from scipy import sparse

from bemfem.base.arrays import Array

_COINCIDENT = 1e-7  # of the length: points nearer than this share a node
_CLOSE = 1e-3  # of the length: a mere kink this near a node gets none of its own


class Field(NamedTuple):
    """One unknown function of x, which exists from `start` to `end`."""

    degree: int
    start: float
    end: float


def place_nodes(jumps: Sequence[float], kinks: Sequence[float], elements: int) -> Array:
    """Nodes at the jumps (which include the ends) and kinks, for at least `elements` elements."""
    corners = np.unique(jumps)
    length = corners[-1] - corners[0]
    corners = corners[np.append(True, np.diff(corners) > _COINCIDENT * length)]
    for kink in kinks:
        if np.abs(corners - kink).min() > _CLOSE * length:
            corners = np.append(corners, kink)
    corners.sort()
    spans = [
        np.linspace(a, b, int(np.ceil((b - a) / length * elements - 1e-9)) + 1)[1:]
        for a, b in pairwise(corners)
    ]
    return np.concatenate([corners[:1], *spans])


def gauss_points(breaks: Array, order: int) -> tuple[Array, Array]:
    """Points and weights of a Gauss rule on each interval between the sorted `breaks`."""
    points, weights = legendre.leggauss(order)
    half = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()


@cache
def _lagrange(degree: int, derivative: int) -> Array:
    """Power-series coefficients, a column a function, on evenly spaced points of [0, 1]."""
    inverse = np.linalg.inv(polynomial.polyvander(np.linspace(0, 1, degree + 1), degree))
    return polynomial.polyder(inverse, derivative)


class Space:
    """Numbers the unknowns, which are each field's values at evenly spaced points.

    The first `reserved` unknowns belong to no field.
    """

    def __init__(self, nodes: Array, fields: Mapping[str, Field], reserved: int = 0) -> None:
        self.nodes = nodes
        self.fields = dict(fields)
        self.slices: dict[str, slice] = {}
        self._spans = {name: self._span(start, end) for name, (_, start, end) in fields.items()}
        self.size = reserved
        for name, field in fields.items():
            first, last = self._spans[name]
            count = (last - first) * field.degree + 1
            self.slices[name] = slice(self.size, self.size + count)
            self.size += count

    def _span(self, start: float, end: float) -> tuple[int, int]:
        first, last = (int(np.abs(self.nodes - x).argmin()) for x in (start, end))
        return first, last

    def element(self, x: Array) -> Array:
        return np.searchsorted(self.nodes[1:-1], x, side="right")

    def covers(self, start: float, end: float, x: Array) -> Array:
        """Whether each x falls in an element between these two nodes."""
        first, last = self._span(start, end)
        element = self.element(x)
        return (element >= first) & (element < last)

    def matrix(self, name: str, x: Array, derivative: int = 0) -> sparse.csr_array:
        """(points, unknowns): a field or its derivative; zero where there is no such field."""
        return self.sum([(name, 1.0)], x, derivative)

    def sum(
        self, terms: Iterable[tuple[str, Array | float]], x: Array, derivative: int = 0
    ) -> sparse.csr_array:
        """As `matrix`, for a sum of fields, each with a factor or with one at every point."""
        if not (terms := [term for term in terms if term[0] in self.fields]):
            return sparse.csr_array((len(x), self.size))
        element, values, columns, kept = self.element(x), [], [], []
        for name, factor in terms:
            degree, (first, last) = self.fields[name].degree, self._spans[name]
            values.append(np.reshape(factor, (-1, 1)) * self.shapes(x, degree, derivative))
            start = self.slices[name].start + (element - first) * degree
            columns.append(start[:, None] + np.arange(degree + 1))
            kept.append(np.repeat(((element >= first) & (element < last))[:, None], degree + 1, 1))
        inside = np.hstack(kept)
        rows = np.append(0, np.cumsum(inside.sum(axis=1)))
        entries = np.hstack(values)[inside], np.hstack(columns)[inside], rows
        return sparse.csr_array(entries, (len(x), self.size))

    def shapes(self, x: Array, degree: int, derivative: int = 0) -> Array:
        """(points, degree + 1): the shape functions of the element that holds each point."""
        element = self.element(x)
        size = (self.nodes[element + 1] - self.nodes[element])[:, None]
        powers = ((x - self.nodes[element])[:, None] / size) ** np.arange(degree + 1)
        series = _lagrange(degree, derivative)
        return powers[:, : len(series)] @ series / size**derivative

    def straight(self, **lines: tuple[float, float]) -> Array:
        """The unknowns when each named field is a + b x, given as (a, b), and the rest zero."""
        vector = np.zeros(self.size)
        for name, (constant, slope) in lines.items():
            degree, start, end = self.fields[name]
            first, last = self._span(start, end)
            steps = first + np.arange((last - first) * degree + 1) / degree
            x = np.interp(steps, np.arange(len(self.nodes)), self.nodes)
            vector[self.slices[name]] = constant + slope * x
        return vector


def scaled(factors: Array | float, matrix: sparse.csr_array) -> sparse.csr_array:
    """Each row of the matrix times its factor."""
    data = matrix.data * np.repeat(
        np.broadcast_to(factors, matrix.shape[0]), np.diff(matrix.indptr)
    )
    return sparse.csr_array((data, matrix.indices, matrix.indptr), matrix.shape)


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


def products(terms: Iterable[Term], left: Array, right: Array) -> Array:
    sides = [(scaled(t.coefficient, t.operator) @ left, t.operator @ right) for t in terms]
    return np.einsum("tpl,tpr->plr", *map(np.array, zip(*sides, strict=True)))


def assemble(terms: Iterable[Term], weights: Array | float, size: int) -> sparse.csr_array:
    """The matrix of these energies, summed over their points with these weights."""
    if not (terms := [term for term in terms if term.operator.nnz]):
        return sparse.csr_array((size, size))
    operator = sparse.vstack([term.operator for term in terms], format="csr")
    factors = [np.broadcast_to(t.coefficient * weights, t.operator.shape[0]) for t in terms]
    return (operator.T @ scaled(np.concatenate(factors), operator)).tocsr()
