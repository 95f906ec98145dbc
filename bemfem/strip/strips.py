"""A hull as a row of strips, each of which sways, heaves and rolls as a rigid section."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.geometry.hull import Hull
from bemfem.geometry.motions import NAMES
from bemfem.geometry.sections.section import Section
from bemfem.strip.sections import cut_inside

DEFAULT_STATIONS = 41
MOST_STATIONS = 1000
MOTIONS = NAMES[1:]  # strips have no surge
SWAY, HEAVE, ROLL, PITCH, YAW = range(5)
VERTICAL = [HEAVE, PITCH]


@dataclass(frozen=True, eq=False)
class Strips:
    """The stern's section, which has no weight, and then Gauss-Legendre stations going forward."""

    x: Array
    weights: Array
    sections: tuple[Section, ...]

    @classmethod
    def of(cls, hull: Hull, count: int | None = None) -> Strips:
        count = DEFAULT_STATIONS if count is None else count
        if not 2 <= count <= MOST_STATIONS:
            raise InputError(f"a hull cannot have {count} stations", f"Give 2 to {MOST_STATIONS}")
        u, weights = np.polynomial.legendre.leggauss(count)
        x = hull.aft + hull.length / 2 * np.r_[0, 1 + u]
        return cls(x, hull.length / 2 * np.r_[0.0, weights], tuple(cut_inside(hull, x)))

    @property
    def length(self) -> float:
        return float(self.weights.sum())

    @cached_property
    def waterplane(self) -> Array:
        """(strips, 3): the area a metre that unit sway, heave and roll lift out of the water."""
        return np.array([[0, s.waterline_beam, s.waterline_first_moment] for s in self.sections])

    def _legendre(self) -> Array:
        """(degrees, strips): Pₙ(u), with u from −1 at the stern to 1 at the bow."""
        u = 2 * (self.x - self.x[0]) / self.length - 1
        return np.polynomial.legendre.legvander(u, len(u) - 2).T

    def legendre_series(self) -> Array:
        """(degrees, strips): from values at the stations to the polynomial through them."""
        n = np.arange(len(self.x) - 1)[:, None]
        return (2 * n + 1) * self._legendre() * self.weights / self.length

    def phases(self, wavenumbers: Array) -> Array:
        """(waves, strips): exp(ikx), in a form that the stations integrate without aliasing.

        The series exp(iκu) = Σ (2n + 1) iⁿ jₙ(κ) Pₙ(u) is stopped at the degree that the stations
        can interpolate. That changes nothing in long waves, and is Filon's rule in short ones.
        """
        from scipy.special import spherical_jn

        half = self.length / 2
        middle = self.x[0] + half
        n = np.arange(len(self.x) - 1)
        kappa = wavenumbers[:, None] * half
        terms = (2 * n + 1) * np.where(kappa < 0, -1j, 1j) ** n * spherical_jn(n, np.abs(kappa))
        inner = terms @ self._legendre()[:, 1:]
        return np.hstack([np.exp(-1j * kappa), inner]) * np.exp(1j * wavenumbers * middle)[:, None]

    def rigid_motions(self, centre: ArrayLike) -> tuple[Array, Array]:
        """(strips, 3, 5): each strip's motion about y = z = 0, and its slope along the hull."""
        x, y, z = np.asarray(centre, float)
        level = np.zeros((3, 5))
        level[:, :3] = [[1, 0, z], [0, 1, -y], [0, 0, 1]]
        slope = np.zeros((len(self.x), 3, 5))
        slope[:, HEAVE, PITCH], slope[:, SWAY, YAW] = -1, 1
        return level + (self.x - x)[:, None, None] * slope, slope


def project_matrix(matrix: Array, weights: Array, left: Array, right: Array) -> Array:
    """Σ weight × leftᵀ matrix right over strips, from (..., strips, 3, 3) to (..., i, j)."""
    rule = np.einsum("s,sai,sbj->sabij", weights, left, right)
    return np.tensordot(matrix, rule, 3)


def project_force(force: Array, weights: Array, motion: Array) -> Array:
    """Σ weight × motionᵀ force over strips, from (..., strips, 3) to (..., i)."""
    return np.tensordot(force, weights[:, None, None] * motion, 2)
