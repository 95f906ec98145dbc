"""The hull girder within a model: how each cross-section shifts and turns, on the whole."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.imported.nodal import Nodal
from bemfem.structure.imported.rigid import motions

_MOST_STATIONS = 81
_RIDGE = 1e-6  # so that a flat plate's slope counts as turning, and not as shear


@dataclass(frozen=True, eq=False)
class Sections:
    """At each station `x`: the `centres` of the nodes round it, their `inertia` (x, 6) in each
    motion about that centre, and that `motion` (x, 6, modes) in each mode."""

    x: Array
    centres: Array
    inertia: Array
    motion: Array

    @classmethod
    def of(cls, nodal: Nodal, weights: Array) -> Sections:
        """The least-squares fit of u = u₀ + θ × r + e (x − x₀), where e is stretch and shear.

        A node's weight falls to nothing at the next station.
        """
        along = nodal.points[:, 0]
        rows = np.unique(along[nodal.patches.node_areas > 0])
        rows = np.append(rows, max(rows[-1], rows[0] + 1e-6 * nodal.size))  # if it is flat in x
        spaces = int(min(np.ptp(rows) / np.diff(rows).max() + 1e-6, _MOST_STATIONS - 1))
        x = np.linspace(rows[0], rows[-1], spaces + 1)
        step = max(x[1] - x[0], 1e-5 * nodal.size)
        centres, inertia, motion = [], [], []
        for station in x:
            shares = weights * (1 - np.abs(along - station) / step)
            near = np.flatnonzero(shares > 0)
            shares, points = shares[near], nodal.points[near]
            centre = np.r_[station, shares @ points[:, 1:] / shares.sum()]
            arms = points - centre
            fields = np.concatenate([motions(arms), arms[:, :1, None] * np.eye(3)], axis=2)
            weighted = (shares[:, None, None] * fields).reshape(-1, 9).T
            matrix = weighted @ fields.reshape(-1, 9)
            own = np.diag(matrix).copy()
            matrix += np.diag(shares.sum() * step**2 * np.repeat([0, 1e-12, _RIDGE], 3))
            motion.append(
                np.linalg.solve(matrix, weighted @ nodal.modes[near].reshape(3 * len(near), -1))[:6]
            )
            centres.append(centre)
            inertia.append(own[:6])
        return cls(x, np.array(centres), np.array(inertia), np.array(motion))

    def between(self, values: Array, x: Array) -> Array:
        """Some values at the stations, at these x."""
        place = np.interp(x, self.x, np.arange(len(self.x)))
        before = np.minimum(place.astype(int), len(self.x) - 2)
        share = (place - before).reshape(-1, *[1] * (values.ndim - 1))
        return (1 - share) * values[before] + share * values[before + 1]
