"""Continuous piecewise polynomials along the girder, several fields on one row of elements."""

from collections.abc import Mapping, Sequence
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
    """Numbers the unknowns, which are each field's values at evenly spaced points."""

    def __init__(self, nodes: Array, fields: Mapping[str, Field]) -> None:
        self.nodes = nodes
        self.fields = dict(fields)
        self.slices: dict[str, slice] = {}
        self.size = 0
        for name, field in fields.items():
            first, last = self._span(field.start, field.end)
            count = (last - first) * field.degree + 1
            self.slices[name] = slice(self.size, self.size + count)
            self.size += count

    def _span(self, start: float, end: float) -> tuple[int, int]:
        first, last = (int(np.abs(self.nodes - x).argmin()) for x in (start, end))
        return first, last

    def _element(self, x: Array) -> Array:
        return np.searchsorted(self.nodes[1:-1], x, side="right")

    def covers(self, start: float, end: float, x: Array) -> Array:
        """Whether each x falls in an element between these two nodes."""
        first, last = self._span(start, end)
        element = self._element(x)
        return (element >= first) & (element < last)

    def matrix(self, name: str, x: Array, derivative: int = 0) -> sparse.csr_array:
        """(points, unknowns): a field or its derivative; zero where there is no such field."""
        if name not in self.fields:
            return sparse.csr_array((len(x), self.size))
        degree, start, end = self.fields[name]
        inside = self.covers(start, end, x)
        element = self._element(x[inside])
        size = np.diff(self.nodes)[element]
        local = (x[inside] - self.nodes[element]) / size
        values = polynomial.polyval(local, _lagrange(degree, derivative)) / size**derivative
        first = self.slices[name].start + (element - self._span(start, end)[0]) * degree
        columns = first[:, None] + np.arange(degree + 1)
        rows = np.append(0, np.cumsum(inside)) * (degree + 1)
        return sparse.csr_array((values.T.ravel(), columns.ravel(), rows), (len(x), self.size))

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
