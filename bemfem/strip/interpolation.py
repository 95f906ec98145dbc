"""Values at many frequencies from solutions at few."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array

_OFFSETS = np.arange(-1, 3)
_THIRD_DIFFERENCE = np.array([-1.0, 3.0, -3.0, 1.0])


@dataclass(frozen=True, eq=False)
class FrequencyGrid:
    """Frequencies to solve at, and for each one wanted, the nodes that give it and their shares."""

    nodes: Array
    index: Array
    shares: Array

    @classmethod
    def exact(cls, wanted: Array) -> FrequencyGrid:
        nodes, index = np.unique(wanted, return_inverse=True)
        return cls(nodes, index[:, None], np.ones((len(wanted), 1)))

    @classmethod
    def covering(cls, wanted: Array, step: float) -> FrequencyGrid:
        """`on_lattice`, unless solving each one wanted is cheaper."""
        grid = cls.on_lattice(wanted, step)
        return cls.exact(wanted) if len(np.unique(wanted)) <= len(grid.nodes) else grid

    @classmethod
    def on_lattice(cls, wanted: Array, step: float) -> FrequencyGrid:
        """Cubics in ln ω through nodes `step` apart."""
        place = np.log(wanted) / step
        below = np.floor(place)
        lattice, index = np.unique(below[:, None] + _OFFSETS, return_inverse=True)
        powers = np.vander(place - below, 4)
        shares = powers @ np.linalg.inv(np.vander(_OFFSETS, 4))
        return cls(np.exp(step * lattice), index.reshape(-1, 4), shares)

    def interpolate(self, values: Array) -> Array:
        """From (nodes, ...) to (wanted, ...)."""
        shape = (-1,) + (1,) * (values.ndim - 1)
        total = np.zeros((len(self.index), *values.shape[1:]), values.dtype)
        for index, share in zip(self.index.T, self.shares.T, strict=True):
            total += share.reshape(shape) * values[index]
        return total

    def error(self, values: Array) -> Array:
        """A cautious estimate for (nodes, quantities): the cubic term's greatest size."""
        if self.index.shape[1] == 1:
            return np.zeros((len(self.index), values.shape[1]))
        return np.abs(_THIRD_DIFFERENCE @ values[self.index]) / 16
