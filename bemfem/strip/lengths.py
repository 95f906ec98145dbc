"""Strips in short lengths of hull, for waves of any length and for sums forward of a cut."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.forms.lines import graded
from bemfem.geometry.hull import Hull
from bemfem.strip.sections import cut_inside
from bemfem.strip.strips import Strips

_GAUSS = np.array([-1, 1]) / np.sqrt(3)


def edges_through(aft: float, fore: float, count: int, cuts: Array) -> Array:
    """About `count` lengths that shorten towards the ends, with an edge at each cut."""
    edges = aft + (fore - aft) * graded(count, 0.3)
    inner = cuts[np.minimum(cuts - aft, fore - cuts) > 1e-6 * (fore - aft)]
    gaps = np.abs(edges[:, None] - inner).min(axis=1, initial=np.inf)
    clear = gaps > 0.4 * np.gradient(edges)
    clear[[0, -1]] = True
    return np.union1d(edges[clear], inner)


@dataclass(frozen=True, eq=False)
class Lengths(Strips):
    """The stern's section, and then two Gauss stations between each pair of `edges`.

    What is solved on these strips has no phase: `wave` adds it.
    """

    edges: Array

    @classmethod
    def between(cls, hull: Hull, edges: Array) -> Lengths:
        halves = np.diff(edges) / 2
        x = np.append(edges[0], (edges[:-1] + halves)[:, None] + halves[:, None] * _GAUSS)
        return cls(x, np.append(0, np.repeat(halves, 2)), tuple(cut_inside(hull, x)), edges)

    def phases(self, wavenumbers: Array) -> Array:
        return np.ones((len(wavenumbers), len(self.x)))

    def wave(self, wavenumbers: Array) -> Array:
        """(waves, strips): weights for ∫ f exp(ikx) dx, exact if f is straight in each length."""
        from scipy.special import spherical_jn

        halves, k = np.diff(self.edges) / 2, wavenumbers[:, None]
        level = np.sinc(k * halves / np.pi)
        slope = 3j * np.sign(k) * spherical_jn(1, np.abs(k) * halves)
        middle = halves * np.exp(1j * k * (self.edges[:-1] + halves))
        pairs = middle[..., None] * (level[..., None] + slope[..., None] * _GAUSS)
        return np.pad(pairs.reshape(len(k), -1), ((0, 0), (1, 0)))

    def at(self, x: Array) -> Array:
        """(strips, x): shares for f(x). Abaft the stern it is the stern's, and at the bow nil."""
        shares = np.array([np.interp(x, self.x, unit) for unit in np.eye(len(self.x))])
        return shares * (x < self.edges[-1] - 1e-6 * self.length)
